"""Samples in, a piece out, a sentence at a time."""

import collections
import itertools
from collections.abc import Sequence
from typing import BinaryIO

import numpy as np

from booktts.dsp.kernel import Floats
from booktts.output import piece
from booktts.output.codecs import Packets, codec_for
from booktts.output.profiles import Encoding

# Of a silence, only so many frames are encoded. The middle packet then holds nothing of the sound on either side, and
# no later packet keeps its bits before it (MP3's reservoir), so it can be repeated for the rest.
_SILENT_FRAMES = 5
_BATCH = 1000  # frames that go to the codec in one go; it is slow to get going after other work
_CALL = 128  # of those in each call, which stay in the processor's cache


class Encoder:
    """Encodes samples into a piece's file as they come."""

    def __init__(self, file: BinaryIO, encoding: Encoding) -> None:
        self._file = file
        self._codec = codec_for(encoding)
        self._frame = self._codec.frame
        self._sizes: list[int] = []
        self._frames = self._packets = 0  # that went into the codec, and that came out
        self._held = np.zeros(0, np.float32)  # less than a frame
        self._waiting: list[Floats] = []  # frames for the codec, which `_frames` counts already
        self._silent = 0  # frames of zeros that wait to be encoded
        self._repeats = collections.deque[tuple[int, int]]()  # a packet's number, and how many copies follow it

    def write(self, samples: Floats) -> None:
        """The samples must not be changed afterwards."""
        lacking = -len(self._held) % self._frame
        self._held, samples = np.concatenate([self._held, samples[:lacking]]), samples[lacking:]
        if len(self._held) % self._frame == 0:
            whole = len(samples) - len(samples) % self._frame
            self._take(self._held.reshape(-1, self._frame))
            self._take(samples[:whole].reshape(-1, self._frame))
            self._held = samples[whole:]
        if sum(map(len, self._waiting)) >= _BATCH:
            self._encode()

    def finish(self, cues: Sequence[piece.Cue], warnings: Sequence[str]) -> None:
        if len(self._held) or not (self._frames or self._silent):
            self.write(np.zeros(self._frame - len(self._held), np.float32))
        self._end_silence()
        self._encode()
        self._keep(self._codec.flush())
        summary = {"frame": self._frame, "delay": self._codec.delay, "setup": self._codec.setup.hex()}
        piece.finish(self._file, self._sizes, cues, **summary, warnings=warnings)

    def _take(self, frames: Floats) -> None:
        if not len(frames):
            return
        silent = (frames[:, 0] == 0) & self._codec.skips_silence
        silent[silent] = ~frames[silent].any(axis=1)
        changes = np.flatnonzero(silent[1:] != silent[:-1]) + 1
        for first, last in itertools.pairwise([0, *changes.tolist(), len(frames)]):
            if silent[first]:
                self._silent += last - first
            else:
                self._end_silence()
                self._add(frames[first:last])

    def _end_silence(self) -> None:
        """An encoder takes over half as long for zeros as for speech."""
        if self._silent > _SILENT_FRAMES:
            self._repeats.append((self._frames + _SILENT_FRAMES // 2, self._silent - _SILENT_FRAMES))
        if self._silent:
            self._add(np.zeros((min(self._silent, _SILENT_FRAMES), self._frame), np.float32))
        self._silent = 0

    def _add(self, frames: Floats) -> None:
        self._waiting.append(frames)
        self._frames += len(frames)

    def _encode(self) -> None:
        waiting, self._waiting = self._waiting, []
        calls = (frames[first : first + _CALL] for frames in waiting for first in range(0, len(frames), _CALL))
        made = list(map(self._codec.encode, calls))
        self._keep(Packets(b"".join(one.content for one in made), [size for one in made for size in one.sizes]))

    def _keep(self, packets: Packets) -> None:
        content, sizes = packets
        while self._repeats and (before := self._repeats[0][0] - self._packets) < len(sizes):
            copies, start, size = self._repeats.popleft()[1], sum(sizes[:before]), sizes[before]
            self._file.write(content[:start] + content[start : start + size] * copies)
            self._sizes += sizes[:before] + [size] * copies
            content, sizes, self._packets = content[start:], sizes[before:], self._packets + before
        self._file.write(content)
        self._sizes += sizes
        self._packets += len(sizes)
