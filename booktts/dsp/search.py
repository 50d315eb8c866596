"""Unit selection: the cheapest sequence of half-phones by target and join cost."""

import numpy as np

from booktts.dsp.kernel import Floats, Ints, kernels

# A unit's vector is three points (start, middle, end) of POINT numbers: cepstra, then these two.
POINT = 16
PITCH, VOICED = 14, 15
VECTOR = 3 * POINT
LENGTH = POINT + 13  # log length takes the place of the middle point's last cepstral coefficient

# Columns that describe both a unit and a wanted half-phone. NEAR is the phone that the half touches.
HALF, PHONE, NEAR, FAR, STRESS, EDGES, WORD = range(7)
# Places in the `costs` array.
NEAR_COST, FAR_COST, STRESS_COST, EDGE_COST, WORD_COST, JOIN_COST, EDGE_JOIN, MIDDLE_JOIN, PITCH_JOIN = range(9)

_KEPT, _SLOTS = 32, 48  # as in search.c, which also has the numbers above


def select(
    wanted: Ints,
    means: Floats,
    precisions: Floats,
    units: Ints,
    vectors: Floats,
    followers: Ints,
    index: Ints,
    distances: Floats,
    by_distance: Ints,
    costs: Floats,
) -> Ints:
    """A unit for each row of `wanted`.

    Units are sorted by half, phone and near phone, and `index[half, phone, near]` is where each such run starts.
    `followers` gives the unit that came next in the recording, or -1.
    """
    chosen, back = np.zeros((2, len(wanted), _SLOTS), np.int32)
    kernels.search_units(
        wanted, means, precisions, units, vectors, followers, distances, costs, index, by_distance, chosen, back
    )
    return chosen[:, 0].copy()


def select_runs(
    wanted: Ints,
    means: Floats,
    precisions: Floats,
    units: Ints,
    vectors: Floats,
    followers: Ints,
    lengths: Ints,
    candidates: Ints,
    distances: Floats,
    costs: Floats,
) -> Ints:
    """As `select`, but in runs of `lengths` half-phones that are each taken whole from the recording.

    A row of `candidates` has the first unit of each choice for that run, then -1.
    """
    search = wanted, means, precisions, units, vectors, followers, distances, costs
    back, firsts = np.zeros(candidates.shape, np.int32), np.cumsum(lengths) - lengths
    totals, ends = np.zeros(0, np.float32), np.zeros(0, np.int32)
    for run, (first, length) in enumerate(zip(firsts.tolist(), lengths.tolist(), strict=True)):
        ranking = np.argsort(totals, kind="stable")[:_KEPT]
        previous, before = ends[ranking], totals[ranking]
        ends = candidates[run][candidates[run] >= 0]
        totals = np.zeros(len(ends), np.float32)
        kernels.weigh_runs(*search, first, length, previous, before, ends, totals, back[run])
        if run:
            back[run] = ranking[back[run]]
    path, slot = np.empty(len(wanted), np.int32), int(np.argmin(totals))
    for run in reversed(range(len(lengths))):
        unit, slot = candidates[run, slot], back[run, slot]
        for at in range(firsts[run], firsts[run] + lengths[run]):
            path[at], unit = unit, followers[unit]
    return path
