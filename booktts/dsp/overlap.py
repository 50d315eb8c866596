"""The overlap-add core: every method here makes sound by adding grains at new places."""

import numpy as np

from booktts.dsp.kernel import Floats, Ints, kernels

# Columns of a grain: its centre in the source and in the result, its reach either side, and 1 or -1 for backwards.
SOURCE, PLACE, BEFORE, AFTER, DIRECTION = range(5)


def overlap_add(source: Floats, grains: Ints, gains: Floats, length: int, speed: float, windowed: bool) -> Floats:
    """`length` samples of grains. They are read at `speed`, which scales their formants and leaves their spacing.

    Two windows that reach just to each other's centre add up to one.
    """
    result = np.zeros(length, np.float32)
    kernels.add_grains(source, grains, gains, speed, windowed, result)
    return result
