"""Linear prediction: the vocal tract as an all-pole filter. A filter is a row 1, a1, ..., ap."""

import numpy as np

from booktts.dsp.kernel import Floats, Ints, kernels

ORDER = 20
_EMPHASIS = 0.95
_PART = 2048  # samples that stay in the fastest cache
_LAG_WINDOW = np.exp(-1e-4 * np.arange(ORDER + 1) ** 2)  # widens peaks that would sit on one harmonic


def emphasised(samples: Floats) -> Floats:
    """Tilted up by 6 dB an octave, so that the filter models the formants and not the glottal pulse."""
    result = samples.copy()
    result[1:] -= np.float32(_EMPHASIS) * samples[:-1]
    return result


def de_emphasised(samples: Floats) -> Floats:
    """The samples that `emphasised` was given."""
    kernels.feed_back(result := samples.astype(np.float32), _EMPHASIS)
    return result


def filters(samples: Floats, centres: Ints, widths: Ints) -> Floats:
    """A stable filter for the Hamming window of each width about each centre, by the Levinson recursion."""
    correlations, taps = np.zeros((2, len(centres), ORDER + 1))
    for width in np.unique(widths).tolist():
        rows, frame = np.flatnonzero(widths == width), np.zeros(width + ORDER, np.float32)
        kernels.correlate(samples, centres, rows, np.hamming(width).astype(np.float32), frame, correlations)
    kernels.levinson(correlations * _LAG_WINDOW, taps)
    return taps.astype(np.float32)


def _every(samples: Floats, hop: int) -> Floats:
    centres = np.arange(hop // 2, len(samples) + hop, hop, dtype=np.int32)
    return filters(samples, centres, np.full(len(centres), 5 * hop // 2, np.int32))


def residual(samples: Floats, hop: int) -> Floats:
    """What the filter of each `hop` samples cannot predict: a pulse at each glottal closure."""
    tilted = emphasised(samples)
    return _inverse_filtered(tilted, _every(tilted, hop), hop)


def whispered(samples: Floats, hop: int) -> Floats:
    """The same filters driven by noise, at about the same level."""
    tilted = emphasised(samples)
    taps = _every(tilted, hop)
    noise = np.random.default_rng(0).standard_normal(len(samples), np.float32)
    result = np.zeros_like(noise)
    kernels.drive_filters(noise, _inverse_filtered(tilted, taps, hop), taps, hop, result)
    kernels.feed_back(result, 0.6)  # only part of the tilt comes back: a whisper has little bass
    result *= np.sqrt(np.square(samples).sum() / (np.square(result).sum() + 1e-12))
    return result


def smoothed(samples: Floats, window: Floats) -> Floats:
    """Convolved with a short symmetric window of an odd length; several times as fast as numpy's."""
    padded, result = np.pad(samples, len(window) // 2), np.zeros(len(samples) + len(window) // 2 * 2, np.float32)
    kernels.add_filtered(padded, np.tile(window, (len(padded) // _PART + 1, 1)), _PART, result)
    return result[len(window) - 1 :]


def _inverse_filtered(samples: Floats, taps: Floats, hop: int) -> Floats:
    result = np.zeros(len(samples), np.float32)
    kernels.add_filtered(samples, taps, hop, result)
    return result


def line_spectra(taps: Floats) -> Floats:
    """Each filter's line spectral frequencies, in radians: a form in which filters can be averaged."""
    cosines = np.cos(np.outer(np.arange(ORDER // 2 + 1), np.linspace(0, np.pi, 513)))
    result = np.tile(np.linspace(0, np.pi, ORDER + 2, dtype=np.float32)[1:-1], (len(taps), 1))
    kernels.find_line_spectra(taps, cosines, np.empty(cosines.shape[1], np.float32), result)
    return np.sort(result)
