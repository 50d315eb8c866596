"""A cast to edit, and a line of each role to judge it by."""

from dataclasses import replace
from pathlib import Path

from booktts import atomic
from booktts.casting import castfile, roles
from booktts.document import Block, Book, Chapter, trimmed
from booktts.errors import BookTTSError
from booktts.jobs import script
from booktts.jobs.direct import direct
from booktts.jobs.narrate import Narrator
from booktts.jobs.settings import ScriptSettings
from booktts.jobs.speak import joined
from booktts.output.names import safe_name

_TELLING = 110  # characters: long enough to know a voice by, and short enough to hear many


def cast_book(source: Path, settings: ScriptSettings) -> Book:
    book = script.editable(source, replace(settings, cast=settings.cast or "auto", rehearse=None))
    return replace(book, warnings=script.performed(book, settings).warnings)


def cast_file(book: Book, settings: ScriptSettings) -> str:
    return castfile.written(book, script.chooser_for(book, settings).narrator())


def audition(book: Book, settings: ScriptSettings, folder: Path) -> list[Path]:
    """A numbered WAV file in `folder` for each role, in the order of the cast file."""
    lines: dict[str, list[Block]] = {}
    for block in (block for chapter in book.chapters for block in chapter.blocks):
        for name in roles.speakers(block):
            own = (
                span if span.role == name else replace(span, text=" ", role=name) for span in block.spans if span.text
            )
            lines.setdefault(name, []).append(Block("text", trimmed(own)))
    if not lines:
        raise BookTTSError(f"{book.title} has no roles to audition. Give a play, or a book with dialogue.")
    names = [role.name for role in book.roles if role.name in lines]
    chosen = tuple(min(lines[name], key=_unfitness) for name in names)
    directed = direct(script.performed(replace(book, chapters=(Chapter("", chosen),)), settings), settings)
    narrator = Narrator(directed.voices, directed.reading)
    paths = [folder / f"{number:02} {safe_name(name)}.wav" for number, name in enumerate(names, 1)]
    atomic.make_folder(folder)
    for path, block in zip(paths, directed.book.chapters[0].blocks, strict=True):
        joined(narrator, [block]).save(path)
    return paths


def _unfitness(line: Block) -> tuple[bool, int]:
    return any(span.styles for span in line.spans), abs(len(line.text) - _TELLING)
