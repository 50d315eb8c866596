"""A corpus and its target model, into a voice file and back."""

import dataclasses
import functools
import io
import threading
import weakref
import zipfile
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import numpy as np
import soundfile

from booktts.core.errors import BookTTSError
from booktts.dsp import pitch
from booktts.dsp.kernel import Floats, Ints, Pcm
from booktts.dsp.network import Network
from booktts.dsp.search import PITCH, POINT
from booktts.language.utterance import SECONDARY, TONES
from booktts.voicebank import coded, context, labels, opus, voicefile
from booktts.voicebank.clip import RATE
from booktts.voicebank.coded import Coded
from booktts.voicebank.corpus import MARGIN, PITCH_HOP, Corpus, find_epochs, spectra

_PITCH_STEPS = 64  # an octave
_SPECTRUM_STEPS = 12  # for each unit of log power
_SPECTRUM_CENTRE = np.array([-3, *[0] * (PITCH - 1)], np.float32)
_LOSSY = "speech.ogg", "speech.opus"
# The rates of speech at libsndfile's compression levels. Opus sounds worse at these, and is only for lower ones.
_VORBIS_KILOBITS, _VORBIS_LEVELS = (32, 48, 70, 107), (1.0, 0.7, 0.4, 0.0)
_RUN_IN = 3 * RATE // 10  # samples, in which an Opus decoder settles
_LAST_PAGE = 12 * RATE  # at most; in a Vorbis file's last page, libsndfile seeks to the wrong sample
_SHORT_SEEK = 3 * RATE  # and so it does a little way ahead of where it is


class Measured(NamedTuple):
    """What is slow to find in a recording. Voice files hold it, so that a voice's first use need not."""

    epochs: Ints
    spectra: Floats


class Stored(NamedTuple):
    """All that a voice file holds, except for its header."""

    corpus: Corpus
    model: Network | None  # a diphone voice has none
    coded: Coded | None  # what a compressed voice's samples were decoded from
    measured: Measured | None


def save(
    path: Path, header: voicefile.Header, corpus: Corpus, model: Network | None, kilobits: float | None = None
) -> None:
    """Write a voice. Its recording takes about `kilobits` a second, or else is lossless."""
    recording, content = _encoded(corpus.samples, kilobits)
    heard = dataclasses.replace(corpus, samples=decoded(content)) if kilobits else corpus
    arrays = _arrays(corpus, model) | measurements(heard)
    voicefile.write(path, dataclasses.replace(header, phones=corpus.inventory), arrays, {recording: content})


def measurements(corpus: Corpus) -> dict[str, np.ndarray]:
    """The members that `Measured` is read from. Both are differences, which deflate well."""
    steps = np.clip(np.rint((spectra(corpus) - _SPECTRUM_CENTRE) * _SPECTRUM_STEPS), -128, 127).astype(np.int8)
    changes = np.diff(steps.reshape(-1, PITCH), axis=0, prepend=np.int8(0)).reshape(steps.shape)
    epochs = np.diff(np.diff(find_epochs(corpus), prepend=0), prepend=0)
    return {"epochs": epochs.astype(np.int32), "spectra": np.asfortranarray(changes)}


def save_coded(
    path: Path, header: voicefile.Header, corpus: Corpus, model: Network | None, codes: dict[str, np.ndarray]
) -> None:
    """Write a voice with `codes` in place of its recording."""
    voicefile.write(path, header, _arrays(corpus, model) | codes, {})


