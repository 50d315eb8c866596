"""From a draft to a Book: what is skipped, where the notes go, and the chapters with their titles."""

import bisect
import itertools
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from booktts.core.document import Block, BlockKind, Book, Chapter, LeftOut
from booktts.core.left_out import NOTE, in_order
from booktts.readers import details, title_from_name, typography
from booktts.readers.draft import Draft, Paragraph
from booktts.readers.options import ReadOptions
from booktts.readers.structure import (
    division_labels,
    gutenberg,
    headings,
    matter,
    notes,
    outline,
    title_lines,
    typed_headings,
    typed_notes,
)
from booktts.readers.structure.outline import Division

_TITLE_PAGE_WORDS = 60


@dataclass(slots=True)
class _Section:
    """The paragraphs of a division that lie before its first child."""

    title: str
    parents: tuple[str, ...]
    numbers: range
    holds_others: bool = False


def book(draft: Draft, options: ReadOptions) -> Book:
    """The draft cut into chapters, with an account of all that is not read."""
    paragraphs = draft.paragraphs
    if not draft.exact:
        gutenberg.mark(draft)
        title_lines.mark(draft)
        linked = typed_headings.linked_from_contents(draft) if len(draft.contents) < 2 else []
        matter.mark_contents(paragraphs)
        if len(draft.contents) < 2:
            typed_headings.find(paragraphs, linked)
    if options.keep_all:
        for paragraph in paragraphs:
            paragraph.level *= paragraph.skip != matter.CONTENTS or bool(matter.meaning_of(paragraph.text))
            paragraph.skip = None
    typed_notes.find(paragraphs)
    placed = notes.take(draft)
    tree = outline.divisions(draft)
    if not options.keep_all and not draft.exact:
        _mark_matter(draft, tree)
    imprints = (one for one in paragraphs if one.skip in (matter.IMPRINT, gutenberg.HEADER))
    draft.year = matter.first_published(imprints) or draft.year  # the metadata's is that of the file
    draft.title = details.real(draft.title) or _own_title(paragraphs, tree)
    if not draft.exact:
        headings.take_byline(draft)
    title = title_of(draft)
    sizes = list(itertools.accumulate((len(one.text) * _is_read(one) for one in paragraphs), initial=0))
    outline.prune(tree, sizes, options.depth, title)
    opening = _Section(title, (), range(tree[0].start if tree else len(paragraphs)))
    sections = _merged([opening, *_sections(tree, (), title)], paragraphs, title)
    chapters, left_out = list[Chapter](), list[LeftOut]()
    edges = [0, *(section.numbers.start for section in sections[1:]), len(paragraphs)]
    for name, start, end in zip(_titles(sections, paragraphs), edges, edges[1:], strict=False):
        blocks, unread = _blocks(paragraphs, range(start, end), placed, options, len(chapters))
        chapters.append(Chapter(name, blocks))
        left_out += unread
    left_out += [] if sections else _blocks(paragraphs, range(len(paragraphs)), placed, options, 0)[1]
    draft.skipped += skipped(paragraphs)
    if options.notes == "skip" and (count := sum(map(len, placed.values()))):
        draft.skipped.append(f"{count} note{'s' * (count > 1)} (--notes inline or --notes end reads them)")
    return described(Book(title, tuple(chapters), left_out=in_order(left_out)), draft)


def title_of(draft: Draft) -> str:
    """The book's own title, or else its file's name."""
    return details.real(draft.title) or title_from_name.title(draft.name)


def described(book: Book, draft: Draft) -> Book:
    """The book with what the draft knows about it."""
    language = (draft.language or "").strip().replace("_", "-")
    known = re.fullmatch(r"(?!und|mul|zxx)[a-z]{2,3}(-[a-z0-9]{1,8})*", language, re.IGNORECASE)
    year = re.search(r"(?<!\d)[12]\d{3}", draft.year or "")
    return replace(
        book,
        title=title_of(draft) if details.real(draft.title) else book.title,
        author=details.real(draft.author) or book.author,
        publisher=details.real(draft.publisher) or book.publisher,
        isbn=details.isbn(draft.isbn) or book.isbn,
        series=details.real(draft.series) or book.series,
        series_part=details.series_part(draft.series_part) if details.real(draft.series) else book.series_part,
        doubtful_words=(*draft.doubtful_words, *book.doubtful_words),
        language=language if known else book.language,
        cover=draft.cover or book.cover,
        year=year[0] if year else book.year,
        description=typography.one_line(draft.description or "")[:4000] or book.description,
        lexicons=(*draft.lexicons, *book.lexicons),
        skipped=(*map(typography.title, draft.skipped), *book.skipped),
    )


