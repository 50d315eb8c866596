#include "kernel.h"

// Each row of `records` ends in a change for each of its samples.
KERNEL void add_up_changes(const Pcm firsts, const Pcm steps, const Bytes records, Pcm samples) {
    for (Int record = 0; record < records.length; record++) {
        const int8_t *changes = (int8_t *)ROW(records, record + 1) - samples.width;
        int16_t *restrict target = ROW(samples, record), level = firsts.at[record], step = steps.at[record];
        for (Int at = 0; at < samples.width; at++) target[at] = level += changes[at];
        for (Int at = 0; at < samples.width; at++) target[at] *= step;
    }
}
