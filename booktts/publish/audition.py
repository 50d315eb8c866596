"""A cast to edit, and a line of each role to judge it by."""

from dataclasses import replace
from pathlib import Path

from booktts.casting import castfile, roles
from booktts.core.document import Block, Book, Chapter, trimmed
from booktts.core.errors import BookTTSError, UsageError
from booktts.core.reporter import Reporter
from booktts.narration.narrate import Narrator
from booktts.output.file_names import safe_name
from booktts.project import script
from booktts.project.corrections import settings_for
from booktts.project.direct import direct
from booktts.project.settings import ScriptSettings
from booktts.publish import ledger
from booktts.publish.speak import joined, save

_TELLING = 110  # characters: long enough to know a voice by, and short enough to hear many


def write_cast(
    source: Path, settings: ScriptSettings, output: Path | None, reporter: Reporter, *, lines: bool
) -> str | None:
    """The cast file's text, unless `output` takes it. With `lines`, an `output` that is not TOML is their folder."""
    if output and output.exists() and source.exists() and output.samefile(source):
        raise UsageError(f"-o {output} is the input itself. Name another place.")
    settings = settings_for(source, settings, reporter)
    book = script.editable(source, replace(settings, cast=settings.cast or "auto", rehearse=()), reporter)
    script.performed(book, settings, reporter)  # finds a voice or a style that does not exist
    text = castfile.written(book, script.chooser_for(book, settings, reporter).narrator())
    file = output if output and (not lines or output.suffix.lower() == ".toml") else None
    if file:
        ledger.write_bytes(file, f"{text}\n".encode(), reporter)
        reporter.on_note(f"Wrote {file}. Edit it, and give it to --cast.")
    if lines:
        folder = output if output and not file else (file or Path(source.name)).with_name(f"{source.stem} audition")
        reporter.on_note(f"{len(audition(book, settings, folder, reporter))} lines to hear in {folder}")
    return None if file else text


def audition(book: Book, settings: ScriptSettings, folder: Path, reporter: Reporter) -> list[Path]:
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
    directed = direct(
        script.performed(replace(book, chapters=(Chapter("", chosen),)), settings, reporter), settings, reporter
    )
    narrator = Narrator(directed.voices, directed.reading, reporter)
    paths = [folder / f"{number:02} {safe_name(name)}.wav" for number, name in enumerate(names, 1)]
    for path, block in zip(paths, directed.book.chapters[0].blocks, strict=True):
        save(joined(narrator, [block]), path, reporter)
    return paths


def _unfitness(line: Block) -> tuple[bool, int]:
    return any(span.styles for span in line.spans), abs(len(line.text) - _TELLING)
