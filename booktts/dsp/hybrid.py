"""The ROMVOX hybrid: each period as a signal of its own, with the ringing that it leaves in the vocal tract."""

import numpy as np

from booktts.dsp import lpc
from booktts.dsp.kernel import Floats, Ints, kernels

_RINGING = 2  # periods
_OPEN_PHASE = 4  # a period is cut a quarter before its closure, where the glottis opens


def split(samples: Floats, marks: Ints) -> tuple[Floats, Ints]:
    """The pre-emphasised signals end to end, and for each mark its place among them and its reach before and after.

    Added at their own marks, they give the pre-emphasised `samples` back exactly.
    """
    tilted = lpc.emphasised(samples)
    spans = np.diff(marks, append=marks[-1] + 1).astype(np.int32)
    cuts = np.append(marks - np.diff(marks, prepend=marks[0]) // _OPEN_PHASE, len(samples)).astype(np.int32)
    widths = np.maximum(spans // 32 * 80, 480).astype(np.int32)
    taps, reaches = lpc.filters(tilted, marks + spans // 2, widths), np.empty((len(marks), 3), np.int32)
    signals = np.zeros((1 + _RINGING) * len(tilted) + lpc.ORDER * (len(marks) + 2), np.float32)
    kernels.split_periods(tilted, marks, cuts, taps, _RINGING, signals, reaches)
    return signals, reaches