def load(path: Path, *, samples: bool = True) -> Stored:
    """The voice, checked. Without `samples`, the recording is decoded only if it has still to be measured."""
    header = voicefile.read_header(path)
    if header.is_neural:
        raise BookTTSError(f"{path} is a trained neural voice, which has no units. Give a unit voice.")
    with voicefile.opened(path) as archive:
        members, array = archive.namelist(), functools.partial(voicefile.read_array, archive)
        has_measured = "spectra.npy" in members
        steps = array("pitch").astype(np.uint8).astype(np.float32)
        hertz = np.where(steps > 0, pitch.LOWEST * 2 ** ((steps - 1) / _PITCH_STEPS), 0).astype(np.float32)
        codes = coded.read(array, hertz) if "codes.npy" in members else None
        length = len(hertz) * PITCH_HOP
        if codes:
            speech = coded.all_samples(codes)
        elif _opened(content := recording_in(archive)).frames == length:
            speech = decoded(content, 0, length if samples or not has_measured else 0)
        else:
            raise ValueError("the recording does not fit the pitch")
        corpus = Corpus(
            header.phones,
            speech,
            np.ascontiguousarray(array("labels"), np.uint8),
            np.cumsum(array("bounds"), dtype=np.int32).reshape(-1, 3),
            hertz,
            array("kept").astype(np.uint8) if "kept.npy" in members else None,
        )
        _check_corpus(corpus)
        model = None
        if header.units != "diphone":
            model = Network(*(np.ascontiguousarray(array(f"model/{name}"), np.float32) for name in Network._fields))
            _check_model(model, corpus)
        return Stored(corpus, model, codes, _measured(array, corpus) if has_measured else None)


def recording_in(archive: zipfile.ZipFile) -> bytes:
    """The voice's recording, still encoded."""
    return archive.read(next((name for name in _LOSSY if name in archive.namelist()), "speech.flac"))


def decoded(content: bytes, start: int = 0, end: int | None = None) -> Pcm:
    """Part of an encoded recording. The same call gives the same samples."""
    with _opened(content) as file:
        return _read(file, start, min(file.frames, file.frames if end is None else end))


def stretch_reader(content: bytes) -> Callable[[int, int], Pcm]:
    """As `decoded`, for many short stretches in any order, from any thread."""
    file, lock = _opened(content), threading.Lock()
    if file.subtype == "OPUS":
        if (packets := opus.Packets(content)).are_plain_opus():
            return packets.decoded
        return lambda start, end: decoded(content, max(start - _RUN_IN, 0), end)[start - end :]

    def read(start: int, end: int) -> Pcm:
        with lock:
            return _read(file, start, end)

    weakref.finalize(read, file.close)  # at exit too, while libsndfile is still loaded
    return read


def _read(file: soundfile.SoundFile, start: int, end: int) -> Pcm:
    samples = np.empty(end - start, np.int16)
    sought = start
    if file.subtype == "VORBIS":
        sought = min(start, max(file.frames - _LAST_PAGE, 0))
        sought = file.tell() if sought - _SHORT_SEEK <= file.tell() <= start else sought
    if sought != file.tell():
        file.seek(sought)
    file.read(start - sought, "float32")
    for at in range(0, len(samples), 10 * RATE):  # as floats, since a lossy peak may pass full scale
        block = samples[at : at + 10 * RATE]
        block[:] = np.clip(np.rint(file.read(len(block), "float32") * 32768), -32768, 32767)
    return samples


def _measured(array: Callable[[str], np.ndarray], corpus: Corpus) -> Measured:
    epochs = np.cumsum(np.cumsum(array("epochs"), dtype=np.int32), dtype=np.int32)
    edges = np.diff(epochs, prepend=0, append=len(corpus.pitch) * PITCH_HOP)
    if (edges < 0).any() or (len(epochs) and not corpus.pitch.any()):
        raise ValueError("the epochs do not fit the recording")
    steps = np.cumsum(array("spectra").reshape(-1, PITCH), axis=0, dtype=np.int8).reshape(len(corpus.labels), 5, PITCH)
    return Measured(epochs, np.asarray(steps / np.float32(_SPECTRUM_STEPS) + _SPECTRUM_CENTRE, np.float32))


