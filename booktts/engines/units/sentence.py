"""A sentence as a unit voice sees it: label rows, the half-phones that sound, and the intonation asked of each."""

from dataclasses import dataclass

import numpy as np

from booktts.core.document import Prosody
from booktts.dsp.kernel import Bytes, Floats, Ints
from booktts.language.utterance import Phrase, Utterance
from booktts.prosody.contours import Curve, contour_of
from booktts.prosody.tracks import tone_of
from booktts.voicebank import labels
from booktts.voicebank.clip import RATE
from booktts.voicebank.context import Context

_UNBOUNDED = 60.0  # semitones


@dataclass(frozen=True, eq=False)
class LabelledSentence:
    """From `wanted` on, each array has an entry for each half-phone. Pitch is in semitones from the usual."""

    rows: Bytes
    context: Context
    wanted: Ints
    places: Ints  # 2 × its row + its half
    gaps: Ints  # samples of silence before it
    word_edges: Ints  # not by half-phone: the first half of each word, and the one after its last
    melody: Floats
    guide: Floats
    floor: Floats
    ceiling: Floats


def prepare(utterance: Utterance, prosody: Prosody, labeller: labels.Labeller) -> LabelledSentence:
    """The utterance in one voice's phones, with the tones and pauses of its style."""
    phrases = [Phrase(one.words, tone_of(one, prosody), one.pause * prosody.pauses) for one in utterance.phrases]
    stretches = [part for phrase in phrases for part in _stretches(phrase, prosody)]
    rows = np.concatenate([labeller.phrase(stretch, first=not at) for at, stretch in enumerate(stretches)])
    context = Context(rows)
    wanted, places = context.halves()
    flags, silent = rows[places // 2, labels.FLAGS], rows[places // 2, labels.PHONE] == labels.SILENCE
    gaps = np.zeros(len(places), np.int32)
    gaps[flags & labels.LEADING_SILENCE != 0] = [0, *(max(1, round(one.pause * RATE)) for one in stretches[:-1])]
    # Every word and every trailing silence starts with a first half that is flagged as a word's start.
    edges = np.flatnonzero((flags & labels.WORD_START != 0) & (places % 2 == 0))
    word_edges = np.stack([edges[:-1], edges[1:]], axis=1)[~silent[edges[:-1]]]
    curves = _curves(phrases, utterance.language, np.cumsum(~silent) / 2 - 0.25)
    return LabelledSentence(rows, context, wanted, places, gaps, word_edges, *curves)


def _stretches(phrase: Phrase, prosody: Prosody) -> list[Phrase]:
    if not prosody.word_pause:
        return [phrase]
    words = [Phrase((word,), "continuation", prosody.word_pause) for word in phrase.words[:-1]]
    return [*words, Phrase(phrase.words[-1:], phrase.tone, phrase.pause + prosody.word_pause)]


def _curves(phrases: list[Phrase], language: str, phones: np.ndarray) -> tuple[Floats, Floats, Floats, Floats]:
    """Melody, guide, floor and ceiling at `phones`, which counts the sentence's phones without its silences."""
    curves: list[Curve] = [[], [], [], []]
    start = 0
    for phrase in phrases:
        contour = contour_of(phrase, language)
        length = sum(len(syllable.phones) for word in phrase.words for syllable in word.syllables)
        own = contour.melody, [(0.0, contour.guide)], _bound(contour.floor, -1), _bound(contour.ceiling, 1)
        for curve, points in zip(curves, own, strict=True):
            curve.append((start, points[0][1]))
            curve += [(start + place, value) for place, value in points if 0 < place < length]
            curve.append((start + length - 0.01, points[-1][1]))
        start += length
    melody, guide, floor, ceiling = (_at(phones, curve) for curve in curves)
    return melody, guide, floor, ceiling


def _bound(curve: Curve, side: int) -> Curve:
    if not curve:
        return [(0.0, side * _UNBOUNDED)]
    return [(curve[0][0] - 0.01, side * _UNBOUNDED), *curve] if curve[0][0] > 0.01 else curve


def _at(places: np.ndarray, curve: Curve) -> Floats:
    at, values = zip(*curve, strict=True)
    return np.asarray(np.interp(places, at, values), np.float32)
