#include "kernel.h"

enum { PANEL = 4 * LANES, MOST_TERMS = 256 };

// Add to `result` the `chosen` rows of `weights`, each times its factor.
static void add_terms(const Floats weights, const int32_t *chosen, const float *factors, Int count, float *result) {
    Int column = 0;
    for (; column + PANEL <= weights.width; column += PANEL) {  // so that the sums stay in registers
        Lanes sums[PANEL / LANES] = {0};
        for (Int term = 0; term < count; term++)
            for (int part = 0; part < PANEL / LANES; part++)
                sums[part] += factors[term] * LANES_AT(ROW(weights, chosen[term]) + column + part * LANES);
        for (int part = 0; part < PANEL / LANES; part++) LANES_AT(result + column + part * LANES) += sums[part];
    }
    for (; column < weights.width; column++)
        for (Int term = 0; term < count; term++) result[column] += factors[term] * ROW(weights, chosen[term])[column];
}

KERNEL void add_rows(const Ints categories, const Floats weights, Floats result) {
    for (Int row = 0; row < result.length; row++)
        for (Int slot = 0; slot < categories.width; slot++) {
            const float *restrict added = ROW(weights, ROW(categories, row)[slot]);
            for (Int column = 0; column < result.width; column++) ROW(result, row)[column] += added[column];
        }
}

// Add the product of two matrices, leaving out the `inputs` that are zero.
// Our own loop, since a BLAS may round differently with another number of threads.
KERNEL void add_product(const Floats inputs, const Floats weights, Floats result) {
    int32_t chosen[MOST_TERMS];
    float factors[MOST_TERMS];
    for (Int row = 0; row < result.length; row++)
        for (Int first = 0; first < inputs.width; first += MOST_TERMS) {
            Int count = 0;
            for (Int term = first; term < MIN(first + MOST_TERMS, inputs.width); term++) {
                chosen[count] = term, factors[count] = ROW(inputs, row)[term];
                count += factors[count] != 0;  // without a branch, since none could be foreseen
            }
            add_terms(weights, chosen, factors, count, ROW(result, row));
        }
}
