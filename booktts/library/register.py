"""What `watch` remembers of a library between runs."""

import contextlib
import dataclasses
import hashlib
import json
import os
import uuid
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from booktts.core import atomic, home, records
from booktts.core.records import PathText
from booktts.library.same_book import Sketch

_VERSION = 1


@dataclass
class Shelved:
    """A book in the library. It stays when its source leaves the watched folder."""

    source: PathText
    sketch: Sketch
    merit: list[int]  # of its source; another edition with as much takes its place
    folder: PathText = ""  # this and `files` are relative to the library
    files: list[PathText] = field(default_factory=list)
    mark: str = field(default_factory=lambda: uuid.uuid4().hex)  # by which the ledger knows its files


@dataclass
class Attempt:
    """The last try at a file of the watched folder."""

    stamp: str = ""  # of the file, its corrections and the flags; empty unless the try ended well
    named: dict[PathText, str] = field(default_factory=dict)  # the signatures of files that its settings name
    unfinished: int = 0  # tries in a row


class _Stored(NamedTuple):
    books: list[Shelved]
    attempts: dict[str, Attempt]


class Register:
    """The books of one library, and the tries at their sources."""

    def __init__(self, library: Path) -> None:
        self._place = state_path(library, ".json")
        self.books: list[Shelved] = []
        self.attempts: dict[str, Attempt] = {}
        with contextlib.suppress(OSError, ValueError):
            self.books, self.attempts = records.parsed(_Stored, self._place.read_bytes(), _VERSION)

    def save(self) -> None:
        stored = {"version": _VERSION, "books": self.books, "attempts": self.attempts}
        atomic.write_bytes(self._place, json.dumps(stored, default=dataclasses.asdict).encode())


def state_path(library: Path, suffix: str) -> Path:
    """A file about a library, kept outside it."""
    name = hashlib.sha256(os.fsencode(os.path.realpath(library))).hexdigest()[:32]
    return atomic.make_folder(home.state_folder() / "libraries") / f"{name}{suffix}"
