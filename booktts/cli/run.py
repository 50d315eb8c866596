"""`booktts run` and `booktts new`."""

import signal
import sys
from pathlib import Path
from typing import Annotated, Literal

import typer

from booktts.cli.declare import Json
from booktts.cli.printing import Terminal, length, resumable, show, show_json


def run(
    job: Annotated[
        Path, typer.Argument(metavar="JOB.toml", help="A job file, or its folder; `booktts new` makes one.")
    ],
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Only print the script and its expected length.")] = False,
    jobs: Annotated[int | None, typer.Option(metavar="N", help="Processes to render in.")] = None,
    scheduler: Annotated[str | None, typer.Option(metavar="tcp://HOST:PORT", help="Render on a Dask cluster.")] = None,
    as_json: Json = False,
) -> None:
    """Run a job file once: books, a play, or a news or weather bulletin.

    Example: booktts run news/job.toml
    """
    from booktts.jobs.jobfile.folders import job_file

    job = job_file(job)
    if dry_run:
        _preview(job, as_json)
        return
    from booktts.jobs.running.run import run_job

    before = signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))  # to tidy up, as after Ctrl-C
    try:
        with resumable(), Terminal() as terminal:
            result = run_job(job, terminal, jobs=jobs, scheduler=scheduler)
    finally:
        signal.signal(signal.SIGTERM, before)
    terminal.report(result, as_json=as_json)
    if not result.files and not as_json and sys.stdout.isatty():  # cron would mail it
        show("Nothing new.")


def _preview(job: Path, as_json: bool) -> None:
    from booktts.jobs.running.preview import ItemVerdict, previews
    from booktts.publish.result import Result

    result, scripts, terminal = Result(), [], Terminal()
    verdicts: list[ItemVerdict] = []
    for script, output, seconds in previews(job, result, verdicts, terminal):
        if as_json:
            scripts.append({**script, "output": output, "seconds": round(seconds)})
            continue
        show(f"== {script['title']} → {output}\n")
        for chapter in script["chapters"]:
            lines = (f"{line['role']}: " * bool(line["role"]) + line["text"] for line in chapter["lines"])
            show("\n".join([f"# {chapter['title']}", *lines, ""]))
    for verdict in () if as_json else verdicts:
        show(f"{'taken' if verdict.taken else 'left '}  {verdict.title} [{verdict.source}]: {verdict.why}")
    if as_json:
        items = [verdict._asdict() for verdict in verdicts]
        show_json(
            {
                **vars(result),
                "items": items,
                "warnings": terminal.warnings,
                "seconds": round(result.seconds),
                "scripts": scripts,
            }
        )
    elif result.seconds:
        show(f"Expected length: about {length(result.seconds)}")
    elif not result.errors:
        show("Nothing new.")
    terminal.report(result, as_json=False)


def new(
    kind: Annotated[
        Literal["book", "play", "news", "weather", "novel", "bulletin"],
        typer.Argument(metavar="book|play|news|weather", help="The kind of job."),
    ],
    folder: Annotated[Path | None, typer.Argument(help="Where to put it. Default: a folder named as the kind.")] = None,
) -> None:
    """Copy a working job and its small sample, to edit into your own.

    Example: booktts new news
    """
    from booktts.jobs.jobfile.folders import copy_sample

    job, *others = copy_sample({"novel": "book", "bulletin": "news"}.get(kind, kind), folder or Path(kind))
    show(f"Wrote {', '.join(map(str, [job, *others]))}. Try it: booktts run {job}")
