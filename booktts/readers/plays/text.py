"""Plays in plain text."""

import re

from booktts.document import Block, Book, Chapter, Span
from booktts.readers.plays.find import printed_play
from booktts.readers.typography import ITALIC

_UNDERSCORED = re.compile(r"(?<![\w/])_(?=\S)([^_]+)_(?![^\W_])")
_RULE = re.compile(r"[\s*_=~-]+")


def read(text: str, title: str) -> Book | None:
    """None if `text` is not a play."""
    paragraphs = filter(None, map(str.strip, re.split(r"\n\s*\n", text.replace("\xa0", " "))))
    return printed_play(Book(title, (Chapter(title, tuple(map(_block, paragraphs))),)))


def _block(paragraph: str) -> Block:
    if _RULE.fullmatch(paragraph):
        return Block("break")
    parts = _UNDERSCORED.split(paragraph) if "_" in paragraph else [paragraph]
    return Block("text", tuple(Span(part, emphasis=ITALIC * (at % 2)) for at, part in enumerate(parts) if part))
