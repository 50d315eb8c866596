"""Five spectra a frame to a wave: a filtered pulse train, shaped noise, and a part with a phase of its own.

spectrum = exp(harmonic + iπ tanh(turn)) × STFT(pulses) + exp(noise) × Z + exp(free + i phase)
"""

import functools

import numpy as np

from booktts.dsp.kernel import Floats, kernels
from booktts.dsp.layers import require

RATE, HOP, SIZE = 24_000, 300, 1200
BINS = SIZE // 2 + 1
FRAME_RATE = RATE // HOP
LEAST_PITCH, HIGHEST_HARMONIC = 40.0, 11_000.0  # Hz; a frame with less pitch is unvoiced
LOUDEST = 7.0  # the most that a log magnitude counts for
_BATCH = 32  # frames at a time, which stay in the processor's cache
_NOISE_STARTS = 1 << 14
WINDOW = (np.sin(np.pi * np.arange(SIZE) / SIZE) ** 2).astype(np.float32)
_ANALYSIS = WINDOW * np.float32(4)  # a harmonic then has the height 1
_SYNTHESIS = WINDOW / np.float32(1.5)  # what its squares add up to


def synthesise(spectra: Floats, pitch: Floats, gains: Floats, seed: int) -> Floats:
    """`spectra` is [frames, 5 × BINS]; `pitch` (Hz) and `gains` have a value a frame. Each gives HOP samples."""
    count = len(pitch)
    require(spectra.shape == (count, 5 * BINS) and gains.shape == (count,))
    source, result = np.zeros((2, count * HOP + SIZE), np.float32)
    source[SIZE // 2 : -SIZE // 2] = pulses(pitch)
    starts = np.random.default_rng(seed).integers(_NOISE_STARTS, size=count).astype(np.int32)
    for first in range(0, count, _BATCH):
        batch, frames = slice(first, first + _BATCH), np.empty((min(_BATCH, count - first), SIZE), np.float32)
        kernels.cut_frames(source[first * HOP :], _ANALYSIS, HOP, frames)
        mixed = np.fft.rfft(frames, norm="forward")  # with any other norm numpy works in float64
        kernels.mix_spectra(mixed.view(np.float32), spectra[batch], gains[batch], _noise(), starts[batch], LOUDEST)
        kernels.add_frames(np.fft.irfft(mixed), _SYNTHESIS, HOP, result[first * HOP :])
    return result[SIZE // 2 : -SIZE // 2]


def pulses(pitch: Floats) -> Floats:
    """Every harmonic below HIGHEST_HARMONIC at the height 1, in closed form; nothing where it is unvoiced."""
    turns, result = np.empty(HOP, np.float32), np.empty((len(pitch), HOP), np.float32)
    kernels.make_pulses(pitch.astype(float) / RATE, LEAST_PITCH / RATE, HIGHEST_HARMONIC / RATE, turns, result)
    return result.reshape(-1)


@functools.cache
def _noise() -> Floats:
    return np.random.default_rng(0).standard_normal(_NOISE_STARTS + 2 * BINS, np.float32)
