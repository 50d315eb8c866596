#include "kernel.h"

enum { SHIFTS = 4 * LANES };  // that are tried at once; splice.py leaves a margin for them

// Move each start, within its reach, to where the wave is most like that at the `earlier` cut's end.
KERNEL void move_into_step(const Floats samples, const Ints earlier, const Ints reaches, const Ints periods,
                           Ints starts) {
    for (Int cut = 0; cut < starts.length; cut++) {
        Int reach = reaches.at[cut], first = starts.at[cut] - reach, width = 2 * periods.at[cut];
        if (!reach) continue;
        const float *ending = samples.at + earlier.at[cut] - width / 2, *wave = samples.at + first - width / 2;
        double power = 1e-9, best = -1e30;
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
                if (likeness > best) best = likeness, starts.at[cut] = first + shift;
                power += (double)wave[shift + width] * wave[shift + width] - (double)wave[shift] * wave[shift];
            }
        }
    }
}

// A row of `placed` has a cut's place in the result, its start in the samples, and its length.
KERNEL void copy_cuts(const Floats samples, const Ints placed, const Ints earlier, const Ints fades, Floats result) {
    for (Int cut = 0; cut < placed.length; cut++) {
        const int32_t *row = ROW(placed, cut), fade = fades.at[cut];
        const float *source = samples.at + row[1], *ending = samples.at + earlier.at[cut];
        float *restrict target = result.at + row[0];
        memcpy(target, source, row[2] * sizeof *target);
        for (int32_t at = -fade; at < fade; at++)
            target[at] = ending[at] + (source[at] - ending[at]) * eased((at + fade + 0.5f) / (2 * fade));
    }
}
