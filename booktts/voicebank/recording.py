"""An unpacked voice's recording: a file of 10 ms records, each decoded from the voice file when it is first needed.

Each record has a checksum, so one that was damaged is made again just as one that was never written.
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
from booktts.dsp.differences import LENGTH, RECORD, are_damaged, expanded, packed
from booktts.dsp.kernel import Floats, Ints, Pcm
from booktts.voicebank import storage, voicefile

_BLOCK = 100  # records that are decoded together; a sentence needs some 60 blocks


class Recording:
    """The samples of the voice at `voice`, kept at `path`. Any number of threads and processes may share the file."""

    def __init__(self, voice: Path, path: Path, length: int) -> None:
        self._voice, self._fingerprint, self._count = voice, fingerprint(voice), length // LENGTH
        # It stays open, so clearing the cache stops no running job.
        try:
            path.touch()
            self._file = path.open("r+b", buffering=0)
        except OSError:  # a cache that is read-only
            self._file = path.open("rb", buffering=0)
        self._lock = threading.Lock()
        weakref.finalize(self, self._file.close)

    def excerpt(self, cuts: Ints, margin: int) -> tuple[Floats, Ints]:
        """The samples from each start to each end in `cuts`, and `margin` around; and how far each cut has moved.

        Cuts that follow each other in the recording do so in the excerpt too, and no others do.
        """
        breaks = np.concatenate([[True], cuts[1:, 0] != cuts[:-1, 1], [True]])
        opens, closes = breaks[:-1], breaks[1:]
        starts = (cuts[opens, 0] - margin) // LENGTH
        counts = (cuts[closes, 1] + margin) // LENGTH + 1 - starts
        edges = np.concatenate([[0], np.cumsum(counts)])
        numbers = np.arange(edges[-1]) + np.repeat(starts - edges[:-1], counts)
        records = np.zeros(len(numbers), RECORD)
        content, size = records.view(np.uint8).data, RECORD.itemsize
        offsets = (size * edges).tolist()
        with self._lock:
            for start, first, last in zip((size * starts).tolist(), offsets, offsets[1:], strict=False):
                self._file.seek(start)
                self._file.readinto(content[first:last])
        for block in set((numbers[are_damaged(records, numbers)] // _BLOCK).tolist()):
            inside = numbers // _BLOCK == block
            records[inside] = self._made(block)[numbers[inside] % _BLOCK]
        return expanded(records), ((edges[:-1] - starts) * LENGTH)[np.cumsum(opens) - 1].astype(np.int32)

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
            samples = self._read(first * LENGTH, last * LENGTH).reshape(last - first, LENGTH)
        except (RuntimeError, ValueError) as error:
            raise voicefile.damaged(self._voice) from error
        records = packed(samples, np.arange(first, last))
        with self._lock, contextlib.suppress(OSError):  # with a full disk, speech is only slower
            self._file.seek(first * RECORD.itemsize)
            self._file.write(records.tobytes())
        return records
