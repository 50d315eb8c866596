#include "kernel.h"

static const double LEEWAY = 0.22;        // of a period, either side of where the next epoch is expected
static const double PULSE_WEIGHT = 0.35;  // of the residual's pulse, beside the likeness of one period to the next

static Int next_epoch(const float *samples, const float *pulses, Int at, Int period, int direction) {
    Int reach = LEEWAY * period, expected = at + direction * period, best_at = expected;
    const float *cycle = samples + at - period / 3, *wave = samples + expected - reach - period / 3;
    double cycle_power = dot(cycle, cycle, period) + 1e-12, power = 1e-12, best = -1e30;
    float strongest = 0;
    for (Int sample = 0; sample < period; sample++) power += (double)wave[sample] * wave[sample];
    for (Int near = expected - period / 2; near <= expected + period / 2; near++)
        strongest = MAX(strongest, pulses[near]);
    for (Int shift = -reach; shift <= reach; shift++, wave++) {
        double score = dot(cycle, wave, period) / sqrt(fabs(power) * cycle_power), miss = (double)shift / period;
        score += PULSE_WEIGHT * pulses[expected + shift] / (strongest + 1e-20) - 2 * miss * miss;
        if (score > best) best = score, best_at = expected + shift;
        power += (double)wave[period] * wave[period] - (double)wave[0] * wave[0];
    }
    return best_at;
}

// From a voiced run's strongest pulse, walk a period at a time to both its ends. Its frames begin at `origin`.
// Returns how many epochs it has `found`.
KERNEL Int follow_epochs(const Floats samples, const Floats pulses, const Ints periods, Int origin, Int hop, Int start,
                         Int anchor, Int end, Ints found) {
    Int count = 0;
    found.at[count++] = anchor;
    for (int direction = -1; direction <= 1; direction += 2)
        for (Int at = anchor;;) {
            at = next_epoch(samples.at, pulses.at, at, periods.at[(at - origin) / hop], direction);
            if (at < start || at >= end) break;
            found.at[count++] = at;
        }
    return count;
}
