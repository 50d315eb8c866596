"""`booktts schedule` and `booktts history`."""

import datetime
from pathlib import Path
from typing import Annotated

import typer

from booktts.cli.declare import Json
from booktts.cli.printing import length, show, show_json, tell


def schedule(
    jobs: Annotated[list[Path], typer.Argument(metavar="JOB.toml...", help="Job files that have a [schedule].")],
) -> None:
    """Run jobs at their times, until stopped by Ctrl-C or SIGTERM.

    Example: booktts schedule news/job.toml weather/job.toml
    """
    from booktts.jobs.jobfile.folders import job_file
    from booktts.jobs.running.schedule import follow

    follow(list(map(job_file, jobs)), tell)


def history(
    job: Annotated[str | None, typer.Argument(metavar="[JOB]", help="Only this job: its name, file or folder.")] = None,
    last: Annotated[int, typer.Option(metavar="N", min=1, max=10**9, help="How many runs to show.")] = 20,
    as_json: Json = False,
) -> None:
    """Show the latest runs of job files, the newest first.

    Example: booktts history morning --last 5
    """
    from booktts.jobs import state

    with state.opened() as opened:
        runs = opened.runs(job, last)
    if as_json:
        show_json([{**run._asdict(), "started": _time(run.started), "ended": _time(run.ended)} for run in runs])
        return
    width = max((len(run.job) for run in runs), default=0)
    for run in runs:
        made = f"{length(run.seconds)}  {run.output}" if run.output else ""
        show(f"{_time(run.started)}  {run.job:<{width}}  {run.status:<11}  {made}".rstrip())
        for line in run.message.splitlines():
            show(f"    {line}")
    if not runs:
        show(f'No runs of "{job}" yet.' if job else "No runs yet.")


def _time(stamp: float | None) -> str | None:
    return datetime.datetime.fromtimestamp(stamp).astimezone().isoformat(timespec="seconds") if stamp else None
