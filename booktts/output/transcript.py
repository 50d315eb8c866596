"""The written text of an audio file, with the time at which each sentence sounds."""

import itertools
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from booktts.core.document import Block, BlockKind
from booktts.output.piece import Cue
from booktts.output.track import Track


class TimedSentence(NamedTuple):
    """A sentence, and when it sounds."""

    start: int  # milliseconds into the file
    end: int
    text: str  # as written
    role: str | None = None
    language: str | None = None
    said: str = ""  # its words as they are spoken
    words: Sequence[tuple[int, int]] = ()  # the character of `text` and the millisecond that each starts at


class TimedRun(NamedTuple):
    """Part of a paragraph: a sentence, or what is written between two."""

    texts: list[tuple[str, bool]]  # each with whether it is emphasised
    sentence: TimedSentence | None


class TimedParagraph(NamedTuple):
    """A block, cut into its sentences."""

    kind: BlockKind
    runs: list[TimedRun]

    @property
    def speaker(self) -> str | None:
        """The role that says all of it."""
        roles = {run.sentence.role for run in self.runs if run.sentence}
        return roles.pop() if len(roles) == 1 else None


class TimedChapter(NamedTuple):
    """A chapter's paragraphs, and when it sounds."""

    title: str
    start: int  # milliseconds into the file
    end: int
    paragraphs: list[TimedParagraph]

    def sentences(self) -> list[TimedSentence]:
        return [run.sentence for paragraph in self.paragraphs for run in paragraph.runs if run.sentence]


@dataclass(frozen=True)
class Transcript:
    """A track together with the blocks that it was rendered from."""

    track: Track
    blocks: Sequence[Sequence[Sequence[Block]]]  # of each piece of each chapter
    timed_words: bool = True  # without them it is quicker

    def chapters(self) -> Iterator[TimedChapter]:
        position, total, milliseconds = 0, self.track.samples, self.track.milliseconds
        for (title, pieces), contents in zip(self.track.chapters, self.blocks, strict=True):
            start, paragraphs = position, []
            for piece, blocks in zip(pieces, contents, strict=True):
                cues = defaultdict(list)
                for cue in piece.cues():
                    cues[cue.block].append(cue)
                paragraphs += [self._paragraph(block, cues[at], position) for at, block in enumerate(blocks)]
                position += piece.samples
            written = [paragraph for paragraph in paragraphs if paragraph.runs or paragraph.kind == "break"]
            yield TimedChapter(title, milliseconds(start), milliseconds(min(position, total)), written)

    def sentences(self) -> Iterator[TimedSentence]:
        return (sentence for chapter in self.chapters() for sentence in chapter.sentences())

    def _paragraph(self, block: Block, cues: Sequence[Cue], position: int) -> TimedParagraph:
        text, milliseconds = block.text, self.track.milliseconds
        edges = list(itertools.accumulate((len(span.text) for span in block.spans), initial=0))
        spans = list(zip(block.spans, edges, edges[1:], strict=False))

        def texts(start: int, end: int) -> list[tuple[str, bool]]:
            cuts = ((text[max(start, first) : min(end, last)], span.emphasis > 0) for span, first, last in spans)
            return [cut for cut in cuts if cut[0]]

        runs, done = [], 0
        for cue in cues:
            start, at = max(cue.text_start, done), position + cue.start
            language = next((span.language for span, _, last in spans if last > start), None)
            pairs = zip(cue.words[::2], cue.words[1::2], strict=True) if self.timed_words else ()
            words = [(place + cue.text_start - start, milliseconds(at + sample)) for place, sample in pairs]
            written = text[start : cue.text_end]
            sentence = TimedSentence(
                milliseconds(at), milliseconds(position + cue.end), written, cue.role, language, cue.said, words
            )
            runs += [TimedRun(texts(done, start), None), TimedRun(texts(start, cue.text_end), sentence)]
            done = max(done, cue.text_end)
        runs.append(TimedRun(texts(done, len(text)), None))
        return TimedParagraph(block.kind, [run for run in runs if run.texts])
