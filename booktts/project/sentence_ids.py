"""Names for a book's sentences that survive edits elsewhere in it.

An id is a hash of the sentence's words. One that stands several times is told apart by as little as it takes: its
paragraph, then the nearest paragraph before it that stands only once, and last its number among its twins.
"""

import hashlib
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from booktts.core.document import Block, Book
from booktts.language.frontend import FrontEnd

_WORDS = re.compile(r"[^\W_]+")  # so that a new edition's quotation marks and spacing change nothing
_END, _PARTS = re.compile("[.?!…。]"), 4  # few sentences have more of these marks


class NamedSentence(NamedTuple):
    """A sentence's id, and its place in its block's text."""

    id: str
    start: int
    end: int


def named_sentences(book: Book, language: str) -> list[list[list[NamedSentence]]]:
    """The sentences of each block of each chapter."""
    front_end = FrontEnd(language)
    blocks = [block for chapter in book.chapters for block in chapter.blocks]
    extents = [front_end.extents(block.spans) for block in blocks]
    ids = _ids(list(_clues(blocks, extents)))
    named = ([NamedSentence(next(ids), start, end) for start, end in places] for places in extents)
    return [[next(named) for _ in chapter.blocks] for chapter in book.chapters]


def _clues(blocks: list[Block], extents: list[list[tuple[int, int]]]) -> Iterator[tuple[str, ...]]:
    paragraphs = [gist(block.text) for block in blocks]
    counts, landmark = Counter(paragraphs), ""
    for block, paragraph, places in zip(blocks, paragraphs, extents, strict=True):
        text = block.text
        yield from ((gist(text[start:end]), paragraph, landmark) for start, end in places)
        landmark = paragraph if paragraph and counts[paragraph] == 1 else landmark


def _ids(clues: list[tuple[str, ...]]) -> Iterator[str]:
    counts = Counter(clue[:depth] for clue in clues for depth in (1, 2))
    met: Counter[tuple[str, ...]] = Counter()
    for clue in clues:
        enough = next((clue[:depth] for depth in (1, 2) if counts[clue[:depth]] == 1), clue)
        met[enough] += 1
        yield _id(enough, met[enough])


def _id(clue: tuple[str, ...], number: int) -> str:
    return hashlib.sha256(ascii((clue, number)).encode()).hexdigest()[:12]


def likely_clues(paragraphs: Iterable[str]) -> dict[str, tuple[str, ...]]:
    """By its id, what would name each stretch that may be a sentence: its words, and its paragraph's if need be.

    Most of a book's ids are among these, which are found in a tenth of the time.
    """
    found: list[tuple[str, str]] = []
    for text in paragraphs:
        parts = [words for part in _END.split(text) if (words := gist(part))]
        whole = " ".join(parts)
        runs = (parts[first:last] for last in range(len(parts) + 1) for first in range(max(last - _PARTS, 0), last))
        found += ((" ".join(run), whole) for run in runs)
    counts = Counter(words for words, _ in found)
    clues = [*((words,) for words in counts), *(clue for clue in found if counts[clue[0]] > 1)]
    return {_id(clue, 1): clue for clue in clues}


def gist(text: str) -> str:
    """Only the words, in small letters."""
    return " ".join(_WORDS.findall(text)).casefold()
