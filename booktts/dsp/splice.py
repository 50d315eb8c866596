"""Joining stretches of a recording without clicks."""

import numpy as np

from booktts.dsp.kernel import Floats, Ints, Pcm, kernel

# Columns of a cut: its samples in the recording, the silence before it, and the pitch period at its start (or 0).
START, END, GAP, PERIOD = range(4)

MARGIN = 1000  # samples around a cut that a join may reach into
_UNVOICED_FADE = 48  # samples on each side of a join
_EDGE_FADE = 360


@kernel
def splice(recording: Pcm, cuts: Ints) -> tuple[Floats, Ints]:
    """The cuts in order, and for each where it starts in the result and in the recording, and its length.

    A voiced cut starts up to half a period early or late, where it best continues the wave before it. `recording`
    has MARGIN samples before and after every cut.
    """
    count = len(cuts)
    placed = np.empty((count, 3), np.int32)
    at = 0
    for cut in range(count):
        start = cuts[cut, START]
        if _is_join(cuts, cut) and cuts[cut, PERIOD]:
            reach = min(cuts[cut, PERIOD] // 2 + 1, (cuts[cut, END] - start) // 2)
            start += _best_shift(recording, cuts[cut - 1, END], start, reach, cuts[cut, PERIOD])
        at += cuts[cut, GAP]
        placed[cut, 0], placed[cut, 1], placed[cut, 2] = at, start, cuts[cut, END] - start
        at += placed[cut, 2]
    result = np.zeros(at, np.float32)
    for cut in range(count):
        at, start, length = placed[cut]
        source, target = recording[start : start + length], result[at : at + length]
        for sample in range(length):
            target[sample] = source[sample] * np.float32(1 / 32768)
    for cut in range(count):
        at, start, length = placed[cut]
        if _is_join(cuts, cut):
            fade = max(cuts[cut, PERIOD] * 3 // 4, _UNVOICED_FADE)
            fade = min(fade, length // 2, placed[cut - 1, 2] // 2)
            _cross_fade(result, at, recording, cuts[cut - 1, END], start, fade)
        edge = min(_EDGE_FADE, length)
        if cut == 0 or cuts[cut, GAP]:
            for sample in range(edge):
                result[at + sample] *= sample / edge
        if cut == count - 1 or cuts[cut + 1, GAP]:
            for sample in range(edge):
                result[at + length - 1 - sample] *= sample / edge
    return result, placed


@kernel
def _is_join(cuts: Ints, cut: int) -> bool:
    return bool(cut > 0 and cuts[cut, GAP] == 0 and cuts[cut, START] != cuts[cut - 1, END])


@kernel
def _best_shift(recording: Pcm, end: int, start: int, reach: int, period: int) -> int:
    ending = recording[end - period : end + period].astype(np.float32)
    around = recording[start - period - reach : start + period + reach].astype(np.float32)
    best, best_shift = np.float32(-1e30), 0
    for shift in range(2 * reach + 1):
        shifted = around[shift : shift + 2 * period]
        cross, power = np.float32(0), np.float32(1)
        for sample in range(2 * period):
            cross += ending[sample] * shifted[sample]
            power += shifted[sample] * shifted[sample]
        if cross / np.sqrt(power) > best:
            best, best_shift = cross / np.sqrt(power), shift - reach
    return best_shift


@kernel
def _cross_fade(result: Floats, at: int, recording: Pcm, end: int, start: int, fade: int) -> None:
    for offset in range(-fade, fade):
        share = (offset + fade + 0.5) / (2 * fade)
        share = share * share * (3 - 2 * share)
        result[at + offset] = (recording[end + offset] * (1 - share) + recording[start + offset] * share) / 32768


@kernel
def carried_epochs(epochs: Ints, periods: Floats, placed: Ints) -> tuple[Ints, Floats]:
    """The recording's epochs that the splice took, at their new places, with their periods."""
    most = np.sum(placed[:, 2]) // 16 + len(placed)
    places, spans = np.empty(most, np.int32), np.empty(most, np.float32)
    count, epoch, end = 0, 0, -1
    for at, start, length in placed:
        if start != end:
            epoch = np.searchsorted(epochs, start)
        end = start + length
        while epoch < len(epochs) and epochs[epoch] < end and count < most:
            places[count], spans[count] = at + epochs[epoch] - start, periods[epoch]
            count, epoch = count + 1, epoch + 1
    return places[:count], spans[:count]
