#include "overlap.h"

static inline float cubic(const float *source, double place) {
    Int whole = place;
    float x = place - whole, a = source[whole - 1], b = source[whole], c = source[whole + 1], d = source[whole + 2];
    return b + 0.5f * x * (c - a + x * (2 * a - 5 * b + 4 * c - d + x * (3 * (b - c) + d - a)));
}

static inline float window(int32_t offset, float rise, float fall) {
    return eased(1 + offset * (offset < 0 ? rise : -fall));
}

// What would reach outside the source or the result is left out.
KERNEL void add_grains(const Floats source, const Ints grains, const Floats gains, double speed, Int windowed,
                       Floats result) {
    for (Int number = 0; number < grains.length; number++) {
        Grain grain = ((Grain *)grains.at)[number];
        Int left = floor((grain.source - 1) / speed), right = floor((source.length - 3 - grain.source) / speed);
        Int back = grain.direction > 0 ? left : right, forth = grain.direction > 0 ? right : left;
        int32_t first = -MIN(MIN(grain.before, grain.place), back);
        int32_t last = MIN(MIN(grain.after, result.length - grain.place), forth);
        float rise = (float)windowed / MAX(grain.before, 1), fall = (float)windowed / MAX(grain.after, 1);
        float gain = gains.at[number], *restrict target = result.at + grain.place;
        double step = speed * grain.direction;
        if (step == 1) {
            const float *restrict values = source.at + grain.source;
            for (int32_t at = first; at < last; at++) target[at] += values[at] * gain * window(at, rise, fall);
        } else {
            for (int32_t at = first; at < last; at++)
                target[at] += cubic(source.at, grain.source + at * step) * gain * window(at, rise, fall);
        }
    }
}
