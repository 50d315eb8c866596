"""From a job's files, folders and globs to one request a book."""

import glob
import os
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from booktts.errors import BookTTSError, UsageError
from booktts.jobs import ledger
from booktts.jobs.destinations import BOOK_NAME, Request, folder_for, unclaimed
from booktts.jobs.jobfile.schema import Input, Job
from booktts.jobs.jobfile.tables import beside
from booktts.jobs.settings import Settings
from booktts.output.names import safe_name
from booktts.output.options import single_format
from booktts.readers import formats


def requests_of(job: Job, warnings: list[str]) -> list[Request]:
    """A file that several inputs match takes the settings of the last; with an output of its own, it is made again."""
    chosen: dict[tuple[str, Path | None], tuple[Path, Path, Input, Settings]] = {}
    for entry, settings in job.inputs:
        found = list(_files(job.path.parent, entry.path))
        if not found:
            warnings.append(f'{job.path}: "{entry.path}" holds no book.')
        for source, within in found:
            chosen[os.path.abspath(source), entry.output] = source, within, entry, settings
    placed = {path for path, output in chosen if output}
    books = [book for (path, output), book in chosen.items() if output or path not in placed]
    if not books:
        raise BookTTSError(f"{warnings.pop()} Paths are taken from the job file's folder.")
    sharing = Counter(entry.output for _, _, entry, _ in books)
    taken: Counter[str] = Counter()
    requests = []
    for source, within, entry, settings in books:
        output = entry.output or job.output
        given = bool(entry.output or job.general.output)
        # Only a plain file gets the output itself: the books of a folder must not move when a second one comes.
        plain = source == beside(job.path.parent, entry.path)
        alone = sharing[entry.output] == 1 and (plain or single_format(output) is not None)
        named = given and alone and BOOK_NAME not in output.name
        try:
            destination = output if named else _destination(source, within, output, taken)
        except UsageError as error:
            raise BookTTSError(f'{job.path}: {error} Or name it like "out/{BOOK_NAME}{output.suffix}".') from error
        requests.append(Request(source, destination, settings, named))
    for destination, count in Counter(request.destination for request in requests).items():
        if count > 1:
            raise BookTTSError(f"{job.path}: {count} inputs have the output {destination}. Give each its own.")
    return requests


def _destination(source: Path, within: Path, output: Path, taken: Counter[str]) -> Path:
    if BOOK_NAME not in output.name:
        return folder_for(source, output if single_format(output) else output / within, taken)
    suffix = output.suffix if single_format(output) else ""
    name = output.name.removesuffix(suffix).replace(BOOK_NAME, safe_name(source.stem))
    return unclaimed(output.parent / within / name, suffix, taken)


def _files(folder: Path, pattern: str) -> Iterator[tuple[Path, Path]]:
    """Each file, with the subfolder of a given folder that it lies in. A missing file fails later, as a book."""
    path = beside(folder, pattern)
    matches = [path]
    if glob.has_magic(pattern) and not os.path.lexists(path):
        named_kind = bool(path.suffix) and not glob.has_magic(path.suffix)
        names = glob.glob(os.path.expanduser(pattern), root_dir=folder, recursive=True)
        matches = [folder / name for name in sorted(names) if _is_book(folder / name, any_kind=named_kind)]
    for match in matches:
        if match.is_dir() and not _is_unpacked_epub(match):
            yield from ((one, one.parent.relative_to(match)) for one in _books_in(match))
        else:
            yield match, Path()


def _books_in(folder: Path) -> Iterator[Path]:
    for path in sorted(folder.glob("[!.]*")):
        if _is_book(path, any_kind=False):
            yield path
        elif path.is_dir() and not path.is_symlink():
            yield from _books_in(path)


def _is_unpacked_epub(path: Path) -> bool:
    return (path / "META-INF" / "container.xml").is_file()


def _is_book(path: Path, *, any_kind: bool) -> bool:
    """Pages and subtitles that we wrote are no input, nor is the lock file of an open word processor."""
    if path.is_dir():
        return _is_unpacked_epub(path)
    known = any_kind or path.suffix.lower() in formats.SUFFIXES
    return known and path.is_file() and not path.name.startswith("~$") and not ledger.entry_for(path)
