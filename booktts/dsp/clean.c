#include "kernel.h"

static const float DEEPEST = 0.12f;  // gain; taking out more makes what is left of the noise warble
static const float MEMORY = 0.9f;
static const float ECHO = 0.3f;  // its power, as a share of the sound that came ECHO_DELAY frames before
enum { ECHO_DELAY = 7 };

KERNEL void high_pass_both_ways(Floats samples, double gain, double a1, double a2) {
    for (int backwards = 0; backwards < 2; backwards++) {
        double s1 = 0, s2 = 0;
        for (Int step = 0; step < samples.length; step++) {
            float *sample = samples.at + (backwards ? samples.length - 1 - step : step);
            double x = gain * *sample, y = x + s1 + 1e-20;  // keeps the filter out of slow denormal numbers in silence
            s1 = -2 * x - a1 * y + s2, s2 = x - a2 * y;
            *sample = y;
        }
    }
}

// Ephraim and Malah's decision-directed estimate, made in both directions so that onsets are not dulled.
// `speech` has a row of zeros for each direction.
KERNEL void add_wiener_gains(const Floats power, const Floats noise, Floats speech, Floats gains) {
    for (int backwards = 0; backwards < 2; backwards++)
        for (Int step = 0; step < power.length; step++) {
            Int frame = backwards ? power.length - 1 - step : step;
            for (Int band = 0; band < power.width; band++) {
                double heard = ROW(power, frame)[band] / noise.at[band];
                double ratio = MEMORY * ROW(speech, backwards)[band] + (1 - MEMORY) * MAX(heard - 1, 0);
                double gain = MAX(ratio / (1 + ratio), DEEPEST);
                ROW(speech, backwards)[band] = gain * gain * heard;
                ROW(gains, frame)[band] += gain / 2;
            }
        }
}

// Echo is what is left of the last sound in the next. After a join it would be the echo of a sound never made.
// `memory` has two rows of zeros.
KERNEL void find_echo_gains(const Floats power, Floats memory, Floats gains) {
    float *echo = ROW(memory, 0), *recent = ROW(memory, 1);
    for (Int frame = 0; frame < power.length; frame++) {
        const float *now = ROW(power, frame), *earlier = ROW(power, MAX(frame - ECHO_DELAY, 0));
        for (Int band = 0; band < power.width; band++) {
            echo[band] = 0.8f * echo[band] + 0.2f * earlier[band] + 1e-15f;
            recent[band] = 0.6f * recent[band] + 0.4f * now[band] + 1e-15f;
            float heard = MAX(recent[band], now[band]);
            ROW(gains, frame)[band] = MAX(heard / (heard + ECHO * echo[band]), 0.2f);
        }
    }
}
