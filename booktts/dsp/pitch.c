#include "kernel.h"

static Int least_of(const float *values, Int count) {
    Int least = 0;
    for (Int at = 1; at < count; at++) least = values[at] < values[least] ? at : least;
    return least;
}

// For each frame, the strongest peaks of likeness between `shortest` and the longest lag that `likeness` has room for.
KERNEL void find_periods(const Floats low, Int margin, Int hop, Int window, Int shortest, Floats likeness,
                         Floats periods, Floats strengths, Floats powers) {
    for (Int frame = 0; frame < periods.length; frame++) {
        for (Int lag = shortest - 1; lag < likeness.length; lag++) {
            const float *early = low.at + margin + frame * hop - (window + lag) / 2, *late = early + lag;
            float cross = 0, early_power = 0, late_power = 0;
            for (Int at = 0; at < window; at++)
                cross += early[at] * late[at], early_power += early[at] * early[at], late_power += late[at] * late[at];
            likeness.at[lag] = cross / sqrt((double)early_power * late_power + 1e-20);
            if (lag == shortest) powers.at[frame] = early_power;
        }
        for (Int lag = shortest; lag < likeness.length - 1; lag++) {
            double before = likeness.at[lag - 1], here = likeness.at[lag], after = likeness.at[lag + 1];
            if (here <= 0.25 || here <= before || here < after) continue;
            double shift = 0.5 * (before - after) / (before - 2 * here + after);
            // Every multiple of the period peaks too: lean towards the shortest.
            double strength = here - 0.25 * (before - after) * shift - 0.035 * log2((double)lag / shortest);
            Int weakest = least_of(ROW(strengths, frame), strengths.width);
            if (strength > ROW(strengths, frame)[weakest])
                ROW(periods, frame)[weakest] = lag + shift, ROW(strengths, frame)[weakest] = strength;
        }
    }
}

// The cheapest choice for each frame. A row of `costs` has one for each of its `octaves`, and a last for no pitch.
// `totals` has a row more, and `back` as many.
KERNEL void choose_pitches(const Floats octaves, const Doubles costs, Doubles totals, Bytes back, Ints path) {
    Int unvoiced = octaves.width, choice = 0;
    for (Int frame = 0; frame < costs.length; frame++)
        for (Int next = 0; next <= unvoiced; next++) {
            double best = 1e30;
            for (Int before = 0; before <= unvoiced; before++) {
                double step = before == next ? 0 : 0.25;
                if (frame && before != unvoiced && next != unvoiced)
                    step = 1.2 * fabsf(ROW(octaves, frame)[next] - ROW(octaves, frame - 1)[before]);
                if (ROW(totals, frame)[before] + step < best)
                    best = ROW(totals, frame)[before] + step, ROW(back, frame)[next] = before;
            }
            ROW(totals, frame + 1)[next] = best + ROW(costs, frame)[next];
        }
    const double *last = ROW(totals, costs.length);
    for (Int other = 1; other <= unvoiced; other++) choice = last[other] < last[choice] ? other : choice;
    for (Int frame = costs.length - 1; frame >= 0; frame--) {
        path.at[frame] = choice;
        choice = ROW(back, frame)[choice];
    }
}
