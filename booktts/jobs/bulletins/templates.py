"""A user's Jinja template, run in a sandbox. A line "---" parts its paragraphs; other white space does not count."""

import re
import traceback
from collections.abc import Callable
from pathlib import Path

import jinja2

from booktts.core import textfile
from booktts.core.errors import BookTTSError
from booktts.jobs.bulletins.template_budget import Budgeted, OverBudgetError

_BREAK = "\x1e"  # no text of a feed or a forecast has control characters, so none can begin a paragraph
_ENDLESS = (
    "the template computes far more than a bulletin needs, and was stopped. "
    "Look for loops within loops, a macro that calls itself, or a huge number, and mend that."
)


class Sandboxed:
    """`said` turns each value that the template prints into words."""

    def __init__(self, path: Path, said: Callable[[object], object]) -> None:
        self._path = path
        self._environment = Budgeted(said)
        try:
            source = re.sub(r"(?m)^[ \t]*---[ \t]*$", _BREAK, textfile.read_text(path))
            self._template = self._environment.compiled(source)
        except jinja2.TemplateSyntaxError as error:
            raise BookTTSError(f"{path}, line {error.lineno}: {error.message} Mend the template.") from error
        except (ValueError, RecursionError, SyntaxError) as error:  # from Python, which Jinja compiles it with
            raise BookTTSError(f"{path} has a number too long, or a nesting too deep. Mend the template.") from error

    def paragraphs(self, **values: object) -> list[str]:
        self._environment.refill()
        try:
            text = self._template.render(values)
        except Exception as error:  # a template can raise whatever an expression can
            lines = [frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename[0] == "<"]
            where = f"{self._path}, line {lines[-1]}" if lines else self._path
            if isinstance(error, OverBudgetError | RecursionError | MemoryError):
                raise BookTTSError(f"{where}: {_ENDLESS}") from error
            raise BookTTSError(f"{where}: {str(error).rstrip('.')}. Mend the template.") from error
        parts = (" ".join(part.split()) for part in re.split(rf"(?m){_BREAK}|^\s*---\s*$", text))
        return [re.sub(r" ([.,;:!?])", r"\1", part) for part in parts if any(map(str.isalnum, part))]
