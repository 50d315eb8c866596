"""Settling each span's language, voice and prosody, so that a block alone says how it sounds."""

import functools
from collections import Counter
from dataclasses import dataclass, replace
from pathlib import Path

from booktts.core.document import NARRATOR, Block, Book
from booktts.core.errors import UsageError
from booktts.core.reporter import Reporter
from booktts.engines import registry, roster
from booktts.engines.registry import VoiceRef
from booktts.language import codes, detect, lexicon_files
from booktts.language.normalise.heading_numbers import Headings
from booktts.language.options import Reading
from booktts.language.table import can_read, language_for
from booktts.project.settings import SpeakSettings

_PIPER_VOICES = {
    "en": "en_US-ljspeech", "fr": "fr_FR-siwis", "de": "de_DE-thorsten", "es": "es_ES-davefx",
    "it": "it_IT-paola", "pt": "pt_BR-faber", "nl": "nl_NL-mls", "hu": "hu_HU-anna", "pl": "pl_PL-gosia",
    "cs": "cs_CZ-jirka", "sv": "sv_SE-nst", "tr": "tr_TR-dfki", "ru": "ru_RU-irina", "uk": "uk_UA-ukrainian_tts",
    "zh": "zh_CN-huayan",
}  # fmt: skip
_BETTER_VOICES = {code: f"--voice piper:{name}-medium" for code, name in _PIPER_VOICES.items()}
# The narrator's accent is less of a jolt than espeak-ng's voice, except for long paragraphs of a book in two languages.
_LONG_PARAGRAPH = 200  # characters
_SECOND_LANGUAGE = 0.1  # of the book's text


@dataclass(frozen=True)
class Directed:
    """A book that is ready to be narrated."""

    book: Book  # every span has its language and its voice
    voices: dict[str, VoiceRef]  # by the names that the spans use
    narrator: VoiceRef
    reading: Reading


def direct(book: Book, settings: SpeakSettings, reporter: Reporter, source: Path | None = None) -> Directed:
    """`source` is the file that the book came from, if any."""
    director = _Director(book, settings, reporter)
    chapters = tuple(replace(one, blocks=tuple(map(director.settled, one.blocks))) for one in book.chapters)
    reading = reading_of(book, director.language, settings, source, reporter)
    directed = replace(book, chapters=chapters, language=director.language)
    return Directed(directed, director.voices, director.voices[director.narrator], reading)


def language_of(book: Book, settings: SpeakSettings) -> str:
    """From --lang, the document, a sure guess, the voice or any guess, in that order."""
    if settings.lang:
        if not can_read(settings.lang):
            raise UsageError(f'--lang "{settings.lang}" is no language that booktts reads. Give a code: en, ro, fr.')
        return codes.tidy(settings.lang)
    if book.language and can_read(book.language):
        return codes.tidy(book.language)
    guess = detect.guess(_text(book))
    if settings.voice and not (guess and guess.sure):
        voice = registry.resolve(settings.voice)
        if voice.language and can_read(voice.language) and not (voice.engine == "kokoro" and guess):
            return codes.tidy(voice.language)
    return guess.language if guess else "en"


def reading_of(book: Book, language: str, settings: SpeakSettings, source: Path | None, reporter: Reporter) -> Reading:
    """How this book's text is to be read: its lexicons, and what the whole of it shows."""
    lexicon = lexicon_files.gather(settings.lexicon, source, book.lexicons, reporter)
    if settings.corrections:
        lexicon = replace(lexicon, entries=(*lexicon.entries, *settings.corrections.pronunciations))
    if codes.primary(language) != "ro":
        return Reading(lexicon, settings.digits)
    steps, text = language_for(language), _text(book)
    return Reading(lexicon, settings.digits, steps.lacks_diacritics(text), steps.uses_simple_perfect(text))


def _text(book: Book) -> str:
    return "\n".join(block.text for chapter in book.chapters for block in chapter.blocks)


