// Polynomials in place of exp, sin and erf. The compiler can vectorise these, and not those of the C library.
#pragma once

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

// x times the normal distribution's share below x, within 0.0006.
static inline float gelu(float x) {
    float near = CLAMP(x, -3.6f, 3.6f), square = near * near;
    float high = -5.98229545e-4f + square * (2.54684374e-5f + square * -4.51321750e-7f);
    return x * (0.5f + near * (0.396219674f + square * (-6.22802466e-2f + square * (7.73125810e-3f + square * high))));
}
