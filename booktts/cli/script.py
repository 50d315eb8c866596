"""`booktts script`."""

import sys
from pathlib import Path
from typing import Annotated, Any

import typer

from booktts.cli.declare import Json, with_settings
from booktts.cli.printing import length, show, show_json, warn
from booktts.errors import UsageError
from booktts.jobs.settings import ScriptSettings


@with_settings
def script(
    source: Annotated[Path, typer.Argument(metavar="INPUT", help="A book, a play or another text.")],
    settings: ScriptSettings,
    words: Annotated[bool, typer.Option("--words", help="List names and unknown words, as a lexicon to edit.")] = False,
    contents: Annotated[bool, typer.Option("--contents", help="List the chapters, numbered for --chapters.")] = False,
    as_json: Json = False,
) -> None:
    """Show what will be read, and by whom, as SSML that you can correct and give to `make`.

    Example: booktts script book.epub > book.ssml
    """
    from booktts.jobs import script

    if contents and words:
        raise UsageError("--contents and --words are two different lists. Give one of them.")
    book = script.editable(source, settings)
    performed = script.performed(book, settings)
    warn(performed.warnings)
    if contents:
        _show_contents(script.contents(performed, settings), as_json)
    elif words:
        from booktts.jobs.words import word_list

        show(word_list(performed, settings, source))
    elif as_json:
        show_json(script.as_json(book, settings))
    else:
        show(script.as_ssml(book, settings, files=not sys.stdout.isatty()))


def _show_contents(chapters: list[dict[str, Any]], as_json: bool) -> None:
    if as_json:
        show_json(chapters)
        return
    for chapter in chapters:
        show(f"{chapter['number']:>{len(str(len(chapters)))}}  {length(chapter['seconds'])}  {chapter['title']}")
