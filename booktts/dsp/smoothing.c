#include "kernel.h"

KERNEL void spread_steps(const Ints marks, const Ints joins, const Floats steps, Int reach, Floats result) {
    Int first = 0;
    for (Int join = 0; join < joins.length; join++) {
        while (first < marks.length && marks.at[first] <= joins.at[join] - reach) first++;
        for (Int mark = first; mark < marks.length && marks.at[mark] - joins.at[join] < reach; mark++) {
            Int offset = marks.at[mark] - joins.at[join];
            result.at[mark] += steps.at[join] / 2 * (1 - (float)llabs(offset) / reach) * (offset < 0 ? 1 : -1);
        }
    }
}