def sees_sentence(model: Network, corpus: Corpus) -> bool:
    """Whether the model takes the categories of the whole sentence. One from format 1 sees only the phrase."""
    return len(model.embedding) == context.category_count(corpus.inventory) + 1


def _arrays(corpus: Corpus, model: Network | None) -> dict[str, np.ndarray]:
    steps = np.rint(_PITCH_STEPS * np.log2(np.maximum(corpus.pitch, pitch.LOWEST) / pitch.LOWEST)) + 1
    arrays: dict[str, np.ndarray] = {
        "labels": np.asfortranarray(corpus.labels),  # by column, it deflates better
        "bounds": np.diff(corpus.bounds.reshape(-1), prepend=0).astype(np.int32),
        "pitch": np.where(corpus.pitch > 0, steps, 0).astype(np.uint8),
    }
    if corpus.kept is not None:
        arrays["kept"] = corpus.kept
    if model:
        arrays |= {f"model/{name}": weights.astype(np.float16) for name, weights in model._asdict().items()}
    return arrays


def _encoded(samples: Pcm, kilobits: float | None) -> tuple[str, bytes]:
    """The recording's name in the voice file, and its content."""
    if not kilobits:
        name, kind, subtype, level = "speech.flac", "FLAC", "PCM_16", 1.0
    elif kilobits < _VORBIS_KILOBITS[0]:  # libsndfile spreads Opus's levels from 256 down to 6 kb/s
        name, kind, subtype, level = "speech.opus", "OGG", "OPUS", (256 - kilobits) / 250
    else:
        name, kind, subtype = "speech.ogg", "OGG", "VORBIS"
        level = float(np.interp(kilobits, _VORBIS_KILOBITS, _VORBIS_LEVELS))
    content = io.BytesIO()
    with soundfile.SoundFile(content, "w", RATE, 1, subtype, format=kind, compression_level=level) as file:
        for start in range(0, len(samples), RATE):
            file.write(samples[start : start + RATE])
    return name, content.getvalue()


def _opened(content: bytes) -> soundfile.SoundFile:
    file = soundfile.SoundFile(io.BytesIO(content))
    if (file.samplerate, file.channels) != (RATE, 1):
        raise ValueError(file.samplerate)
    return file


def _check_corpus(corpus: Corpus) -> None:
    """Compiled code trusts these arrays, so none may point outside another."""
    rows, bounds = corpus.labels, corpus.bounds
    silent = rows[:, labels.PHONE] == labels.SILENCE
    leading = rows[:, labels.FLAGS] & labels.LEADING_SILENCE != 0
    sound = (
        rows.shape == (len(bounds), labels.COLUMNS)
        and np.array_equal(np.unique(rows[:, labels.PHONE]), np.arange(len(corpus.inventory)))
        and len(corpus.inventory) > 1
        and rows[:, labels.STRESS].max() <= SECONDARY
        and rows[:, labels.TONE].max() < len(TONES)
        and (silent[0] and leading[0] and silent[-1] and not leading[-1])
        and (np.diff(bounds.reshape(-1)) >= 0).all()
        and MARGIN <= bounds[0, 0] < bounds[-1, -1] <= len(corpus.pitch) * PITCH_HOP - MARGIN
        and corpus.pitch.ndim == 1
        and corpus.pitch[-1] == 0
        and (corpus.kept is None or corpus.kept.shape == (len(rows), 2))
    )
    if not sound:
        raise ValueError("the arrays do not fit each other")


def _check_model(model: Network, corpus: Corpus) -> None:
    hidden = model.embedding.shape[1]
    inputs = context.category_count(corpus.inventory, sentence=sees_sentence(model, corpus))
    shapes = [(inputs + 1, hidden), (hidden + 1, hidden), (hidden + 1, 10 * POINT)]
    if [matrix.shape for matrix in model] != shapes or not all(np.isfinite(matrix).all() for matrix in model):
        raise ValueError("the model does not fit the phones")
