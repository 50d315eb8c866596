"""Finding a sentence or a chapter again, by its words and those around it, in any edition of its book."""

import bisect
import difflib
import functools
import itertools
from collections.abc import Iterator
from typing import NamedTuple

from booktts.core.document import Book, Chapter
from booktts.language.frontend import FrontEnd
from booktts.project.sentence_ids import gist, likely_clues, named_sentences

_CONTEXT = 10  # words on each side
_DISTINCTIVE = 7  # words from which a sentence that stands once is known without its neighbours
_ALIKE = 0.8  # of the characters, for a sentence that an edition has changed a little


class Place(NamedTuple):
    """A sentence: its block, counted through the whole book, and its number there."""

    block: int
    sentence: int


class Anchor(NamedTuple):
    """How a corrections file names a sentence."""

    text: str = ""
    before: str | None = None
    after: str | None = None
    twin: tuple[int, ...] = ()  # which one of how many with the same neighbours, if either neighbour is not enough
    id: str = ""  # in place of the rest


class BookIndex:
    """A book as it was read. Sentences are found only in the blocks that are asked about, which keeps it quick."""

    def __init__(self, book: Book, language: str) -> None:
        self.book, self.language = book, language
        self.blocks = [block for chapter in book.chapters for block in chapter.blocks]
        self.chapter_starts = list(itertools.accumulate((len(one.blocks) for one in book.chapters), initial=0))
        self._front_end = FrontEnd(language)
        self.extents = functools.cache(self._extents)

    def chapter_of(self, block: int) -> int:
        return bisect.bisect_right(self.chapter_starts, block) - 1

    def text_at(self, place: Place) -> str:
        return self.blocks[place.block].text[slice(*self.extents(place.block)[place.sentence])]

    def place_at(self, block: int, offset: int) -> Place:
        """The sentence that holds a character of a block."""
        return Place(block, max(0, bisect.bisect_right(self.extents(block), offset, key=lambda extent: extent[0]) - 1))

    def anchor_of(self, place: Place) -> Anchor:
        """The anchor that finds this sentence, and in another edition this one or none."""
        text, (before, after) = self.text_at(place), self._around(place)
        others = {one: self._around(one) for one in self._same(gist(text))}
        alike = [one for one, around in others.items() if around == (before, after)]
        confusable = sum(around[0] == before or around[1] == after for around in others.values()) > 1
        return Anchor(text, before, after, (alike.index(place) + 1, len(alike)) if confusable else ())

    def find(self, anchor: Anchor, *, exactly: bool = False) -> Place | None:
        """None if the sentence is gone, or if there is any doubt which it is."""
        if not anchor.text:
            return self._with_id(anchor.id.partition(".")[0])
        words = gist(anchor.text)
        same = list(self._same(words))
        sides = [(side, gist(text)) for side, text in enumerate(anchor[1:3]) if text is not None]
        fits = {one: sum(_borders(self._around(one)[side], text, side) for side, text in sides) for one in same}
        both = [one for one in same if fits[one] == len(sides)]
        if anchor.twin:
            return both[anchor.twin[0] - 1] if len(both) == anchor.twin[1] else None
        found = both or [one for one in same if fits[one]] or (same if words.count(" ") + 1 >= _DISTINCTIVE else [])
        if not found and len(sides) == 2 and not exactly:
            found = list(self._reworded(words, sides[0][1], sides[1][1]))
        return found[0] if len(found) == 1 else None

    def places_with(self, words: str) -> Iterator[Place]:
        """The sentences in which these words begin, whatever their capitals and punctuation."""
        return (self._sentence_at(start + 1) for start in self._occurrences(f" {gist(words)}") if gist(words))

    def find_chapter(self, title: str, opening: str) -> int | None:
        """By its first words if they are given, since a new edition may number its chapters differently."""
        chapters = list(enumerate(self.book.chapters))
        named = [number for number, one in chapters if gist(one.title) == gist(title)]
        if opening:
            same = [number for number, one in chapters if f"{opening_of(one)} ".startswith(f"{gist(opening)} ")]
            near = [number for number in named if _alike(opening_of(self.book.chapters[number]), gist(opening))]
            named = [number for number in same if number in named] or same or near
        return named[0] if len(named) == 1 else None

    def _extents(self, block: int) -> list[tuple[int, int]]:
        return self._front_end.extents(self.blocks[block].spans)

    @functools.cached_property
    def _words(self) -> tuple[str, list[int]]:
        """All the book's words, each between spaces, and where each block's begin."""
        gists = [f"{words} " if (words := gist(block.text)) else "" for block in self.blocks]
        return " " + "".join(gists), list(itertools.accumulate(map(len, gists), initial=1))

    @functools.cached_property
    def _by_id(self) -> dict[str, Place]:
        blocks = itertools.chain.from_iterable(named_sentences(self.book, self.language))
        return {one.id: Place(block, at) for block, named in enumerate(blocks) for at, one in enumerate(named)}

    @functools.cached_property
    def _likely(self) -> dict[str, tuple[str, ...]]:
        return likely_clues(block.text for block in self.blocks)

    def _with_id(self, name: str) -> Place | None:
        """Naming every sentence takes seconds, so a likely one is tried first."""
        if clue := self._likely.get(name):
            same = list(self._same(clue[0]))
            if len(clue) > 1:  # a paragraph names only a sentence that stands several times
                same = [one for one in same if len(same) > 1 and gist(self.blocks[one.block].text) == clue[1]]
            if len(same) == 1:
                return same[0]
        return self._by_id.get(name)

    def _occurrences(self, words: str) -> Iterator[int]:
        start = -1
        while (start := self._words[0].find(words, start + 1)) >= 0:
            yield start

    def _stretch(self, place: Place) -> tuple[int, int]:
        """Where the sentence lies among the book's words."""
        earlier = gist(self.blocks[place.block].text[: self.extents(place.block)[place.sentence][0]])
        start = self._words[1][place.block] + len(earlier) + bool(earlier)
        return start, start + len(gist(self.text_at(place)))

    def _sentence_at(self, position: int) -> Place:
        block = bisect.bisect_right(self._words[1], position) - 1
        places = [Place(block, at) for at in range(len(self.extents(block)))]
        return places[max(0, bisect.bisect_right(places, position, key=lambda one: self._stretch(one)[0]) - 1)]

    def _same(self, words: str) -> Iterator[Place]:
        starts = self._words[1]
        found = self._occurrences(f" {words} ") if words else [start - 1 for start in starts[:-1]]
        for block in dict.fromkeys(bisect.bisect_right(starts, start + 1) - 1 for start in found):
            places = (Place(block, at) for at in range(len(self.extents(block)) if block < len(self.blocks) else 0))
            yield from (place for place in places if gist(self.text_at(place)) == words)

    def _around(self, place: Place) -> tuple[str, str]:
        (start, end), words = self._stretch(place), self._words[0]
        before, after = words[max(0, start - 400) : start].split(), words[end : end + 400].split()
        return " ".join(before[-_CONTEXT:]), " ".join(after[:_CONTEXT])

    def _reworded(self, words: str, before: str, after: str) -> Iterator[Place]:
        for start in self._occurrences(f" {before} ") if before else [-1]:
            if (position := start + len(before) + 2) < len(self._words[0]):
                place = self._sentence_at(position)
                if self._around(place) == (before, after) and _alike(gist(self.text_at(place)), words):
                    yield place


def opening_of(chapter: Chapter) -> str:
    """The first words after its headings."""
    texts = itertools.islice((block.text for block in chapter.blocks if block.kind != "heading"), _CONTEXT)
    return " ".join(gist(" ".join(texts)[:400]).split()[:_CONTEXT])


def _borders(found: str, wanted: str, side: int) -> bool:
    """Someone who writes an anchor by hand may give fewer words, or more."""
    shorter, longer = sorted((found, wanted), key=len)
    return found == wanted or bool(shorter and (longer.startswith(shorter) if side else longer.endswith(shorter)))


def _alike(one: str, other: str) -> bool:
    return difflib.SequenceMatcher(None, one, other, autojunk=False).ratio() >= _ALIKE
