"""The sentence cache: what a model said, kept under everything that the model was given."""

import contextlib
import io
import json
import os
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import numpy as np
import soundfile
from numpy.typing import NDArray

from booktts.core import atomic, home, records
from booktts.core.speech import to_pcm16

FOLDER = "sentences"
VERSION = 1
_NOMINAL_RATE = 24_000  # FLAC needs one; the engine knows the true one


class ModelOutput(NamedTuple):
    """One run of a model."""

    samples: NDArray[np.float32]
    frames: NDArray[np.int64]  # how long each input symbol lasts, in the model's own steps


class _Header(NamedTuple):
    peak: float
    samples: int
    frames: list[int]
    checksum: int | None = None


def kept(key: str, record: Callable[[], ModelOutput]) -> ModelOutput:
    """The take under `key`, recorded if it is missing. Either way it is the stored form that is given."""
    path = home.cache_folder() / FOLDER / key
    if take := _find(path):
        return take
    content = encode(record())
    atomic.make_folder(path.parent)
    atomic.write_bytes(path, content)
    return decode(content)


def _find(path: Path) -> ModelOutput | None:
    try:
        take = decode(path.read_bytes())
    except (OSError, ValueError, soundfile.SoundFileError):
        return None
    with contextlib.suppress(OSError):
        os.utime(path)  # the size cap drops what was used longest ago
    return take


def encode(take: ModelOutput) -> bytes:
    """A line of JSON, then 16-bit FLAC at full scale."""
    peak = float(np.abs(take.samples).max()) or 1.0
    header = _Header(peak, len(take.samples), take.frames.tolist())
    sound = io.BytesIO()
    soundfile.write(sound, to_pcm16(take.samples / peak), _NOMINAL_RATE, format="FLAC")
    fields = {"version": VERSION, **header._asdict(), "checksum": _checksum(header, sound.getvalue())}
    return json.dumps(fields).encode() + b"\n" + sound.getvalue()


def decode(content: bytes) -> ModelOutput:
    """The reverse of `encode`. Raises for a file that is damaged or of another version."""
    line, _, sound = content.partition(b"\n")
    header = records.parsed(_Header, line, VERSION)
    if header.checksum not in (None, _checksum(header, sound)):
        raise ValueError("a damaged take")
    samples = soundfile.read(io.BytesIO(sound), dtype="int16")[0]
    if header.samples != len(samples):
        raise ValueError("not a whole take")
    return ModelOutput(samples * np.float32(header.peak / 32767), np.array(header.frames, np.int64))


def _checksum(header: _Header, sound: bytes) -> int:
    return zlib.crc32(sound, zlib.crc32(repr((header.peak, header.frames)).encode()))
