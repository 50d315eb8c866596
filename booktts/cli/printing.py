"""Printing. Users' text never reaches a terminal as control characters."""

import json
import re
import sys
from collections.abc import Iterable
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from booktts.jobs.result import Result

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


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


def report(result: "Result", *, as_json: bool) -> None:
    """Print what a job made, and end with status 1 if any of it failed."""
    warn(result.warnings)
    for error in result.errors:
        tell(error)
    if as_json:
        show_json({**vars(result), "seconds": round(result.seconds, 3)})
    elif result.files:
        folders = dict.fromkeys(str(path.parent) for path in result.files)
        what = result.files[0] if len(result.files) == 1 else f"{len(result.files)} files in {', '.join(folders)}"
        show(f"{what}: {length(result.seconds)} of audio; chapters: {result.rendered} rendered, {result.reused} reused")
    if result.errors:
        sys.exit(1)
