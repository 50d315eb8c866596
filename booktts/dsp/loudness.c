#include "kernel.h"

// The mean square of each block after both filters. `state` carries their memory from call to call.
KERNEL void weigh_blocks(const Floats samples, const Doubles filters, Int block, Doubles state, Doubles powers) {
#ifdef __clang__
#pragma clang fp reassociate(off)  // in the order written, a sample waits for only one step of the one before it
#endif
    const double *shelf = ROW(filters, 0), *high_pass = ROW(filters, 1);
    double s1 = state.at[0], s2 = state.at[1], t1 = state.at[2], t2 = state.at[3];
    for (Int number = 0; number < powers.length; number++) {
        double power = 0;
        for (Int at = number * block; at < MIN((number + 1) * block, samples.length); at++) {
            // The constant keeps slow denormal numbers out of silence.
            double s0 = samples.at[at] + 1e-12 - shelf[4] * s2 - shelf[3] * s1;
            double t0 = shelf[0] * s0 + shelf[1] * s1 + shelf[2] * s2 - high_pass[4] * t2 - high_pass[3] * t1;
            double weighted = t0 - 2 * t1 + t2;
            s2 = s1, s1 = s0, t2 = t1, t1 = t0;
            power += weighted * weighted;
        }
        powers.at[number] = power / block;
    }
    state.at[0] = s1, state.at[1] = s2, state.at[2] = t1, state.at[3] = t2;
}
