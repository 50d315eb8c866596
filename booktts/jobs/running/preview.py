"""What a job would read, and for how long, with nothing rendered and nothing marked as read."""

import dataclasses
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from booktts.document import Book
from booktts.errors import BookTTSError
from booktts.jobs import estimate, layout
from booktts.jobs import state as states
from booktts.jobs.direct import direct
from booktts.jobs.jobfile.inputs import requests_of
from booktts.jobs.jobfile.load import load
from booktts.jobs.jobfile.schema import Job
from booktts.jobs.result import Result
from booktts.jobs.script import as_json, performed, script_of
from booktts.jobs.settings import Settings


class Preview(NamedTuple):
    script: dict[str, Any]  # as `script --json` gives it
    output: Path
    seconds: float


def previews(path: Path, result: Result) -> Iterator[Preview]:
    """Warnings, errors and the expected seconds are added to `result`."""
    job = load(path, result.warnings)
    if job.is_bulletin:
        if book := _bulletin(job, result.warnings):
            yield _preview(book, job.output, job.settings, None, result)
        return
    for source, destination, settings, _ in requests_of(job, result.warnings):
        try:
            yield _preview(script_of(source, settings), destination, settings, source, result)
        except BookTTSError as error:
            result.errors.append(str(error))


def _bulletin(job: Job, warnings: list[str]) -> Book | None:
    from booktts.jobs.bulletin.compose import draft_of
    from booktts.jobs.bulletin.episode import budget_of
    from booktts.jobs.bulletin.gather import gather

    with states.opened() as state:
        material = gather(job, state, warnings)
    return performed(draft_of(job, material, budget_of(job)).book, job.settings) if material else None


def _preview(book: Book, output: Path, settings: Settings, source: Path | None, result: Result) -> Preview:
    directed = direct(book, settings, source).book  # finds a missing voice, and settles each span's rate
    layout.finish_of(output, settings)  # finds a missing intro, and a format that does not fit
    chosen = [number - 1 for number in layout.selected_chapters(book, settings.chapters)]
    seconds = sum(estimate.chapter_seconds(directed.chapters[at].blocks, 1.0) for at in chosen)
    result.warnings += directed.warnings
    result.seconds += seconds
    chapters = tuple(book.chapters[at] for at in chosen)
    return Preview(as_json(dataclasses.replace(book, chapters=chapters), settings), output, seconds)
