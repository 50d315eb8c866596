#include "kernel.h"

// Marks at the epochs that were `found`, and about `spacing` apart where there are none. Returns their number.
KERNEL Int fill_marks(const Ints found, const Floats periods, Int spacing, Ints places, Floats spans) {
    Int count = 1;
    float previous = 0;
    for (Int epoch = 0; epoch < found.length; epoch++) {
        Int start = places.at[count - 1], gap = found.at[epoch] - start;
        float period = periods.at[epoch];
        if (gap < 0.6 * period) continue;
        bool voiced = period > 0 && previous > 0 && gap < 1.7 * (period + previous);
        Int parts = gap / (voiced ? (period + previous) / 2.0 : spacing) + 0.5;
        parts = MAX(parts, 1);
        for (Int part = 0; part < parts; part++, count++) {
            spans.at[count - 1] = voiced ? previous : 0;
            // Uneven steps keep repeated noise from sounding a pitch.
            double turn = count * 0.618034, unevenness = voiced || part == parts - 1 ? 0 : (turn - (Int)turn) / 2 - 0.25;
            places.at[count] = start + (Int)(gap * (part + 1 + unevenness) / parts);
        }
        places.at[count - 1] = found.at[epoch];
        previous = period;
    }
    return count;
}

// Walk through the result a period at a time, noting the mark to take each from. Returns their number.
// A repeated or dropped period is what one hears of this method, so the walk takes the marks in turn until it is more
// than a little early or late.
KERNEL Int walk_marks(const Doubles times, const Doubles steps, const Doubles slack, Ints chosen) {
    double time = 0;
    Int mark = 0, last = times.length - 1, count = 0;
    while (count < chosen.length) {
        chosen.at[count++] = mark;
        if (mark == last) break;
        time += steps.at[mark];
        double leeway = slack.at[mark];
        if (time < times.at[mark + 1] - leeway) continue;
        do mark++;
        while (mark < last && time > times.at[mark] + leeway && 2 * time > times.at[mark] + times.at[mark + 1]);
    }
    return count;
}
