"""Samples in, a piece out, a sentence at a time."""

import itertools
from collections.abc import Sequence
from typing import Any, BinaryIO

import numpy as np
from numpy.typing import NDArray

from booktts.core.speech import to_pcm16
from booktts.output import piece
from booktts.output.options import Format
from booktts.output.profiles import Encoding

_PCM_FRAME = 1152  # samples a packet in WAV and FLAC, whose codecs leave the choice to us
# Of a silence, only so many frames are encoded. The middle packet then holds nothing of the sound on either side, and
# no later packet keeps its bits before it (MP3's reservoir), so it can be repeated for the rest.
_SILENT_FRAMES = 5
_BATCH = 1000  # frames that go to the codec in one go; it is slow to get going after other work
_CALL = 40  # of those in each call, since PyAV makes objects for every frame, and many at once are slow to allocate
# codec, sample format, options
_CODECS: dict[Format, tuple[str, str, dict[str, str]]] = {
    "mp3": ("libmp3lame", "s16p", {"compression_level": "7"}),  # it takes floats 5 % more slowly
    "m4b": ("aac", "fltp", {"aac_coder": "fast", "aac_pns": "0", "aac_tns": "0"}),
    "opus": ("libopus", "flt", {"frame_duration": "60", "compression_level": "5"}),
    "flac": ("flac", "s16", {"frame_size": str(_PCM_FRAME)}),
    "wav": ("", "s16", {}),
}


class Encoder:
    """Encodes samples into a piece's file as they come."""

    def __init__(self, file: BinaryIO, encoding: Encoding) -> None:
        self._file = file
        self._rate = encoding.rate
        self._sizes: list[int] = []
        self._delay = self._frames = self._packets = 0  # the last two count what went into the codec, and came out
        self._held = np.zeros(0, np.float32)  # less than a frame
        self._waiting: list[NDArray[np.float32]] = []  # frames for the codec, which `_frames` counts already
        self._silent = 0  # frames of zeros that wait to be encoded
        self._repeats: dict[int, int] = {}  # how often some packets are written, by their number
        name, self._layout, options = _CODECS[encoding.format]
        self._codec: Any = None
        if name:
            import av

            self._codec = av.CodecContext.create(name, "w")
            self._codec.sample_rate, self._codec.layout, self._codec.format = encoding.rate, "mono", self._layout
            self._codec.bit_rate = encoding.bit_rate
            self._codec.options = {**options, "flags": "+bitexact"}
            self._codec.open()
        self._frame: int = self._codec.frame_size if name else _PCM_FRAME
        # Players seek in an MP3 by its bit rate, which a repeated frame keeps only if all frames have one size.
        even = self._frame * encoding.bit_rate % (8 * encoding.rate) == 0
        self._skips_silence = encoding.format == "m4b" or (encoding.format == "mp3" and even)

    def write(self, samples: NDArray[np.float32]) -> None:
        samples = np.concatenate([self._held, samples])
        whole = len(samples) - len(samples) % self._frame
        frames, self._held = samples[:whole].reshape(-1, self._frame), samples[whole:]
        silent = (frames[:, 0] == 0) & self._skips_silence
        silent[silent] = ~frames[silent].any(axis=1)
        changes = np.flatnonzero(silent[1:] != silent[:-1]) + 1
        for first, last in itertools.pairwise([0, *changes.tolist(), len(frames)] if whole else ()):
            if silent[first]:
                self._silent += last - first
            else:
                self._end_silence()
                self._add(frames[first:last])
        if sum(map(len, self._waiting)) >= _BATCH:
            self._encode()

    def finish(self, cues: Sequence[piece.Cue], warnings: Sequence[str]) -> None:
        if len(self._held) or not (self._frames or self._silent):
            self.write(np.zeros(self._frame - len(self._held), np.float32))
        self._end_silence()
        self._encode()
        setup = b""
        if self._codec:
            self._keep(self._codec.encode(None))
            setup = self._codec.extradata or b""
        else:
            self._sizes = [2 * self._frame] * self._frames
        summary = {"frame": self._frame, "delay": self._delay, "setup": setup.hex(), "warnings": warnings}
        piece.finish(self._file, self._sizes, cues, **summary)

    def _end_silence(self) -> None:
        """Pauses are a sixth of a book, and an encoder takes as long over zeros as over speech."""
        if self._silent > _SILENT_FRAMES:
            self._repeats[self._frames + _SILENT_FRAMES // 2] = self._silent - _SILENT_FRAMES + 1
        if self._silent:
            self._add(np.zeros((min(self._silent, _SILENT_FRAMES), self._frame), np.float32))
        self._silent = 0

    def _add(self, frames: NDArray[np.float32]) -> None:
        self._waiting.append(frames)
        self._frames += len(frames)

    def _encode(self) -> None:
        if not self._waiting:
            return
        number = self._frames - sum(map(len, self._waiting))
        for frames in (one[first : first + _CALL] for one in self._waiting for first in range(0, len(one), _CALL)):
            data = to_pcm16(frames) if self._layout.startswith("s16") else frames
            if self._codec:
                self._keep(self._codec.encode(self._as_frame(data, number)))
            else:
                self._file.write(data.tobytes())
            number += len(frames)
        self._waiting = []

    def _as_frame(self, data: NDArray[Any], number: int) -> Any:
        import av

        frame = av.AudioFrame(self._layout, "mono", data.size)
        frame.planes[0].update(data.tobytes())
        frame.sample_rate, frame.pts = self._rate, number * self._frame
        return frame

    def _keep(self, packets: Sequence[Any]) -> None:
        if packets and not self._packets:
            self._delay = -packets[0].pts
        written: list[bytes] = []
        for number, packet in enumerate(packets, self._packets):
            if content := bytes(packet):
                written += [content] * self._repeats.pop(number, 1)
        self._packets += len(packets)
        self._sizes += map(len, written)
        self._file.write(b"".join(written))
