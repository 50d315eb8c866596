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

// Each row of `values` at each mark, gliding from one of the `middles` to the next.
KERNEL void glide(const Ints marks, const Doubles middles, const Floats values, Floats result) {
    for (Int mark = 0, next = 0; mark < marks.length; mark++) {
        while (next < middles.length && middles.at[next] <= marks.at[mark]) next++;
        Int left = MAX(next - 1, 0), right = MIN(next, middles.length - 1);
        float share = left < right ? (marks.at[mark] - middles.at[left]) / (middles.at[right] - middles.at[left]) : 0;
        for (Int row = 0; row < values.length; row++)
            ROW(result, row)[mark] = ROW(values, row)[left] * (1 - share) + ROW(values, row)[right] * share;
    }
}
