// Each `totals` comes filled with IMPOSSIBLE, as in hmm.py.
#include "kernel.h"

static const double IMPOSSIBLE = -1e30;
enum { STAYED, ADVANCED, SKIPPED };
enum { MOST_HEARD = 12, MOST_EXPECTED = 3 };  // items in one pair of runs

// Returns whether there is a path.
KERNEL Int find_best_path(const Floats scores, const Ints chain, const Ints skip_from, Doubles totals, Bytes moves,
                          Ints path) {
    totals.at[0] = scores.at[chain.at[0]];
    for (Int frame = 1; frame < scores.length; frame++)
        for (Int place = chain.length - 1; place >= 0; place--) {
            double best = totals.at[place];
            int move = STAYED, skip = skip_from.at[place];
            if (place && totals.at[place - 1] > best) best = totals.at[place - 1], move = ADVANCED;
            if (skip >= 0 && totals.at[skip] > best) best = totals.at[skip], move = SKIPPED;
            totals.at[place] = best + ROW(scores, frame)[chain.at[place]];
            ROW(moves, frame)[place] = move;
        }
    Int place = chain.length - 1;
    if (totals.at[place] < IMPOSSIBLE / 2) return false;
    for (Int frame = scores.length - 1; frame >= 0; frame--) {
        int move = ROW(moves, frame)[path.at[frame] = place];
        place = move == SKIPPED ? skip_from.at[place] : place - move;
    }
    return true;
}

// For each place that an edge may move to, the best total, and where the segment before it then starts.
// `within` is room for one more than a segment's states.
KERNEL void weigh_edges(const Floats scores, const Ints states, const Ints edges, const Floats usual, double weight,
                        Doubles within, Doubles totals, Ints starts) {
    Int reach = totals.width / 2;
    for (Int segment = 0; segment < states.length; segment++)
        for (Int shift = 0; shift < totals.width; shift++) {
            if (ROW(totals, segment)[shift] <= IMPOSSIBLE / 2) continue;
            Int start = edges.at[segment] + shift - reach, earliest = edges.at[segment + 1] - reach;
            for (Int state = 0; state < within.length; state++) within.at[state] = IMPOSSIBLE;
            within.at[0] = ROW(totals, segment)[shift];
            for (Int end = start + 1; end <= MIN(earliest + 2 * reach, scores.length); end++) {
                double anywhere = IMPOSSIBLE;
                for (Int state = states.width; state > 0; state--) {
                    float score = ROW(scores, end - 1)[ROW(states, segment)[state - 1]];
                    within.at[state] = MAX(within.at[state], within.at[state - 1]) + score;
                    anywhere = MAX(anywhere, within.at[state]);
                }
                within.at[0] = IMPOSSIBLE;
                if (end < earliest) continue;
                double total = anywhere;
                if (usual.at[segment]) {  // speakers drawl more freely than they swallow
                    double miss = log((double)(end - start) / usual.at[segment]);
                    total = within.at[states.width] - weight * miss * miss / (miss > 0 ? 2 : 1);
                }
                if (total > ROW(totals, segment + 1)[end - earliest])
                    ROW(totals, segment + 1)[end - earliest] = total, ROW(starts, segment + 1)[end - earliest] = start;
            }
        }
}

static inline void offer(double total, int taken, int given, double *best, uint8_t *step) {
    if (total > *best) *best = total, step[0] = taken, step[1] = given;
}

// For each number of heard and of expected items, the best total, and how many of each its last step takes.
KERNEL void weigh_pairings(const Doubles heard, const Doubles endings, const Doubles expected, Doubles totals,
                           Bytes steps) {
    for (Int item = 0; item <= heard.length; item++)
        for (Int other = 0; other <= expected.length; other++) {
            double *best = ROW(totals, item) + other, length = 0;
            uint8_t *step = ROW(steps, item) + 2 * other;
            if (item) offer(ROW(totals, item - 1)[other] - 0.5 - heard.at[item - 1], 1, 0, best, step);
            if (other) offer(best[-1] - 4, 0, 1, best, step);
            for (int taken = 1; taken <= MIN(item, MOST_HEARD); taken++) {
                double wanted = 0;
                length += heard.at[item - taken];
                for (int given = 1; given <= MIN(other, MOST_EXPECTED); given++) {
                    wanted += expected.at[other - given];
                    double both = length + wanted, before = ROW(totals, item - taken)[other - given];
                    double miss = (length - wanted) * (length - wanted) / (0.03 * both + 0.002 * both * both);
                    offer(before + 4.5 - 3 * given - miss / 2 + endings.at[item - 1], taken, given, best, step);
                }
            }
        }
}
