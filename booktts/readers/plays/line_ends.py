"""Line ends: those that begin a new speech, those of verse, and those that only wrap."""

import itertools
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from booktts.core.document import Block, Span, between, trimmed
from booktts.readers.plays import conventions
from booktts.readers.plays.speaker_labels import Convention, is_shouted

_WIDEST_WRAP = 100  # characters
_SENTENCE_END = re.compile(r"[.!?…\])][\"”»]?\s*$")


def opens_line(line: str, before: str) -> bool:
    """Whether `line` could start something new, and does not carry on the sentence in the line `before`."""
    return bool(line) and (len(before) < 40 or not before.rstrip()[-1:].isalnum() or line[:3].isupper())


def separated(block: Block, convention: Convention, *, dense: bool, prologue_speaks: bool) -> Iterator[Block]:
    """A block for each heading and speech in `block`. In a `dense` edition no blank line parts them."""
    text, start = block.text, 0
    lines = list(re.finditer(r"(?m)^[ \t]*(.*)$", text))
    for before, line in itertools.pairwise(lines):
        passed = text[start : line.start()]
        if passed.count("[") > passed.count("]") and "]" in text[line.start() :].partition("[")[0]:
            continue
        heading = any(
            kind.match(one[1]) and len(one[1]) < 40 and not (prologue_speaks and conventions.PROLOGUE.match(one[1]))
            for kind in (conventions.ACT, conventions.SCENE)
            for one in (before, line)
        )
        label = convention.label(line[1]) if (dense or convention.shouted) and opens_line(line[1], before[1]) else None
        if label and (line[1][0].islower() or (convention.shouted and not is_shouted(label.name))):
            label = label if _SENTENCE_END.search(before[1]) else None  # or the sentence runs on
        speech = label is not None
        if label and not dense:
            speech = convention.is_usual(label) and label.key in convention.regulars and not before[1][-1:].isalnum()
        entrance = conventions.ENTRANCE.match(line[1]) and re.search(r"[.!?\])]$", before[1].rstrip()) and dense
        if heading or speech or entrance:
            yield replace(block, spans=trimmed(between(block.spans, start, line.start())))
            start = line.start()
    yield replace(block, spans=trimmed(between(block.spans, start, len(text) + 1)))


def doubtful_names(text: str, convention: Convention) -> Iterator[str]:
    """What may be speakers' names within a speech. Deep in a paragraph, only a colon is sign enough."""
    if not convention.label(text) and (name := convention.doubtful(text)):
        yield name
    for before, line in itertools.pairwise(map(str.strip, text.split("\n"))):
        is_turn = convention.has_regular(before) and convention.form != "alone"
        name = convention.doubtful(line) if _SENTENCE_END.search(before) else None
        if name and (is_turn or line.startswith(f"{name}:")):
            yield name


class Wrapping:
    """Tells verse from wrapped prose, by how the whole edition is set."""

    def __init__(self, texts: Sequence[str]) -> None:
        paragraphs = [text.split("\n") for text in texts]
        lengths = sorted(len(line.strip()) for lines in paragraphs for line in lines)
        self._width = max(55, lengths[int(0.97 * len(lengths))]) if lengths else 0
        self._verse = _capitalised([line for lines in paragraphs for line in lines[1:]]) > 0.6

    def is_verse(self, text: str, indent: int = 0) -> bool:
        """`indent` is the length of the name that stood before `text` on its first line."""
        lines = [line.strip() for line in text.strip().split("\n")]
        if len(lines) < 2:
            return False
        if self._width > _WIDEST_WRAP or (_capitalised(lines[1:]) >= 0.75 and (self._verse or len(lines) > 3)):
            return True
        lines[0] = " " * indent + lines[0]
        needed = (len(line) + 1 + len(following.partition(" ")[0]) for line, following in itertools.pairwise(lines))
        return max(needed) < 0.8 * self._width


def reflowed(spans: Sequence[Span], *, verse: bool) -> tuple[Span, ...]:
    """With single spaces, and with line ends only if it is verse."""
    result: list[Span] = []
    for span in spans:
        text = re.sub(r"\s+", lambda found: "\n" if verse and "\n" in found[0] else " ", span.text)
        if result and result[-1].text[-1:].isspace() and text.startswith(" "):
            text = text[1:]
        result.append(replace(span, text=text))
    return trimmed(result)


def _capitalised(lines: Sequence[str]) -> float:
    firsts = [found[0] for line in lines if (found := re.search(r"[^\W\d_]", line))]
    return sum(map(str.isupper, firsts)) / max(1, len(firsts))
