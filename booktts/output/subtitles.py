"""SRT and WebVTT subtitles in the written spelling, two short lines at a time."""

import html
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import BinaryIO

from booktts.core import textfile
from booktts.core.errors import BookTTSError
from booktts.output.options import SubtitleFormat
from booktts.output.tags import one_line
from booktts.output.track import clock
from booktts.output.transcript import TimedSentence

_LINE = 42  # characters
_SHORTEST = 1000  # milliseconds on the screen, where the next caption leaves room
_JOINER = "\u2060"  # invisible. SRT has no escapes, so this keeps text from being taken for a tag or a time
_SRT_MARKUP = re.compile(r"(?<=<)(?=[/A-Za-z])|(?<=\{)(?=\\|[A-Za-z]:)|(?<=--)(?=>)")
_TIME = r"(?:(\d{1,9}):)?(\d\d):(\d\d)[.,](\d{3})"
_CAPTION = re.compile(rf"^\s*{_TIME} *--> *{_TIME}.*\n((?:.*\S.*\n?)+)", re.MULTILINE)


def write(file: BinaryIO, sentences: Iterable[TimedSentence], format: SubtitleFormat, *, by_word: bool = False) -> None:
    """`by_word` gives each word its time: within its caption in VTT, and as a caption of its own in SRT."""
    if format == "vtt":
        file.write(b"WEBVTT\n\n")
    role = None
    captions = _held(part for one in sentences for part in (_words if by_word and format == "srt" else _captions)(one))
    for number, caption in enumerate(captions, 1):
        times, name = f"{clock(caption.start)} --> {clock(caption.end)}", one_line(caption.role or "")
        if format == "vtt":
            voice = f"<v {html.escape(name, quote=False)}>" if name else ""
            text = voice + (_timed(caption) if by_word else html.escape(_lines(caption.text), quote=False))
        else:
            label = f"{name}: " if name and caption.role != role else ""
            times, text = times.replace(".", ","), _SRT_MARKUP.sub(_JOINER, _lines(label + caption.text))
        file.write(f"{number}\n{times}\n{text}\n\n".encode())
        role = caption.role


def read(path: Path) -> list[TimedSentence]:
    """The captions, as a script to check audio by. `said` is each one without what may be a role's name."""
    captions = []
    for *numbers, lines in _CAPTION.findall(textfile.read_text(path)):
        parts = [int(number or 0) for number in numbers]
        start, end = (
            ((hours * 60 + minutes) * 60 + seconds) * 1000 + rest
            for hours, minutes, seconds, rest in (parts[:4], parts[4:])
        )
        text = one_line(html.unescape(re.sub(r"</?[A-Za-z][^>]*>", "", lines)).replace(_JOINER, ""))
        captions.append(TimedSentence(start, end, text, said=re.sub(r"^[^:]{1,30}: ", "", text)))
    if not captions:
        raise BookTTSError(f"{path} has no captions. Write it again with --subtitles.")
    return sorted(captions, key=lambda caption: caption.start)


def is_by_word(path: Path) -> bool:
    """Whether subtitles that we wrote earlier are timed by word."""
    text = path.read_bytes()[:20_000].decode(errors="ignore")
    captions = [found[-1] for found in _CAPTION.findall(text)]
    single = sum(len(lines.rpartition(": ")[2].split()) == 1 for lines in captions)
    return re.search(f"<{_TIME}>", text) is not None or (path.suffix == ".srt" and single > max(3, 0.9 * len(captions)))


def _starts(sentence: TimedSentence) -> dict[int, int]:
    """The time of each written word, by its place. A word takes the quotation mark before it along."""
    text, starts = sentence.text, dict[int, int]()
    for place, time in sentence.words:
        starts.setdefault(max(text.rfind(" ", 0, max(place, 0)), text.rfind("\n", 0, max(place, 0))) + 1, time)
    return starts


def _words(sentence: TimedSentence) -> Iterator[TimedSentence]:
    """A caption for each word. Words that are said as one, as in "5 May", stay together."""
    first, start = 0, sentence.start
    for place, time in sorted(_starts(sentence).items()):
        if re.search(r"[\w&%$€£+=]", sentence.text[first:place]) and start < time < sentence.end:
            yield sentence._replace(start=start, end=time, text=one_line(sentence.text[first:place]))
            first, start = place, time
    yield sentence._replace(start=start, text=one_line(sentence.text[first:]))


def _timed(caption: TimedSentence) -> str:
    """Its two lines, with a time before each word but the first."""
    words = list(_words(caption))
    lines, pieces, done = _lines(" ".join(word.text for word in words)), [], 0
    for word in words:
        end = done + len(word.text) + 1
        pieces.append(f"<{clock(word.start)}>" * bool(done) + html.escape(lines[done:end], quote=False))
        done = end
    return "".join(pieces)


def _captions(sentence: TimedSentence) -> Iterator[TimedSentence]:
    """The sentence in parts that fit two lines, cut at punctuation where there is some near."""
    text, starts = sentence.text, _starts(sentence)

    def part(first: int, last: int, start: int, end: int) -> TimedSentence:
        within = ((place, time) for place, time in starts.items() if first <= place < last)
        words = [(len(_tidy(text[first:place] + "x")) - 1, time) for place, time in within]
        return sentence._replace(start=start, end=end, text=_tidy(text[first:last]), words=words)

    room, first, start = 2 * _LINE - 8, 0, sentence.start
    while len(text) - first > room:
        later = [place for place, time in starts.items() if place > first and start < time < sentence.end]
        if not later:
            break
        even = first + (len(text) - first) / -(-(len(text) - first) // room)
        cut = min(later, key=lambda place: _awkwardness(text, place, even) + 100 * (place - first > room))
        yield part(first, cut, start, starts[cut])
        first, start = cut, starts[cut]
    yield part(first, len(text), start, sentence.end)


def _tidy(text: str) -> str:
    """A line end that the author meant is kept for now, as the best place to break."""
    return "\n".join(filter(None, map(one_line, text.split("\n"))))


def _awkwardness(text: str, place: int, best: float) -> float:
    fitness = 0.8 if text[place - 1] == "\n" else 0 if text[place - 2].isalnum() else 0.3
    return abs(place - best) - fitness * min(best, len(text) - best, 2 * _LINE)


def _held(captions: Iterable[TimedSentence]) -> Iterator[TimedSentence]:
    """Short captions stay long enough to be read, and none overlaps the next."""
    held = None
    for caption in captions:
        if held:
            yield held._replace(end=max(held.end, min(held.start + _SHORTEST, caption.start)))
        held = caption if caption.text else None
    if held:
        yield held


def _lines(text: str) -> str:
    places = [space.end() for space in re.finditer("[ \n]", text)]
    if len(text) <= _LINE or not places:
        return one_line(text)
    cut = min(
        places, key=lambda at: _awkwardness(text, at, len(text) / 2) + 100 * (max(at - 1, len(text) - at) > _LINE)
    )
    return f"{one_line(text[:cut])}\n{one_line(text[cut:])}"
