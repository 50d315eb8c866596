"""The best path through a left-to-right chain of states, parts of which may be skipped."""

import numpy as np

from booktts.dsp.kernel import Floats, Ints, kernels

_IMPOSSIBLE = -1e30


def best_path(scores: Floats, chain: Ints, skip_from: Ints) -> Ints:
    """For each frame its place in `chain`; empty if there are too few frames.

    `scores` is log likelihood by frame and model state; `chain` holds model states. A place is entered from the one
    before it, or from `skip_from[place]` where that is not negative.
    """
    totals, moves = np.full(len(chain), _IMPOSSIBLE), np.zeros((len(scores), len(chain)), np.uint8)
    path = np.empty(len(scores), np.int32)
    return path if moves.size and kernels.find_best_path(scores, chain, skip_from, totals, moves, path) else path[:0]


def retimed(scores: Floats, states: Ints, edges: Ints, usual: Floats, reach: int, weight: float) -> Ints:
    """The `edges` between segments, each moved by up to `reach` frames now that their lengths count too.

    A segment passes through its row of `states`. Its length is log-normal about `usual` frames, or free if that is 0.
    """
    totals = np.full((len(edges), 2 * reach + 1), _IMPOSSIBLE)
    starts = np.zeros(totals.shape, np.int32)
    totals[0, reach] = 0
    kernels.weigh_edges(scores, states, edges, usual, weight, np.empty(states.shape[1] + 1), totals, starts)
    result = edges.copy()
    for edge in range(len(edges) - 1, 0, -1):
        result[edge - 1] = starts[edge, result[edge] - edges[edge] + reach]
    return result


def pair_by_length(heard: np.ndarray, endings: np.ndarray, expected: np.ndarray) -> tuple[float, Ints]:
    """Pair runs of `heard` lengths with runs of `expected` ones, in order, leaving out what fits nothing.

    `endings` is the log odds that a run ends after each heard item. Returns the log odds of the pairing, and a row
    for each pair: the start and end of its heard items, then of its expected ones. Those may be left over at the end.
    """
    totals = np.full((len(heard) + 1, len(expected) + 1), _IMPOSSIBLE)
    steps = np.zeros((len(heard) + 1, len(expected) + 1, 2), np.uint8)
    totals[0, 0] = 0
    kernels.weigh_pairings(heard, endings, expected, totals, steps)
    item, other = len(heard), int(np.argmax(totals[-1]))
    pairs = np.empty((len(heard), 4), np.int32)
    count = 0
    while item:
        taken, given = steps[item, other].tolist()
        if taken and given:
            pairs[count] = item - taken, item, other - given, other
            count += 1
        item, other = item - taken, other - given
    return float(totals[-1].max()), pairs[:count][::-1]
