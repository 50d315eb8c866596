"""True peaks, which may lie between samples, and a limiter for them.

Only the crests that come near the ceiling are oversampled, so both cost little more than a glance at each sample.
"""

import functools
import math

import numpy as np

from booktts.dsp.kernel import Floats, Ints, Pcm, kernels

_TAPS = 24
_NEAR = 0.6  # a crest of speech or music is at least this share of the true peak beside it
_ATTACK, _RELEASE = 0.004, 0.012  # seconds
_HISS = 6000  # Hz
_DISTANCES = np.arange(-_TAPS // 2, _TAPS // 2) - np.arange(-7, 8)[:, None] / 8
# Each row gives the wave at one eighth of the way to the sample before or after.
_INTERPOLATORS = (np.sinc(_DISTANCES) * np.cos(np.pi * _DISTANCES / (_TAPS + 2)) ** 2).astype(np.float32)


def true_peak(samples: Floats, at_least: float = 0.0, margin: int = 0) -> float:
    """The highest true peak, or `at_least`. The `margin` samples at each end are only neighbours of the others."""
    highest = max(at_least, float(np.abs(samples).max(initial=0)))
    return float(_crests(samples, margin, len(samples) - margin, highest)[2].max(initial=highest))


def limit(samples: Floats, ceiling: float, rate: int, hiss: float = 1.0) -> float:
    """Turn each true peak down to `ceiling` in place, easing in and out. Returns the share of the energy left.

    A peak of hiss, as in an "s", counts as `hiss` times its height.
    """
    places, sharpness, heights = _crests(samples, 0, len(samples), ceiling / hiss)
    heights *= 1 + (hiss - 1) * np.minimum(sharpness / (4 * math.sin(math.pi * _HISS / rate) ** 2), 1)
    if not (over := heights > ceiling).any():
        return 1.0
    starts, depths = places[over] - round(_ATTACK * rate), 1 - np.float32(ceiling) / heights[over]
    return float(kernels.turn_down(samples, starts, depths, _dip(rate), np.empty(len(samples), np.float32)))


def as_pcm(samples: Floats) -> Pcm:
    """`core.speech.to_pcm16` in one pass, for the samples of a whole book."""
    kernels.round_to_pcm(samples, result := np.empty(samples.shape, np.int16))
    return result


@functools.cache
def _dip(rate: int) -> Floats:
    """How much of a peak's cut each sample around it takes."""
    attack, release = round(_ATTACK * rate), round(_RELEASE * rate)
    nearness = np.concatenate([np.arange(attack) / attack, 1 - np.arange(release) / release])
    return (np.sin(np.pi / 2 * nearness) ** 2).astype(np.float32)


def _crests(samples: Floats, first: int, last: int, level: float) -> tuple[Ints, Floats, Floats]:
    """The crests beside which the wave may pass `level`, how sharp each is (4 sin²(ω/2) for a tone), and how high."""
    places, measures = np.empty(max(last - first, 0), np.int32), np.empty((max(last - first, 0), 2), np.float32)
    count = kernels.find_crests(samples, first, last, _NEAR * level, level, _INTERPOLATORS, places, measures)
    return places[:count], measures[:count, 0], measures[:count, 1]
