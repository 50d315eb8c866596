"""What a job did."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from pathlib import Path

Warn = Callable[[Iterable[str]], None]  # is told of warnings before the work that they are about, and maybe again


def ignore(warnings: Iterable[str]) -> None:
    """For a caller that waits for the result."""


@dataclass
class Result:
    files: list[Path] = field(default_factory=list)
    seconds: float = 0.0  # of audio in them
    rendered: int = 0  # chapters
    reused: int = 0
    warnings: list[str] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)
