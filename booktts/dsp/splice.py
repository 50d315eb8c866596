"""Joining stretches of a recording without clicks."""

import numpy as np

from booktts.dsp.kernel import Floats, Ints, kernels

# Columns of a cut: its samples in the recording, the silence before it, and the pitch period at its start (or 0).
START, END, GAP, PERIOD = range(4)

_UNVOICED_FADE = 48  # samples on each side of a join
_SHIFTS = 32  # that splice.c tries at once


def margin(cuts: Ints) -> int:
    """How many samples around a cut its joins may reach into."""
    return 3 * int(cuts[:, PERIOD].max()) // 2 + _UNVOICED_FADE + _SHIFTS


def splice(recording: Floats, cuts: Ints) -> tuple[Floats, Ints]:
    """The cuts in order, and for each where it starts in the result and in the recording, and its length.

    A voiced cut starts up to half a period early or late, where it best continues the wave before it. `recording`
    has `margin` samples before and after every cut.
    """
    kernels.place_cuts(recording, cuts, placed := np.empty((len(cuts), 3), np.int32))
    kernels.copy_cuts(recording, cuts, placed, result := np.zeros(placed[-1, 0] + placed[-1, 2], np.float32))
    return result, placed


def carried_epochs(epochs: Ints, periods: Floats, placed: Ints) -> tuple[Ints, Floats]:
    """The recording's epochs that the splice took, at their new places, with their periods."""
    runs = np.empty((len(placed), 2), np.int32)
    count = kernels.find_epochs_in_cuts(epochs, placed, runs)
    moved, taken = np.empty(count, np.int32), np.empty(count, np.float32)
    kernels.carry_epochs(epochs, periods, placed, runs, moved, taken)
    return moved, taken
