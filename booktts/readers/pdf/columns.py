"""Pages set in columns. Most files store one column after another, but some go across the page row by row."""

import bisect
import itertools
import re
from collections.abc import Callable, Sequence

Box = Callable[[int], tuple[float, float, float, float]]  # left, bottom, right and top of a character, by its place
_WORD = re.compile(r"\S+")
_TRIED = 7  # rows of a page; looking at every word of every page would take ten times as long
_FEWEST_WORDS = 3  # in a line of a column; a table's cells have fewer, and are read by row
_GAP = 1.0  # in heights of the line; no space between words is so wide


def in_reading_order(text: str, rows: Sequence[range], box: Box) -> list[range]:
    """The places of the page's lines in its text, given those of its rows."""
    gutters = _gutters(text, rows, box)
    if not gutters:
        return list(rows)
    ordered: list[range] = []
    columns: list[list[range]] = [[] for _ in range(len(gutters) + 1)]
    for row in rows:
        parts = _parts(text, row, box)
        extents = [(bisect.bisect(gutters, box(one[0])[0]), bisect.bisect(gutters, box(one[-1])[2])) for one in parts]
        if any(first != last for first, last in extents):  # a heading across the page ends the columns above it
            ordered += [*itertools.chain(*columns), row]
            columns = [[] for _ in columns]
            continue
        for column, group in itertools.groupby(zip(parts, extents, strict=True), lambda pair: pair[1][0]):
            within = [part for part, _ in group]
            columns[column].append(range(within[0].start, within[-1].stop))
    return [*ordered, *itertools.chain(*columns)]


def _gutters(text: str, rows: Sequence[range], box: Box) -> list[float]:
    """Where the page's columns part, if most of its rows are several lines of prose side by side."""
    tried = rows[:: max(1, len(rows) // _TRIED)]
    cut = [_parts(text, row, box) for row in tried]
    split = [
        [(box(before[-1])[2], box(after[0])[0]) for before, after in itertools.pairwise(parts)]
        for parts in cut
        if len(parts) > 1 and all(len(text[part.start : part.stop].split()) >= _FEWEST_WORDS for part in parts)
    ]
    usual = max((list(alike) for _, alike in itertools.groupby(sorted(split, key=len), len)), key=len, default=[])
    # Prose runs on from line to line, where a table's cells each begin anew.
    runs_on = sum(text[part.start].islower() for parts in cut for part in parts) >= len(tried)
    if len(usual) < max(3, len(tried) / 2) or not runs_on:
        return []
    clear = [(max(left for left, _ in gaps), min(right for _, right in gaps)) for gaps in zip(*usual, strict=True)]
    # Nearer the right, since lines may be ragged but begin together.
    return [right - min(5, (right - left) / 2) for left, right in clear if left < right]


def _parts(text: str, row: range, box: Box) -> list[range]:
    """The row, cut at its wide gaps."""
    parts: list[range] = []
    for word in _WORD.finditer(text, row.start, row.stop):
        left, bottom, _, top = box(word.start())
        if parts and left - box(parts[-1][-1])[2] < _GAP * (top - bottom):
            parts[-1] = range(parts[-1].start, word.end())
        else:
            parts.append(range(*word.span()))
    return parts
