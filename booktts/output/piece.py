"""A piece: some paragraphs as encoded packets. Pieces begin and end in silence, so they join without a second encode.

The file is the packets end to end, their sizes, the cues as JSON, a JSON summary, the summary's length, and a
checksum of all that comes before.
"""

import json
import os
import struct
import zlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO, NamedTuple

import numpy as np
from numpy.typing import NDArray

from booktts.core import records

_FOOTER = struct.Struct("<II8s")
_MAGIC = b"bookttsP"


class Cue(NamedTuple):
    """A sentence: where it sounds in its piece, in samples, and where it is written in the piece's blocks."""

    start: int
    end: int
    block: int
    text_start: int
    text_end: int
    role: str | None
    said: str  # its words as they are spoken
    words: list[int]  # for each word, the character and the sample that it starts at, from the sentence's own start


@dataclass(frozen=True)
class Piece:
    """A piece's summary. Its packets and cues are read when they are asked for."""

    path: Path
    payload: int  # bytes of packets
    packets: int
    cue_bytes: int
    frame: int  # samples a packet
    delay: int  # samples that the encoder puts first; a container tells players to skip those of its first piece
    setup: str  # the codec's own header, in hexadecimal
    warnings: Sequence[str]

    @property
    def samples(self) -> int:
        return self.packets * self.frame

    def sizes(self) -> NDArray[np.uint32]:
        return np.frombuffer(self._read(self.payload, 4 * self.packets), "<u4")

    def cues(self) -> list[Cue]:
        return [Cue(*cue) for cue in json.loads(self._read(self.payload + 4 * self.packets, self.cue_bytes))]

    def batches(self, packets: int = 1024) -> Iterator[tuple[bytes, NDArray[np.uint32]]]:
        """The packets, some at a time: their bytes end to end, and their sizes."""
        sizes = self.sizes()
        with self.path.open("rb") as file:
            for first in range(0, len(sizes), packets):
                batch = sizes[first : first + packets]
                yield file.read(int(batch.sum())), batch

    def copy_to(self, file: BinaryIO) -> None:
        for content, _ in self.batches(1 << 13):
            file.write(content)

    def _read(self, start: int, length: int) -> bytes:
        with self.path.open("rb") as file:
            file.seek(start)
            return file.read(length)


def finish(file: BinaryIO, sizes: Sequence[int], cues: Sequence[Cue], **summary: object) -> None:
    """End a file that holds the packets. `summary` has the fields of a Piece that do not follow from the rest."""
    encoded_cues = json.dumps(cues).encode()
    encoded = json.dumps({"payload": sum(sizes), "packets": len(sizes), "cue_bytes": len(encoded_cues), **summary})
    file.write(np.array(sizes, "<u4").tobytes() + encoded_cues + encoded.encode())
    file.write(_FOOTER.pack(len(encoded), _checksum(file, file.tell()), _MAGIC))


def is_intact(path: Path) -> bool:
    """Whether a piece is there with every byte as it was written. This reads it all."""
    try:
        with path.open("rb") as file:
            end = file.seek(-_FOOTER.size, os.SEEK_END)
            _, checksum, _ = _FOOTER.unpack(file.read())
            return bool(checksum == _checksum(file, end))
    except OSError:
        return False


def _checksum(file: BinaryIO, end: int) -> int:
    checksum = file.seek(0)
    for start in range(0, end, 1 << 20):
        checksum = zlib.crc32(file.read(min(1 << 20, end - start)), checksum)
    return checksum


def open_piece(path: Path) -> Piece | None:
    """None unless a whole piece is there."""
    try:
        with path.open("rb") as file:
            end = file.seek(-_FOOTER.size, os.SEEK_END)
            length, _, magic = _FOOTER.unpack(file.read())
            if magic != _MAGIC:
                return None
            start = file.seek(end - length)
            piece = records.parsed(Piece, file.read(length), path=path)
    except (OSError, ValueError):
        return None
    return piece if piece.payload + 4 * piece.packets + piece.cue_bytes == start else None
