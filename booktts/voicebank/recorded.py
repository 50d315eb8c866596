"""From a speaker's recordings to a voice's corpus."""

import hashlib
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from tqdm import tqdm

from booktts.document import Span
from booktts.errors import BookTTSError
from booktts.language.frontend import FrontEnd
from booktts.language.utterance import Utterance
from booktts.voicebank import build, decoding, even, longform, screen, textgrid
from booktts.voicebank.clip import RATE, Clip
from booktts.voicebank.corpus import Corpus
from booktts.voicebank.takes import Take, Warn

_FEMALE_HERTZ = 150
_WRAPPED = 50  # characters; a longer line with no stop at its end goes on in the next


@dataclass(frozen=True, eq=False)
class Recorded:
    corpus: Corpus
    clips: int  # that went into it

    @property
    def minutes(self) -> float:
        return len(self.corpus.samples) / RATE / 60

    @property
    def likely_gender(self) -> str:
        return "female" if self.corpus.usual_pitch >= _FEMALE_HERTZ else "male"


def corpus_of(found: Sequence[Take], language: str, warn: Warn, textgrids: Path | None = None) -> Recorded:
    """`warn` is told of each clip that is left out, as soon as that is known."""
    lengths: dict[str, int] = {}
    clips = _sentences(list(_decoded(found, language, lengths, warn)), warn)
    inventory, aligned, dropped = build.align_clips(screen.cleaned(clips, warn))
    for line in dropped:
        warn(line)
    if textgrids:
        aligned = textgrid.exchange(textgrids, inventory, aligned, lengths, warn)
    aligned = list(
        tqdm(even.evened(inventory, aligned), "Evening out", len(aligned), False, unit=" clips", disable=None)
    )
    return Recorded(build.clarified(build.assemble(inventory, aligned)), len(aligned))


def _sentences(clips: list[Clip], warn: Warn) -> list[Clip]:
    short = [clip for clip in clips if len(clip.samples) <= longform.LONG]
    long = [clip for clip in clips if len(clip.samples) > longform.LONG]
    return [*short, *longform.split(long, short, warn)] if long else short


def _decoded(found: Sequence[Take], language: str, lengths: dict[str, int], warn: Warn) -> Iterator[Clip]:
    reader = FrontEnd(language)
    seen: dict[tuple[bytes, str], str] = {}
    for take in tqdm(found, "Reading", leave=False, unit=" files", disable=None):
        utterances = tuple(_utterances(reader, take.text))
        if not utterances:
            warn(f"{take.name}: has no words in its transcript")
            continue
        try:
            samples = decoding.decode(take)
        except BookTTSError as error:
            warn(str(error))
            continue
        first = seen.setdefault((hashlib.sha256(samples.data).digest(), take.text.casefold()), take.name)
        if screen.is_silent(samples):
            warn(f"{take.name}: is silent")
        elif first != take.name:
            warn(f"{take.name}: is a copy of {first}")
        else:
            lengths[take.name] = len(samples)
            yield Clip(take.name, samples, utterances, take.name)


def _utterances(reader: FrontEnd, text: str) -> Iterator[Utterance]:
    """A line of its own is a prompt of its own, even with no full stop; wrapped prose is joined again."""
    pending = ""
    for line in [*map(str.strip, text.split("\n")), ""]:
        pending = f"{pending} {line}".strip()
        if pending and not (len(line) > _WRAPPED and not re.search(r"[.?!]\W*$", line)):
            yield from reader.utterances([Span(pending)])
            pending = ""
