"""espeak-ng's own synthesiser: a robot's voice, but one for every language."""

import ctypes
import itertools
from pathlib import Path
from typing import Any

import numpy as np

from booktts.core.document import Prosody
from booktts.core.errors import BookTTSError, did_you_mean
from booktts.core.speech import Speech, WordTiming
from booktts.dsp.kernel import Floats
from booktts.engines.espeak_script import script
from booktts.language import codes
from booktts.language.phonetics import espeak_library
from booktts.language.utterance import Phrase, Utterance
from booktts.prosody.tracks import is_marked, tone_of

RATE = 22_050
_USUAL, _SLOWEST, _FASTEST = 165, 80, 449  # words a minute
_SPEED = 1  # its number among espeak-ng's parameters
_UTF8_SSML_PHONEMES = 0x01 | 0x10 | 0x100
_MARK = 3
_QUIET = 0.002


class _Event(ctypes.Structure):
    _fields_ = (
        *((name, ctypes.c_int) for name in ("type", "message", "place", "length", "milliseconds", "sample")),
        ("user_data", ctypes.c_void_p),
        ("name", ctypes.c_char_p),
    )


_Callback = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_void_p, ctypes.c_int, ctypes.POINTER(_Event))


def language_of(name: str) -> str:
    """The language of a voice such as "ro" or "en-us+f3", which must exist."""
    import espeakng_loader

    base, plus, variant = name.partition("+")
    known = espeak_library.voice_for(codes.tidy(base)) or espeak_library.voice_for(base)
    if known is None:
        hint = did_you_mean(base.lower(), espeak_library.voices())
        raise BookTTSError(f'espeak-ng has no voice "{base}".{hint} Give a language, as in espeak:ro or espeak:en-us.')
    variants = [path.name for path in Path(espeakng_loader.get_data_path(), "voices", "!v").iterdir()]
    if plus and variant not in variants:
        raise BookTTSError(f'espeak-ng has no variant "{variant}".{did_you_mean(variant, variants)} Try +f3 or +m3.')
    return espeak_library.voices()[known].language


class EspeakEngine:
    """Speaks with one of espeak-ng's voices, such as "ro" or "en-us+f3"."""

    def __init__(self, name: str) -> None:
        self._language = language_of(name)
        self._variant = "".join(name.partition("+")[1:])

    def speak(self, utterance: Utterance, prosody: Prosody) -> Speech:
        language = codes.primary(utterance.language)
        voice = self._language if codes.primary(self._language) == language else codes.tidy(utterance.language)
        speed = min(max(round(_USUAL * prosody.rate), _SLOWEST), _FASTEST)
        stretch = speed / (_USUAL * prosody.rate) if speed in (_SLOWEST, _FASTEST) else 1.0
        parts: list[Floats] = []
        words: list[WordTiming] = []
        with espeak_library.afresh() as library:
            espeak_library.select(voice + self._variant)
            library.espeak_ng_SetRandSeed(ctypes.c_long(1))
            library.espeak_SetParameter(_SPEED, speed, 0)
            for phrase in utterance.phrases:
                samples, starts = _synthesise(library, phrase, script(phrase, language, tone_of(phrase, prosody)))
                position = sum(map(len, parts))
                for word, (start, end) in zip(phrase.words, itertools.pairwise(starts), strict=True):
                    words.append(WordTiming(word.text, position + start, position + end, word.start, word.end))
                pause = phrase.pause * prosody.pauses / prosody.rate / stretch
                parts += [samples, np.zeros(round(pause * RATE), np.float32)]
        speech = _shaped(Speech(np.concatenate(parts[:-1]), RATE, tuple(words)), prosody, stretch)
        if not any(map(is_marked, utterance.words())):
            return speech
        from booktts.engines.reshape import by_word

        return by_word(speech, utterance, prosody.method)


def _synthesise(library: ctypes.CDLL, phrase: Phrase, text: str) -> tuple[Floats, list[int]]:
    """The samples, without silence at the end, and where each word starts and the last one ends."""
    chunks: list[bytes] = []
    marks: dict[int, int] = {}

    def receive(sound: int | None, count: int, events: Any) -> int:
        if sound and count > 0:
            chunks.append(ctypes.string_at(sound, 2 * count))
        for event in itertools.takewhile(lambda event: event.type, events):
            if event.type == _MARK:
                marks[int(event.name)] = event.sample
        return 0

    callback, encoded = _Callback(receive), text.encode(errors="replace")
    library.espeak_SetSynthCallback(callback)
    library.espeak_Synth(encoded, ctypes.c_size_t(len(encoded) + 1), 0, 1, 0, _UTF8_SSML_PHONEMES, None, None)
    samples = np.frombuffer(b"".join(chunks), np.int16).astype(np.float32) / np.float32(32768)
    length = int(np.flatnonzero(np.abs(samples) > _QUIET).max(initial=-1)) + 1
    marks |= {0: 0, len(phrase.words): length}
    starts = np.interp(range(len(phrase.words) + 1), sorted(marks), [marks[number] for number in sorted(marks)])
    return samples[:length], np.minimum(np.maximum.accumulate(starts), length).astype(int).tolist()


def _shaped(speech: Speech, prosody: Prosody, stretch: float) -> Speech:
    """With what espeak-ng cannot do exactly, or at all. Most speech needs none of it."""
    if (stretch, prosody.pitch, prosody.pitch_range, prosody.formant, prosody.breath) == (1, 0, 1, 1, 0):
        return speech
    from booktts.engines.reshape import reshape, stretched

    return reshape(stretched(speech, stretch), prosody)
