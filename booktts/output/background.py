"""What lies under the speech: room tone, and a music bed that ducks."""

import functools
import itertools
from collections.abc import Iterable, Iterator

import numpy as np

from booktts.core.document import Sound
from booktts.dsp import loudness
from booktts.dsp.kernel import Floats
from booktts.dsp.peaks import limit
from booktts.dsp.room_tone import room_tone
from booktts.output import sound_files
from booktts.output.mastering import BED_BELOW, BED_DUCKING, Stretch
from booktts.output.profiles import Mastering

BED_LEAD, BED_FADE = 2.0, 1.0  # seconds: of music before the first word, and added at the end for its fading
_DUCKED = 10 ** (-BED_DUCKING / 20)
_CHUNK = 10  # seconds
_HELD = 30  # seconds; a shorter bed is not worth decoding again for each round


class _Loop:
    """Hands out an endless stream in any lengths."""

    def __init__(self, parts: Iterator[Floats]) -> None:
        self._parts = parts
        self._held = np.zeros(0, np.float32)

    def next(self, length: int) -> Floats:
        parts, have = [self._held], len(self._held)
        while have < length:
            parts.append(next(self._parts))
            have += len(parts[-1])
        joined = np.concatenate(parts) if len(parts) > 1 else parts[0]
        self._held = joined[length:]
        return joined[:length]


def mixed(takes: Iterable[Stretch], mastering: Mastering, bed: Sound | None) -> Iterator[Floats]:
    """Mastered takes as one stream of samples, with their gaps filled."""
    parts = _over_bed(takes, mastering, _Loop(_music(bed, mastering)) if bed else None)
    if mastering.room_tone is None:
        return parts
    tone = _Loop(itertools.repeat(room_tone(mastering.room_tone)))
    return (part + tone.next(len(part)) for part in parts)


def _over_bed(takes: Iterable[Stretch], mastering: Mastering, bed: _Loop | None) -> Iterator[Floats]:
    rate, playing = mastering.rate, False
    for take in takes:
        for start in range(0, take.gap, _CHUNK * rate):
            length = min(take.gap - start, _CHUNK * rate)
            if bed and (playing or take.over_bed):
                times = np.arange(start, start + length) / rate
                yield bed.next(length) * _opening(times, take.gap / rate, playing, take.over_bed)
            else:
                yield np.zeros(length, np.float32)
        playing, samples = take.over_bed, take.samples
        if bed and playing:
            samples = samples + bed.next(len(samples)) * np.float32(_DUCKED)
            limit(samples, 10 ** (mastering.ceiling / 20), rate)
        yield samples


def _opening(times: np.ndarray, length: float, was_playing: bool, goes_on: bool) -> Floats:
    """The bed's gain in a pause. It stays down between sentences, or it would pump, and ducks before the next word."""
    rise = np.interp(times, (0.6, 1.3), (_DUCKED, 1)) if was_playing else np.interp(times, (0, 0.6), (0, 1))
    left = length - times
    fall = np.interp(left, (0.1, 0.5), (_DUCKED, 1)) if goes_on else np.interp(left, (0.1, 1.6), (0, 1))
    gains: Floats = np.minimum(rise, fall).astype(np.float32)
    return gains


def _music(bed: Sound, mastering: Mastering) -> Iterator[Floats]:
    """The bed for ever, at its level in the open."""
    level, seconds = _measured(bed, mastering.rate)
    gain = np.float32(10 ** (min(mastering.loudness - BED_BELOW - level, 30) / 20))
    if seconds < _HELD:
        once = np.concatenate(list(_round(bed, mastering.rate))) * gain
        yield from itertools.repeat(np.tile(once, 1 + mastering.rate // len(once)))
    while True:
        yield from (part * gain for part in _round(bed, mastering.rate))


def _round(bed: Sound, rate: int) -> Iterator[Floats]:
    """The bed once, eased in and out so that the seam does not click."""
    ramp, parts = np.linspace(0, 1, rate // 200, dtype=np.float32), sound_files.stream(bed, rate)
    held = next(parts)
    held[: len(ramp)] *= ramp[: len(held)]
    for part in parts:
        yield held
        held = part
    held[::-1][: len(ramp)] *= ramp[: len(held)]
    yield held


@functools.lru_cache(maxsize=2)
def _measured(bed: Sound, rate: int) -> tuple[float, float]:
    """Its LUFS and its seconds."""
    state = np.zeros(4)
    powers = np.concatenate([loudness.weighted_powers(part, rate, state) for part in sound_files.stream(bed, rate)])
    return loudness.sounding_loudness(powers), len(powers) / loudness.BLOCKS_A_SECOND
