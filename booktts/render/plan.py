"""Cutting a chapter into tasks. The cuts follow from its text alone, so the bytes do not depend on `--jobs`."""

import itertools
import zlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from booktts.core.document import Block, Chapter, Sound, between
from booktts.language.frontend import SENTENCE_PAUSE, sentence_starts
from booktts.output.options import Format
from booktts.output.profiles import Profile
from booktts.project.direct import Directed
from booktts.render.task import Task

TASK_CHARACTERS = 3000  # about three minutes of speech; only a long paragraph makes a task longer
_LONGEST_BLOCK = 4000  # characters
_LEAST_PAUSE = 0.04  # seconds


@dataclass(frozen=True)
class PlannedChapter:
    """A chapter as the tasks that render it."""

    number: int  # from 1, in the whole book; the parts of a chapter share it; 0 for credits and the like
    title: str
    tasks: tuple[Task, ...]


@dataclass(frozen=True)
class Finish:
    """How a chapter is to sound, apart from its speech."""

    profile: Profile
    format: Format
    intro: Sound | None = None
    outro: Sound | None = None
    bed: Sound | None = None


def plan_chapter(number: int, chapter: Chapter, directed: Directed, finish: Finish) -> PlannedChapter:
    """Cut a chapter into tasks, with its silences and sounds at the ends."""
    # Joining pieces adds a little silence, which would make timed blocks late, and break the music.
    timed = any(block.length is not None for block in chapter.blocks)
    groups = [chapter.blocks] if timed else _groups(cut_blocks(chapter.blocks))
    profile = finish.profile
    # A chapter may set the pause that ends it, as the stories of a bulletin do; but room tone has a fixed length.
    own_pause = chapter.blocks and chapter.blocks[-1].pause is not None and not profile.noise_floor
    head, tail = profile.head, _LEAST_PAUSE if own_pause else profile.tail
    if timed and not profile.noise_floor:
        head = tail = 0.0
    whole = Task(
        tuple(itertools.chain.from_iterable(groups)),
        directed.voices,
        directed.reading,
        profile.mastering(finish.format),
        profile.encoding(finish.format),
        silence_before=head,
        silence_after=tail,
        intro=finish.intro,
        outro=finish.outro,
        bed=finish.bed,
        cuts=tuple(itertools.accumulate(map(len, groups[:-1]))),
    )
    return PlannedChapter(number, chapter.title, tuple(map(_narrowed, [whole] if finish.bed else whole.parts())))


def _narrowed(task: Task) -> Task:
    """With only the voices and lexicon entries that it uses, so that a change to others leaves its key alone."""
    names = sorted({span.voice for block in task.blocks for span in block.spans if span.voice})
    reading = task.reading.for_text("\n".join(block.text for block in task.blocks))
    return replace(task, voices={name: task.voices[name] for name in names}, reading=reading)


def cut_blocks(blocks: Sequence[Block], longest: int = _LONGEST_BLOCK) -> list[Block]:
    """The blocks, with those of more than `longest` characters cut at sentences."""
    parts: list[Block] = []
    for block, following in itertools.zip_longest(blocks, blocks[1:]):
        parts += [block] if block.together or (following and following.together) else _parts(block, longest)
    return parts


def _groups(blocks: Sequence[Block]) -> list[tuple[Block, ...]]:
    """Runs of blocks. One that is too long is halved, roughly, at the block whose first words have the least hash.

    Even cuts would move whenever a correction changed the chapter's length, and so give new tasks all through it.
    """
    texts = [block.text for block in blocks]
    starts = list(itertools.accumulate(map(len, texts), initial=0))
    ranks = [zlib.crc32(text[:40].encode(errors="replace")) for text in texts]

    def halved(first: int, last: int) -> list[tuple[Block, ...]]:
        length, middle = starts[last] - starts[first], (starts[first] + starts[last]) / 2
        distances = {at: abs(starts[at] - middle) for at in range(first + 1, last) if _can_cut(blocks, at)}
        if length <= TASK_CHARACTERS or not distances:
            return [tuple(blocks[first:last])]
        cut = min(distances, key=lambda at: (max(distances[at], length / 4), ranks[at], distances[at]))
        return halved(first, cut) + halved(cut, last)

    return halved(0, len(blocks))


def cut_near(blocks: Sequence[Block], place: int) -> int:
    """The first place from `place` on that has a real pause before it, in which a join is not heard."""
    while 0 < place < len(blocks) and not _can_cut(blocks, place):
        place += 1
    return place


def _can_cut(blocks: Sequence[Block], place: int) -> bool:
    pause = blocks[place - 1].pause
    return not blocks[place].together and (pause is None or pause >= _LEAST_PAUSE)


def _parts(block: Block, longest: int) -> Iterator[Block]:
    """The block, cut at sentences if it alone is too long."""
    text, start = block.text, 0
    if len(text) > longest:
        for end in sentence_starts(text, block.spans[0].language or "en"):
            if end - start > longest // 2:
                spans = tuple(between(block.spans, start, end))
                yield replace(block, spans=spans, pause=SENTENCE_PAUSE * spans[-1].prosody.pauses)
                start = end
    yield replace(block, spans=tuple(between(block.spans, start, len(text) + 1))) if start else block
