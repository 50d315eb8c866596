"""Even loudness, and no clipping.

Each sentence is brought to one level, whoever says it. A meter also counts the edges of pauses, and so reads lower
for short sentences than for long ones: each half minute is therefore measured as a meter would, and trimmed.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from booktts.core.speech import Speech, resampled
from booktts.dsp import loudness
from booktts.dsp.kernel import Floats
from booktts.dsp.peaks import limit
from booktts.output.profiles import Mastering

__all__ = ["BED_BELOW", "BED_DUCKING", "Mastering", "Stretch", "master", "mastered"]

BED_BELOW = 15.0  # LU under the speech's loudness, in the open: low enough for a meter to leave it out
BED_DUCKING = 10.0  # dB further down under speech
_USUAL_TRIM = 0.5  # dB
_MOST_GAIN, _MOST_TRIM, _MOST_MAKE_UP = 30.0, 8.0, 3.0  # dB
_STRETCH = 20  # seconds that share a trim, and as many again are held, so that the last stretch is never short


class Stretch(NamedTuple):
    """A sentence or a clip, and the silence before it."""

    gap: int  # samples
    samples: Floats
    volume: float = 0.0  # dB above the wanted loudness
    over_bed: bool = False


def master(speech: Speech, volume: float, mastering: Mastering) -> Speech:
    """One sentence alone, at the wanted rate, `volume` dB above the wanted loudness."""
    speech = resampled(speech, mastering.rate)
    gain = _levelling(loudness.weighted_powers(speech.samples, speech.rate), mastering) + _USUAL_TRIM + volume
    return Speech(_limited(speech.samples, gain, mastering), speech.rate, speech.words)


def mastered(takes: Iterable[Stretch], mastering: Mastering, *, bed: bool = False) -> Iterator[Stretch]:
    """The takes, which have the wanted rate, at the wanted loudness. `bed` says that music will fill their gaps."""
    full: list[Stretch] = []
    filling: list[Stretch] = []
    length = 0
    for take in takes:
        filling.append(take)
        length += len(take.samples)
        if length >= _STRETCH * mastering.rate:
            yield from _stretch(full, mastering, bed)
            full, filling, length = filling, [], 0
    yield from _stretch(full + filling, mastering, bed)


def _stretch(takes: Sequence[Stretch], mastering: Mastering, bed: bool) -> Iterator[Stretch]:
    powers = [loudness.weighted_powers(take.samples, mastering.rate) for take in takes]
    gains = [_levelling(one, mastering) for one in powers]
    # A meter leaves a bed out, but lowers its gate for it, and so counts more of the speech's quiet edges.
    programme, pause = [], bed * 10 ** ((mastering.loudness - BED_BELOW - BED_DUCKING) / 10)
    for take, one, gain in zip(takes, powers, gains, strict=True):
        # A take's last block is half silence on average, so the gap is rounded down.
        programme += [np.full(take.gap * loudness.BLOCKS_A_SECOND // mastering.rate, pause), one * 10 ** (gain / 10)]
    measured = loudness.integrated_loudness(np.concatenate([*programme, np.zeros(0)]))
    trim = mastering.loudness - measured if math.isfinite(measured) else 0.0
    if mastering.rms and math.isfinite(measured):
        energy = sum(
            float(take.samples @ take.samples) * 10 ** (gain / 10) for take, gain in zip(takes, gains, strict=True)
        )
        rms = loudness.decibels(energy / sum(take.gap + len(take.samples) for take in takes))
        trim = min(max(trim, mastering.rms[0] - rms), mastering.rms[1] - rms)
    for take, gain in zip(takes, gains, strict=True):
        yield take._replace(samples=_limited(take.samples, gain + min(trim, _MOST_TRIM) + take.volume, mastering))


def _levelling(powers: loudness.Powers, mastering: Mastering) -> float:
    return min(mastering.loudness - loudness.sounding_loudness(powers), _MOST_GAIN)


def _limited(samples: Floats, gain: float, mastering: Mastering) -> Floats:
    """`gain` dB louder, with what the limiter takes made up."""
    ceiling, hiss, make_up = 10 ** (mastering.ceiling / 20), 10 ** (mastering.hiss / 20), 0.0
    while True:
        louder = samples * np.float32(10 ** ((gain + make_up) / 20))
        short = -loudness.decibels(limit(louder, ceiling, mastering.rate, hiss)) - make_up
        if short < 0.15 or make_up >= _MOST_MAKE_UP:
            return louder
        make_up = min(make_up + 1.3 * short, _MOST_MAKE_UP)
