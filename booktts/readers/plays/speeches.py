"""A speech's spans to blocks: its words, and the directions among them."""

import itertools
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from booktts.core.document import STAGE, Block, Span, between, trimmed
from booktts.readers.plays import conventions

_BEFORE_WORDS = 0.35  # seconds after a direction within a speech
_CLOSERS = {"(": ")", "[": "]"}


def bracketed(text: str, openers: str, *, spoken: bool = False) -> Iterator[tuple[int, int]]:
    """The outermost brackets. `spoken` says that the text is a speech, which a bracket left open must not swallow."""
    place = 0
    while opening := re.compile(f"[{re.escape(openers)}]").search(text, place):
        depth = 0
        for bracket in re.compile(f"[{re.escape(opening[0] + _CLOSERS[opening[0]])}]").finditer(text, opening.start()):
            depth += 1 if bracket[0] == opening[0] else -1
            if not depth:
                place = bracket.end()
                break
        else:
            place = _unclosed_end(text, opening.start(), spoken=spoken)
        yield opening.start(), place


def _unclosed_end(text: str, start: int, *, spoken: bool) -> int:
    """At a bracket of the wrong kind, or where speech plainly resumes; else with the line, as printers end an exit."""
    if wrong := re.compile(r"[^()\[\]{}]{1,300}[)\]}]").match(text, start + 1):
        return wrong.end()
    stop = re.compile(r"\n|$" if text[start] == "[" else r":|(?<=\w) (?=[A-ZĂÂÎȘȚ]\w* [a-zăâîșț]+\b[^:]*$)|$")
    found = stop.search(text, start + 1)
    end = found.end() if found else len(text)
    for sentence in re.compile(r"(?<!\bMr)(?<!\bMrs)(?<!\bDr)[.!?] +(?=([^.!?]+[.!?]?))").finditer(text, start, end):
        words = sentence[1]
        acted = (
            conventions.ENTRANCE.match(words)
            or conventions.STAGE_BUSINESS.search(words)
            or conventions.THIRD_PERSON.search(words)
        )
        if conventions.PERSONAL.search(words) or (
            spoken and not acted and not conventions.ENTRANCE.match(text, start + 1)
        ):
            return sentence.start() + 1
    return end


def staged(spans: Sequence[Span], directions: Sequence[tuple[int, int]], role: str | None) -> list[Span]:
    """`spans` given to `role`, except for the stretches that are directions."""
    result, place = [], 0
    for start, end in [*directions, (sum(len(span.text) for span in spans) + 1,) * 2]:
        result += [replace(span, role=span.role or role) for span in between(spans, place, start)]
        result += [replace(span, role=STAGE) for span in between(spans, start, end)]
        place = end
    return result


def direction(spans: Sequence[Span]) -> list[Block]:
    """A block without the brackets and italics that marked it, or none if it has no words."""
    text = "".join(span.text for span in spans)
    start, end = len(text) - len(text.lstrip()), len(text.rstrip(" \n:"))
    brackets = list(bracketed(text, "(["))
    if len(brackets) == 1 and brackets[0][0] == start and not text[brackets[0][1] :].strip(" \n.:"):
        start, end = start + 1, brackets[0][1] - (text[brackets[0][1] - 1] in ")]}:")
    events = [span for span in spans if span.is_event]
    plain = (
        replace(span, text=span.text.replace("\n", " "), role=None if span.role == STAGE else span.role, emphasis=0.0)
        for span in [*events, *between([span for span in spans if span.text], start, end)]
    )
    return [Block("direction", trimmed(plain))] if events or _has_words(text) else []


def blocks_of(spans: Sequence[Span]) -> list[Block]:
    """Each direction becomes a block, and the cue of the words that follow it."""
    blocks: list[Block] = []
    cue = None
    for is_direction, grouped in itertools.groupby(spans, lambda span: span.role == STAGE):
        run = list(grouped)
        text = "".join(span.text for span in run)
        if is_direction:
            found = direction(run)
            blocks += found
            cue = ", ".join(filter(None, [cue, *(block.text for block in found)])) or None
        elif _has_words(text) or any(span.is_event for span in run):
            left_over = re.match(r"(?:\s*(?:[,;:]|\.(?!\.| \.)))*" if blocks else "", text)
            run = between(run, left_over.end() if left_over else 0, len(text) + 1)
            if blocks:
                blocks[-1] = replace(blocks[-1], pause=_BEFORE_WORDS)
            blocks.append(Block("text", trimmed(replace(span, cue=cue) for span in run)))
            cue = None
    return blocks


def _has_words(text: str) -> bool:
    return any(map(str.isalnum, text))
