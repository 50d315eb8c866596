#include "curves.h"

enum { TILE_ROWS = 6, TILE_COLUMNS = 2 * LANES };  // of a product, whose sums stay in registers

// A part of a larger matrix.
typedef struct { float *at; Int stride; } Part;

// result = bias + left × right, where `bias` may be NULL.
// Our own loop, since a BLAS may round differently with another number of threads.
static void multiply(Part left, Part right, const float *bias, Part result, Int rows, Int terms, Int columns) {
    if (columns < TILE_COLUMNS) {
        for (Int row = 0; row < rows; row++)
            for (Int column = 0; column < columns; column++) {
                float sum = bias ? bias[column] : 0;
                for (Int at = 0; at < terms; at++)
                    sum += left.at[row * left.stride + at] * right.at[at * right.stride + column];
                result.at[row * result.stride + column] = sum;
            }
        return;
    }
    for (Int next = 0; next < columns; next += TILE_COLUMNS)
        for (Int first = 0; first < rows; first += TILE_ROWS) {
            Int column = MIN(next, columns - TILE_COLUMNS), own[TILE_ROWS];  // at the edges, some are done twice
            Lanes sums[TILE_ROWS][2] = {0};
            for (int row = 0; row < TILE_ROWS; row++) own[row] = MIN(first + row, rows - 1);
            for (Int at = 0; at < terms; at++)
                for (int row = 0; row < TILE_ROWS; row++)
                    for (int half = 0; half < 2; half++)
                        sums[row][half] += left.at[own[row] * left.stride + at] *
                                           LANES_AT(right.at + at * right.stride + column + half * LANES);
            for (int row = 0; row < TILE_ROWS; row++)
                for (int half = 0; half < 2; half++) {
                    if (bias) sums[row][half] += LANES_AT(bias + column + half * LANES);
                    LANES_AT(result.at + own[row] * result.stride + column + half * LANES) = sums[row][half];
                }
        }
}

// The last row of `weights` is the bias.
KERNEL void apply_weights(const Floats inputs, const Floats weights, Floats result) {
    multiply((Part){inputs.at, inputs.width}, (Part){weights.at, weights.width}, ROW(weights, inputs.width),
             (Part){result.at, result.width}, inputs.length, inputs.width, result.width);
}

KERNEL void add_rows(const Ints chosen, const Floats rows, Floats result) {
    for (Int row = 0; row < result.length; row++)
        for (Int slot = 0; slot < chosen.width; slot++) {
            const float *restrict added = ROW(rows, ROW(chosen, row)[slot]);
            for (Int column = 0; column < result.width; column++) ROW(result, row)[column] += added[column];
        }
}

// Filter each channel along time, and then give each row a mean of 0 and a variance of 1, times a gain, plus a shift.
// The rows of `weights` are the taps, their bias, the gain and the shift.
KERNEL void filter_and_normalise(const Floats signal, const Floats weights, Int dilation, Floats result) {
    Int taps = weights.length - 3, width = signal.width;
    const float *gain = ROW(weights, taps + 1), *shift = ROW(weights, taps + 2);
    for (Int row = 0; row < signal.length; row++) {
        float *restrict out = ROW(result, row), mean = 0, variance = 0;
        memcpy(out, ROW(weights, taps), width * sizeof *out);
        for (Int tap = 0; tap < taps; tap++) {
            Int other = row + (tap - taps / 2) * dilation;
            if (other < 0 || other >= signal.length) continue;
            for (Int at = 0; at < width; at++) out[at] += ROW(weights, tap)[at] * ROW(signal, other)[at];
        }
        for (Int at = 0; at < width; at++) mean += out[at];
        mean /= width;
        for (Int at = 0; at < width; at++) variance += (out[at] - mean) * (out[at] - mean);
        float scale = 1 / sqrtf(variance / width + 1e-5f);
        for (Int at = 0; at < width; at++) out[at] = (out[at] - mean) * scale * gain[at] + shift[at];
    }
}

KERNEL void apply_gelu(Floats signal) {
    for (Int at = 0; at < signal.length * signal.width; at++) signal.at[at] = gelu(signal.at[at]);
}

// A row of `projected` has every head's query, then their keys, then their values.
// `keys` is room for one head's, transposed, and `scores` for some rows of its attention.
KERNEL void attend(const Floats projected, Floats keys, Floats scores, Floats result) {
    Int count = projected.length, each = keys.length, width = result.width;
    for (Int head = 0; head < width; head += each) {
        for (Int row = 0; row < count; row++)
            for (Int at = 0; at < each; at++) ROW(keys, at)[row] = ROW(projected, row)[width + head + at];
        for (Int first = 0; first < count; first += scores.length) {
            Int rows = MIN(scores.length, count - first);
            Part queries = {ROW(projected, first) + head, projected.width}, shares = {scores.at, count};
            multiply(queries, (Part){keys.at, count}, NULL, shares, rows, each, count);
            for (Int row = 0; row < rows; row++) {
                float *own = ROW(scores, row), most = own[0], total = 0;
                for (Int at = 0; at < count; at++) most = MAX(most, own[at]);
                for (Int at = 0; at < count; at++) total += own[at] = exp_up_to(own[at] - most, 0);
                for (Int at = 0; at < count; at++) own[at] /= total;
            }
            Part values = {projected.at + 2 * width + head, projected.width};
            multiply(shares, values, NULL, (Part){ROW(result, first) + head, width}, rows, count, each);
        }
    }
}
