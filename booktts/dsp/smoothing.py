"""Spreading the steps in pitch and level that joins leave."""

import numpy as np

from booktts.dsp.kernel import Floats, Ints, kernels


def spread(marks: Ints, joins: Ints, steps: Floats, reach: int) -> Floats:
    """A correction at each mark: half of each join's step on either side of it, dying away within `reach` samples."""
    result = np.zeros(len(marks), np.float32)
    kernels.spread_steps(marks, joins, steps, reach, result)
    return result


def glided(marks: Ints, middles: np.ndarray, *tracks: Floats) -> Floats:
    """A row for each track, which has a value at each of the `middles`, with its values at the marks."""
    values, result = np.array(tracks, np.float32), np.empty((len(tracks), len(marks)), np.float32)
    kernels.glide(marks, middles, values, result)
    return result
