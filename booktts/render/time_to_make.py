"""Telling how long a long job will take, before it starts."""

import math
from collections.abc import Sequence

from booktts.output.options import Format
from booktts.render.task import Task

# Characters a second on one core of the machine in docs/benchmarks.md: spoken and mastered, and then encoded.
_PACES = {"units": 13_000, "espeak": 5000, "hibari": 2100, "piper": 150, "kokoro": 25}
_ENCODED: dict[Format, float] = {"wav": math.inf, "flac": 30_000, "mp3": 9500, "opus": 5500, "m4b": 6000}
_SPOKEN = 17  # characters in a second of speech
_WORTH_TELLING = 60  # seconds


def forecast(tasks: Sequence[Task], lanes: int) -> str | None:
    """None for a job that is soon over."""
    characters = dict.fromkeys(_PACES, 0)
    for task in tasks:
        for span in (span for block in task.blocks for span in block.spans if span.voice):
            characters[task.voices[span.voice or ""].engine] += len(span.text)
    lanes, total = max(min(lanes, sum(1 + len(task.cuts) for task in tasks)), 1), sum(characters.values())
    encoding = sum(task.characters / _ENCODED[task.encoding.format] for task in tasks)
    seconds = (sum(count / _PACES[engine] for engine, count in characters.items()) + encoding) / lanes
    if seconds < _WORTH_TELLING:
        return None
    told = f"{_roughly(total / _SPOKEN)} of speech will take about {_roughly(seconds)} to make."
    if seconds > 1.5 * (fast := (total / _PACES["units"] + encoding) / lanes):
        told += f" With --fast, unit voices read it, except where a voice is named, in about {_roughly(fast)}."
    return told


def _roughly(seconds: float) -> str:
    if seconds < 95:
        return f"{max(round(seconds / 5) * 5, 5)} seconds"
    return f"{round(seconds / 60)} minutes" if seconds < 95 * 60 else f"{round(seconds / 3600)} hours"
