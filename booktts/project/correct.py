"""Applying corrections to a book. One that cannot find its place is reported, and changes nothing."""

import itertools
import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from booktts.core.document import NARRATOR, Block, Book, Chapter, LeftOut, Prosody, Span, between, trimmed
from booktts.core.errors import BookTTSError
from booktts.core.reporter import Reporter
from booktts.language import codes
from booktts.language.frontend import FrontEnd
from booktts.language.lexicon import Entry, Lexicon
from booktts.language.options import Reading
from booktts.language.phonetics import ipa
from booktts.project.anchors import BookIndex, Place
from booktts.project.corrections import ChapterFix, Corrections, Restoration, SentenceFix
from booktts.project.sentence_ids import gist


class Located(NamedTuple):
    """The corrections that found their place in a book."""

    sentences: Mapping[Place, SentenceFix]
    chapters: Mapping[int, ChapterFix]


def restorations(book: Book) -> list[Restoration]:
    """For each passage that was left out, the correction that would put it back."""
    counts: defaultdict[str, Iterator[int]] = defaultdict(lambda: itertools.count(1))
    return [Restoration(one.text, "", next(counts[gist(one.text)])) for one in book.left_out]


def restored_numbers(book: Book, wanted: Sequence[Restoration], reporter: Reporter) -> dict[int, Restoration]:
    """The corrections, by the number in `book.left_out` of what each puts back."""
    known = {(gist(one.text), one.number): at for at, one in enumerate(restorations(book))} if wanted else {}
    for one in wanted:
        if (gist(one.text), one.number) not in known:
            reporter.warn(_lost(one.origin, f'the passage "{_short(one.text)}" among what is left out'))
    return {known[key]: one for one in wanted if (key := (gist(one.text), one.number)) in known}


def with_restored(book: Book, numbers: Collection[int]) -> Book:
    """The book with these passages back in their places. Each block notes its number, which later steps keep."""
    chapters = [list(chapter.blocks) for chapter in book.chapters]
    passages = sorted(numbers, key=lambda at: (*_order(book.left_out[at]), at), reverse=True)
    for passage in (book.left_out[at] for at in passages):
        blocks = chapters[passage.chapter]
        if passage.offset is None:
            blocks.insert(passage.block, Block(passage.kind, (Span(passage.text),)))
        else:
            block = blocks[passage.block]
            head, tail = (
                between(block.spans, 0, passage.offset),
                between(block.spans, passage.offset, len(block.text) + 1),
            )
            blocks[passage.block] = replace(block, spans=trimmed([*head, Span(f" {passage.text} "), *tail]))
    count = itertools.count()
    numbered = (tuple(replace(block, number=next(count)) for block in blocks) for blocks in chapters)
    back = [(at, book.left_out[at]) for at in numbers]
    kept = tuple(_moved(at, one, back) for at, one in enumerate(book.left_out) if at not in numbers)
    return replace(book, chapters=tuple(map(Chapter, (one.title for one in book.chapters), numbered)), left_out=kept)


def _moved(number: int, passage: LeftOut, restored: Sequence[tuple[int, LeftOut]]) -> LeftOut:
    earlier = [one for at, one in restored if at < number and one.chapter == passage.chapter]
    block = passage.block + sum(one.offset is None for one in earlier)
    if passage.offset is None:
        return replace(passage, block=block)
    inside = (len(one.text) + 2 for one in earlier if one.block == passage.block and one.offset is not None)
    return replace(passage, block=block, offset=passage.offset + sum(inside))


def _order(passage: LeftOut) -> tuple[int, int, int]:
    return passage.chapter, passage.block, -1 if passage.offset is None else passage.offset


