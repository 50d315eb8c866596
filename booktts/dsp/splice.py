"""Joining stretches of a recording without clicks."""

import numpy as np

from booktts.dsp.kernel import Floats, Ints, Pcm, kernels

# Columns of a cut: its samples in the recording, the silence before it, and the pitch period at its start (or 0).
START, END, GAP, PERIOD = range(4)

_UNVOICED_FADE = 48  # samples on each side of a join
_EDGE_FADE = 360
_SHIFTS = 32  # that splice.c tries at once


def margin(cuts: Ints) -> int:
    """How many samples around a cut its joins may reach into."""
    return 3 * int(cuts[:, PERIOD].max()) // 2 + _UNVOICED_FADE + _SHIFTS


def splice(recording: Pcm, cuts: Ints) -> tuple[Floats, Ints]:
    """The cuts in order, and for each where it starts in the result and in the recording, and its length.

    A voiced cut starts up to half a period early or late, where it best continues the wave before it. `recording`
    has `margin` samples before and after every cut.
    """
    starts, ends, gaps, periods = cuts.T.copy()
    earlier = np.roll(ends, 1)
    apart = gaps > 0
    apart[0] = True
    joins = ~apart & (starts != earlier)
    reaches = np.minimum(periods // 2 + 1, (ends - starts) // 2) * (joins & (periods > 0))
    samples = recording * np.float32(1 / 32768)
    kernels.move_into_step(samples, earlier, reaches, periods, starts)
    lengths = ends - starts
    places = np.cumsum(gaps + lengths, dtype=np.int32) - lengths
    fades = np.minimum(np.maximum(periods * 3 // 4, _UNVOICED_FADE), np.minimum(lengths, np.roll(lengths, 1)) // 2)
    placed, result = np.stack([places, starts, lengths], axis=1), np.zeros(places[-1] + lengths[-1], np.float32)
    kernels.copy_cuts(samples, placed, earlier, fades * joins, result)
    for edges, side in (apart, 0), (np.roll(apart, -1), 1):
        for place, _, length in placed[edges].tolist():
            edge = result[place : place + length][:: 1 - 2 * side][:_EDGE_FADE]
            edge *= np.arange(len(edge), dtype=np.float32) / len(edge)
    return result, placed


def carried_epochs(epochs: Ints, periods: Floats, placed: Ints) -> tuple[Ints, Floats]:
    """The recording's epochs that the splice took, at their new places, with their periods."""
    places, starts, lengths = placed.T.copy()
    first, last = np.searchsorted(epochs, starts), np.searchsorted(epochs, starts + lengths)
    counts = last - first
    taken = np.arange(counts.sum()) + np.repeat(last - np.cumsum(counts), counts)
    return epochs[taken] + np.repeat(places - starts, counts), periods[taken]
