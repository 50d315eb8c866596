"""Files that appear whole or not at all."""

import contextlib
import hashlib
import os
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import BinaryIO

from filelock import FileLock

from booktts.core import home
from booktts.core.errors import BookTTSError, reason

PARTIAL_SUFFIX = ".booktts-partial"
_WAITS = (0.05, 0.2, 0.5, 1.0)  # seconds between attempts to replace a file


def _digest(text: str) -> str:
    return hashlib.sha256(os.fsencode(text)).hexdigest()[:16]


def _locks_folder() -> Path:
    return home.cache_folder() / "locks"


def partial_of(path: Path) -> Path:
    """Where `path` is made. Writers with different homes share no lock, so each home has a name of its own."""
    owner = os.path.realpath(_locks_folder())
    return path.with_name(f".{_digest(f'{owner}/{path.name}')}{PARTIAL_SUFFIX}")


def replace(new: Path, path: Path) -> None:
    """Rename over `path`. Windows refuses while a program has it open, which a virus scanner does only briefly."""
    for wait in _WAITS:
        try:
            new.replace(path)
            return
        except PermissionError:
            time.sleep(wait)
    new.replace(path)


@contextlib.contextmanager
def writing(path: Path, place: Callable[[Path, Path], None] = replace) -> Iterator[BinaryIO]:
    """Write beside `path`, and on success `place` the new file there.

    The partial file's name follows from `path`, so the next attempt reuses what a killed one left behind;
    a lock keeps two live writers apart.
    """
    partial = partial_of(path)
    try:
        with lock(partial):
            try:
                with partial.open("w+b") as file:
                    yield file
                place(partial, path)
            finally:
                with contextlib.suppress(OSError):
                    partial.unlink()
    except OSError as error:
        raise BookTTSError(f"Cannot write {path}: {reason(error)}. Mend that and run the command again.") from error


@contextlib.contextmanager
def syncing(file: BinaryIO) -> Iterator[None]:
    """Put what the file holds on the disk, while other work goes on."""
    file.flush()
    with ThreadPoolExecutor(1) as thread:
        synced = thread.submit(os.fsync, file.fileno())
        yield
    synced.result()


def abandon(path: Path) -> None:
    """Delete what a killed writer left of a file that will not be attempted again."""
    with contextlib.suppress(OSError), lock(partial_of(path)):
        partial_of(path).unlink()


def write_bytes(path: Path, content: bytes) -> None:
    """For files of our own. `publish.ledger` guards those in the user's folders."""
    with writing(path) as file:
        file.write(content)


def make_folder(folder: Path) -> Path:
    """The folder, made if need be."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise BookTTSError(f"Cannot make the folder {folder}: {reason(error)}. Choose another place.") from error
    return folder


def lock(path: Path) -> FileLock:
    """A lock on `path` between the processes of one home. Paths share 4,096 lock files, so that these never pile up."""
    name = _digest(os.path.join(os.path.realpath(path.parent), path.name))[:3]
    return FileLock(make_folder(_locks_folder()) / name, is_singleton=True)
