"""Printing. Users' text never reaches a terminal as control characters."""

import contextlib
import json
import re
import sys
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from booktts.jobs.result import Result

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
_MOST_NAMED = 6  # lines of file names


def show(text: str) -> None:
    print(_CONTROL.sub(" ", text))


def show_json(value: object) -> None:
    text = json.dumps(value, ensure_ascii=False, indent=2, default=str)
    print(_CONTROL.sub(lambda found: f"\\u{ord(found[0]):04x}", text))


def tell(message: str) -> None:
    print(f"booktts: {_CONTROL.sub(' ', message)}", file=sys.stderr)


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        tell(f"warning: {warning}")


def length(seconds: float) -> str:
    minutes, rest = divmod(round(seconds), 60)
    return f"{minutes // 60}:{minutes % 60:02}:{rest:02}"


class Reporter:
    """Prints a job's warnings as they come, each once, and then what it made."""

    def __init__(self) -> None:
        self._told: set[str] = set()

    def warn(self, warnings: Iterable[str]) -> None:
        new = [warning for warning in dict.fromkeys(warnings) if warning not in self._told]
        self._told.update(new)
        warn(new)

    def report(self, result: "Result", *, as_json: bool) -> None:
        """Ends with status 1 if any of the job failed."""
        self.warn(result.warnings)
        for error in result.errors:
            tell(error)
        if as_json:
            show_json({**vars(result), "seconds": round(result.seconds, 3)})
        elif result.files:
            counts = f"{result.rendered} rendered, {result.reused} reused"
            show(f"{_named(result.files)}: {length(result.seconds)} of audio; chapters: {counts}")
        if result.errors:
            sys.exit(1)


def _named(files: Sequence[Path]) -> str:
    """One file, or a line for each and then their number."""
    lines = [str(path) for path in files]
    if len(lines) > _MOST_NAMED:
        lines[_MOST_NAMED - 2 : -1] = ["..."]
    return lines[0] if len(files) == 1 else "\n".join([*lines, f"{len(files)} files"])


@contextlib.contextmanager
def resumable() -> Iterator[None]:
    """Around work that Ctrl-C does not lose."""
    try:
        yield
    except KeyboardInterrupt:
        tell("Stopped. Run the same command again, and it goes on from here.")
        raise
