#include "kernel.h"

// Add to each sample a share of the one before it, as that now is.
KERNEL void feed_back(Floats samples, float share) {
    for (Int at = 1; at < samples.length; at++) samples.at[at] += share * samples.at[at - 1];
}

// Fill some `rows` of `correlations`. `frame` is room for a window, followed by a zero for each lag.
KERNEL void correlate(const Floats samples, const Ints centres, const Ints rows, const Floats window, Floats frame,
                      Doubles correlations) {
    for (Int number = 0; number < rows.length; number++) {
        Int row = rows.at[number], start = centres.at[row] - window.length / 2;
        for (Int at = 0; at < window.length; at++)
            frame.at[at] = start + at >= 0 && start + at < samples.length ? samples.at[start + at] * window.at[at] : 0;
        for (Int lag = 0; lag < correlations.width; lag++)
            ROW(correlations, row)[lag] = dot(frame.at, frame.at + lag, window.length);
    }
}

KERNEL void levinson(const Doubles correlations, Doubles result) {
    for (Int row = 0; row < result.length; row++) {
        double *correlation = ROW(correlations, row), *taps = ROW(result, row), error = correlation[0] * 1.0001 + 1e-12;
        taps[0] = 1;
        for (Int order = 1; order < result.width; order++) {
            double reflection = 0;
            for (Int lag = 0; lag < order; lag++) reflection -= taps[lag] * correlation[order - lag];
            reflection /= error;
            for (Int low = 0; low <= order / 2; low++) {
                double one = taps[low], other = taps[order - low];
                taps[low] = one + reflection * other, taps[order - low] = other + reflection * one;
            }
            error *= 1 - reflection * reflection;
        }
    }
}

// Each `hop` samples have their own row of taps.
KERNEL void add_filtered(const Floats samples, const Floats taps, Int hop, Floats result) {
    for (Int row = 0; row < taps.length; row++) {
        Int first = MAX(row * hop, taps.width - 1), last = MIN((row + 1) * hop, result.length);
        for (Int lag = 0; lag < taps.width; lag++) {
            float tap = ROW(taps, row)[lag];
            for (Int at = first; at < last; at++) result.at[at] += tap * samples.at[at - lag];
        }
    }
}

// The filters, driven by `noise` at the level of `excitation`.
KERNEL void drive_filters(const Floats noise, const Floats excitation, const Floats taps, Int hop, Floats result) {
    double wanted = 0, level = 0;
    for (Int at = taps.width - 1; at < noise.length; at++) {
        if (at % hop == 0) {
            Int first = MAX(at - hop / 2, 0), count = MIN(at + 3 * hop / 2, excitation.length) - first;
            wanted = sqrt(dot(excitation.at + first, excitation.at + first, count) / count);
        }
        level += (wanted - level) * 4 / hop;
        const float *own = ROW(taps, at / hop);
        double value = level * noise.at[at];
        for (Int lag = 1; lag < taps.width; lag++) value -= own[lag] * result.at[at - lag];
        result.at[at] = value;
    }
}

// Put the roots of A(z) plus and minus its mirror image, in turn, into each row of `result`. They are looked for at the
// angles from 0 to π that the columns of `cosines` are for. `values` is room for one of its rows.
KERNEL void find_line_spectra(const Floats taps, const Floats cosines, Floats values, Floats result) {
    Int order = result.width, half = order / 2, steps = values.length - 1;
    for (Int row = 0; row < taps.length; row++)
        for (int which = 0; which < 2; which++) {
            float *own = ROW(taps, row), sign = 1 - 2 * which, coefficient = 0;
            memset(values.at, 0, values.length * sizeof *values.at);
            for (Int place = 0; place <= half; place++) {  // divided by its root at z = ∓1
                coefficient = own[place] + sign * ((place ? own[order + 1 - place] : 0) - coefficient);
                float weight = place == half ? coefficient / 2 : coefficient;
                for (Int step = 0; step <= steps; step++) values.at[step] += weight * ROW(cosines, half - place)[step];
            }
            for (Int step = 0, found = which; step < steps && found < order; step++) {
                float here = values.at[step], next = values.at[step + 1];
                if ((here > 0) == (next > 0)) continue;
                ROW(result, row)[found] = (step + here / (here - next)) * PI / steps;
                found += 2;
            }
        }
}
