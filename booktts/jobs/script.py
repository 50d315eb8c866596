"""What will be read, and by whom."""

import itertools
import os
from dataclasses import replace
from pathlib import Path
from typing import Any

from booktts.casting.cast import cast
from booktts.casting.choosing import Chooser
from booktts.casting.perform import Performer
from booktts.casting.roles import each_span
from booktts.casting.staging import staged
from booktts.casting.styles import Styles
from booktts.document import NARRATOR, Book, Role
from booktts.engines import registry
from booktts.jobs.direct import default_voice, language_of
from booktts.jobs.settings import ScriptSettings, checked
from booktts.language import codes
from booktts.readers import formats


def read(path: str | os.PathLike[str], **options: Any) -> Book:
    """Read a book. `options` are those of `booktts script`, such as `lang="ro"` or `cast="auto"`."""
    return script_of(Path(path), checked(ScriptSettings, options))


def script_of(path: Path, settings: ScriptSettings) -> Book:
    """The book, ready to be directed and narrated."""
    return performed(editable(path, settings), settings)


def editable(path: Path, settings: ScriptSettings) -> Book:
    """The book with its roles and styles still named, as SSML shows them."""
    book = formats.read(path, settings)
    book = cast(book, settings, chooser_for(book, settings))
    if settings.voice:  # the flag outranks a narrator that the script or the cast file names
        roles = (replace(role, voice=settings.voice) if role.name == NARRATOR else role for role in book.roles)
        book = replace(book, roles=tuple(roles))
    return staged(book, settings, _styles(settings))


def performed(book: Book, settings: ScriptSettings) -> Book:
    """`book` with each role, style and wish for a voice turned into a voice and a prosody."""
    return Performer(book, _styles(settings), chooser_for(book, settings)).performed()


def chooser_for(book: Book, settings: ScriptSettings) -> Chooser:
    named = next((role.voice for role in book.roles if role.name == NARRATOR), None)
    chooser: Chooser = Chooser(
        lambda: language_of(book, settings),
        lambda: settings.voice or named or default_voice(chooser.language()),
        registry.resolve,
    )
    return chooser


def as_ssml(book: Book, settings: ScriptSettings, *, files: bool) -> str:
    """`book` is an editable one."""
    from booktts.readers import ssml_writer

    if settings.voice and all(role.name != NARRATOR for role in book.roles):
        book = replace(book, roles=(Role(NARRATOR, voice=settings.voice), *book.roles))
    language, declared = language_of(book, settings), codes.primary(book.language or "")
    if declared and declared != codes.primary(language):  # --lang also overrules a document that repeats its own
        book = each_span(
            book, lambda s: replace(s, language=None) if codes.primary(s.language or "") == declared else s
        )
    return ssml_writer.write(replace(book, language=language), files=files)


def as_json(book: Book, settings: ScriptSettings) -> dict[str, Any]:
    chapters = []
    for chapter in book.chapters:
        lines = [
            {"kind": block.kind, "role": role, "text": text}
            for block in chapter.blocks
            for role, spans in itertools.groupby((span for span in block.spans if span.text), lambda span: span.role)
            if (text := "".join(span.text for span in spans).strip())
        ]
        chapters.append({"title": chapter.title, "lines": lines})
    return {"title": book.title, "author": book.author, "language": language_of(book, settings), "chapters": chapters}


def contents(book: Book, settings: ScriptSettings) -> list[dict[str, Any]]:
    """Each chapter's number, title and expected length."""
    from booktts.jobs.estimate import chapter_seconds

    rate = settings.prosody().rate
    return [
        {"number": number, "title": chapter.title, "seconds": round(chapter_seconds(chapter.blocks, rate))}
        for number, chapter in enumerate(book.chapters, 1)
    ]


def _styles(settings: ScriptSettings) -> Styles:
    return Styles(Path(settings.styles) if settings.styles else None)
