"""Five spectra a frame to a wave: a filtered pulse train, shaped noise, and a part with a phase of its own.

spectrum = exp(harmonic + iπ tanh(turn)) × STFT(pulses) + exp(noise) × Z + exp(free + i phase)
"""

import functools

import numpy as np

from booktts.dsp.kernel import Floats, kernels

RATE, HOP, SIZE = 24_000, 300, 1200
BINS = SIZE // 2 + 1
FRAME_RATE = RATE // HOP
LEAST_PITCH, HIGHEST_HARMONIC = 40.0, 11_000.0  # Hz; a frame with less pitch is unvoiced
LOUDEST = 7.0  # the most that a log magnitude counts for
_OVERLAP = SIZE // HOP
_BATCH = 32  # frames at a time, which stay in the processor's cache
_NOISE_STARTS = 1 << 14
WINDOW = (np.sin(np.pi * np.arange(SIZE) / SIZE) ** 2).astype(np.float32)
_ANALYSIS = WINDOW * np.float32(4)  # a harmonic then has the height 1
_SYNTHESIS = WINDOW / np.float32(1.5)  # what its squares add up to
_F = np.float32


def synthesise(spectra: Floats, pitch: Floats, gains: Floats, seed: int) -> Floats:
    """`spectra` is [frames, 5 × BINS]; `pitch` (Hz) and `gains` have a value a frame. Each gives HOP samples."""
    count = len(pitch)
    frames = np.lib.stride_tricks.sliding_window_view(np.pad(pulses(pitch), SIZE // 2), SIZE)[::HOP]
    starts = np.random.default_rng(seed).integers(_NOISE_STARTS, size=count)
    hops = np.zeros((count + _OVERLAP - 1, HOP), np.float32)
    for first in range(0, count, _BATCH):
        batch = slice(first, last := min(first + _BATCH, count))
        mixed = np.fft.rfft(frames[batch] * _ANALYSIS, norm="forward")  # with any other norm numpy works in float64
        kernels.mix_spectra(mixed.view(np.float32), spectra[batch], gains[batch], _noise(), starts[batch], LOUDEST)
        sound = np.fft.irfft(mixed)
        sound *= _SYNTHESIS
        for part in range(_OVERLAP):
            hops[first + part : last + part] += sound[:, part * HOP : (part + 1) * HOP]
    return hops.reshape(-1)[SIZE // 2 : SIZE // 2 + count * HOP]


def pulses(pitch: Floats) -> Floats:
    """Every harmonic below HIGHEST_HARMONIC at the height 1, in closed form; nothing where it is unvoiced."""
    edged = np.pad(pitch, 1, mode="edge")
    hertz = edged[:-1, None] + np.diff(edged)[:, None] * ((np.arange(HOP, dtype=np.float32) + _F(0.5)) / _F(HOP))
    cycles: Floats = hertz.reshape(-1)[HOP // 2 : -HOP // 2] / _F(RATE)
    kernels.make_pulses(cycles, LEAST_PITCH / RATE, HIGHEST_HARMONIC / RATE, np.empty_like(cycles))
    return cycles


@functools.cache
def _noise() -> Floats:
    return np.random.default_rng(0).standard_normal(_NOISE_STARTS + 2 * BINS, np.float32)
