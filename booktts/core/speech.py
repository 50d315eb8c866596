"""What every engine produces: samples with word timings."""

import io
import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from booktts.core import atomic
from booktts.core.errors import BookTTSError

_SOUND_FILES = {
    ".wav": ("WAV", "PCM_16"),
    ".flac": ("FLAC", "PCM_16"),
    ".mp3": ("MP3", "MPEG_LAYER_III"),
    ".opus": ("OGG", "OPUS"),
    ".ogg": ("OGG", "VORBIS"),
}


class WordTiming(NamedTuple):
    """A spoken word, where it sounds (in samples) and where it is written (in characters)."""

    text: str
    start: int
    end: int
    text_start: int
    text_end: int


@dataclass(frozen=True, eq=False)
class Speech:
    """Mono float32 samples between -1 and 1, their rate in Hz, and the words in them."""

    samples: NDArray[np.float32]
    rate: int
    words: tuple[WordTiming, ...] = ()

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write a .wav, .flac, .mp3, .opus or .ogg file."""
        path = Path(path)
        content = encoded(self, path)
        atomic.make_folder(path.parent)
        atomic.write_bytes(path, content)

    def to_audiosegment(self) -> Any:
        """The speech as a 16-bit pydub AudioSegment."""
        import warnings

        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # pydub warns on import that ffmpeg is missing; raw samples need none
            from pydub import AudioSegment

        return AudioSegment(to_pcm16(self.samples).tobytes(), sample_width=2, frame_rate=self.rate, channels=1)


def encoded(speech: Speech, path: Path) -> bytes:
    """The content of a sound file in the format that `path` names."""
    import soundfile

    if path.suffix.lower() not in _SOUND_FILES:
        raise BookTTSError(f"Cannot save speech as {path}: use a name that ends in {', '.join(_SOUND_FILES)}.")
    container, subtype = _SOUND_FILES[path.suffix.lower()]
    content = io.BytesIO()
    with soundfile.SoundFile(content, "w", speech.rate, 1, subtype, format=container) as file:
        for start in range(0, len(speech.samples), speech.rate):  # libsndfile's Vorbis crashes on a long write
            file.write(speech.samples[start : start + speech.rate])
    return content.getvalue()


def to_pcm16(samples: NDArray[np.float32]) -> NDArray[np.int16]:
    """Rounded, and clipped to full scale."""
    return np.rint(np.clip(samples, -1, 1) * 32767).astype("<i2")


def resampled(speech: Speech, rate: int) -> Speech:
    """At another sample rate, with its word timings moved to fit."""
    if speech.rate == rate:
        return speech
    import soxr

    words = tuple(
        word._replace(start=word.start * rate // speech.rate, end=word.end * rate // speech.rate)
        for word in speech.words
    )
    return Speech(soxr.resample(speech.samples, speech.rate, rate), rate, words)