def located(index: BookIndex, corrections: Corrections, reporter: Reporter) -> Located:
    """Where each correction belongs. Of two for one place the later counts, and the other is reported."""
    sentences: dict[Place, SentenceFix] = {}
    chapters: dict[int, ChapterFix] = {}
    for fix in corrections.sentences:
        # New words for a sentence would undo what its new edition changed.
        if (place := index.find(fix.anchor, exactly=bool(fix.say))) is None:
            reporter.warn(_lost(fix.origin, f'the sentence "{_short(fix.anchor.text or fix.anchor.id)}"'))
            continue
        if place in sentences:
            reporter.warn(f"{sentences[place].origin}: a later correction replaces this one. Merge the two.")
        sentences[place] = fix
        text = fix.say or index.text_at(place)
        for word in (
            word for word in (*fix.emphasis, *(one.written for one in fix.pronounce)) if not _find(word, text)
        ):
            reporter.warn(_lost(fix.origin, f'"{word}" in its sentence'))
    for change in corrections.chapters:
        if (number := index.find_chapter(change.title, change.opening)) is None:
            reporter.warn(_lost(change.origin, f'the chapter "{_short(change.title or change.opening)}"'))
        else:
            if number in chapters:
                reporter.warn(f"{chapters[number].origin}: a later correction replaces this one. Merge the two.")
            chapters[number] = change
    return Located(sentences, chapters)


def with_speakers(index: BookIndex, fixes: Mapping[Place, SentenceFix]) -> Book:
    """Before casting, so that the turns around a corrected one follow it. A "she said" stays the narrator's."""
    spoken = {place: fix for place, fix in fixes.items() if fix.speaker}
    if not spoken:
        return index.book
    from booktts.casting.novels.quotations import Finder
    from booktts.casting.novels.speech_tags import grammar_for

    finder = Finder([block.text for block in index.blocks], grammar_for(codes.primary(index.language)))
    blocks = list(index.blocks)
    for place, fix in spoken.items():
        block, (start, end) = blocks[place.block], index.extents(place.block)[place.sentence]
        quoted = [(max(start, one.start), min(end, one.end)) for one in finder.find(block.text) if not index.book.play]
        role = NARRATOR if fix.speaker.casefold() == NARRATOR else fix.speaker
        for first, last in [(first, last) for first, last in quoted if first < last] or [(start, end)]:
            block = replace(block, spans=_changed(block.spans, first, last, role=role, voice=None, traits=()))
        blocks[place.block] = block
    return _each_block(index.book, lambda block: blocks[block.number])


def with_sentences(book: Book, index: BookIndex, fixes: Mapping[Place, SentenceFix]) -> Book:
    """`book` is the index's, once cast."""
    by_block: defaultdict[int, dict[int, SentenceFix]] = defaultdict(dict)
    for place, fix in fixes.items():
        by_block[place.block][place.sentence] = fix
    return _each_block(
        book, lambda one: corrected(one, index, by_block[one.number])[0] if one.number in by_block else one
    )


def corrected(block: Block, index: BookIndex, fixes: Mapping[int, SentenceFix]) -> tuple[Block, list[tuple[int, int]]]:
    """The block with its sentences corrected, and where each of them now is."""
    spans: list[Span] = []
    extents, position, length = [], 0, 0
    for number, (start, end) in enumerate(index.extents(block.number)):
        gap, own, fix = between(block.spans, position, start), between(block.spans, start, end), fixes.get(number)
        own = _sentence(own, fix, index.language) if fix else own
        length += sum(len(span.text) for span in gap)
        extents.append((length, length := length + sum(len(span.text) for span in own)))
        spans, position = [*spans, *gap, *own], end
    spans += between(block.spans, position, len(block.text) + 1)
    return without_narrator(replace(block, spans=tuple(spans))), extents


def without_narrator(block: Block) -> Block:
    """Words that were given to the narrator by name, so that casting left them alone, have no role after it."""
    return replace(block, spans=tuple(replace(one, role=None) if one.role == NARRATOR else one for one in block.spans))


def _sentence(spans: Sequence[Span], fix: SentenceFix, language: str) -> list[Span]:
    if fix.skip:
        return [span for span in spans if span.is_event and not span.chorus]
    if fix.say:
        spans = _reworded(spans, fix.say)
    text = "".join(span.text for span in spans)
    for start, end in (extent for word in fix.emphasis for extent in _find(word, text)):
        spans = _changed(spans, start, end, emphasis=1.0)
    for entry in fix.pronounce:
        for start, end in _find(entry.written, text):
            spans = _changed(spans, start, end, whole=True, **_reading(text[start:end], entry, language))
    styles = (fix.style,) if fix.style else None
    pace = Prosody(rate=fix.rate)
    said = [
        replace(
            one,
            styles=styles or one.styles,
            cue=None if styles else one.cue,
            prosody=one.prosody.then(pace),
            origin=fix.origin if styles else one.origin,
        )
        for one in spans
    ]
    return said if fix.pause is None else [*said, Span("", pause=fix.pause)]


