"""How words will be said: line by line for `booktts text`, and as a list of the doubtful ones in a book."""

import itertools
import math
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from booktts.core.document import NARRATOR, Block, Book, Chapter, Span
from booktts.core.reporter import Reporter
from booktts.engines import registry, roster
from booktts.language import codes, patterns
from booktts.language.characters import fold
from booktts.language.frontend import FrontEnd
from booktts.language.options import Reading
from booktts.language.showing import Step, shown
from booktts.language.table import Language, in_accent_of, language_for
from booktts.language.utterance import Doubt, Word
from booktts.language.word_readings import as_one, for_laymen, lexicon_text, reading_as, readings_of
from booktts.project.direct import language_of, reading_of
from booktts.project.settings import SpeakSettings

_HEADER = """\
# The words that are likeliest to be said wrong come first, each with how it will be said and how often it occurs.
# Mend what is wrong, with a respelling such as kuh-ROO, a ' before the stressed vowel or /IPA/, and delete the rest.
# Where a sentence is read wrongly, take the # from the start of the line below it.
# Then give this file to --lexicon, or save it beside the book as {name}.lexicon."""
_CLOSE = 0.1  # the doubt from which a choice made by context is listed
_RUNS_ON = re.compile(r"(?:[^\W\d_]|,) ")
_MISREAD = Doubt(0.5, "it may have been misread from the scanned page")
_AROUND = 45  # characters of an example on either side of its word


class Example(NamedTuple):
    """A place where a word stands. Chapters and their blocks count from 0, and characters in the block's text."""

    chapter: int
    block: int
    start: int
    end: int
    sentence: str
    offset: int  # of the word in `sentence`


class DoubtfulWord(NamedTuple):
    """A word that may be said wrong."""

    written: str
    times: int  # how often it occurs
    said: str  # as the right side of a lexicon entry
    heard: str  # for someone who knows no IPA: kuh-ROO
    why: str
    score: float  # about the chance that it is wrong
    example: Example
    by_context: bool  # the doubt is about this place, and the word may be right elsewhere
    language: str  # the tag to ask `readings_of` with
    other: str = ""  # the word that it may be instead, where that is spelled otherwise


class _Met(NamedTuple):
    written: str
    word: Word
    example: Example
    opens: bool  # it would have a capital anyway


def each_line(lines: Sequence[str], step: Step, settings: SpeakSettings, reporter: Reporter) -> Iterator[str]:
    """What one step of reading makes of each line."""
    book = Book("", (Chapter("", (Block("text", (Span("\n".join(lines)),)),)),))
    language = language_of(book, settings)
    reading = reading_of(Book("", ()), language, settings, None, reporter)
    front_end = FrontEnd(language, reading, reporter)
    yield from (shown(line, step, front_end, reading) for line in lines)


def doubtful_words(
    book: Book, settings: SpeakSettings, reporter: Reporter, source: Path | None = None
) -> list[DoubtfulWord]:
    """The book's guessed words, names and close homographs. The least sure come first, and of those the commonest."""
    tag = language_of(book, settings)
    reading = reading_of(book, tag, settings, source, reporter)
    if codes.primary(tag) == "en":
        named = next((role.voice for role in book.roles if role.name == NARRATOR), None)
        voice = settings.voice or named or roster.default_voice(tag, fast=settings.fast)
        tag = in_accent_of(tag, registry.resolve(voice).language)
    counts: Counter[str] = Counter()
    first: dict[str, _Met] = {}
    close: dict[str, list[_Met]] = {}
    for met in _words(book, tag, reading):
        if met.word.doubt is None:
            counts[met.written] += 1
            if met.written not in first or (first[met.written].opens and not met.opens):
                first[met.written] = met
        elif met.word.doubt.score >= _CLOSE:
            close.setdefault(_place(met.example), []).append(met)
    for written in [one for one in counts if one.istitle() and first[one].opens and one.lower() in counts]:
        counts[written.lower()] += counts.pop(written)

    def listed(met: _Met, count: int, doubt: Doubt) -> DoubtfulWord:
        said, heard = lexicon_text(met.written, met.word, tag), for_laymen(met.word, tag)
        return DoubtfulWord(
            met.written, count, said, heard, doubt.why, doubt.score, met.example, bool(met.word.doubt), tag, doubt.other
        )

    found = [listed(same[0], len(same), same[0].word.doubt) for same in close.values() if same[0].word.doubt]
    settled = {entry.written.lower() for entry in reading.lexicon.entries if not entry.word_class}
    misread = {word.lower() for word in book.doubtful_words}
    for written, count in counts.items():
        doubt = _doubt(first[written], count > counts[written.lower()], language_for(tag))
        if doubt := _MISREAD if written.lower() in misread else doubt:
            own = written.lower() in settled and first[written].word.chosen
            found.append(listed(first[written], count, Doubt(0, "from your lexicon") if own else doubt))
    return sorted(found, key=lambda one: (-one.score * (1 + math.log(one.times)), -one.times, one.written))


