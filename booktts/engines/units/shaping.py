"""How joined units are to be changed: smoothed across joins, held to the contour, and given the asked prosody."""

import math

import numpy as np

from booktts.dsp import psola, smoothing
from booktts.dsp.kernel import Floats, Ints
from booktts.dsp.search import PHONE, PITCH, POINT, VOICED
from booktts.engines.units.choice import Choice
from booktts.engines.units.joining import Joined
from booktts.engines.units.sentence import LabelledSentence
from booktts.prosody.tracks import Edits
from booktts.voicebank.clip import RATE
from booktts.voicebank.labels import SILENCE
from booktts.voicebank.unpacked import Voice

_PITCH_REACH, _LEVEL_REACH = RATE * 70 // 1000, RATE * 45 // 1000  # how far a join's step is spread
_UNHEARD_STEP, _MOST_STEP = 1.0, 4.0  # semitones; mending a smaller step does more harm than the step
_MOST_LEVEL_STEP = 2.0  # in log power
_NEPERS = math.log(10) / 20  # in a dB


class Shaper:
    """Works out the change in pitch, length and level at each pitch mark of one voice's joined units."""

    def __init__(self, voice: Voice) -> None:
        self._voice = voice
        self._usual_period = RATE / voice.corpus.usual_pitch

    def change(
        self, sentence: LabelledSentence, choice: Choice, joined: Joined, edits: Edits, rate: float
    ) -> psola.Change:
        """`edits` has a value for each phone that is spoken; pauses go by `rate`."""
        places, periods = joined.marks
        middles, joins = joined.starts + joined.lengths / 2, joined.starts[1:]
        pitch_steps, level_steps = self._steps(choice.units)
        own = 12 * np.log2(self._usual_period / np.where(periods > 0, periods, self._usual_period))
        melody = own + smoothing.spread(places, joins, pitch_steps, _PITCH_REACH)
        louder = np.zeros(len(middles), np.float32) if choice.louder is None else choice.louder
        wanted, floor, ceiling, louder = smoothing.glided(
            places, middles, choice.pitch, sentence.floor, sentence.ceiling, louder
        )
        melody = np.minimum(np.maximum(melody, wanted - choice.pitch_leeway), wanted + choice.pitch_leeway)
        melody = np.minimum(np.maximum(melody, floor), ceiling)
        silent = sentence.wanted[:, PHONE] == SILENCE
        edits = edits.at(places.astype(float), joined.starts[~silent][1::2].astype(float))
        unit = np.searchsorted(joined.starts, places, "right") - 1
        stretch = np.where(silent[unit], 1 / rate, edits.stretch * _stretches(sentence, choice, joined)[unit])
        semitones = edits.melody(melody) - own
        louder += smoothing.spread(places, joins, level_steps, _LEVEL_REACH)
        gains = np.exp(louder / 2 + edits.volume * _NEPERS)
        return psola.Change(_within(semitones, -24, 24), _within(stretch, 0.05, 20), gains)

    def _steps(self, chosen: Ints) -> tuple[Floats, Floats]:
        """The leap in pitch and in log power at each unit's start. Only voiced sounds are evened out."""
        vectors = self._voice.vectors.take(chosen, axis=0)
        before, after = vectors[:-1, 2 * POINT :], vectors[1:, :POINT]
        steps = (after - before) * (before[:, VOICED] * after[:, VOICED])[:, None]
        leaps = steps[:, PITCH] - _within(steps[:, PITCH], -_UNHEARD_STEP, _UNHEARD_STEP)
        return _within(leaps, -_MOST_STEP, _MOST_STEP), _within(steps[:, 0], -_MOST_LEVEL_STEP, _MOST_LEVEL_STEP)


def _stretches(sentence: LabelledSentence, choice: Choice, joined: Joined) -> Floats:
    """For each unit, what brings its whole phone's length within the leeway."""
    row = sentence.places // 2
    ratio = np.bincount(row, choice.lengths + 1)[row] / np.bincount(row, joined.lengths + 1)[row]
    needed = ratio / _within(ratio, 1 / choice.length_leeway, choice.length_leeway)
    return np.where(sentence.wanted[:, PHONE] == SILENCE, 1, _within(needed, 0.35, 2.5))


def _within(values: np.ndarray, least: float, most: float) -> Floats:
    """np.clip without its checks, which count over so few."""
    return np.asarray(np.minimum(np.maximum(values, least), most), np.float32)