def _reworded(spans: Sequence[Span], new: str) -> list[Span]:
    """The words at both ends that stay keep their speaker and their markup."""
    old = "".join(span.text for span in spans)
    head = _shared_words(old, new)
    tail = _shared_words(old[head:][::-1], new[head:][::-1])
    manner = next(span for span in between(spans, min(head, len(old) - 1), len(old)) if span.text)
    middle = replace(manner, text=new[head : len(new) - tail], alias=None, phonemes=None, say_as=None)
    return [*between(spans, 0, head), *[middle] * bool(middle.text), *between(spans, len(old) - tail, len(old) + 1)]


def _shared_words(one: str, other: str) -> int:
    """The characters that two texts begin with alike, except for a word that they part in."""
    same = sum(1 for _ in itertools.takewhile(lambda pair: pair[0] == pair[1], zip(one, other, strict=False)))
    return len(re.sub(r"\w*$", "", one[:same]))


def _reading(written: str, entry: Entry, language: str) -> dict[str, str | None]:
    """The markup that says one word as a lexicon with this entry would."""
    front_end = FrontEnd(language, Reading(Lexicon((entry._replace(written=written),))))
    words = [word for utterance in front_end.utterances([Span(written)]) for word in utterance.words()]
    if len(words) == 1 and words[0].chosen:
        return {"phonemes": ipa.written(words[0].syllables), "alias": None}
    return {"phonemes": None, "alias": entry.said}


def with_chapters(book: Book, found: Located) -> Book:
    """Chapters skipped, renamed, merged and split. `book` still has the chapters that it was read with."""
    splits = {place.block: fix.chapter for place, fix in found.sentences.items() if fix.chapter}
    chapters: list[tuple[str, list[Block]]] = []
    for number, chapter in enumerate(book.chapters):
        change = found.chapters.get(number) or ChapterFix("", "", "")
        if change.skip:
            continue
        if not (change.merge and chapters):
            chapters.append((change.rename or chapter.title, []))
        for block in chapter.blocks:
            if block.number in splits:
                chapters.append((splits[block.number], []))
            if block.kind == "break" or (spans := trimmed(block.spans)):
                chapters[-1][1].append(
                    block if block.kind == "break" or spans == block.spans else replace(block, spans=spans)
                )
    if not any(blocks for _, blocks in chapters):
        raise BookTTSError(f'The corrections to "{book.title}" skip all of it. Put a chapter back.')
    return replace(book, chapters=tuple(Chapter(title, tuple(blocks)) for title, blocks in chapters if blocks))


def _changed(spans: Sequence[Span], start: int, end: int, *, whole: bool = False, **change: object) -> tuple[Span, ...]:
    """With a change to the text from `start` to `end`, which becomes one span if it must be read as a `whole`."""
    inside = between(spans, start, end)
    if whole:
        inside = [replace(next(one for one in inside if one.text), text="".join(one.text for one in inside))]
    changed = (span if span.is_event else replace(span, **change) for span in inside)  # type: ignore[arg-type]
    return (*between(spans, 0, start), *changed, *between(spans, end, sum(len(span.text) for span in spans) + 1))


def _each_block(book: Book, change: Callable[[Block], Block]) -> Book:
    return replace(book, chapters=tuple(replace(one, blocks=tuple(map(change, one.blocks))) for one in book.chapters))


def _find(words: str, text: str) -> list[tuple[int, int]]:
    return [found.span() for found in re.finditer(rf"(?<!\w){re.escape(words)}(?!\w)", text, re.IGNORECASE)]


def _short(text: str) -> str:
    return " ".join(text[:60].split()) + "…" * (len(text) > 60)


def _lost(origin: str, what: str) -> str:
    return f"{origin}: cannot find {what} for certain, so this correction is not applied. Mend it, or delete it."
