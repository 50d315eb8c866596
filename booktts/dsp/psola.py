"""Changing pitch, speed and formants by moving pitch periods: TD-PSOLA, or the ROMVOX hybrid."""

from typing import NamedTuple

import numpy as np

from booktts.dsp import epochs, hybrid, lpc, pitch
from booktts.dsp.kernel import Floats, Ints, kernels
from booktts.dsp.overlap import AFTER, BEFORE, DIRECTION, SOURCE, overlap_add

_UNVOICED_SPACING = 120  # samples, on average


class Marks(NamedTuple):
    """Places all through a sound, from 0 to its length: the epochs, and others between them."""

    places: Ints
    periods: Floats  # of the pitch from each mark on, in samples; 0 where unvoiced


class Change(NamedTuple):
    """What to do from each mark to the next."""

    semitones: Floats
    stretch: Floats
    gains: Floats


def analysed(samples: Floats, rate: int) -> Marks:
    """Marks for a sound that nothing is known of."""
    hop = round(rate / pitch.FRAMES_PER_SECOND)
    hertz = pitch.track(samples, rate)
    frames = np.rint(np.arange(len(samples) // hop + 1) * hop * pitch.FRAMES_PER_SECOND / rate).astype(int)
    cycles = hertz.take(frames, mode="clip") / np.float32(rate)
    found = epochs.find(samples, cycles, hop)
    return Marks(*all_marks(found, periods_at(found, cycles, hop), len(samples)))


def periods_at(found: Ints, cycles: Floats, hop: int) -> Floats:
    """The period at each epoch, from a pitch track in cycles a sample."""
    voiced = np.flatnonzero(cycles)
    return np.asarray(np.interp(found, voiced * hop, 1 / cycles[voiced]) if len(found) else (), np.float32)


def all_marks(found: Ints, periods: Floats, length: int) -> tuple[Ints, Floats]:
    """Mend the doubled and missing epochs that joins leave, and fill the unvoiced stretches."""
    places = np.zeros(3 * len(found) + 2 * length // _UNVOICED_SPACING + 3, np.int32)
    spans = np.zeros(len(places), np.float32)
    inside = found < length
    found, periods = np.append(found[inside], np.int32(length)), np.append(periods[inside], np.float32(0))
    count = kernels.fill_marks(found, periods, _UNVOICED_SPACING, places, spans)
    return places[:count], spans[:count]


def modified(
    samples: Floats, marks: Marks, change: Change, formant: float = 1.0, method: str = "psola"
) -> tuple[Floats, Ints]:
    """The changed sound, and where each mark's moment is in it."""
    times, chosen, grains, gains = _plan(*marks, *change, formant)
    if method == "psola":
        return overlap_add(samples, grains, gains, times[-1], formant, True), times
    signals, reaches = hybrid.split(samples, marks.places)
    gains = change.gains[chosen] * grains[:, DIRECTION]  # ringing cannot run backwards, but it can be inverted
    gains /= np.where(marks.periods[chosen] > 0, 2 ** (change.semitones[chosen] / 24), 1)
    grains[:, SOURCE], grains[:, DIRECTION] = reaches[chosen, 0], 1
    grains[:, [BEFORE, AFTER]] = reaches[chosen, 1:] / formant
    return lpc.de_emphasised(overlap_add(signals, grains, gains.astype(np.float32), times[-1], formant, False)), times


def shifted(samples: Floats, rate: int, semitones: float) -> Floats:
    """The same sound, just as long, at another pitch."""
    marks = analysed(samples, rate)
    ones = np.ones(len(marks.places), np.float32)
    return modified(samples, marks, Change(ones * np.float32(semitones), ones, ones))[0]


def _plan(
    places: Ints, periods: Floats, semitones: Floats, stretch: Floats, mark_gains: Floats, formant: float
) -> tuple[Ints, Ints, Ints, Floats]:
    """When each mark comes; and for each grain its mark, its row for `overlap_add` and its gain."""
    times, steps = np.empty((2, len(places)))
    kernels.time_marks(places, periods, semitones, stretch, times, steps)
    most = int(times[-1] / steps[:-1].min(initial=np.inf)) + len(places) + 3
    chosen, grains, gains = np.empty(most, np.int32), np.empty((most, 5), np.int32), np.empty(most, np.float32)
    count = kernels.plan_grains(places, periods, stretch, mark_gains, times, steps, formant, chosen, grains, gains)
    return np.rint(times).astype(np.int32), chosen[:count], grains[:count], gains[:count]
