#include "kernel.h"

typedef struct { uint32_t check; int16_t first, step; int8_t changes[]; } Record;  // as in differences.py

// Of all but each record's first word, and of its number. Zeros never pass.
KERNEL void sum_records(const Ints records, const Ints numbers, const Ints weights, Ints checks) {
    for (Int row = 0; row < records.length; row++) {
        uint32_t check = (uint32_t)(numbers.at[row] + 1) * weights.at[0];
        for (Int at = 1; at < records.width; at++) check += (uint32_t)ROW(records, row)[at] * weights.at[at];
        checks.at[row] = check;
    }
}

KERNEL void expand_records(const Bytes records, Floats samples) {
    for (Int row = 0; row < records.length; row++) {
        const Record *record = (Record *)ROW(records, row);
        int32_t levels[samples.width], level = record->first;
        float step = record->step / 32768.f;
        for (Int at = 0; at < samples.width; at++) levels[at] = level += record->changes[at];
        for (Int at = 0; at < samples.width; at++) ROW(samples, row)[at] = levels[at] * step;
    }
}
