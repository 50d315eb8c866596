"""What each audio file should say, kept in the state folder so that `booktts check` needs only the audio.

A record is gzipped JSON Lines: a header, then [start, end, text, role, language, said] for each sentence.
"""

import contextlib
import dataclasses
import gzip
import hashlib
import json
import os
import zlib
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from booktts.core import atomic, home, records
from booktts.output.marks import marks_of
from booktts.output.options import ProfileName
from booktts.output.transcript import TimedSentence, Transcript

_VERSION = 1
_SAME_LENGTH = 30  # milliseconds; a decoder may leave some padding in
_DAMAGE = (OSError, EOFError, ValueError, zlib.error)


class Record(NamedTuple):
    """A stored record's header."""

    place: Path
    audio: str  # where the file was written
    profile: ProfileName
    milliseconds: int
    marks: int  # of chapters
    named_marks: Sequence[tuple[str, int]] = ()  # each with its millisecond

    def sentences(self) -> list[TimedSentence] | None:
        try:
            lines = gzip.decompress(self.place.read_bytes()).splitlines()
            return [records.parsed(TimedSentence, line) for line in lines[1:]]
        except _DAMAGE:
            return None


def save(audio: Path, transcript: Transcript, profile: ProfileName) -> None:
    """Keep the record of a file that has just been written."""
    track, place = transcript.track, _place(audio)
    header = {
        "version": _VERSION,
        "audio": str(audio.resolve()),
        "profile": profile,
        "milliseconds": track.milliseconds(track.samples),
        "marks": len(track.marks()),
        "named_marks": list(marks_of(transcript)),
    }
    sentences = dataclasses.replace(transcript, timed_words=False).sentences()
    lines = [json.dumps(header), *(json.dumps(sentence[:6]) for sentence in sentences)]
    atomic.make_folder(place.parent)
    atomic.write_bytes(place, gzip.compress("\n".join(lines).encode(), compresslevel=1, mtime=0))


def forget(audio: Path) -> None:
    """Delete the record of a file."""
    _place(audio).unlink(missing_ok=True)


def at(audio: Path) -> Record | None:
    """The record of the file that was last written at this path."""
    return read(_place(audio))


def like(audio: Path, milliseconds: int) -> Record | None:
    """For a moved or copied file: the record of one with its length, unless that leaves a doubt."""
    others = (read(place) for place in sorted(_folder().glob("*.jsonl.gz")))
    alike = [one for one in others if one and abs(one.milliseconds - milliseconds) <= _SAME_LENGTH]
    alike = [one for one in alike if Path(one.audio).name == audio.name] or alike
    said = {tuple(sentence.said for sentence in one.sentences() or ()) for one in alike}
    return alike[0] if len(said) == 1 else None


def read(place: Path) -> Record | None:
    """None if the record is missing, damaged or of another version."""
    with contextlib.suppress(*_DAMAGE), gzip.open(place) as file:
        return records.parsed(Record, file.readline(), _VERSION, place=place)
    return None


def _folder() -> Path:
    return home.state_folder() / "scripts"


def _place(audio: Path) -> Path:
    return _folder() / f"{hashlib.sha256(os.fsencode(audio.resolve())).hexdigest()[:32]}.jsonl.gz"
