#include "kernel.h"

// A sample must wait for the one before it, so several stretches of the sound are filtered side by side.
enum { STRETCHES = 4 };
typedef double Abreast __attribute__((vector_size(8 * STRETCHES)));

// The mean square of each block after both filters. `state` carries their memory from call to call.
// Each stretch but the first starts a block early: in that time the filters forget all but 1e-6 of where they began.
KERNEL void weigh_blocks(const Floats samples, const Doubles filters, Int block, Doubles state, Doubles powers) {
#ifdef __clang__
#pragma clang fp reassociate(off)  // in the order written, a sample waits for only one step of the one before it
#endif
    const double *shelf = ROW(filters, 0), *high_pass = ROW(filters, 1);
    Abreast s1 = {state.at[0]}, s2 = {state.at[1]}, t1 = {state.at[2]}, t2 = {state.at[3]};
    Int whole = samples.length / block, apart = MAX(whole - 1, 0) / STRETCHES;
    for (Int number = 0; number + (STRETCHES - 1) * apart < powers.length; number++) {
        bool rest = number > apart || !apart;  // only the last stretch has more
        Int own[STRETCHES], last = number + (STRETCHES - 1) * apart;
        for (int lane = 0; lane < STRETCHES; lane++) own[lane] = rest ? last : number + lane * apart;
        Abreast power = {0};
        for (Int at = 0; at < MIN(block, samples.length - last * block); at++) {
            Abreast given;
            for (int lane = 0; lane < STRETCHES; lane++) given[lane] = samples.at[own[lane] * block + at];
            // The constant keeps slow denormal numbers out of silence.
            Abreast s0 = given + 1e-12 - shelf[4] * s2 - shelf[3] * s1;
            Abreast t0 = shelf[0] * s0 + shelf[1] * s1 + shelf[2] * s2 - high_pass[4] * t2 - high_pass[3] * t1;
            Abreast weighted = t0 - 2 * t1 + t2;
            s2 = s1, s1 = s0, t2 = t1, t1 = t0;
            power += weighted * weighted;
        }
        int ending = apart ? STRETCHES - 1 : 0;
        for (int lane = rest ? ending : 0; lane <= (number ? ending : 0); lane++)
            powers.at[own[lane]] = power[lane] / block;
        state.at[0] = s1[ending], state.at[1] = s2[ending], state.at[2] = t1[ending], state.at[3] = t2[ending];
    }
}
