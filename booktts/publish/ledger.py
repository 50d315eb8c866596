"""Every write into the user's folders goes through here, under one rule.

A file is replaced only if booktts wrote it, for the same work, and it has not changed since. Any other is kept under
another name, with a warning. The ledger also notes what each file was made from, so that none is rewritten needlessly.
"""

import contextlib
import filecmp
import hashlib
import itertools
import json
import os
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple, NotRequired, TypedDict

from booktts.core import atomic, home, records
from booktts.core.document import Book
from booktts.core.errors import BookTTSError
from booktts.core.reporter import Reporter

_VERSION = 1
_SAMPLED = 8  # paragraphs by which a book is known after its file has moved


class Written(NamedTuple):
    """What the ledger knows of a file."""

    key: str  # a hash of all that went into the file
    seconds: float = 0.0
    warnings: Sequence[str] = ()


class _Note(TypedDict):
    key: str
    seconds: float
    warnings: list[str]
    file: list[int]  # its size and its time
    work: NotRequired[list[str]]


class _Stored(NamedTuple):
    notes: list[_Note]


class Work(NamedTuple):
    """What a file is part of. Two books are one work if they share a mark; a work without marks is no book."""

    title: str | None = None
    marks: frozenset[str] = frozenset()


NO_BOOK = Work()


def work_of(book: Book, source: Path) -> Work:
    """A book stays the same work as long as two of these stay: its title, its file's place, and most of its text."""
    texts = (block.text for chapter in book.chapters for block in chapter.blocks if block.kind != "heading")
    sampled = sorted({_hash(text) for text in texts if text})[:_SAMPLED]
    contents = list(itertools.pairwise(sampled)) or sampled
    place = [] if str(source) == "-" else [os.path.realpath(source)]
    clues = [*itertools.product([book.title, *place], contents), *itertools.product([book.title], place)]
    return Work(book.title, frozenset(_hash(repr(clue))[:12] for clue in clues))


class Placed(NamedTuple):
    """Where a new file went, and where the one that had its name was kept, if it was."""

    path: Path
    kept: Path | None = None


def write(path: Path, fill: Callable[[BinaryIO], Written], reporter: Reporter, work: Work = NO_BOOK) -> Placed:
    """Write a file atomically. It is noted before it appears, so a kill at any moment leaves one known to be ours."""
    placed, note = Placed(path), dict[str, Any]()

    def place(partial: Path, _: Path) -> None:
        nonlocal placed
        try:
            if not _is_ours(path, work) and not _is_copy(partial, path):
                placed = Placed(path, _moved(path, _free_name(path, "kept")))
                reporter.warn(f"{path} was there already, with other content. It is kept as {placed.kept}.")
            _record(path, [note, *filter(None, [_note_for(path)])])
            atomic.replace(partial, path)
        except PermissionError:  # on Windows, a player has it open
            placed = Placed(_free_name(path, "new"))
            _record(placed.path, [note])
            partial.replace(placed.path)
            reporter.warn(f"{path} is in use and cannot be replaced. The new one is {placed.path}.")

    atomic.make_folder(path.parent)
    with atomic.writing(path, place) as file:
        note.update(fill(file)._asdict(), work=sorted(work.marks))
        file.flush()
        os.fsync(file.fileno())
        note["file"] = _identity(os.fstat(file.fileno()))
    if (identity := _identity(placed.path.stat())) != note["file"]:  # some file systems set the time on closing
        _record(placed.path, [{**note, "file": identity}])
    return placed


def write_bytes(path: Path, content: bytes, reporter: Reporter) -> None:
    """Write a file, unless it has this content already."""
    written = Written(hashlib.sha256(content).hexdigest())

    def fill(file: BinaryIO) -> Written:
        file.write(content)
        return written

    if key_of(path) != written.key:
        write(path, fill, reporter)


