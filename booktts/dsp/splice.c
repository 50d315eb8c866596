#include "kernel.h"

enum { UNVOICED_FADE = 48, SHIFTS = 4 * LANES };  // as in splice.py, which leaves a margin for them
enum { EDGE_FADE = 360 };
typedef struct { int32_t start, end, gap, period; } Cut;
typedef struct { int32_t place, start, length; } Placed;

// The shift, up to `reach` either way, at which the wave around `start` is most like that around `ending`.
static int32_t into_step(const float *ending, const float *start, int32_t period, int32_t reach) {
    const float *wave = start - reach - period;
    double power = 1e-9, best = -1e30;
    int32_t width = 2 * period, best_shift = reach;
    ending -= period;
    for (Int at = 0; at < width; at++) power += (double)wave[at] * wave[at];
    for (Int shift = 0; shift <= 2 * reach;) {
        Lanes sums[2][SHIFTS / LANES] = {0};  // two sets, so that no sum waits for the one before it
        for (Int at = 0; at < width; at += 2)
            for (int set = 0; set < 2; set++)
                for (int part = 0; part < SHIFTS / LANES; part++)
                    sums[set][part] += ending[at + set] * LANES_AT(wave + at + set + shift + part * LANES);
        float crosses[SHIFTS];
        for (int part = 0; part < SHIFTS / LANES; part++)
            LANES_AT(crosses + part * LANES) = sums[0][part] + sums[1][part];
        for (int lane = 0; lane < SHIFTS && shift <= 2 * reach; lane++, shift++) {
            double likeness = crosses[lane] * fabsf(crosses[lane]) / power;
            if (likeness > best) best = likeness, best_shift = shift;
            power += (double)wave[shift + width] * wave[shift + width] - (double)wave[shift] * wave[shift];
        }
    }
    return best_shift - reach;
}

static bool is_joined(const Cut *cuts, Int number) {
    return number && !cuts[number].gap && cuts[number].start != cuts[number - 1].end;
}

KERNEL void place_cuts(const Floats samples, const Ints rows, Ints placed) {
    const Cut *cuts = (Cut *)rows.at;
    int32_t position = 0;
    for (Int number = 0; number < rows.length; number++) {
        Cut cut = cuts[number];
        int32_t reach = MIN(cut.period / 2 + 1, (cut.end - cut.start) / 2);
        if (is_joined(cuts, number) && cut.period && reach)
            cut.start += into_step(samples.at + cuts[number - 1].end, samples.at + cut.start, cut.period, reach);
        ((Placed *)placed.at)[number] = (Placed){position + cut.gap, cut.start, cut.end - cut.start};
        position += cut.gap + cut.end - cut.start;
    }
}

KERNEL void copy_cuts(const Floats samples, const Ints rows, const Ints places, Floats result) {
    const Cut *cuts = (Cut *)rows.at;
    const Placed *placed = (Placed *)places.at;
    for (Int number = 0; number < rows.length; number++) {
        const float *source = samples.at + placed[number].start;
        float *restrict target = result.at + placed[number].place;
        memcpy(target, source, placed[number].length * sizeof *target);
        if (!is_joined(cuts, number)) continue;
        const float *ending = samples.at + cuts[number - 1].end;
        int32_t room = MIN(placed[number].length, placed[number - 1].length) / 2;
        int32_t fade = MIN(MAX(cuts[number].period * 3 / 4, UNVOICED_FADE), room);
        for (int32_t at = -fade; at < fade; at++)
            target[at] = ending[at] + (source[at] - ending[at]) * eased((at + fade + 0.5f) / (2 * fade));
    }
    for (Int number = 0; number < rows.length; number++) {
        float *first = result.at + placed[number].place, *last = first + placed[number].length - 1;
        int32_t fade = MIN(placed[number].length, EDGE_FADE);
        bool opens = !number || cuts[number].gap, closes = number + 1 == rows.length || cuts[number + 1].gap;
        for (int32_t at = 0; opens && at < fade; at++) first[at] *= (float)at / fade;
        for (int32_t at = 0; closes && at < fade; at++) last[-at] *= (float)at / fade;
    }
}

// The first of the `epochs` that is not before `sample`.
static Int first_from(const Ints epochs, int32_t sample) {
    Int first = 0;
    for (Int count = epochs.length; count > 0; count /= 2)
        first += epochs.at[first + count / 2] < sample ? count - count / 2 : 0;
    return first;
}

// Note each cut's first epoch, and the one after its last. Returns how many there are in all.
KERNEL Int find_epochs_in_cuts(const Ints epochs, const Ints places, Ints runs) {
    const Placed *placed = (Placed *)places.at;
    Int count = 0, at = 0;
    for (Int cut = 0; cut < places.length; cut++) {
        bool follows = cut && placed[cut].start == placed[cut - 1].start + placed[cut - 1].length;
        ROW(runs, cut)[0] = at = follows ? at : first_from(epochs, placed[cut].start);
        for (; at < epochs.length && epochs.at[at] < placed[cut].start + placed[cut].length; at++) count++;
        ROW(runs, cut)[1] = at;
    }
    return count;
}

KERNEL void carry_epochs(const Ints epochs, const Floats periods, const Ints places, const Ints runs, Ints moved,
                         Floats taken) {
    const Placed *placed = (Placed *)places.at;
    for (Int cut = 0, count = 0; cut < places.length; cut++)
        for (Int at = ROW(runs, cut)[0]; at < ROW(runs, cut)[1]; at++, count++)
            moved.at[count] = epochs.at[at] + placed[cut].place - placed[cut].start, taken.at[count] = periods.at[at];
}
