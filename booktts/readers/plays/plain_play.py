"""Plays in plain text."""

import re
from dataclasses import replace

from booktts.core.document import Block, Book, Chapter, Span
from booktts.readers.draft import Draft
from booktts.readers.plays import conventions
from booktts.readers.plays.find import printed_play
from booktts.readers.structure import assemble, headings
from booktts.readers.typography import ITALIC, untagged

_UNDERSCORED = re.compile(r"(?<![\w/])_(?=\S)([^_]+)_(?![^\W_])")
_RULE = re.compile(r"[\s*_=~-]+")


def read(text: str, draft: Draft) -> Book | None:
    """None if `text` is not a play."""
    paragraphs = filter(None, map(str.strip, re.split(r"\n\s*\n", text.replace("\xa0", " "))))
    title = assemble.title_of(draft)
    play = printed_play(Book(title, (Chapter(title, tuple(map(_block, paragraphs))),)), draft)
    if not play or draft.title or not (own := _own_title(play.chapters[0].blocks[0])):
        return play
    chapters = (replace(chapter, title=own) if chapter.title == title else chapter for chapter in play.chapters)
    return replace(play, title=own, chapters=tuple(chapters))


def _own_title(first: Block) -> str | None:
    """Acts, directions and speeches are known by now, so a title is what opens the play and is none of these."""
    line = untagged(first.text).strip().partition("\n")[0]
    is_front = first.kind == "text" and not any(span.role for span in first.spans) and not conventions.CAST.match(line)
    return line if is_front and line and headings.is_title(line) else None


def _block(paragraph: str) -> Block:
    if _RULE.fullmatch(paragraph):
        return Block("break")
    parts = _UNDERSCORED.split(paragraph) if "_" in paragraph else [paragraph]
    return Block("text", tuple(Span(part, emphasis=ITALIC * (at % 2)) for at, part in enumerate(parts) if part))
