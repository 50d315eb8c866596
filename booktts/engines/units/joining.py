"""Chosen units as one waveform, from a voice's recording or straight from its codes."""

from pathlib import Path
from typing import NamedTuple

import numpy as np

from booktts.dsp import envelope, psola, splice
from booktts.dsp.kernel import Floats, Ints
from booktts.voicebank.clip import RATE
from booktts.voicebank.coded import Coded
from booktts.voicebank.corpus import PITCH_HOP
from booktts.voicebank.unpacked import Voice, open_voice

_CODE_HOP = PITCH_HOP // 2  # units start on this grid
_REACH = RATE * 25 // 1000  # how far the step in a coded spectrum is spread at a join


class Joined(NamedTuple):
    """Units end to end, at the pitch and length that they were recorded with."""

    samples: Floats
    starts: Ints  # of each unit in them
    lengths: Ints
    marks: psola.Marks


def join(voice: Voice, chosen: Ints, gaps: Ints) -> Joined:
    """The `chosen` units in order, each after its gap of silence."""
    if voice.coded:
        return _from_codes(voice.coded, voice.cuts[chosen], gaps)
    cuts = np.zeros((len(chosen), 4), np.int32)
    cuts[:, : splice.GAP], cuts[:, splice.GAP] = voice.cuts[chosen], gaps
    hertz = voice.corpus.pitch[(cuts[:, splice.START] + PITCH_HOP // 2) // PITCH_HOP]
    cuts[hertz > 0, splice.PERIOD] = RATE / hertz[hertz > 0]
    excerpt, moved = voice.recording.excerpt(cuts, splice.margin(cuts))
    cuts[:, : splice.GAP] += moved[:, None]
    samples, placed = splice.splice(excerpt, cuts)
    placed[:, 1] -= moved
    marks = psola.all_marks(*splice.carried_epochs(voice.epochs, voice.periods, placed), len(samples))
    return Joined(samples, placed[:, 0].copy(), placed[:, 2].copy(), psola.Marks(*marks))


def try_out(path: Path) -> None:
    """Unpack a voice and cut one unit from it, so that every worker finds it ready, and damage shows now."""
    voice = open_voice(path)
    join(voice, np.diff(voice.cuts).argmax(axis=0).astype(np.int32), np.zeros(1, np.int32))


def _from_codes(coded: Coded, cuts: Ints, gaps: Ints) -> Joined:
    lengths = cuts[:, 1] - cuts[:, 0]
    starts = (np.cumsum(gaps + lengths) - lengths).astype(np.int32)
    total = int(starts[-1] + lengths[-1])
    times = np.arange(0, total + _CODE_HOP, _CODE_HOP)
    unit = np.searchsorted(starts, times, "right") - 1
    sounding = times - starts[unit] < lengths[unit]
    frame, share = np.divmod((cuts[unit, 0] + (times - starts[unit]) * sounding) / PITCH_HOP, 1)
    frame = frame.astype(int)
    nearest = frame + (share > 0.5)
    gains = (coded.gains[frame] * (1 - share) + coded.gains[frame + 1] * share) * sounding
    envelopes, periods = coded.envelopes_at(frame), coded.periods[nearest]
    envelopes += (coded.envelopes_at(frame + 1) - envelopes) * share[:, None]
    joins = np.flatnonzero((cuts[1:, 0] != cuts[:-1, 1]) & (gaps[1:] == 0))
    before, after = cuts[joins, 1] // PITCH_HOP, cuts[joins + 1, 0] // PITCH_HOP
    alike = (coded.periods[before] > 0) == (coded.periods[after] > 0)
    steps = (coded.envelopes_at(after) - coded.envelopes_at(before)) * alike[:, None]
    for start, step in zip(starts[joins + 1].tolist(), steps, strict=True):
        near = np.arange(max(0, start - _REACH) // _CODE_HOP + 1, min(start + _REACH, total) // _CODE_HOP)
        offsets = times[near] - start
        envelopes[near] += (np.where(offsets < 0, 0.5, -0.5) * (1 - np.abs(offsets) / _REACH))[:, None] * step
    samples, epochs = envelope.played(envelopes, gains.astype(np.float32), periods, _CODE_HOP, total)
    periods = periods.take((epochs + _CODE_HOP // 2) // _CODE_HOP, mode="clip")
    marks = psola.all_marks(epochs[periods > 0], periods[periods > 0], total)
    return Joined(samples, starts, lengths, psola.Marks(*marks))
