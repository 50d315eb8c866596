#include "kernel.h"

// Move each period from `rest` to `signals`, with up to `periods` more of its ringing, and note it in `reaches`.
KERNEL void split_periods(Floats rest, const Ints marks, const Ints cuts, const Floats taps, Int periods,
                          Floats signals, Ints reaches) {
    Int order = taps.width - 1, at = order;
    for (Int mark = 0; mark < marks.length; mark++) {
        Int start = cuts.at[mark], end = cuts.at[mark + 1], own = end - start, lead = marks.at[mark] - start;
        Int ringing = MIN(periods * own, rest.length - end);
        float *tail = signals.at + at + own;
        memcpy(signals.at + at, rest.at + start, own * sizeof *tail);
        for (Int sample = 0; sample < ringing; sample++) {  // the filter runs on with no excitation
            float value = 0;
            for (Int lag = 1; lag <= order; lag++) value -= ROW(taps, mark)[lag] * tail[sample - lag];
            tail[sample] = value;
        }
        for (Int sample = 0; sample < ringing; sample++) {
            tail[sample] *= MIN(1, 2 * (1 - (float)sample / ringing));
            rest.at[end + sample] -= tail[sample];
        }
        int32_t *reach = ROW(reaches, mark);
        reach[0] = at + lead, reach[1] = lead, reach[2] = own + ringing - lead;
        at += own + ringing + order;
    }
}
