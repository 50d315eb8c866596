"""The best path through a left-to-right chain of states, parts of which may be skipped."""

import numpy as np

from booktts.dsp.kernel import Floats, Ints, kernel

_IMPOSSIBLE = -1e30


@kernel
def best_path(scores: Floats, chain: Ints, skip_from: Ints) -> Ints:
    """For each frame its place in `chain`; empty if there are too few frames.

    `scores` is log likelihood by frame and model state; `chain` holds model states. A place is entered from the one
    before it, or from `skip_from[place]` where that is not negative.
    """
    frames, places = len(scores), len(chain)
    moves = np.zeros((frames, places), np.uint8)
    totals = np.full(places, _IMPOSSIBLE)
    totals[0] = scores[0, chain[0]]
    for frame in range(1, frames):
        for place in range(places - 1, -1, -1):
            best, move = totals[place], 0
            if place and totals[place - 1] > best:
                best, move = totals[place - 1], 1
            if skip_from[place] >= 0 and totals[skip_from[place]] > best:
                best, move = totals[skip_from[place]], 2
            totals[place], moves[frame, place] = best + scores[frame, chain[place]], move
    if totals[-1] < _IMPOSSIBLE / 2:
        return np.zeros(0, np.int32)
    path = np.empty(frames, np.int32)
    place = places - 1
    for frame in range(frames - 1, -1, -1):
        path[frame] = place
        move = moves[frame, place]
        place = skip_from[place] if move == 2 else place - move
    return path


@kernel
def retimed(scores: Floats, states: Ints, edges: Ints, usual: Floats, reach: int, weight: float) -> Ints:
    """The `edges` between segments, each moved by up to `reach` frames now that their lengths count too.

    A segment passes through its row of `states`. Its length is log-normal about `usual` frames, or free if that is 0.
    """
    totals = np.full((len(edges), 2 * reach + 1), _IMPOSSIBLE)
    starts = np.zeros(totals.shape, np.int32)
    totals[0, reach] = 0
    within = np.empty(states.shape[1] + 1)
    for segment, own in enumerate(states):
        earliest = edges[segment + 1] - reach
        for shift in np.flatnonzero(totals[segment] > _IMPOSSIBLE / 2):
            start = edges[segment] + shift - reach
            within[:] = _IMPOSSIBLE
            within[0] = totals[segment, shift]
            for end in range(start + 1, min(earliest + 2 * reach, len(scores)) + 1):
                for state in range(len(own), 0, -1):
                    within[state] = max(within[state], within[state - 1]) + scores[end - 1, own[state - 1]]
                within[0] = _IMPOSSIBLE
                if end >= earliest:
                    miss = np.log((end - start) / usual[segment]) if usual[segment] else 0.0
                    # Speakers drawl more freely than they swallow.
                    total = (within[-1] if usual[segment] else within.max()) - weight * miss**2 / (2 if miss > 0 else 1)
                    if total > totals[segment + 1, end - earliest]:
                        totals[segment + 1, end - earliest], starts[segment + 1, end - earliest] = total, start
    result = edges.copy()
    for edge in range(len(edges) - 1, 0, -1):
        result[edge - 1] = starts[edge, result[edge] - edges[edge] + reach]
    return result


@kernel
def pair_by_length(heard: np.ndarray, endings: np.ndarray, expected: np.ndarray) -> tuple[float, Ints]:
    """Pair runs of `heard` lengths with runs of `expected` ones, in order, leaving out what fits nothing.

    `endings` is the log odds that a run ends after each heard item. Returns the log odds of the pairing, and a row
    for each pair: the start and end of its heard items, then of its expected ones. Those may be left over at the end.
    """
    totals = np.full((len(heard) + 1, len(expected) + 1), _IMPOSSIBLE)
    steps = np.zeros((len(heard) + 1, len(expected) + 1, 2), np.int8)
    totals[0, 0] = 0
    for item in range(len(heard) + 1):
        for other in range(len(expected) + 1):
            if item and totals[item - 1, other] - 0.5 - heard[item - 1] > totals[item, other]:
                totals[item, other], steps[item, other] = totals[item - 1, other] - 0.5 - heard[item - 1], (1, 0)
            if other and totals[item, other - 1] - 4 > totals[item, other]:
                totals[item, other], steps[item, other] = totals[item, other - 1] - 4, (0, 1)
            length = 0.0
            for taken in range(1, min(item, 12) + 1):
                length += heard[item - taken]
                wanted = 0.0
                for given in range(1, min(other, 3) + 1):
                    wanted += expected[other - given]
                    miss = (length - wanted) ** 2 / (0.03 * (length + wanted) + 0.002 * (length + wanted) ** 2)
                    total = totals[item - taken, other - given] + 4.5 - 3 * given - miss / 2 + endings[item - 1]
                    if total > totals[item, other]:
                        totals[item, other], steps[item, other] = total, (taken, given)
    item, other = len(heard), int(np.argmax(totals[-1]))
    pairs = np.empty((len(heard), 4), np.int32)
    count = 0
    while item:
        taken, given = steps[item, other]
        if taken and given:
            pairs[count] = item - taken, item, other - given, other
            count += 1
        item, other = item - taken, other - given
    return float(totals[-1].max()), pairs[:count][::-1]
