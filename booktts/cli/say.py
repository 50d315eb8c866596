"""`booktts say`."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from booktts.cli.declare import with_settings
from booktts.cli.printing import show, warn
from booktts.errors import BookTTSError, UsageError, import_extra
from booktts.jobs.settings import SpeakSettings

if TYPE_CHECKING:
    from booktts.speech import Speech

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
    from booktts import textfile
    from booktts.dsp.kernel import load_compiler
    from booktts.jobs import speak

    if (text is None) == (lines is None) or (lines and not output):
        raise UsageError("Give either a TEXT, or --lines FILE with -o FOLDER.")
    load_compiler()
    warnings: list[str] = []
    if lines and output:
        speak.speak_lines(lines, output, settings, warnings)
    else:
        if text == "-":
            text = textfile.decode(sys.stdin.buffer.read(), "standard input", warnings=warnings)
        speech = next(speak.speak_each([text or ""], settings, warnings))
        if output:
            speech.save(output)
        if play:
            _play(speech)
        elif not output:
            show(str(speak.save_unnamed(speech)))
    warn(warnings)


def _play(speech: "Speech") -> None:
    sounddevice = import_extra("sounddevice", "play", "--play")
    try:
        sounddevice.play(speech.samples, speech.rate, blocking=True)
    except sounddevice.PortAudioError as error:
        raise BookTTSError(f"Cannot play sound here: {error}. Write a file with -o instead.") from error
