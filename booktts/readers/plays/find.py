"""Finding that a book is a play, and who says what in it."""

import itertools
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from booktts.core.document import STAGE, Block, Book, Chapter, Span
from booktts.readers.draft import Draft
from booktts.readers.plays import conventions
from booktts.readers.plays.cast_list import with_roles
from booktts.readers.plays.line_ends import doubtful_names, opens_line, separated
from booktts.readers.plays.scenes import Scenes
from booktts.readers.plays.speaker_labels import Convention, presentable
from booktts.readers.plays.speeches import blocks_of

_SAMPLE = 400  # paragraphs that are enough to tell that a long book is prose
_LEAST_SHARE = 0.35  # of paragraphs, and half that of the text, that must be speeches
_FRONT_WORDS = 400  # more before the first act is a preface, and a chapter of its own


def dramatised(book: Book, draft: Draft) -> Book:
    """`book` with its speakers and directions found. Prose comes back as it is."""
    if book.play:
        return book
    blocks = [block for chapter in book.chapters for block in chapter.blocks]
    # A role with no origin is from the edition's own marking, as in a drama table, and not from a user's tag.
    named = sum(any(span.role not in (None, STAGE) and not span.origin for span in block.spans) for block in blocks)
    if named:
        return _from_marking(book, play=named >= _LEAST_SHARE * len(blocks))
    if found := printed_play(book, draft):
        return found
    return _from_marking(book, play=False) if any(s.role == STAGE for b in blocks for s in b.spans) else book


