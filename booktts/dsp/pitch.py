"""Pitch and voicing: normalised cross-correlation, with dynamic programming between its peaks."""

import numpy as np
import soxr

from booktts.dsp.kernel import Floats, kernel

FRAMES_PER_SECOND = 100
LOWEST, HIGHEST = 50.0, 600.0
_RATE = 8000
_HOP = _RATE // FRAMES_PER_SECOND
_WINDOW = 160
_PEAKS = 6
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


@kernel
def _peaks(low: Floats, margin: int, frames: int) -> tuple[Floats, Floats, Floats]:
    shortest, longest = int(_RATE / HIGHEST), int(_RATE / LOWEST)
    pitches = np.zeros((frames, _PEAKS), np.float32)
    strengths = np.zeros((frames, _PEAKS), np.float32)
    powers = np.zeros(frames, np.float32)
    likeness = np.zeros(longest + 2, np.float32)
    for frame in range(frames):
        for lag in range(shortest - 1, longest + 2):
            start = margin + frame * _HOP - (_WINDOW + lag) // 2
            early, late = low[start : start + _WINDOW], low[start + lag : start + lag + _WINDOW]
            cross = early_power = late_power = np.float32(0)
            for at in range(_WINDOW):
                cross += early[at] * late[at]
                early_power += early[at] * early[at]
                late_power += late[at] * late[at]
            likeness[lag] = cross / np.sqrt(early_power * late_power + 1e-20)
            if lag == shortest:
                powers[frame] = early_power
        for lag in range(shortest, longest + 1):
            before, here, after = likeness[lag - 1], likeness[lag], likeness[lag + 1]
            if here > 0.25 and here > before and here >= after:
                shift = 0.5 * (before - after) / (before - 2 * here + after)
                # Every multiple of the period peaks too: lean towards the shortest.
                strength = here - 0.25 * (before - after) * shift - 0.035 * np.log2(lag / shortest)
                weakest = np.argmin(strengths[frame])
                if strength > strengths[frame, weakest]:
                    pitches[frame, weakest], strengths[frame, weakest] = _RATE / (lag + shift), strength
    return pitches, strengths, powers


@kernel
def _best_path(pitches: Floats, strengths: Floats, usual: float) -> Floats:
    frames, unvoiced = pitches.shape
    octaves = np.log2(np.maximum(pitches, 1))
    totals = np.zeros((frames + 1, unvoiced + 1))
    back = np.zeros((frames, unvoiced + 1), np.int64)
    for frame in range(frames):
        for choice in range(unvoiced + 1):
            if choice == unvoiced:
                cost = 0.56
            else:
                cost = 1 - strengths[frame, choice] if pitches[frame, choice] else 1e3
                if usual:
                    cost += 0.5 * max(0.0, abs(octaves[frame, choice] - np.log2(usual)) - 0.6)
            best = 1e30
            for before in range(unvoiced + 1):
                step = 0.0 if before == choice else 0.25
                if frame and before != unvoiced and choice != unvoiced:
                    step = 1.2 * abs(octaves[frame, choice] - octaves[frame - 1, before])
                if totals[frame, before] + step < best:
                    best, back[frame, choice] = totals[frame, before] + step, before
            totals[frame + 1, choice] = best + cost
    result = np.zeros(frames, np.float32)
    choice = int(np.argmin(totals[frames]))
    for frame in range(frames - 1, -1, -1):
        result[frame] = 0 if choice == unvoiced else pitches[frame, choice]
        choice = back[frame, choice]
    return result