def _is_read(paragraph: Paragraph) -> bool:
    return bool(paragraph.spans) and not paragraph.skip and not paragraph.note


def _walk(tree: Sequence[Division]) -> Iterator[Division]:
    for division in tree:
        yield division
        yield from _walk(division.children)


def _mark_matter(draft: Draft, tree: Sequence[Division]) -> None:
    paragraphs, places = draft.paragraphs, draft.places()
    files = [places[anchor] for anchor in draft.files if anchor in places]
    starts = sorted({*files, *(division.start for division in _walk(tree)), len(paragraphs)})

    def section_at(start: int) -> range:
        return range(start, starts[min(bisect.bisect_right(starts, start), len(starts) - 1)])

    claims = [(meaning, section_at(places[anchor])) for anchor, meaning in draft.landmarks.items() if anchor in places]
    declared = len(claims)
    for division in _walk(tree):
        if meaning := matter.meaning_of(division.title):
            whole = meaning == matter.INDEX or not division.children
            claims += [(meaning, section_at(division.start))] if meaning != matter.INDEX else []
            claims += [(meaning, range(division.start, division.end))] if whole else []
    for order, (meaning, numbers) in enumerate(claims):
        section = paragraphs[numbers.start : numbers.stop]
        if matter.looks_like(meaning, section, declared=order < declared):
            for paragraph in section:
                paragraph.skip = paragraph.skip or meaning


def _own_title(paragraphs: Sequence[Paragraph], tree: Sequence[Division]) -> str | None:
    """The first heading, if it stands above all the others."""
    first = next((number for number, one in enumerate(paragraphs) if _is_read(one)), None)
    real = [one for one in tree if any(map(_is_read, paragraphs[one.start : one.end]))]
    if len(real) == 1 and real[0].start == first and not real[0].rank:
        return real[0].title
    return None


def _sections(tree: Sequence[Division], parents: tuple[str, ...], title: str) -> Iterator[_Section]:
    for division in tree:
        short = re.sub(rf"^{re.escape(title)} [-–—|] (?=\w)", "", division.title)
        yield _Section(short, parents, range(division.start, division.own_end), bool(division.children))
        own, whole = division_labels.key(division.title), division_labels.key(title)
        is_book = f"{whole} ".startswith(f"{own} ") or (bool(division.children) and own.startswith(f"{whole} "))
        named = own and not is_book and not matter.meaning_of(division.title)
        above = named and (len(tree) > 1 or bool(division.rank))
        yield from _sections(division.children, (*parents, division.title) if above else parents, title)


def _merged(sections: Sequence[_Section], paragraphs: Sequence[Paragraph], title: str) -> list[_Section]:
    """Without empty sections. A title page, or a part that is only a heading, opens the chapter after it."""
    result: list[_Section] = []
    waiting: _Section | None = None
    for section in sections:
        read = [one for one in paragraphs[section.numbers.start : section.numbers.stop] if _is_read(one)]
        if not read:
            if result and not waiting:  # it may own notes
                result[-1].numbers = range(result[-1].numbers.start, section.numbers.stop)
            continue
        label = division_labels.label(section.title)
        numbered = label is not None and label.rank >= division_labels.CHAPTER and not section.holds_others
        opens = all(one.kind == "heading" for one in read) or (not result and _is_title_page(read, section, title))
        if waiting:
            section.numbers = range(waiting.numbers.start, section.numbers.stop)
            if not result and not label and division_labels.key(waiting.title) == division_labels.key(title) and opens:
                section.title = title
        waiting = section if opens and not numbered else None
        if not waiting:
            result.append(section)
    if waiting and result:
        result[-1].numbers = range(result[-1].numbers.start, waiting.numbers.stop)
    return result or ([waiting] if waiting else [])


