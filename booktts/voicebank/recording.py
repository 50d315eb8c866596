"""Reading stretches of an unpacked voice's recording.

A mapped file would count in the memory of every worker, and in a long book each comes to touch all of it.
"""

import threading
import weakref
from pathlib import Path

import numpy as np

from booktts.dsp.kernel import Ints, Pcm


class Recording:
    def __init__(self, path: Path) -> None:
        """`path` is a .npy file of 16-bit samples. It stays open, so clearing the cache stops no running job."""
        self._first = np.load(path, mmap_mode="r").offset
        self._file = path.open("rb", buffering=0)
        self._lock = threading.Lock()
        weakref.finalize(self, self._file.close)

    def excerpt(self, cuts: Ints, margin: int) -> tuple[Pcm, Ints]:
        """The samples from each start to each end in `cuts`, and `margin` around; and how far each cut has moved.

        Cuts that follow each other in the recording do so in the excerpt too, and no others do.
        """
        opens = np.concatenate([[True], cuts[1:, 0] != cuts[:-1, 1]])
        starts, ends = cuts[opens, 0] - margin, cuts[np.roll(opens, -1), 1] + margin
        edges = np.concatenate([[0], np.cumsum(ends - starts)])
        samples = np.zeros(edges[-1], np.int16)
        with self._lock:
            for start, first, last in zip(starts.tolist(), edges.tolist(), edges[1:].tolist(), strict=False):
                self._file.seek(self._first + samples.itemsize * start)
                self._file.readinto(samples[first:last].data)
        return samples, (edges[:-1] - starts)[np.cumsum(opens) - 1].astype(np.int32)
