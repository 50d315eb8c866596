"""Finished pieces, kept by their task's key, up to a size cap."""

import contextlib
import math
import os
import shutil
import stat
import time
import uuid
from collections.abc import Container, Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from filelock import FileLock, Timeout

from booktts.core import atomic, home
from booktts.core.errors import BookTTSError, UsageError, reason

if TYPE_CHECKING:
    from booktts.output.piece import Piece

_DEFAULT_GIGABYTES = 5.0
_CAPPED = ("pieces", "prompts", "sentences", "fetched")
_BOOKKEEPING = ("locks", "users")
_ABANDONED = 3600  # seconds after which a partial file has no live writer
_CLOCK_GRAIN = 2  # seconds by which a file system may round a time down


def path_of(key: str) -> Path:
    """Where a task's piece is kept."""
    return home.cache_folder() / "pieces" / key


def find(key: str) -> "Piece | None":
    """The piece, marked as just used."""
    from booktts.output.piece import open_piece

    piece = open_piece(path_of(key))
    if piece:
        with contextlib.suppress(OSError):
            os.utime(piece.path)
    return piece


def is_intact(key: str) -> bool:
    """Whether the piece can be used. A damaged one counts as missing, and so is rendered again."""
    from booktts.output import piece

    return find(key) is not None and piece.is_intact(path_of(key))


def cap() -> int:
    """The most bytes that the cache keeps between jobs."""
    setting = os.environ.get("BOOKTTS_CACHE_GB") or _DEFAULT_GIGABYTES
    with contextlib.suppress(ValueError, OverflowError):
        if float(setting) >= 0:
            return int(float(setting) * 1e9)
    raise UsageError(f'BOOKTTS_CACHE_GB is "{setting}". Set it to a number of gigabytes.')


@contextlib.contextmanager
def in_use() -> Iterator[Path]:
    """Keep other jobs from dropping what this one uses. Yields its mark, a file that it holds locked."""
    mark = atomic.make_folder(home.cache_folder() / "users") / f"{int(time.time())}-{uuid.uuid4().hex}"
    lock = FileLock(mark)
    try:
        with atomic.lock(mark.parent):
            lock.acquire()
    except OSError as error:
        raise BookTTSError(
            f"Cannot write in {mark.parent}: {reason(error)}. Mend that, or set BOOKTTS_HOME."
        ) from error
    try:
        yield mark
    finally:
        lock.release()
        with contextlib.suppress(OSError):
            mark.unlink()


def trim(own_mark: Path | None = None, keep: Container[str] = ()) -> None:
    """Drop what was used longest ago until the cap is met, except for the keys in `keep` and what other jobs use."""
    kept, most, others_since = 0, cap(), _others_since(own_mark)
    for path, status in sorted(_capped_files(), key=lambda file: -file[1].st_mtime):
        if path.name.endswith(atomic.PARTIAL_SUFFIX):
            drop = status.st_mtime < time.time() - _ABANDONED
        else:
            kept += status.st_size
            drop = kept > most and path.name not in keep and status.st_mtime < others_since
        if drop:
            with contextlib.suppress(OSError):
                path.unlink()


def usage() -> dict[str, int]:
    """Bytes in each part of the cache."""
    return {part.name: sum(status.st_size for _, status in _files(part, "**/*")) for part in _parts()}


def clear() -> None:
    """Empty the cache. All of it can be made again."""
    if _others_since(None) < math.inf:
        raise BookTTSError(f"A job is using the cache {home.cache_folder()}. Clear it when that job has ended.")
    for part in _parts():
        if not part.is_symlink():  # the user put that part elsewhere, perhaps to share it
            shutil.rmtree(part)


def _parts() -> list[Path]:
    return sorted(part for part in home.cache_folder().glob("*") if part.is_dir() and part.name not in _BOOKKEEPING)


def _others_since(own_mark: Path | None) -> float:
    """When the oldest other job that still runs began. The marks of dead ones are removed."""
    since, folder = math.inf, home.cache_folder() / "users"
    with contextlib.suppress(OSError), atomic.lock(folder):
        for mark in set(folder.glob("[0-9]*-*")) - {own_mark}:
            try:
                with FileLock(mark, timeout=0):
                    pass
                mark.unlink(missing_ok=True)
            except Timeout:
                since = min(since, int(mark.name.split("-")[0]) - _CLOCK_GRAIN)
    return since


def _capped_files() -> Iterator[tuple[Path, os.stat_result]]:
    for name in _CAPPED:
        yield from _files(home.cache_folder() / name, "*")


def _files(folder: Path, pattern: str) -> Iterator[tuple[Path, os.stat_result]]:
    for path in folder.glob(pattern):
        with contextlib.suppress(OSError):  # another job may be trimming too
            if stat.S_ISREG((status := path.stat()).st_mode):
                yield path, status
