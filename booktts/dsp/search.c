#include "kernel.h"

// These are as in search.py.
enum { POINT = 16, PITCH = 14, VOICED = 15, VECTOR = 3 * POINT };
typedef struct { int32_t half, phone, near, far, stress, edges, word; } Described;
typedef struct { float near, far, stress, edge, word, join, edge_join, middle_join, pitch_join; } Costs;
enum { KEPT = 32, SLOTS = 48 };  // candidates that are nearest to the target; and room for all of a step's

enum { FOLLOWED = 12, MOST_PER_CONTEXT = 600, HALVINGS = 30 };
enum { AHEAD = 16 };  // units by which their vectors are asked for, since memory is slower than the sums
enum { ENOUGH = 80 };  // candidates; with fewer, the nearest other contexts are searched too

// The half-phones that are wanted, a voice's units, and what it costs to choose them.
typedef struct {
    const Described *wanted;
    Floats means, precisions;
    const Described *units;
    Floats vectors;
    const int32_t *followers;
    Floats distances;
    Costs costs;
} Search;

// A cost that the `kept` least of `values` do not pass. Counting has no branches, and so beats sorting.
static float cheapest_limit(const float *values, int count, int kept) {
    float low = 0, high = 0;
    for (int at = 0; at < count; at++) high = MAX(high, values[at]);
    for (int halving = 0; halving < HALVINGS && count > kept; halving++) {
        float middle = (low + high) / 2;
        int below = 0;
        for (int at = 0; at < count; at++) below += values[at] <= middle;
        low = below < kept ? middle : low, high = below < kept ? high : middle;
        if (below == kept) break;
    }
    return high;
}

// Add to `totals` how far each unit of `pool` is from the step's target.
static void add_misses(const Search *search, Int step, const int32_t *pool, Int count, float *restrict totals) {
    const Described want = search->wanted[step];
    const Costs costs = search->costs;
    const float *mean = ROW(search->means, step), *precision = ROW(search->precisions, step);
    const float *near = ROW(search->distances, want.near), *far = ROW(search->distances, want.far);
    for (Int slot = 0; slot < count; slot++) {
        int32_t later = pool[MIN(slot + AHEAD, count - 1)];
        for (int at = 0; at < VECTOR; at += POINT) __builtin_prefetch(ROW(search->vectors, later) + at);
        __builtin_prefetch(search->units + later);
        const Described *unit = search->units + pool[slot];
        const float *vector = ROW(search->vectors, pool[slot]);
        float cost = costs.near * near[unit->near] + costs.far * far[unit->far];
        cost += costs.stress * (want.stress != unit->stress) + costs.edge * (want.edges != unit->edges);
        cost += costs.word * (want.word != unit->word);
        for (int at = 0; at < VECTOR; at++) cost += (vector[at] - mean[at]) * (vector[at] - mean[at]) * precision[at];
        totals[slot] += cost;
    }
}

// A cost whose last bits say where it comes from. No cost is negative, so the least as a whole number is the cheapest.
typedef union { float cost; int32_t bits; } Way;
enum { ORIGIN = 63 };

// Add to `totals` the cheapest way to each candidate from `previous`, which cost `before`, and note it in `back`.
// There are at most SLOTS candidates, and LANES of them are weighed at once.
static void add_joins(const Search *search, float weight, const int32_t *previous, const float *before, Int ways,
                      const int32_t *candidates, Int count, float *totals, int32_t *back) {
    float starts[POINT][SLOTS] = {0}, own_squares[SLOTS] = {0};
    int32_t units[SLOTS] = {0};
    Way best[SLOTS];
    for (int slot = 0; slot < SLOTS; slot++) best[slot].bits = ways ? INT32_MAX : 0;
    for (Int slot = 0; slot < count; slot++) {
        const float *start = ROW(search->vectors, units[slot] = candidates[slot]);
        for (int at = 0; at < POINT; at++) starts[at][slot] = start[at];
    }
    for (int at = 0; at < PITCH; at++)
        for (int slot = 0; slot < SLOTS; slot++) own_squares[slot] += starts[at][slot] * starts[at][slot];
    for (int32_t origin = 0; origin < ways; origin++) {
        const float *end = ROW(search->vectors, previous[origin]) + 2 * POINT, end_square = dot(end, end, PITCH);
        const int32_t follower = search->followers[previous[origin]];
        union { Lanes parts[SLOTS / LANES]; float each[SLOTS]; } products = {0};
        for (int at = 0; at < PITCH; at++)
            for (int part = 0; part < SLOTS / LANES; part++)
                products.parts[part] += end[at] * LANES_AT(starts[at] + part * LANES);
        for (int slot = 0; slot < SLOTS; slot++) {
            float squares = own_squares[slot] + end_square - 2 * products.each[slot];
            float heard = 0.2f + 0.8f * end[VOICED] * starts[VOICED][slot];
            float leap = fabsf(end[PITCH] - starts[PITCH][slot]) * heard;
            float join = search->costs.join + weight * (squares + search->costs.pitch_join * leap);
            Way way = {.cost = before[origin] + (units[slot] == follower ? 0 : join)};
            best[slot].bits = MIN(best[slot].bits, (way.bits & ~ORIGIN) | origin);
        }
    }
    for (Int slot = 0; slot < count; slot++) totals[slot] += best[slot].cost, back[slot] = best[slot].bits & ORIGIN;
}