def word_list(book: Book, settings: SpeakSettings, reporter: Reporter, source: Path | None = None) -> str:
    """The book's doubtful words, as a lexicon that changes nothing until it is edited."""
    lines = [_HEADER.format(name=source.stem if source else "BOOK")]
    for one in doubtful_words(book, settings, reporter, source):
        lines += [f"# {one.written} is said {one.heard}: {one.why}", f"#   {_shortened(one.example)}"]
        if one.by_context:
            offered = [reading_as(one.other, one.language)] if one.other else readings_of(one.written, one.language)
            others = [other for other in offered if one.other or other.label.partition(" (")[0] != one.heard]
            lines += [f"# {_place(one.example)} = {other.said}  # {other.label}" for other in others[:1]]
        else:
            lines.append(f"{one.written} = {one.said}  # {one.times}")
    return "\n".join(lines)


def _doubt(met: _Met, mostly_capital: bool, language: Language) -> Doubt | None:
    """Of a word that is said alike wherever it stands."""
    if met.written.isupper():
        return Doubt(0.05, "an acronym, read letter by letter")
    is_name = mostly_capital and not met.opens and met.written.lower() not in language.openers
    if met.word.chosen and not is_name and language.is_known(met.written.lower()):
        return None
    if language.doubt:
        spelling = met.written if met.word.text.isascii() else met.word.text  # with the diacritics that it was given
        return language.doubt(spelling, is_name) or (Doubt(0.01, "a name") if is_name else None)
    if not language.is_known(met.written.lower()):
        return Doubt(0.4, "a foreign spelling")
    return Doubt(0.1, "a name") if is_name else None


def _parts(example: Example) -> tuple[str, str, str]:
    """The example's sentence before the word, the word, and the rest."""
    start, end = example.offset, example.offset + example.end - example.start
    return example.sentence[:start], example.sentence[start:end], example.sentence[end:]


def _place(example: Example) -> str:
    """A lexicon's pattern for the word between its neighbours."""
    before, word, after = _parts(example)
    left, right = re.findall(r"\w*\W*\w*\W*\Z", before[-_AROUND:])[0], re.findall(r"\W*\w*", after)[0]
    return f"/(?<={patterns.literal(left)}){patterns.literal(word)}(?={patterns.literal(right)})/"


def _shortened(example: Example) -> str:
    before, word, after = _parts(example)
    before = f"…{before[-_AROUND:].partition(' ')[2]}" if len(before) > _AROUND else before
    after = f"{after[:_AROUND].rpartition(' ')[0]}…" if len(after) > _AROUND else after
    return " ".join(f"{before}*{word}*{after}".split())


def _words(book: Book, tag: str, reading: Reading) -> Iterator[_Met]:
    """The words that are said as they are written, and acronyms, except for those in other languages."""
    front_end, code = FrontEnd(tag, reading), codes.primary(tag)
    for chapter_number, chapter in enumerate(book.chapters):
        for block_number, block in enumerate(chapter.blocks):
            spans = [
                replace(span, language=None) if codes.primary(span.language or "") == code else span
                for span in block.spans
            ]
            text = "".join(span.text for span in spans)
            for utterance in front_end.utterances(spans):
                sentence = text[utterance.start : utterance.end]
                own = (word for word in utterance.words() if not word.language and utterance.language == tag)
                for (start, end), group in itertools.groupby(own, lambda word: (word.start, word.end)):
                    written, words = fold(text[start:end]).text.removesuffix("'s"), list(group)
                    in_letters = len(words) > 1 or words[0].text.isupper()
                    spelled = written.isupper() and in_letters and words[0].chosen and not words[0].doubt
                    as_written = len(words) == 1 and len(words[0].text.removesuffix("'s")) == len(written)
                    if len(written) > 1 and written.isalpha() and (spelled or as_written):
                        word = words[0] if len(words) == 1 else as_one(words)
                        if word.text.endswith("'s"):
                            if word.chosen:
                                continue
                            word = word._replace(text=written, syllables=language_for(tag).pronounce(written))
                        opens = block.kind == "heading" or not _RUNS_ON.fullmatch(text, max(0, start - 2), start)
                        example = Example(chapter_number, block_number, start, end, sentence, start - utterance.start)
                        yield _Met(
                            written.lower() if written.isupper() and not spelled else written, word, example, opens
                        )
