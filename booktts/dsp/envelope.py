"""Spectral envelopes, as log power density in bands on a mel scale: measuring them, and making sound from them."""

import functools

import numpy as np

from booktts.dsp import layers
from booktts.dsp.kernel import Floats, Ints, kernels
from booktts.dsp.overlap import AFTER, BEFORE, DIRECTION, PLACE, SOURCE, overlap_add

BANDS = 64
# In cycles a sample. At 24 kHz the bands are 33 Hz apart at the bottom and 560 Hz at the top.
CENTRES = np.asarray(np.expm1(np.linspace(0, np.log1p(17.1), BANDS)) / 34.2, np.float32)
_WIDTHS = np.gradient(CENTRES)
_MEASURED, _PLAYED = 1024, 512  # samples a transform
_NOISE_PERIOD = 120  # samples; unvoiced sound is measured and played as if it had this one
_TOGETHER = 128  # periods whose spectra stay in the processor's cache
_LEAD = 24  # samples of a pulse's ringing that come before its epoch
_BINS = np.fft.rfftfreq(_PLAYED).astype(np.float32)
_PLACES = np.interp(_BINS, CENTRES, np.arange(BANDS) * 0.9999).astype(np.float32)
_BREATH = np.interp(_BINS, [0.125, 0.375], [0, 0.7]).astype(np.float32)  # a voice is partly noise above 3 kHz
_NO_HUM = np.log(1.02 - np.exp(-np.square(_BINS * 400)))
_TAPER = np.interp(np.arange(_PLAYED), [0, _LEAD // 2, 300, _PLAYED], [0, 1, 1, 0]).astype(np.float32)


def measured(samples: Floats, periods: Floats, hop: int) -> Floats:
    """A row a frame, from three periods around it. No band is narrower than a harmonic, so pitch leaves no mark."""
    offsets, rows = np.arange(_MEASURED) - _MEASURED // 2, []
    for first in range(0, len(periods), 2048):
        own = periods[first : first + 2048, None]
        own = np.where(own > 0, np.minimum(own, _MEASURED / 3), _NOISE_PERIOD)
        windows = np.cos(np.pi * np.clip(offsets.astype(np.float32) / (3 * own), -0.5, 0.5)) ** 2
        frames = samples.take((first + np.arange(len(own)))[:, None] * hop + offsets, mode="clip") * windows
        sums = np.cumsum(np.abs(np.fft.rfft(frames)) ** 2, axis=1, dtype=float)
        middles, reach = np.maximum(CENTRES, 1 / own), np.maximum(_WIDTHS, 1 / own) / 2
        low, high = (np.clip((middles + side * reach) * _MEASURED - 0.5, 0, _MEASURED / 2 - 0.01) for side in (-1, 1))
        density = (_between(sums, high) - _between(sums, low)) / (high - low) / np.square(windows).sum(axis=1)[:, None]
        rows.append(np.log(np.maximum(density, 0) + 1e-11).astype(np.float32))
    return np.concatenate(rows)


def of_period(harmonics: np.ndarray, length: int) -> Floats:
    """From the Fourier transform of one period of `length` samples."""
    frequencies = np.arange(1, len(harmonics)) / length
    distances = np.abs(np.clip(CENTRES, frequencies[0], frequencies[-1])[:, None] - frequencies)
    weights = np.maximum(1 - distances / np.maximum(_WIDTHS, 1 / length)[:, None], 0)
    densities = np.log(np.abs(harmonics[1:]) ** 2 / length + 1e-9)
    return np.asarray((weights * densities).sum(axis=1) / weights.sum(axis=1), np.float32)


def played(envelopes: Floats, gains: Floats, periods: Floats, hop: int, length: int) -> tuple[Floats, Ints]:
    """Sound from frames `hop` samples apart, and its epochs.

    Each period is the minimum-phase ringing of its envelope, so that neighbours never cancel.
    """
    most = length // 16 + 2
    times, spans, voiced = np.empty(most), np.empty(most, np.float32), np.empty(most, np.bool_)
    count = kernels.place_pulses(periods, hop, length, _NOISE_PERIOD, times, spans, voiced.view(np.uint8))
    times, spans, voiced = times[:count], spans[:count], voiced[:count]
    frame, share = np.divmod(np.minimum((times + _LEAD) / hop, len(periods) - 1.001), 1)
    frame, share = frame.astype(int), share.astype(np.float32)
    levels = gains[frame] * (1 - share) + gains[frame + 1] * share
    shapes = envelopes[frame] + (envelopes[frame + 1] - envelopes[frame]) * share[:, None]
    rings, chance = np.empty((count, _PLAYED), np.float32), np.random.default_rng(0)
    for part in (slice(first, first + _TOGETHER) for first in range(0, count, _TOGETHER)):
        rings[part] = _rings(shapes[part], (times[part] % 1).astype(np.float32), spans[part], voiced[part], chance)
    grains = np.empty((len(times), 5), np.int32)
    grains[:, SOURCE], grains[:, PLACE] = np.arange(len(times)) * _PLAYED + _LEAD, times
    grains[:, [BEFORE, AFTER, DIRECTION]] = _LEAD, _PLAYED - _LEAD, 1
    samples = overlap_add(rings.reshape(-1), grains, levels, length, 1.0, False)
    return samples, grains[voiced, PLACE]


def _rings(shapes: Floats, delays: Floats, spans: Floats, voiced: np.ndarray, chance: np.random.Generator) -> Floats:
    """A row for each period: a pulse, `delays` of a sample late, and noise, through the filter of its envelope."""
    filters = layers.dense(shapes, _minimum_phase()).view(np.complex64)
    noise, sounding = np.zeros((len(spans), _PLAYED), np.float32), np.arange(_PLAYED, dtype=np.float32) < spans[:, None]
    noise[sounding] = chance.standard_normal(np.count_nonzero(sounding), np.float32)
    breath = np.where(voiced[:, None], _BREATH, np.float32(1))
    turns = (delays[:, None] + _LEAD) * np.float32(-2 * np.pi) * _BINS
    hiss = np.fft.rfft(noise, norm="forward") * _PLAYED  # with no scale, numpy works in doubles, and slowly
    sources = _polar(np.sqrt((1 - breath**2) * spans[:, None]), turns) + breath * hiss
    return np.asarray(np.fft.irfft(sources * _polar(np.exp(filters.real), filters.imag)) * _TAPER)


@functools.cache
def _minimum_phase() -> Floats:
    """A filter's log spectrum is linear in the envelope: a row for each band, and a fixed part. Both are complex."""
    cepstra = np.fft.irfft(np.vstack([_between(np.eye(BANDS), _PLACES[None]), 2 * _NO_HUM]))[:, : _PLAYED // 2]
    cepstra[:, 0] /= 2
    return np.ascontiguousarray(np.fft.rfft(cepstra, _PLAYED), np.complex64).view(np.float32)


def _between(rows: np.ndarray, places: np.ndarray) -> np.ndarray:
    """Each row read at places between its columns."""
    columns = places.astype(int)
    left, right = np.take_along_axis(rows, columns, 1), np.take_along_axis(rows, columns + 1, 1)
    result: np.ndarray = left + (right - left) * (places % 1)
    return result


def _polar(heights: Floats, angles: Floats) -> np.ndarray:
    """heights × exp(iθ), several times faster than numpy's complex exponential."""
    result = np.empty(angles.shape, np.complex64)
    result.real, result.imag = heights * np.cos(angles), heights * np.sin(angles)
    return result
