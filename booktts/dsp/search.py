"""Unit selection: the cheapest sequence of half-phones by target and join cost."""

import numpy as np

from booktts.dsp.kernel import Floats, Ints, kernel

# A unit's vector is three points (start, middle, end) of POINT numbers: cepstra, then these two.
POINT = 16
PITCH, VOICED = 14, 15
VECTOR = 3 * POINT
LENGTH = POINT + 13  # log length takes the place of the middle point's last cepstral coefficient

# Columns that describe both a unit and a wanted half-phone. NEAR is the phone that the half touches.
HALF, PHONE, NEAR, FAR, STRESS, EDGES, WORD = range(7)
# Places in the `costs` array.
NEAR_COST, FAR_COST, STRESS_COST, EDGE_COST, WORD_COST, JOIN_COST, EDGE_JOIN, MIDDLE_JOIN, PITCH_JOIN = range(9)

_KEPT = 32
_FOLLOWED = 12
_ENOUGH = 80  # candidates; with fewer, the nearest other contexts are searched too
_MOST_PER_CONTEXT = 600
_LANES = 48  # candidates whose joins are weighed at once; at least _KEPT + _FOLLOWED
_HALVINGS = 30


@kernel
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
    chosen = np.empty((len(wanted), _KEPT + _FOLLOWED), np.int32)
    back = np.zeros_like(chosen)
    totals, earlier = np.zeros(_KEPT + _FOLLOWED, np.float32), np.zeros(_KEPT + _FOLLOWED, np.float32)
    pool, misses = np.empty(_ENOUGH + _MOST_PER_CONTEXT, np.int32), np.empty(_ENOUGH + _MOST_PER_CONTEXT, np.float32)
    count = 0
    for step in range(len(wanted)):
        want, candidates = wanted[step], chosen[step]
        target = want, means[step], precisions[step]
        previous, before = chosen[step - 1, :count], earlier[:count]
        pooled = 0
        for near in by_distance[want[NEAR]]:
            first, last = index[want[HALF], want[PHONE], near], index[want[HALF], want[PHONE], near + 1]
            for unit in range(first, last, (last - first) // _MOST_PER_CONTEXT + 1):
                pool[pooled] = unit
                pooled += 1
            if pooled >= _ENOUGH:
                break
        _target_costs(target, pool[:pooled], units, vectors, distances, costs, misses)
        count = kept = _keep_cheapest(pool, misses[:pooled], candidates, totals)
        likely = _cheapest_limit(before, _FOLLOWED)
        for slot in range(len(previous)):  # what came next in the recording is always worth a look
            unit = followers[previous[slot]] if before[slot] <= likely and count < len(candidates) else -1
            if unit >= 0 and units[unit, PHONE] == want[PHONE] and not _contains(candidates, count, unit):
                candidates[count] = unit
                count += 1
        _target_costs(target, candidates[kept:count], units, vectors, distances, costs, totals[kept:])
        weight = costs[MIDDLE_JOIN] if want[HALF] else costs[EDGE_JOIN]
        _add_joins(previous, before, candidates[:count], vectors, followers, weight, costs, totals, back[step])
        earlier[:count] = totals[:count] - totals[:count].min()
    path = np.empty(len(wanted), np.int32)
    slot = int(np.argmin(earlier[:count]))
    for step in range(len(wanted) - 1, -1, -1):
        path[step] = chosen[step, slot]
        slot = back[step, slot]
    return path


@kernel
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
    back = np.zeros_like(candidates)
    totals, ends = np.zeros(0, np.float32), np.zeros(0, np.int32)
    first = 0
    for run in range(len(lengths)):
        ranking = np.argsort(totals)[:_KEPT]
        previous, before = ends[ranking], totals[ranking]
        ends = candidates[run][candidates[run] >= 0]
        totals, misses = np.zeros(len(ends), np.float32), np.empty(len(ends), np.float32)
        for at in range(0, len(ends), _LANES):
            some, weight = ends[at : at + _LANES], costs[EDGE_JOIN]
            _add_joins(previous, before, some, vectors, followers, weight, costs, totals[at:], back[run, at:])
        if run:
            back[run] = ranking[back[run]]
        for at in range(first, first + lengths[run]):
            ends = followers[ends] if at > first else ends
            _target_costs((wanted[at], means[at], precisions[at]), ends, units, vectors, distances, costs, misses)
            totals += misses
        first += lengths[run]
    path = np.empty(len(wanted), np.int32)
    slot = int(np.argmin(totals))
    for run in range(len(lengths) - 1, -1, -1):
        first -= lengths[run]
        path[first] = candidates[run, slot]
        for at in range(first + 1, first + lengths[run]):
            path[at] = followers[path[at - 1]]
        slot = back[run, slot]
    return path


@kernel
def _target_costs(
    target: tuple[Ints, Floats, Floats],
    pool: Ints,
    units: Ints,
    vectors: Floats,
    distances: Floats,
    costs: Floats,
    misses: Floats,
) -> None:
    """Put into `misses` how far each unit of `pool` is from the target."""
    want, mean, precision = target
    near, far = distances[want[NEAR]], distances[want[FAR]]
    for slot in range(len(pool)):
        unit = np.uintp(pool[slot])  # unsigned, so that no index is tested for counting from the end
        cost = np.float32(0)
        for at in range(VECTOR):
            difference = vectors[unit, at] - mean[at]
            cost += difference * difference * precision[at]
        cost += costs[NEAR_COST] * near[np.uintp(units[unit, NEAR])] + costs[FAR_COST] * far[np.uintp(units[unit, FAR])]
        cost += costs[STRESS_COST] * np.float32(want[STRESS] != units[unit, STRESS])
        cost += costs[EDGE_COST] * np.float32(want[EDGES] != units[unit, EDGES])
        misses[slot] = cost + costs[WORD_COST] * np.float32(want[WORD] != units[unit, WORD])


@kernel
def _add_joins(
    previous: Ints,
    before: Floats,
    candidates: Ints,
    vectors: Floats,
    followers: Ints,
    weight: np.float32,
    costs: Floats,
    totals: Floats,
    back: Ints,
) -> None:
    """Add to `totals` the cheapest way to each candidate from `previous`, which cost `before`, and note it in `back`.

    There are at most _LANES candidates: loops of a fixed length and no branch become vector instructions.
    """
    starts, named = np.zeros((POINT + 2, _LANES), np.float32), np.zeros((2, _LANES), np.int32)
    squares, best, unit, way = starts[POINT], starts[POINT + 1], named[0], named[1]
    for slot, candidate in enumerate(candidates):
        unit[slot], best[slot] = candidate, 1e30 if len(previous) else 0
        for at in range(POINT):
            starts[at, slot] = vectors[np.uintp(candidate), at]
    fixed, pitch_cost = costs[JOIN_COST], costs[PITCH_JOIN]
    for origin in range(len(previous)):
        last, follower, so_far = np.uintp(previous[origin]), followers[previous[origin]], before[origin]
        for slot in range(_LANES):
            squares[slot] = 0
        for at in range(0, PITCH, 2):
            one, two = vectors[last, 2 * POINT + at], vectors[last, 2 * POINT + at + 1]
            for slot in range(_LANES):
                first, second = one - starts[at, slot], two - starts[at + 1, slot]
                squares[slot] += first * first + second * second
        pitch, voicing = vectors[last, 2 * POINT + PITCH], np.float32(0.8) * vectors[last, 2 * POINT + VOICED]
        for slot in range(_LANES):
            leap = abs(pitch - starts[PITCH, slot]) * (np.float32(0.2) + voicing * starts[VOICED, slot])
            join = fixed + weight * (squares[slot] + pitch_cost * leap)
            total = so_far + (np.float32(0) if unit[slot] == follower else join)
            way[slot] = origin if total < best[slot] else way[slot]
            best[slot] = min(total, best[slot])
    for slot in range(len(candidates)):
        totals[slot] += best[slot]
        back[slot] = way[slot]


@kernel
def _keep_cheapest(pool: Ints, misses: Floats, candidates: Ints, totals: Floats) -> int:
    """Copy the _KEPT that miss least, and count them."""
    limit, count = _cheapest_limit(misses, _KEPT), 0
    for slot in range(len(misses)):
        candidates[count], totals[count] = pool[slot], misses[slot]
        count += (misses[slot] <= limit) & (count < _KEPT)
    return count


@kernel
def _cheapest_limit(values: Floats, count: int) -> np.float32:
    """A cost that the `count` least of `values` do not pass. Counting has no branches, and so beats sorting."""
    low, high = np.float32(0), np.float32(1e30)
    if len(values) > count:
        high = values.max()
        for _ in range(_HALVINGS):
            middle, below = (low + high) * np.float32(0.5), np.int32(0)
            for at in range(len(values)):
                below = np.int32(below + (values[at] <= middle))
            low, high = (middle, high) if below < count else (low, middle)
            if below == count:
                break
    return high


@kernel
def _contains(candidates: Ints, count: int, unit: int) -> bool:
    for slot in range(count):  # noqa: SIM110 (numba compiles no generators)
        if candidates[slot] == unit:
            return True
    return False