def entry_for(path: Path) -> Written | None:
    """What we noted of the file, if it is still as we left it."""
    note = _note_for(path)
    return Written(*(note[name] for name in Written._fields)) if note else None


def key_of(path: Path) -> str | None:
    """The key that the file was written under, if it is still as we left it."""
    return entry.key if (entry := entry_for(path)) else None


def was_written(path: Path) -> bool:
    """Whether a file is there that booktts once wrote, changed since or not."""
    return os.path.isfile(path) and bool(_notes(path))


def remove(path: Path, work: Work = NO_BOOK) -> None:
    """Delete the file if the rule would let it be replaced, and forget it."""
    from booktts.output import script_record

    if entry_for(path) and _is_ours(path, work):
        path.unlink()
    if not os.path.lexists(path):
        script_record.forget(path)
        _place(path).unlink(missing_ok=True)


def refuse_stranger(path: Path) -> None:
    """For names that we choose. Somebody's file with one suggests the wrong folder, so it is not even moved."""
    if os.path.lexists(path) and not _note_for(path) and _signed_title(path) is None:
        raise BookTTSError(f"{path} is there already, and booktts did not write it. Move it, or choose another output.")


def _is_ours(path: Path, work: Work) -> bool:
    from booktts.output.tags import one_line

    if not os.path.isfile(path):
        return True
    note = _note_for(path)
    if note and "work" in note:
        return bool(work.marks.intersection(note["work"])) or not (work.marks or note["work"])
    if _notes(path) and not note:  # it has been changed
        return False
    # From an earlier release, another home or a folder that has moved: only the file can say whose it is.
    title = _signed_title(path)
    return bool(note) if title is None else work.title is None or title in ("", one_line(work.title))


def _signed_title(path: Path) -> str | None:
    """None unless the file says that booktts wrote it. Then the title of its book, if it has one."""
    from booktts.output import playlist, podcast, tags

    if path.suffix == ".xml":
        return "" if podcast.made_by_us(path) else None
    if path.suffix == ".m3u":
        return None if playlist.listed_in(path) is None else ""
    return tags.our_album(path)


def _is_copy(new: Path, old: Path) -> bool:
    try:
        return filecmp.cmp(new, old, shallow=False)
    except OSError:
        return False


def _free_name(path: Path, label: str) -> Path:
    stem = path.stem.encode(errors="replace")[:220].decode(errors="ignore")  # most systems allow 255 bytes
    labels = itertools.chain([label], (f"{label} {number}" for number in itertools.count(2)))
    return next(
        one for one in (path.with_name(f"{stem} ({x}){path.suffix}") for x in labels) if not os.path.lexists(one)
    )


def _moved(path: Path, to: Path) -> Path:
    notes = _notes(path)
    atomic.replace(path, to)
    if notes:
        _record(to, notes)
    return to


def _record(path: Path, notes: list[dict[str, Any]]) -> None:
    place = _place(path)
    atomic.make_folder(place.parent)
    atomic.write_bytes(place, json.dumps({"version": _VERSION, "notes": notes}).encode())


def _notes(path: Path) -> list[dict[str, Any]]:
    with contextlib.suppress(OSError, ValueError):
        return [dict(note) for note in records.parsed(_Stored, _place(path).read_bytes(), _VERSION).notes]
    return []


def _note_for(path: Path) -> dict[str, Any] | None:
    with contextlib.suppress(OSError):
        identity = _identity(path.stat())
        return next((note for note in _notes(path) if note["file"] == identity), None)
    return None


def _identity(status: os.stat_result) -> list[int]:
    return [status.st_size, status.st_mtime_ns]


def _hash(text: str) -> str:
    return hashlib.sha256(text.encode(errors="backslashreplace")).hexdigest()


def _place(path: Path) -> Path:
    name = os.fsencode(path.parent.resolve() / path.name)
    return home.state_folder() / "written" / hashlib.sha256(name).hexdigest()[:32]
