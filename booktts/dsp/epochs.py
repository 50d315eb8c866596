"""Epochs: the instants of glottal closure, one in each pitch period."""

import numpy as np

from booktts.dsp import lpc
from booktts.dsp.kernel import Floats, Ints, kernels


def find(samples: Floats, pitch: Floats, hop: int) -> Ints:
    """The epochs of the voiced frames. `pitch` is in cycles a sample, every `hop` samples, and 0 where unvoiced."""
    pulses = lpc.smoothed(np.square(lpc.residual(samples, hop)), np.hanning(hop // 16 | 1).astype(np.float32))
    margin = 3 * int(1 / pitch[pitch > 0].min(initial=1)) + hop
    padded = np.pad(samples, margin), np.pad(pulses, margin)
    runs = np.flatnonzero(np.diff(pitch > 0, prepend=False, append=False)).reshape(-1, 2)
    extents = margin + np.clip(runs * hop - hop // 2, 0, len(samples))
    periods = (1 / np.where(pitch > 0, pitch, 1).astype(float) + 0.5).astype(np.int32)
    found, count = np.empty(int(2 * np.sum(pitch) * hop) + 2 * len(pitch), np.int32), 0
    for (first, last), (start, end) in zip(runs.tolist(), extents.tolist(), strict=True):
        if end > start:
            inset = (end - start) // 5  # a burst at a run's edge is no closure
            anchor = start + inset + int(np.argmax(padded[1][start + inset : end - inset]))
            origin = margin + first * hop - hop // 2
            count += kernels.follow_epochs(*padded, periods[first:last], origin, hop, start, anchor, end, found[count:])
    return np.sort(found[:count]) - np.int32(margin)
