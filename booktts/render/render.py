"""Doing one task: narrate, master and encode, a few sentences at a time."""

import pickle
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import BinaryIO, NamedTuple

import numpy as np

from booktts.core.speech import Speech, resampled
from booktts.narration.narrate import Narrator, Passage
from booktts.output import sound_files
from booktts.output.background import BED_FADE, BED_LEAD, mixed
from booktts.output.encoder import Encoder
from booktts.output.mastering import Stretch, mastered
from booktts.output.piece import Cue
from booktts.render.task import Task

_BESIDE_CLIP = 0.6  # seconds between speech and an intro or outro
_NOTHING = np.zeros(0, np.float32)


class _PartEnd(NamedTuple):
    cues: list[Cue]  # counted from the part's own first sample and block
    blocks: int
    warnings: list[str]


Spoken = Stretch | _PartEnd  # a part is its mastered stretches, and then its end


def render(task: Task, file: BinaryIO, check: Callable[[], None] = lambda: None) -> None:
    """Write the task's piece to `file`. `check` is called after each sentence, and raises to stop."""
    spoken = (item for part in task.parts() for item in _spoken(part, check))
    if task.spool:
        for item in spoken:
            pickle.dump(item, file)
    else:
        encode(task, spoken, file)


def unspooled(path: Path) -> Iterator[Spoken]:
    """What a task with a `spool` left in a file."""
    with path.open("rb") as file:
        while isinstance(item := pickle.load(file), Stretch):
            yield item
    yield item


def encode(task: Task, spoken: Iterable[Spoken], file: BinaryIO) -> None:
    """Make one piece of the task's parts, with the bed running on under them."""
    encoder = Encoder(file, task.encoding)
    cues: list[Cue] = []
    warnings: list[str] = []

    def joined() -> Iterator[Stretch]:
        """The pause that ends a part goes before the next one's first words, or the bed would fade out in it."""
        pause = position = start = block = 0
        for item in spoken:
            if isinstance(item, _PartEnd):
                cues.extend(
                    cue._replace(start=start + cue.start, end=start + cue.end, block=block + cue.block)
                    for cue in item.cues
                )
                warnings.extend(item.warnings)
                start, block = position, block + item.blocks
                continue
            pause, position = pause + item.gap, position + item.gap + len(item.samples)
            if len(item.samples):
                yield item._replace(gap=pause)
                pause = 0
        yield Stretch(pause, _NOTHING)

    for samples in mixed(joined(), task.mastering, task.bed):
        encoder.write(samples)
    encoder.finish(cues, list(dict.fromkeys(warnings)))


def _spoken(part: Task, check: Callable[[], None]) -> Iterator[Spoken]:
    narrator, cues = Narrator(part.voices, part.reading), list[Cue]()
    bed = part.bed is not None and any(map(np.any, sound_files.stream(part.bed, part.encoding.rate)))
    yield from mastered(_takes(part, narrator, cues, check), part.mastering, bed=bed)
    yield _PartEnd(cues, len(part.blocks), narrator.reporter.warnings)


def _takes(task: Task, narrator: Narrator, cues: list[Cue], check: Callable[[], None]) -> Iterator[Stretch]:
    """All that sounds, in order. Each sentence is added to `cues`."""
    rate, position = task.encoding.rate, 0
    pause = round(task.silence_before * rate)  # negative while a timed block has run over
    if task.intro:
        clip = sound_files.decoded(task.intro, rate)
        yield Stretch(pause, clip)
        position, pause = pause + len(clip), round(_BESIDE_CLIP * rate)
    if task.bed and task.silence_before:  # timed speech has no silence before it, and cannot wait for the music
        pause = max(pause, round(BED_LEAD * rate))
    for passage in narrator.narrate(task.blocks):
        check()
        if len(passage.speech.samples):
            speech, gap = resampled(passage.speech, rate), max(pause, 0)
            if passage.text_end > passage.text_start:
                cues.append(_cue(passage, speech, position + gap))
            yield Stretch(gap, speech.samples, passage.volume, over_bed=bool(task.bed))
            position, pause = position + gap + len(speech.samples), min(pause, 0)
        pause += round(passage.pause * rate)
    if task.bed and task.silence_after:
        pause = max(pause, round((task.silence_after + BED_FADE) * rate))
    if task.outro:
        yield Stretch(max(pause, round(_BESIDE_CLIP * rate)), sound_files.decoded(task.outro, rate))
        pause = 0
    yield Stretch(max(pause, round(task.silence_after * rate)), _NOTHING)


def _cue(passage: Passage, speech: Speech, start: int) -> Cue:
    first, last = passage.text_start, passage.text_end
    words = [place for word in speech.words for place in (word.text_start - first, word.start)]
    said = " ".join(word.text for word in speech.words) if speech.samples.any() else ""  # a rehearsal leaves lines out
    return Cue(start, start + len(speech.samples), passage.block, first, last, passage.role, said, words)
