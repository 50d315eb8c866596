// What every kernel file uses. Python calls a KERNEL by its name, and reads its parameters from its first lines.
#pragma once

#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#ifdef _WIN32
#define KERNEL __declspec(dllexport)
#else
#define KERNEL __attribute__((visibility("default")))
#endif

typedef int64_t Int;

// An array has `length` rows of `width` items. A kernel writes only to those that it does not declare const.
#define ARRAY_OF(item) struct { item *at; Int length, width; }
typedef ARRAY_OF(float) Floats;
typedef ARRAY_OF(double) Doubles;
typedef ARRAY_OF(int32_t) Ints;
typedef ARRAY_OF(int16_t) Pcm;
typedef ARRAY_OF(uint8_t) Bytes;

#define ROW(array, row) ((array).at + (row) * (array).width)
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#define CLAMP(value, least, most) MIN(MAX(value, least), most)
#define PI 3.14159265358979323846

// Eight numbers that are worked on at once, on any processor. They may lie at any address.
typedef float Lanes __attribute__((vector_size(32), aligned(4), may_alias));
enum { LANES = 8 };
#define LANES_AT(place) (*(Lanes *)(place))

static inline float dot(const float *one, const float *other, Int count) {
    float total = 0;
    for (Int at = 0; at < count; at++) total += one[at] * other[at];
    return total;
}

// Rises from 0 to 1 with no corner at either end.
static inline float eased(float share) { return share * share * (3 - 2 * share); }
