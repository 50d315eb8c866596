"""`booktts text`."""

import sys
from typing import Annotated, Literal

import typer

from booktts.cli.declare import with_settings
from booktts.cli.printing import Terminal, show
from booktts.core.errors import UsageError
from booktts.language.options import TextOptions
from booktts.project.settings import SpeakSettings

_STEPS = "spoken: the words; syllables: ta-ble-tă; stress: șose'a; phones: IPA."


@with_settings
def text(
    step: Annotated[Literal["spoken", "syllables", "stress", "phones"], typer.Argument(metavar="STEP", help=_STEPS)],
    settings: TextOptions,
    line: Annotated[str | None, typer.Argument(metavar="[TEXT]", help="Default: standard input.")] = None,
    stress: Annotated[bool, typer.Option("--stress", help="With phones: put ˈ or ˌ before stressed vowels.")] = False,
) -> None:
    """Show how a text, or each line of standard input, is read.

    Example: echo "Are 21 de zile." | booktts text spoken --lang ro
    """
    from booktts.core import textfile
    from booktts.project.word_list import each_line

    if stress and step != "phones":
        raise UsageError("--stress goes with phones: booktts text phones --stress")
    terminal = Terminal()
    given = line if line is not None else textfile.decode(sys.stdin.buffer.read(), "standard input", reporter=terminal)
    lines = given.removesuffix("\n").split("\n") if given else []
    for shown in each_line(lines, "stressed phones" if stress else step, SpeakSettings(**vars(settings)), terminal):
        show(shown)
