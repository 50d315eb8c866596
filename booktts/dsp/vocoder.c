// exp, tanh, sin and cos are written out as polynomials, which the compiler can vectorise and the C library's cannot be.
#include "kernel.h"

static inline float exp_up_to(float value, float most) {
    float small = CLAMP(value, -24, most) / 32;
    float result = 1 + small * (1 + small * (1 / 2.f + small * (1 / 6.f + small / 24)));
    for (int doubling = 0; doubling < 5; doubling++) result *= result;
    return result;
}

static inline float sin_of_turns(float turns) {
    float part = turns - rintf(turns), square = part * part, high = -74.672523f + square * 33.161002f;
    return part * (6.2830881f + square * (-41.333219f + square * (81.399571f + square * high)));
}

// Replace each sample's pitch, in cycles a sample, by its value in the pulse train. `turns` is room to work in.
KERNEL void make_pulses(Floats cycles, float least, float highest_harmonic, Floats turns) {
    double phase = 0;
    for (Int at = 0; at < cycles.length; at++) {
        phase += MAX(cycles.at[at], least);
        turns.at[at] = phase - rint(phase);
    }
    for (Int at = 0; at < cycles.length; at++) {
        float harmonics = floorf(highest_harmonic / MAX(cycles.at[at], least)) + 0.5f;
        float turn = MAX(fabsf(turns.at[at]), 1e-7f);
        float total = sin_of_turns(harmonics * turn) / (2 * sin_of_turns(turn / 2)) - 0.5f;
        cycles.at[at] = cycles.at[at] > least ? total : 0;
    }
}

// `mixed` holds the pulses' spectra as real and imaginary parts in turn, and is given the speech's.
KERNEL void mix_spectra(Floats mixed, const Floats spectra, const Floats gains, const Floats noise, const Ints starts,
                        float loudest) {
    Int bins = mixed.width / 2;
    for (Int frame = 0; frame < mixed.length; frame++) {
        float *restrict out = ROW(mixed, frame), gain = gains.at[frame];
        const float *given = ROW(spectra, frame), *hiss = noise.at + starts.at[frame];
        for (Int at = 0; at < bins; at++) {
            float harmonic = exp_up_to(given[at], loudest), rough = exp_up_to(given[2 * bins + at], loudest);
            float turn = 0.5f - 1 / (exp_up_to(2 * given[bins + at], loudest) + 1);  // half of tanh
            float free = exp_up_to(given[3 * bins + at], loudest), phase = given[4 * bins + at] * (float)(0.5 / PI);
            float cosine = harmonic * sin_of_turns(turn + 0.25f), sine = harmonic * sin_of_turns(turn);
            float real = out[2 * at] * cosine - out[2 * at + 1] * sine;
            float imaginary = out[2 * at] * sine + out[2 * at + 1] * cosine;
            out[2 * at] = gain * (real + rough * hiss[at] + free * sin_of_turns(phase + 0.25f));
            out[2 * at + 1] = gain * (imaginary + rough * hiss[bins + at] + free * sin_of_turns(phase));
        }
    }
}