// Note the `candidates` that are nearest to the step's target, and their costs in `totals`. Returns how many.
static Int shortlist(const Search *search, Int step, const Ints index, const Ints by_distance, int32_t *candidates,
                     float *totals) {
    const Described want = search->wanted[step];
    const int32_t *runs = ROW(index, want.half) + want.phone * (by_distance.width + 1);
    int32_t pool[ENOUGH + MOST_PER_CONTEXT];
    float misses[ENOUGH + MOST_PER_CONTEXT];
    int pooled = 0, count = 0;
    for (Int rank = 0; rank < by_distance.width && pooled < ENOUGH; rank++) {
        const int32_t *run = runs + ROW(by_distance, want.near)[rank];
        const int32_t stride = (run[1] - run[0]) / MOST_PER_CONTEXT + 1;
        for (int32_t unit = run[0]; unit < run[1]; unit += stride) pool[pooled] = unit, misses[pooled++] = 0;
    }
    add_misses(search, step, pool, pooled, misses);
    float limit = cheapest_limit(misses, pooled, KEPT);
    for (int slot = 0; slot < pooled && count < KEPT; slot++) {
        candidates[count] = pool[slot], totals[count] = misses[slot];
        count += misses[slot] <= limit;
    }
    return count;
}

// `chosen` and `back` have a row of SLOTS for each step. The best path is left in the first column of `chosen`.
KERNEL void search_units(const Ints wanted, const Floats means, const Floats precisions, const Ints units,
                         const Floats vectors, const Ints followers, const Floats distances, const Floats costs,
                         const Ints index, const Ints by_distance, Ints chosen, Ints back) {
    const Search search = {(Described *)wanted.at, means, precisions, (Described *)units.at, vectors, followers.at,
                           distances, *(Costs *)costs.at};
    float before[SLOTS], totals[SLOTS];
    Int ways = 0, best = 0;
    for (Int step = 0; step < chosen.length; step++) {
        int32_t *candidates = ROW(chosen, step), *previous = ROW(chosen, MAX(step - 1, 0));
        Int kept = shortlist(&search, step, index, by_distance, candidates, totals), count = kept;
        float likely = cheapest_limit(before, ways, FOLLOWED);
        for (Int way = 0; way < ways && count < KEPT + FOLLOWED; way++) {  // what came next in the recording
            int32_t unit = followers.at[previous[way]];
            if (before[way] > likely || unit < 0 || search.units[unit].phone != search.wanted[step].phone) continue;
            int known = 0;
            for (Int slot = 0; slot < count; slot++) known |= candidates[slot] == unit;
            if (!known) candidates[count] = unit, totals[count++] = 0;
        }
        add_misses(&search, step, candidates + kept, count - kept, totals + kept);
        float weight = search.wanted[step].half ? search.costs.middle_join : search.costs.edge_join;
        for (Int slot = 0; slot < count; slot++)  // the next step looks at these
            __builtin_prefetch(search.units + MAX(followers.at[candidates[slot]], 0));
        add_joins(&search, weight, previous, before, ways, candidates, count, totals, ROW(back, step));
        best = 0, ways = count;
        for (Int slot = 0; slot < count; slot++) best = totals[slot] < totals[best] ? slot : best;
        for (Int slot = 0; slot < count; slot++) before[slot] = totals[slot] - totals[best];
    }
    for (Int step = chosen.length - 1; step >= 0; step--) {
        ROW(chosen, step)[0] = ROW(chosen, step)[best];
        best = ROW(back, step)[best];
    }
}

// Add the cheapest way to the end of the run of `length` steps that starts with each of `runs`, and move them on to
// those ends.
KERNEL void weigh_runs(const Ints wanted, const Floats means, const Floats precisions, const Ints units,
                       const Floats vectors, const Ints followers, const Floats distances, const Floats costs,
                       Int first, Int length, const Ints previous, const Floats before, Ints runs, Floats totals,
                       Ints back) {
    const Search search = {(Described *)wanted.at, means, precisions, (Described *)units.at, vectors, followers.at,
                           distances, *(Costs *)costs.at};
    for (Int at = 0; at < runs.length; at += SLOTS)
        add_joins(&search, search.costs.edge_join, previous.at, before.at, previous.length, runs.at + at,
                  MIN(runs.length - at, SLOTS), totals.at + at, back.at + at);
    for (Int step = first; step < first + length; step++) {
        for (Int slot = 0; slot < runs.length && step > first; slot++) runs.at[slot] = followers.at[runs.at[slot]];
        add_misses(&search, step, runs.at, runs.length, totals.at);
    }
}