def printed_play(book: Book, draft: Draft) -> Book | None:
    """The play in `book`, if its paragraphs begin with speakers' names."""
    texts = [block.text.strip() for chapter in book.chapters for block in chapter.blocks if block.spans]
    middle = texts[max(0, (len(texts) - _SAMPLE) // 2) :][:_SAMPLE]
    inner = [line for text in middle for line in _later_lines(text)]
    by_line = Convention([*middle, *inner])
    dense = sum(map(by_line.has_regular, inner)) > 0.5 * sum(map(by_line.has_regular, middle))
    if sum(map(by_line.has_regular, [*middle, *inner] if dense else middle)) < max(3, 0.15 * len(middle)):
        return None
    convention = Convention([*texts, *(line for text in texts for line in _later_lines(text) if dense)])
    speaks = _prologue_speaks(texts, convention)
    placed = [
        (number, part)
        for number, chapter in enumerate(book.chapters)
        for block in (_with_prologue_joined(chapter.blocks) if speaks else chapter.blocks)
        for part in separated(block, convention, dense=dense, prologue_speaks=speaks)
        if part.spans or part.kind == "break"
    ]
    scenes = Scenes([block for _, block in placed], convention)
    if not scenes.is_play(_LEAST_SHARE):
        return None
    read = []
    for (number, paragraph), blocks in zip(placed, scenes.read(), strict=True):
        read += [(number, block) for block in blocks]
        if speaker := next((span.role for block in blocks for span in block.spans if span.role), None):
            for name in doubtful_names(paragraph.text, convention):
                draft.reporter.warn(
                    f'{draft.name}: "{name}" is read as words of {presentable(speaker)}. '
                    f"If it names a speaker, write it {name.upper()}."
                )
    chapters = [
        Chapter(book.chapters[number].title, tuple(block for _, block in group))
        for number, group in itertools.groupby(read, lambda pair: pair[0])
    ]
    if len(chapters) == 1:
        chapters = by_act(chapters[0].blocks, book.title)
    return with_roles(replace(book, chapters=with_front_matter(chapters)), scenes.cast_list)


def _prologue_speaks(texts: Sequence[str], convention: Convention) -> bool:
    """Whether Prologue is a person: he enters, or his name stands within an act with a speech under it."""
    begun = False
    for text, following in itertools.pairwise([*texts, ""]):
        if re.search(r"\b(?:Enter|Exit|Intră) (?:\w+ (?:as|for) )?(?:the )?(?i:prologue|epilogue|prolog)", text[:200]):
            return True
        if named := conventions.PROLOGUE.match(text):
            said = text[named.end() :].strip() or following
            is_speech = said[:1].isalpha() and not convention.label(said) and not conventions.ENTRANCE.match(said)
            if begun and is_speech and named[1].lower().startswith("pro"):
                return True
        else:
            begun |= bool(conventions.ACT.match(text.partition("\n")[0]) or conventions.SCENE.match(text))
    return False


def _with_prologue_joined(blocks: Sequence[Block]) -> Iterator[Block]:
    """Alone in its paragraph, the name would be taken for a heading."""
    name: tuple[Span, ...] = ()
    for block, following in itertools.pairwise([*blocks, Block("break")]):
        is_speech = following.text[:1].isalpha() and not conventions.ENTRANCE.match(following.text)
        if not name and is_speech and conventions.PROLOGUE.fullmatch(block.text) and not following.text[:4].isupper():
            name = (*block.spans, Span("\n"))
        else:
            yield replace(block, spans=(*name, *block.spans)) if name else block
            name = ()


def by_act(blocks: Sequence[Block], title: str) -> list[Chapter]:
    """A chapter for each act, or for each scene in a play of one act."""
    acts, scenes = (
        [at for at, block in enumerate(blocks) if block.kind == "heading" and kind.match(block.text)]
        for kind in (conventions.ACT, conventions.SCENE)
    )
    if acts:  # an act's first scene stays with its heading
        scenes = [at for at in scenes if at > acts[0]][1:]
    # Where the scenes' numbers start over, an act begins that has lost its heading.
    restarts = [at for at in scenes if re.match(r"\w+\s+(?:I|1)\b", blocks[at].text)] if acts else []
    starts = acts if len(acts) > 1 else [*acts, *(restarts or scenes)]
    after = (
        at for at, block in enumerate(blocks) if block.kind == "heading" and conventions.AFTERWORD.match(block.text)
    )
    starts = [*starts, *(at for at in after if starts and at > starts[-1])]
    titles = {at: blocks[at].text.rstrip(".") for at in starts}
    if len(acts) == 1:
        titles |= {at: f"{titles[at]} ({number})" for number, at in enumerate(restarts, 2)}
    return [
        Chapter(titles.get(start, title), tuple(blocks[start:end]))
        for start, end in itertools.pairwise(sorted({0, *starts, len(blocks)}))
    ]


def with_front_matter(chapters: Sequence[Chapter]) -> tuple[Chapter, ...]:
    """The title page and the cast list open the first act, so that chapter 1 is act 1."""

    def is_acted(chapter: Chapter) -> bool:
        speaks = any(span.role for block in chapter.blocks for span in block.spans)
        return bool(speaks or conventions.ACT.match(chapter.title) or conventions.SCENE.match(chapter.title))

    act = next((at for at, chapter in enumerate(chapters) if is_acted(chapter)), 0)
    sizes = (sum(len(block.text.split()) for block in chapter.blocks) for chapter in reversed(chapters[:act]))
    start = act - sum(total <= _FRONT_WORDS for total in itertools.accumulate(sizes))
    if start == act:
        return tuple(chapters)
    blocks = tuple(block for chapter in chapters[start : act + 1] for block in chapter.blocks)
    return (*chapters[:start], Chapter(chapters[act].title, blocks), *chapters[act + 1 :])


def _later_lines(text: str) -> Iterator[str]:
    lines = [line.strip() for line in text.split("\n")]
    return (line for before, line in itertools.pairwise(lines) if opens_line(line, before))


def _from_marking(book: Book, *, play: bool) -> Book:
    """A dramatic passage within prose keeps its speakers' names, since one voice may read it all."""
    chapters, cast_list = [], []
    for chapter in book.chapters:
        speaks = any(span.role for block in chapter.blocks for span in block.spans)
        if conventions.CAST.match(chapter.title):
            cast_list += [line for block in chapter.blocks if block.kind == "text" for line in block.text.split("\n")]
        blocks, last = [], None
        for block in chapter.blocks:
            role = next((span.role for span in block.spans if span.role not in (None, STAGE) and not span.origin), None)
            if not play and role and role != last:
                blocks.append(Block("direction", (Span(role),)))
            last = role
            if block.kind == "text" and (role or any(span.role == STAGE for span in block.spans)):
                blocks += blocks_of(block.spans)
            else:
                kind = "direction" if play and speaks and block.kind == "text" else block.kind
                spans = tuple(replace(span, role=None) if span.role == STAGE else span for span in block.spans)
                blocks.append(replace(block, kind=kind, spans=spans))
        chapters.append(replace(chapter, blocks=tuple(blocks)))
    book = replace(book, chapters=with_front_matter(chapters) if play else tuple(chapters))
    return with_roles(book, cast_list) if play else book
