"""A job's own folder: copying a sample into it, and finding the job file there."""

import os
from pathlib import Path

from booktts.core import atomic, home
from booktts.core.errors import BookTTSError


def job_file(path: Path) -> Path:
    """A folder stands for the job.toml in it."""
    return path / "job.toml" if os.path.isdir(path) else path


def copy_sample(kind: str, folder: Path) -> list[Path]:
    """Copy workflows/`kind` into `folder`, and return the copies, the job file first."""
    files = sorted(path for path in (home.shipped("workflows") / kind).iterdir() if path.is_file())
    for file in files:
        if os.path.lexists(folder / file.name):
            raise BookTTSError(f"{folder / file.name} is there already. Name another folder: booktts new {kind} FOLDER")
    for file in files:
        atomic.write_bytes(atomic.make_folder(folder) / file.name, file.read_bytes())
    return sorted((folder / file.name for file in files), key=lambda copy: copy != job_file(folder))
