#include "overlap.h"

static const double SLACK = 200;  // samples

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
            double turn = count * 0.618034;
            double unevenness = voiced || part == parts - 1 ? 0 : (turn - (Int)turn) / 2 - 0.25;
            places.at[count] = start + (Int)(gap * (part + 1 + unevenness) / parts);
        }
        places.at[count - 1] = found.at[epoch];
        previous = period;
    }
    return count;
}

// How far the result moves on with a grain from a mark.
static double step_of(const Ints places, const Floats periods, const Floats semitones, Int mark) {
    if (mark == places.length - 1) return 1;
    double span = places.at[mark + 1] - places.at[mark];
    return MAX(periods.at[mark] > 0 ? span * exp2f(semitones.at[mark] / -12) : span, 8);
}

// When each mark comes in the result, and its step.
KERNEL void time_marks(const Ints places, const Floats periods, const Floats semitones, const Floats stretch,
                       Doubles times, Doubles steps) {
    for (Int mark = 0; mark < places.length; mark++) {
        double span = mark ? places.at[mark] - places.at[mark - 1] : 0;
        times.at[mark] = mark ? times.at[mark - 1] + span * stretch.at[mark - 1] : 0;
        steps.at[mark] = step_of(places, periods, semitones, mark);
    }
}

// A repeated or dropped period is what one hears of this method, so the marks are taken in turn until the result is
// more than `leeway` early or late.
static Int next_mark(const Doubles times, Int mark, double time, double leeway) {
    if (time < times.at[mark + 1] - leeway) return mark;
    do mark++;
    while (mark + 1 < times.length && time > times.at[mark] + leeway && 2 * time > times.at[mark] + times.at[mark + 1]);
    return mark;
}

// How far a window may reach after a mark. One that reached the next closure would bring the old pitch along.
static int32_t reach_of(const Ints places, const Floats periods, Int mark, double formant) {
    Int span = mark + 1 < places.length ? places.at[mark + 1] - places.at[mark] : 1;
    return periods.at[mark] > 0 ? span / formant + 1 : 1 << 30;
}

// Walk through the result a period at a time, noting each grain, its mark and its gain. Returns their number.
KERNEL Int plan_grains(const Ints places, const Floats periods, const Floats stretch, const Floats mark_gains,
                       const Doubles times, const Doubles steps, double formant, Ints chosen, Ints rows, Floats gains) {
    Grain *grains = (Grain *)rows.at;
    double time = 0;
    Int mark = 0, count = 0, repeats = 0;
    while (count < chosen.length) {
        bool voiced = periods.at[mark] > 0, last = mark == places.length - 1;
        double step = steps.at[mark], own = (last ? 1 : places.at[mark + 1] - places.at[mark]) / formant;
        int32_t place = time + 0.5, after = (int32_t)(time + step + 0.5) - place;
        int32_t before = count ? place - grains[count - 1].place : 0;
        repeats = count && chosen.at[count - 1] == mark ? repeats + 1 : 0;
        bool backwards = repeats % 2 && !voiced && !(mark && periods.at[mark - 1] > 0);  // repeated noise would buzz
        before = MIN(before, reach_of(places, periods, mark ? mark - 1 : places.length - 1, formant));
        after = MIN(after, reach_of(places, periods, mark, formant));
        grains[count] = (Grain){places.at[mark], place, before, after, backwards ? -1 : 1};
        gains.at[count] = mark_gains.at[mark] * (voiced ? sqrt(MAX(step / own, 1)) : 1);
        chosen.at[count++] = mark;
        if (last) break;
        double leeway = voiced ? MAX(SLACK, 0.6 * step) : 2 * SLACK;
        leeway *= MIN(1.25f * stretch.at[mark], 1);  // or in fast speech the walk is a whole short word late
        mark = next_mark(times, mark, time += step, leeway);
    }
    return count;
}
