#include "curves.h"

#ifdef __x86_64__
#include <cpuid.h>
#include <immintrin.h>
#endif

enum { HIGHEST_LEVEL = 127 };
typedef struct { float step, zero; } Range;  // a number is step × (level − zero)
typedef float Reused __attribute__((may_alias));  // in the place of a sum

static inline Range quantise_row(const Reused *row, Int width, uint8_t *restrict levels) {
    float low = -1e-9f, high = 1e-9f;
    for (Int at = 0; at < width; at++) low = MIN(low, row[at]), high = MAX(high, row[at]);
    // Zero must have a level of its own. One step is spare, for moving the others to it.
    float scale = (HIGHEST_LEVEL - 1) / (high - low), zero = ceilf(-low * scale);
    for (Int at = 0; at < width; at++) levels[at] = (int32_t)(row[at] * scale + (zero + 0.5f));
    return (Range){1 / scale, zero};
}

// The rows of `columns` are each column's scale, its scaled sum of weights, and its bias.
static inline float restored(const int32_t *sums, Range range, const Floats columns, Int at) {
    return range.step * (sums[at] * ROW(columns, 0)[at] - range.zero * ROW(columns, 1)[at]) + ROW(columns, 2)[at];
}

KERNEL void quantise(const Floats signal, Bytes levels, Floats ranges) {
    for (Int row = 0; row < signal.length; row++)
        ((Range *)ranges.at)[row] = quantise_row(ROW(signal, row), signal.width, ROW(levels, row));
}

// From one layer's sums, through GELU, to the next one's levels. The sums are spoilt.
KERNEL void activate(Ints sums, const Floats columns, Bytes levels, Floats ranges) {
    for (Int row = 0; row < sums.length; row++) {
        Range *range = (Range *)ranges.at + row, given = *range;
        int32_t *own = ROW(sums, row);
        for (Int at = 0; at < columns.width; at++) ((Reused *)own)[at] = gelu(restored(own, given, columns, at));
        *range = quantise_row((Reused *)own, columns.width, ROW(levels, row));
    }
}

KERNEL void restore(const Ints sums, const Floats columns, const Floats ranges, Int add, Floats result) {
    for (Int row = 0; row < sums.length; row++) {
        Range range = ((Range *)ranges.at)[row];
        float *restrict out = ROW(result, row);
        if (add)
            for (Int at = 0; at < columns.width; at++) out[at] += restored(ROW(sums, row), range, columns, at);
        else
            for (Int at = 0; at < columns.width; at++) out[at] = restored(ROW(sums, row), range, columns, at);
    }
}

// Whether `apply_layers` is there, and the processor has nothing better: no VNNI, of either width.
KERNEL Int should_apply_layers(void) {
#ifdef __AVX2__
    unsigned a, b, c, d;
    __cpuid_count(7, 0, a, b, c, d);
    if (c & bit_AVX512VNNI) return false;
    if (a < 1) return true;
    __cpuid_count(7, 1, a, b, c, d);
    return !(a & bit_AVXVNNI);
#else
    return false;
#endif
}

#ifdef __AVX2__
enum { ROWS = 4, HALVES = 2, ROUNDS = 4 };

// `panels` has the weights of 16 columns at a time: for each 4 rows, each column's 4 in turn.
// Eight products are added in 16 bits before they are widened, which saves a third of the time. To saturate that sum,
// nearly all the eight levels and weights would have to be large at once, and of one sign.
static void multiply_levels(const Bytes levels, const Bytes panels, Ints sums) {
    for (Int panel = 0; panel < panels.length; panel++)
        for (Int first = 0; first < levels.length; first += ROWS) {
            const __m256i *weights = (__m256i *)ROW(panels, panel);
            __m256i totals[ROWS][HALVES] = {0};
            Int own[ROWS];
            for (int row = 0; row < ROWS; row++) own[row] = MIN(first + row, levels.length - 1);
            for (Int at = 0; at < levels.width; at += 4 * ROUNDS) {
                __m256i narrow[ROWS][HALVES] = {0};
#pragma GCC unroll 4
                for (int round = 0; round < ROUNDS; round++, weights += HALVES)
                    for (int row = 0; row < ROWS; row++) {
                        int32_t four;
                        memcpy(&four, ROW(levels, own[row]) + at + 4 * round, sizeof four);
                        for (int half = 0; half < HALVES; half++) {
                            __m256i eight_columns = _mm256_loadu_si256(weights + half);
                            __m256i pairs = _mm256_maddubs_epi16(_mm256_set1_epi32(four), eight_columns);
                            narrow[row][half] = _mm256_adds_epi16(narrow[row][half], pairs);
                        }
                    }
                for (int row = 0; row < ROWS; row++)
                    for (int half = 0; half < HALVES; half++) {
                        __m256i wide = _mm256_madd_epi16(narrow[row][half], _mm256_set1_epi16(1));
                        totals[row][half] = _mm256_add_epi32(totals[row][half], wide);
                    }
            }
            for (int row = 0; row < ROWS; row++)
                for (int half = 0; half < HALVES; half++)
                    _mm256_storeu_si256((__m256i *)ROW(sums, own[row]) + panel * HALVES + half, totals[row][half]);
        }
}

// The signal through a layer; if there is a second, through GELU and that too. The last three are room for some rows.
KERNEL void apply_layers(const Floats signal, const Bytes panels, const Floats columns, const Bytes second_panels,
                         const Floats second_columns, Int add, Floats result, Bytes levels, Ints sums, Floats ranges) {
    for (Int first = 0; first < signal.length; first += ranges.length) {
        Int rows = sums.length = MIN(ranges.length, signal.length - first);
        Bytes given = {levels.at, rows, signal.width}, hidden = {levels.at, rows, columns.width};
        quantise((Floats){ROW(signal, first), rows, signal.width}, given, ranges);
        multiply_levels(given, panels, sums);
        if (second_panels.length) {
            activate(sums, columns, hidden, ranges);
            multiply_levels(hidden, second_panels, sums);
        }
        Floats out = {ROW(result, first), rows, result.width};
        restore(sums, second_panels.length ? second_columns : columns, ranges, add, out);
    }
}
#endif
