#include "kernel.h"

// Note when each period starts, how long it is, and whether it is voiced. Returns their number.
KERNEL Int place_pulses(const Floats periods, Int hop, Int length, Int noise_period, Doubles times, Floats spans,
                        Bytes voiced) {
    Int count = 0;
    for (double time = 0; time < length && count < times.length; time += spans.at[count++]) {
        Int whole = time / hop, left = MIN(whole, periods.length - 1), right = MIN(left + 1, periods.length - 1);
        double share = time / hop - whole, period = periods.at[share > 0.5 ? right : left];
        if (periods.at[left] && periods.at[right]) period = periods.at[left] * (1 - share) + periods.at[right] * share;
        times.at[count] = time;
        spans.at[count] = period ? MAX(period, 16) : noise_period;
        voiced.at[count] = period > 0;
    }
    return count;
}
