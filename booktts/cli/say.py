"""`booktts say`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from booktts.cli.declare import with_settings
from booktts.cli.printing import Terminal, show
from booktts.core.errors import UsageError
from booktts.project.settings import SpeakSettings

_OUTPUT = "A .wav, .flac, .mp3 or .opus file; with --lines, a folder. Default: a new speech.wav."


@with_settings
def say(
    settings: SpeakSettings,
    text: Annotated[str | None, typer.Argument(metavar="TEXT", help='What to say; "-" reads standard input.')] = None,
    output: Annotated[Path | None, typer.Option("-o", "--output", metavar="OUT", help=_OUTPUT)] = None,
    lines: Annotated[Path | None, typer.Option(metavar="FILE", help="Say each line: 0001.wav, 0002.wav, ...")] = None,
    play: Annotated[bool, typer.Option("--play", help="Play it through the speakers.")] = False,
) -> None:
    """Say a short text.

    Example: booktts say "Good morning." -o morning.wav
    """
    from booktts.core import textfile
    from booktts.publish import speak

    if (text is None) == (lines is None) or (lines and not output):
        raise UsageError("Give either a TEXT, or --lines FILE with -o FOLDER.")
    with Terminal() as terminal:
        if lines and output:
            return speak.speak_lines(lines, output, settings, terminal)
        if text == "-":
            text = textfile.decode(sys.stdin.buffer.read(), "standard input", reporter=terminal)
        (speech,) = speak.speak_each([text or ""], settings, terminal)
    if output:
        speak.save(speech, output, terminal)
    if play:
        speak.play(speech)
    elif not output:
        show(str(speak.save(speech, None, terminal)))
