#include "kernel.h"

enum { GLANCE = 32 };  // samples that are passed over together if all are low

static bool passes(const float *samples, float level) {
    int high = 0;
    for (int at = 0; at < GLANCE; at++) high |= fabsf(samples[at]) > level;
    return high;
}

static float height_around(const Floats samples, Int at, const Floats interpolators) {
    Int first = at - interpolators.width / 2, skipped = MAX(-first, 0);
    Int taps = MIN(interpolators.width, samples.length - first) - skipped;
    float height = 0;
    for (Int row = 0; row < interpolators.length; row++) {
        float value = fabsf(dot(samples.at + first + skipped, ROW(interpolators, row) + skipped, taps));
        height = MAX(height, value);
    }
    return height;
}

// Note the crests above `near` beside which the wave may pass `level`, with their bend and height. Returns how many.
KERNEL Int find_crests(const Floats samples, Int first, Int last, float near, float level, const Floats interpolators,
                       Ints places, Floats measures) {
    Int count = 0;
    for (Int start = first; start < last; start += GLANCE) {
        if (start + GLANCE <= last && !passes(samples.at + start, near)) continue;
        for (Int at = start; at < MIN(start + GLANCE, last); at++) {
            float sample = samples.at[at], size = fabsf(sample), sign = sample < 0 ? -1 : 1;
            if (size <= near) continue;
            float before = sign * samples.at[at - (at > 0)], after = sign * samples.at[at + (at + 1 < samples.length)];
            float bend = 2 - (before + after) / size;
            if (before > size || after > size || size * (1 + bend / 2) <= level) continue;
            places.at[count] = at;
            ROW(measures, count)[0] = bend;
            ROW(measures, count)[1] = height_around(samples, at, interpolators);
            count++;
        }
    }
    return count;
}

// Cut each sample by the deepest of the dips that begin at `starts`, which are in order. `cuts` is room to work in.
// Returns the share of the energy left.
KERNEL double turn_down(Floats samples, const Ints starts, const Floats depths, const Floats dip, Floats cuts) {
    double before = dot(samples.at, samples.at, samples.length), lost = 0;
    for (Int crest = 0; crest < starts.length;) {
        Int first = MAX(starts.at[crest], 0), last = first;
        do {  // a run of dips that overlap
            Int start = starts.at[crest], end = MIN(start + dip.length, samples.length);
            for (; last < end; last++) cuts.at[last] = 0;
            for (Int at = MAX(start, 0); at < end; at++)
                cuts.at[at] = MAX(cuts.at[at], depths.at[crest] * dip.at[at - start]);
        } while (++crest < starts.length && starts.at[crest] < last);
        for (Int at = first; at < last; at++) {
            float sample = samples.at[at], left = samples.at[at] = sample * (1 - cuts.at[at]);
            lost += sample * sample - left * left;
        }
    }
    return 1 - lost / before;
}

KERNEL void round_to_pcm(const Floats samples, Pcm result) {
    for (Int at = 0; at < samples.length * samples.width; at++)
        result.at[at] = (int32_t)rintf(CLAMP(samples.at[at], -1, 1) * 32767);
}
