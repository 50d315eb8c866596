"""An unpacked voice's recording: a file of 10 ms records, each decoded from the voice file when it is first needed.

Each record has a checksum, so one that was damaged is made again just as one that was never written. A record holds
the differences between samples in 8 bits, which halves the file and leaves noise some 50 dB under a vowel.
The file is read, not mapped: in a long book each worker touches all of it, and would count it as its own memory.
"""

import contextlib
import functools
import threading
import weakref
from collections.abc import Callable
from pathlib import Path

import numpy as np

from booktts.core.errors import BookTTSError
from booktts.core.fingerprint import fingerprint
from booktts.dsp.kernel import Ints, Pcm, kernels
from booktts.voicebank import storage, voicefile
from booktts.voicebank.corpus import PITCH_HOP

_RECORD = np.dtype([("check", np.uint32), ("first", np.int16), ("step", np.int16), ("changes", np.int8, PITCH_HOP)])
_WEIGHTS = np.random.RandomState(0).randint(1 << 31, size=_RECORD.itemsize // 4).astype(np.uint32) * 2 + 1
_BLOCK = 100  # records that are decoded together; a sentence needs some 60 blocks


class Recording:
    """The samples of the voice at `voice`, kept at `path`. Any number of threads and processes may share the file."""

    def __init__(self, voice: Path, path: Path, length: int) -> None:
        self._voice, self._fingerprint, self._count = voice, fingerprint(voice), length // PITCH_HOP
        # It stays open, so clearing the cache stops no running job.
        try:
            path.touch()
            self._file = path.open("r+b", buffering=0)
        except OSError:  # a cache that is read-only
            self._file = path.open("rb", buffering=0)
        self._lock = threading.Lock()
        weakref.finalize(self, self._file.close)

    def excerpt(self, cuts: Ints, margin: int) -> tuple[Pcm, Ints]:
        """The samples from each start to each end in `cuts`, and `margin` around; and how far each cut has moved.

        Cuts that follow each other in the recording do so in the excerpt too, and no others do.
        """
        opens = np.concatenate([[True], cuts[1:, 0] != cuts[:-1, 1]])
        starts = (cuts[opens, 0] - margin) // PITCH_HOP
        counts = (cuts[np.roll(opens, -1), 1] + margin) // PITCH_HOP + 1 - starts
        edges = np.concatenate([[0], np.cumsum(counts)])
        numbers = np.arange(edges[-1]) + np.repeat(starts - edges[:-1], counts)
        records = np.zeros(len(numbers), _RECORD)
        content, size = records.view(np.uint8).data, _RECORD.itemsize
        with self._lock:
            for start, first, last in zip(starts.tolist(), edges.tolist(), edges[1:].tolist(), strict=False):
                self._file.seek(size * start)
                self._file.readinto(content[size * first : size * last])
        for block in set((numbers[_checks(records, numbers) != records["check"]] // _BLOCK).tolist()):
            inside = numbers // _BLOCK == block
            records[inside] = self._made(block)[numbers[inside] % _BLOCK]
        samples = np.empty((len(records), PITCH_HOP), np.int16)
        kernels.add_up_changes(records["first"], records["step"], records.view(np.uint8).reshape(-1, size), samples)
        return samples.reshape(-1), ((edges[:-1] - starts) * PITCH_HOP)[np.cumsum(opens) - 1].astype(np.int32)

    @functools.cached_property
    def _read(self) -> Callable[[int, int], Pcm]:
        if fingerprint(self._voice) != self._fingerprint:
            raise BookTTSError(f"The voice {self._voice} was changed while it was speaking. Run the command again.")
        with voicefile.opened(self._voice) as archive:
            return storage.stretch_reader(storage.recording_in(archive))

    def _made(self, block: int) -> np.ndarray:
        """The block's records, which are also written to the file."""
        first, last = block * _BLOCK, min((block + 1) * _BLOCK, self._count)
        try:
            samples = self._read(first * PITCH_HOP, last * PITCH_HOP).reshape(last - first, PITCH_HOP)
        except (RuntimeError, ValueError) as error:
            raise voicefile.damaged(self._voice) from error
        records = _packed(samples)
        records["check"] = _checks(records, np.arange(first, last))
        with self._lock, contextlib.suppress(OSError):  # with a full disk, speech is only slower
            self._file.seek(first * _RECORD.itemsize)
            self._file.write(records.tobytes())
        return records


def _checks(records: np.ndarray, numbers: np.ndarray) -> np.ndarray:
    """Of all but each record's first word, and of its place. Zeros never pass."""
    words = records.view(np.uint32).reshape(len(records), -1)
    return np.asarray(words[:, 1:] @ _WEIGHTS[1:] + (numbers + 1).astype(np.uint32) * _WEIGHTS[0])


def _packed(frames: Pcm) -> np.ndarray:
    samples = frames.astype(np.float32)
    step = np.abs(np.diff(samples)).max(axis=1, keepdims=True) // 126 + 1
    levels = np.clip(np.rint(samples / step), np.ceil(-32768 / step), 32767 // step)
    records = np.zeros(len(frames), _RECORD)
    records["first"], records["step"], records["changes"][:, 1:] = levels[:, 0], step[:, 0], np.diff(levels)
    return records
