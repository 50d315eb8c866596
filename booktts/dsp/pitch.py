"""Pitch and voicing: normalised cross-correlation, with dynamic programming between its peaks."""

import numpy as np
import soxr

from booktts.dsp.kernel import Floats, kernels

FRAMES_PER_SECOND = 100
LOWEST, HIGHEST = 50.0, 600.0
_RATE = 8000
_HOP = _RATE // FRAMES_PER_SECOND
_WINDOW = 160
_PEAKS = 6
_UNVOICED_COST = 0.56
_DULLING = (np.hanning(21) / 10).astype(np.float32)  # halves what is at 400 Hz
_LEAST_DULL, _DULL_DOUBT = 0.02, 0.05  # its share of a voiced frame's power; what is taken off its likeness


def track(samples: Floats, rate: int, usual: float = 0.0) -> Floats:
    """Hz every 10 ms from the first sample on, 0 where unvoiced. The speaker's `usual` pitch settles octave doubts."""
    frames = len(samples) * FRAMES_PER_SECOND // rate + 1
    margin = _WINDOW + int(_RATE / LOWEST) + _HOP
    low = np.pad(soxr.resample(samples, rate, _RATE).astype(np.float32), margin)
    low -= np.convolve(low, np.hanning(201) / 100, "same").astype(np.float32)  # rumble correlates at every lag
    pitches, strengths, powers = _peaks(low, margin, frames)
    # In a room, or on a fast glide, the strong upper harmonics of an "a" no longer repeat, while the lowest still do.
    dull_pitches, dull_strengths, dull_powers = _peaks(np.convolve(low, _DULLING, "same"), margin, frames)
    whole = np.add.reduceat(np.square(np.pad(samples, (rate // 200, rate // 100))), np.arange(frames) * rate // 100)
    hissing = dull_powers / _WINDOW < _LEAST_DULL * whole / (rate / 100)
    dull_strengths -= np.where(hissing, 1, _DULL_DOUBT).astype(np.float32)[:, None]
    pitches, strengths = np.hstack([pitches, dull_pitches]), np.hstack([strengths, dull_strengths])
    strengths[powers < 1e-3 * np.percentile(powers, 90) + 1e-12] *= 0.4
    return _best_path(pitches, strengths, usual)


def _peaks(low: Floats, margin: int, frames: int) -> tuple[Floats, Floats, Floats]:
    """Each frame's likeliest pitches, how strongly the wave repeats at each, and the frame's power."""
    periods, strengths = np.zeros((2, frames, _PEAKS), np.float32)
    powers, likeness = np.zeros(frames, np.float32), np.zeros(int(_RATE / LOWEST) + 2, np.float32)
    kernels.find_periods(low, margin, _HOP, _WINDOW, int(_RATE / HIGHEST), likeness, periods, strengths, powers)
    return np.divide(_RATE, periods, out=periods, where=periods > 0), strengths, powers


def _best_path(pitches: Floats, strengths: Floats, usual: float) -> Floats:
    octaves, path = np.log2(np.maximum(pitches, 1)), np.empty(len(pitches), np.int32)
    costs = np.where(pitches > 0, 1 - strengths.astype(float), 1e3)
    if usual:
        costs += 0.5 * np.maximum(np.abs(octaves - np.log2(usual)) - 0.6, 0)
    costs = np.pad(costs, [(0, 0), (0, 1)], constant_values=_UNVOICED_COST)
    totals = np.zeros((len(costs) + 1, costs.shape[1]))
    kernels.choose_pitches(octaves, costs, totals, np.zeros(costs.shape, np.uint8), path)
    return np.pad(pitches, [(0, 0), (0, 1)])[np.arange(len(path)), path]
