"""Checking a file, or all the audio in a folder."""

import itertools
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, get_args

from booktts.checks import requirements
from booktts.checks.audio import Decoding, StreamHeader, header_of
from booktts.checks.meter import Levels, measure
from booktts.core.errors import BookTTSError
from booktts.core.reporter import Reporter
from booktts.output import script_record
from booktts.output.options import CheckOptions, Format, ProfileName
from booktts.output.profiles import PROFILES
from booktts.output.script_record import Record

if TYPE_CHECKING:
    from booktts.checks.proof import Difference

_SUFFIXES = {f".{name}" for name in (*get_args(Format), "m4a", "ogg")}


@dataclass
class FileReport:
    """What was found in one file."""

    path: Path
    profile: ProfileName
    misses: list[str]
    header: StreamHeader | None = None  # None, like the levels, if it cannot be decoded
    levels: Levels | None = None
    record: Record | None = None
    heard: int = 0  # sentences
    differences: list["Difference"] = field(default_factory=list)


@dataclass
class Report:
    """What was found in all the files, and in their folders."""

    files: list[FileReport]
    misses: list[str]  # of folders

    @property
    def passed(self) -> bool:
        return not self.misses and not any(file.misses or file.differences for file in self.files)


def check(output: Path, options: CheckOptions, reporter: Reporter) -> Report:
    """Do what `booktts check` does."""
    options.validate()
    if options.listen:
        from booktts.checks import whisper

        whisper.require()
    if output.is_dir():
        files = _check_all(_audio_in(output), options, reporter)
        folders = itertools.groupby(files, lambda file: file.path.parent)
        misses = [
            miss
            for folder, inside in folders
            for miss in requirements.folder_misses(folder, {file.path: file.profile for file in inside})
        ]
    else:
        files, misses = [_check_file(output, options)], []
    if options.listen:
        _listen(files, options, reporter)
    return Report(files, misses)


def _audio_in(folder: Path) -> list[Path]:
    paths = [path for path in folder.rglob("[!.]*") if path.suffix.lower() in _SUFFIXES and path.is_file()]
    if not paths:
        raise BookTTSError(f"{folder} has no audio files. Name what `booktts make` wrote.")
    return sorted(paths, key=lambda path: (path.parent, path.name))


def _check_all(paths: Sequence[Path], options: CheckOptions, reporter: Reporter) -> list[FileReport]:
    def attempt(path: Path) -> FileReport:
        try:
            return _check_file(path, options)
        except BookTTSError as error:
            return FileReport(path, options.profile or "audiobook", [str(error)])

    threads = ThreadPoolExecutor(2)  # decoding and measuring hold Python's lock for about half their time
    try:
        return list(reporter.counting("Measuring", threads.map(attempt, paths), len(paths)))
    finally:
        threads.shutdown(cancel_futures=True)


def _check_file(path: Path, options: CheckOptions) -> FileReport:
    header, decoding = header_of(path), Decoding(path)
    levels = measure(decoding, header)
    own = script_record.at(path)
    record = own or script_record.like(path, round(1000 * levels.seconds))
    profile = options.profile or (record.profile if record else "audiobook")
    misses = [
        *requirements.level_misses(levels, PROFILES[profile]),
        *requirements.format_misses(header, decoding, levels, profile),
        *requirements.damage_misses(header, decoding, levels, own),
        *requirements.tag_misses(header, profile),
        *requirements.mark_misses(header, levels, own),
        *requirements.silence_misses(levels, options.longest_silence, record),
    ]
    return FileReport(path, profile, misses, header, levels, record)


def _listen(files: Sequence[FileReport], options: CheckOptions, reporter: Reporter) -> None:
    from booktts.checks import proof, whisper

    passages = [
        (file, passage)
        for file in files
        if file.header
        for passage in proof.passages_of(proof.script_of(file.path, file.header, file.record))
    ]
    if options.sample:
        passages = [passages[place] for place in proof.sample([one for _, one in passages], 60 * options.sample)]
    listener = whisper.Listener(options.model)
    done = itertools.count(1)
    for file in files:
        own = [passage for owner, passage in passages if owner is file]
        for passage, differences in zip(own, proof.differences(file.path, own, listener.transcribe), strict=True):
            file.heard += len(passage)
            file.differences += differences
            reporter.progress("Listening", next(done), len(passages))
