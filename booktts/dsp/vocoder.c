#include "curves.h"

// The pulse train. `pitch` is in cycles a sample, for the middle of each row of `result`. `turns` is room for a row.
KERNEL void make_pulses(const Floats pitch, float least, float highest_harmonic, Floats turns, Floats result) {
    int32_t hop = result.width;
    double phase = 0;
    for (Int frame = 0; frame < pitch.length; frame++) {
        float before = pitch.at[MAX(frame - 1, 0)], own = pitch.at[frame];
        float after = pitch.at[MIN(frame + 1, pitch.length - 1)], *out = ROW(result, frame);
        for (int32_t at = 0; at < hop; at++) {
            float offset = (at + 0.5f) / hop - 0.5f;
            out[at] = own + offset * (offset < 0 ? own - before : after - own);
        }
        for (int32_t at = 0; at < hop; at++) turns.at[at] = phase += MAX(out[at], least);
        phase -= rint(phase);
        for (int32_t at = 0; at < hop; at++) {
            float harmonics = floorf(highest_harmonic / MAX(out[at], least)) + 0.5f;
            float turn = MAX(fabsf(turns.at[at] - rintf(turns.at[at])), 1e-7f);
            float total = sin_of_turns(harmonics * turn) / (2 * sin_of_turns(turn / 2)) - 0.5f;
            out[at] = out[at] > least ? total : 0;
        }
    }
}

KERNEL void cut_frames(const Floats samples, const Floats window, Int hop, Floats frames) {
    for (Int frame = 0; frame < frames.length; frame++)
        for (Int at = 0; at < window.length; at++)
            ROW(frames, frame)[at] = samples.at[frame * hop + at] * window.at[at];
}

KERNEL void add_frames(const Floats frames, const Floats window, Int hop, Floats samples) {
    for (Int frame = 0; frame < frames.length; frame++)
        for (Int at = 0; at < window.length; at++)
            samples.at[frame * hop + at] += ROW(frames, frame)[at] * window.at[at];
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