class _Director:
    def __init__(self, book: Book, settings: SpeakSettings, reporter: Reporter) -> None:
        self.language = language_of(book, settings)
        self._reporter = reporter
        self.voices: dict[str, VoiceRef] = {}
        self._blocks = [block for chapter in book.chapters for block in chapter.blocks]
        self._headings = Headings(self._blocks)
        self._default_voice = functools.cache(functools.partial(roster.default_voice, fast=settings.fast))
        self._span_language = functools.cache(self._language_of_tag)
        self._manner = functools.cache(settings.prosody().then)
        # --lang overrules the document's language wherever the document repeats it.
        self._own = {codes.primary(self.language), codes.primary(book.language or self.language)}
        named = next((role.voice for role in book.roles if role.name == NARRATOR), None)
        self.narrator = self._known(settings.voice or named or self._default(self.language))
        self._check_languages(book, settings)

    def settled(self, block: Block) -> Block:
        spans = self._headings.marked(block)
        languages = [self._span_language(span.language) for span in spans]
        voice = self.narrator
        if any(language != self.language for language in languages):
            spoken = {one for span, one in zip(spans, languages, strict=True) if any(map(str.isalnum, span.text))}
            if len(spoken) == 1 and spoken != {self.language} and not all(span.voice for span in spans):
                voice = self._for_paragraph(spoken.pop(), len(block.text))
        settled = (
            replace(span, language=one, voice=self._known(span.voice or voice), prosody=self._manner(span.prosody))
            for span, one in zip(spans, languages, strict=True)
        )
        return replace(block, spans=tuple(settled))

    def _language_of_tag(self, tag: str | None) -> str:
        if not tag or codes.primary(tag) in self._own:
            return self.language
        if can_read(tag):
            return codes.tidy(tag)
        if codes.primary(tag) not in ("und", "zxx", "mul", "x"):
            self._reporter.warn(f'Text in the language "{tag}" is read as "{self.language}": its sounds are unknown.')
        return self.language

    def _for_paragraph(self, language: str, length: int) -> str:
        """The voice for a paragraph that is wholly in another language."""
        narrator = self.voices[self.narrator]
        if codes.primary(narrator.language or "") == codes.primary(language) or narrator.engine == "kokoro":
            return self.narrator
        if not self._default_voice(language).startswith("espeak:"):
            return self._default_voice(language)
        if narrator.is_neural or length <= _LONG_PARAGRAPH:
            return self.narrator
        is_second = self._lengths[codes.primary(language)] >= _SECOND_LANGUAGE * self._lengths.total()
        return self._default(language) if is_second else self.narrator

    @functools.cached_property
    def _lengths(self) -> Counter[str]:
        """The characters in each language."""
        lengths: Counter[str] = Counter()
        for span in (span for block in self._blocks for span in block.spans):
            lengths[codes.primary(self._span_language(span.language))] += len(span.text)
        return lengths

    def _default(self, language: str) -> str:
        voice = self._default_voice(language)
        if voice.startswith("espeak:"):
            better = _BETTER_VOICES.get(codes.primary(language), "--voice piper:NAME, or booktts voice build")
            self._reporter.warn(f'No voice for "{language}" is installed, so espeak-ng speaks. Better: {better}')
        return voice

    def _known(self, voice: str) -> str:
        if voice not in self.voices:
            self.voices[voice] = registry.resolve(voice)
        return voice

    def _check_languages(self, book: Book, settings: SpeakSettings) -> None:
        code, voice = codes.primary(self.language), self.voices[self.narrator]
        if voice.engine in ("units", "hibari", "piper") and codes.primary(voice.language or code) != code:
            self._reporter.warn(
                f'The voice {voice.name} speaks "{voice.language}" and the text is read as "{self.language}", '
                "so it will have an accent. Choose another --voice, or give --lang."
            )
        guess = detect.guess(_text(book)) if book.language and not settings.lang else None
        if guess and guess.sure and guess.language != code and {guess.language, code} & {"en", "ro"}:
            self._reporter.warn(
                f'The document says that it is in "{self.language}", but it looks like "{guess.language}". '
                f"If it is, give --lang {guess.language}."
            )
