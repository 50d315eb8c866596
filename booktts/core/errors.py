"""The one exception that booktts raises on purpose, and helpers to word it."""

import difflib
import importlib
import sys
from collections.abc import Iterable
from types import ModuleType

_OUR_WORDS = {"speed": "rate", "tempo": "rate"}  # for those of other tools, which look nothing like them


class BookTTSError(Exception):
    """Bad input or a failed job. The message names the file, the cause and what to do."""


class UsageError(BookTTSError):
    """An option has a value that can never be right."""


def did_you_mean(wrong: str, right: Iterable[str]) -> str:
    """A sentence that names the nearest right name, with a leading space; empty if none is near."""
    right = list(right)
    nearest = [_OUR_WORDS[wrong]] if _OUR_WORDS.get(wrong) in right else difflib.get_close_matches(wrong, right, 1, 0.5)
    return f' Did you mean "{nearest[0]}"?' if nearest else ""


def reason(error: OSError) -> str:
    """The system's words for a failure, without the errno and the path."""
    return (error.strerror or str(error)).lower()


def import_extra(module: str, extra: str, purpose: str) -> ModuleType:
    """Import an optional dependency, or say how to install it.

    The command names the package itself, which works however booktts was installed, and with no venv active.
    """
    try:
        return importlib.import_module(module)
    except ImportError as error:
        python = f'"{sys.executable}"' if " " in sys.executable else sys.executable
        command = f"{python} -m pip install {module.partition('.')[0].replace('_', '-')}"
        raise BookTTSError(f'{purpose} needs the "{extra}" extra ({error}). Run: {command}') from error
    except OSError as error:
        raise BookTTSError(
            f"{purpose} needs a system library ({error}). Install it from your system's packages."
        ) from error