def _is_title_page(read: Sequence[Paragraph], section: _Section, title: str) -> bool:
    if sum(len(one.text.split()) for one in read[:100]) > _TITLE_PAGE_WORDS:
        return False
    if all(one.title_page for one in read):
        return True
    own = division_labels.key(section.title)
    is_front = f"{division_labels.key(title)} ".startswith(f"{own} ") or own in (
        "title page",
        "titlepage",
        "pagina de titlu",
    )
    return is_front and all(map(matter.is_credit, read))


def _titles(sections: Sequence[_Section], paragraphs: Sequence[Paragraph]) -> Iterator[str]:
    """A title that says little alone, such as "IV", gets those of its parents before it."""
    counts = Counter(section.title for section in sections)
    vague = {
        section.parents
        for section in sections
        if counts[section.title] > 1
        or ((label := division_labels.label(section.title)) and label.bare and label.rank > division_labels.CHAPTER)
    }
    named: set[str] = set()
    for section in sections:
        own = section.title or _first_words(paragraphs[section.numbers.start : section.numbers.stop])
        parents = [one for one in section.parents if section.parents in vague or one not in named]
        named.update(section.parents, [own])
        yield typography.title(f"{', '.join(parents)} – {own}" if parents else own)


def _first_words(paragraphs: Sequence[Paragraph]) -> str:
    words = next((one.text for one in paragraphs if _is_read(one) and one.text), "Untitled").split()
    return " ".join(words[:7]) + "…" * (len(words) > 7)


def _blocks(
    paragraphs: Sequence[Paragraph],
    numbers: range,
    placed: dict[int, list[list[Paragraph]]],
    options: ReadOptions,
    chapter: int,
) -> tuple[tuple[Block, ...], list[LeftOut]]:
    """A chapter's blocks, and what is left out among them."""
    blocks: list[Block] = []
    left_out: list[LeftOut] = []

    def add(paragraph: Paragraph, kind: BlockKind, reason: str | None) -> None:
        is_read = bool(paragraph.spans) and not reason
        for text, why, place in paragraph.omitted:
            offset = _offset(paragraph.text, place) if is_read and place >= 0 else None
            left_out.append(LeftOut(text, why, chapter, len(blocks), offset=offset))
        if is_read:
            blocks.append(Block(kind, paragraph.spans))
        elif reason and paragraph.text:
            left_out.append(LeftOut(paragraph.text, reason, chapter, len(blocks), kind))

    at_end: list[Paragraph] = []
    for number in numbers:
        paragraph = paragraphs[number]
        if not paragraph.note:
            add(paragraph, paragraph.kind, paragraph.skip)
        if paragraph.kind == "break" and not paragraph.skip and blocks and blocks[-1].kind in ("text", "note"):
            blocks.append(Block("break"))
        for one in (one for note in placed.get(number, ()) for one in note):
            if options.notes == "end":
                at_end.append(one)
            else:
                add(one, "note", NOTE if options.notes == "skip" else None)
    if blocks and blocks[-1].kind == "break":
        blocks.pop()
    blocks += [Block("break")] * bool(at_end)
    for one in at_end:
        add(one, "note", None)
    return tuple(blocks), [replace(one, block=len(blocks)) if one.block > len(blocks) else one for one in left_out]


def _offset(text: str, place: int) -> int:
    """Where in `text` so many characters have gone by, white space not counted."""
    passed = re.match(rf"(?:\s*\S){{0,{place}}}+", text)
    return passed.end() if passed else 0


def skipped(paragraphs: Sequence[Paragraph]) -> Iterator[str]:
    """A line for the user about each run of paragraphs that is not read."""
    present = (one for one in paragraphs if (one.text and not one.note) or one.skip)
    lines = []
    for meaning, run in itertools.groupby(present, lambda one: one.skip):
        if meaning:
            words = " ".join(one.text for one in run).split()
            start = " ".join(words[:8]) + "…" * (len(words) > 8)
            lines.append(f'{meaning} ({len(words):,} word{"s" * (len(words) > 1)}): "{start}"' if words else meaning)
    yield from dict.fromkeys(lines)
