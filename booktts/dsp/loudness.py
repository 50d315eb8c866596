"""Loudness as ITU-R BS.1770 measures it."""

import functools
import math

import numpy as np
from numpy.typing import NDArray

from booktts.dsp.kernel import Floats, kernels

Powers = NDArray[np.float64]  # the mean square of each block
BLOCKS_A_SECOND = 10
_OFFSET = -0.691  # dB; makes a tone of 1 kHz measure the same with the weighting as without
_ABSOLUTE_GATE = 10 ** ((-70 - _OFFSET) / 10)


def decibels(power: float) -> float:
    """A mean square as a level; silence gives -200."""
    return 10 * math.log10(power + 1e-20)


@functools.cache
def _k_weighting(rate: int) -> NDArray[np.float64]:
    """The standard's high shelf and high-pass, redesigned for `rate`: rows of b0, b1, b2, a1, a2."""
    k, q, high = math.tan(math.pi * 1681.9745 / rate), 0.7071752, 10 ** (3.9998439 / 20)
    band, a0 = high**0.4996668, 1 + k / q + k * k
    shelf = [high + band * k / q + k * k, 2 * (k * k - high), high - band * k / q + k * k]
    first = np.array([*shelf, 2 * (k * k - 1), 1 - k / q + k * k]) / a0
    k, q = math.tan(math.pi * 38.135471 / rate), 0.5003270
    a0 = 1 + k / q + k * k
    return np.array([first, [1, -2, 1, 2 * (k * k - 1) / a0, (1 - k / q + k * k) / a0]])


def weighted_powers(samples: Floats, rate: int, state: NDArray[np.float64] | None = None) -> Powers:
    """For a stream, give whole blocks at a time, and the same `state`, which starts as four zeros."""
    block = rate // BLOCKS_A_SECOND
    powers = np.zeros(-(-len(samples) // block))
    kernels.weigh_blocks(samples, _k_weighting(rate), block, np.zeros(4) if state is None else state, powers)
    return powers


def integrated_loudness(powers: Powers) -> float:
    """LUFS of a programme: overlapping blocks of 400 ms, without the quiet ones. Silence gives minus infinity."""
    blocks = np.convolve(powers, np.full(4, 0.25), "valid") if len(powers) else powers
    audible = blocks[blocks > _ABSOLUTE_GATE]
    return _OFFSET + decibels(audible[audible > 0.1 * audible.mean()].mean()) if len(audible) else -math.inf


def sounding_loudness(powers: Powers) -> float:
    """LUFS while there is sound. Blocks of 100 ms, not the standard's 400, so that one word can be measured."""
    return _OFFSET + decibels(powers[powers >= 0.03 * powers.mean()].mean() if len(powers) else 0)


def speech_loudness(samples: Floats, rate: int) -> float:
    """LUFS of the samples, without their pauses."""
    return sounding_loudness(weighted_powers(samples, rate))
