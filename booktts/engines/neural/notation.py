"""Our phones in espeak-ng's notation, which the models were trained on: a stress mark stands just before its vowel."""

import difflib
import itertools
import unicodedata
from collections.abc import Container, Sequence

from booktts.language.phonetics import espeak_library, phones
from booktts.language.utterance import Word

STRESS_MARKS = ("", "ˈ", "ˌ")
_BRITISH_LETTERS = {"æ": "a", "oʊ": "əʊ", "ɪə": "iə", "ɚ": "ə", "ɾ": "t"}
_BRITISH = _BRITISH_LETTERS | {"ɑː": "ɒ"}
_BRITISH_BEFORE_R = {"ɑː": "ɑː", "ɛ": "eə", "ɪ": "iə", "ʊ": "ʊə"}
_COMMON_PHONES = "aeiouəɪʊɛɔɨpbtdkɡfvszʃʒhmnlrɹjw"


def marked(word: Word) -> list[tuple[str, str]]:
    """Each phone with the stress mark that goes before it. A function word has none, unless it is long."""
    marks = ("", "ˌ" * (len(word.syllables) > 1), "") if word.function else STRESS_MARKS
    return [
        (marks[syllable.stress] if phones.is_vowel(phone) else "", phone)
        for syllable in word.syllables
        for phone in syllable.phones
    ]


def plain(word: Word) -> str:
    """A word's own phones, with their stress marks."""
    return "ɐ" if word.text.lower() == "a" and word.phones == ("ə",) else "".join(map("".join, marked(word)))


def british(word: Word) -> str:
    """A word that the front end gave British phones."""
    said = "".join(mark + _BRITISH_LETTERS.get(phone, phone) for mark, phone in marked(word))
    return "ɐ" if said == "ə" else said


def in_british_spelling(words: Sequence[Word], voice: str) -> list[str]:
    """American words as a British voice of espeak-ng has them, except for those whose phones the front end chose."""
    said = []
    for word, following in zip(words, [*words[1:], None], strict=True):
        symbols = _made_british(word) if word.chosen else "".join(espeak_library.phonemes(word.text, voice))
        links = following is not None and phones.is_vowel(following.phones[0]) and word.phones[-1] in ("ɹ", "ɚ", "ɜː")
        said.append(symbols + "ɹ" * links)
    return said


def _made_british(word: Word) -> str:
    if word.phones == ("ə",):
        return "ɐ"
    sounds = marked(word._replace(function=False))
    symbols = []
    for (mark, phone), (_, following) in zip(sounds, [*sounds[1:], ("", "")], strict=True):
        if phone == "ɹ" and not phones.is_vowel(following):
            continue
        links = phone in ("ɚ", "ɜː") and phones.is_vowel(following)
        table = {**_BRITISH, **_BRITISH_BEFORE_R} if following == "ɹ" else _BRITISH
        symbols.append(mark + table.get(phone, phone) + "ɹ" * links)
    return "".join(symbols)


def connected(words: Sequence[Word], voice: str) -> list[str]:
    """Words as espeak-ng says them together, with its weak forms and liaisons, except for those that we chose."""
    alone = [[phoneme.lstrip("ˈˌ") for phoneme in espeak_library.phonemes(word.text, voice)] for word in words]
    together = espeak_library.phonemes(" ".join(word.text for word in words), voice)
    owners = [place for place, phonemes in enumerate(alone) for _ in phonemes] or [0]
    bare = [phoneme.lstrip("ˈˌ") for phoneme in together]
    matcher = difflib.SequenceMatcher(None, list(itertools.chain(*alone)), bare, autojunk=False)
    said = [""] * len(words)
    for _, first, last, start, end in matcher.get_opcodes():
        for at in range(start, end):  # a phoneme that no word has alone goes to the word before it
            source = first + (at - start) * (last - first) // (end - start) if last > first else max(first - 1, 0)
            said[owners[source]] += together[at]
    return [plain(word) if word.chosen or not symbols else symbols for word, symbols in zip(words, said, strict=True)]


def within(symbols: str, known: Container[str]) -> str:
    """The symbols that a model knows; a phone that it lacks becomes the nearest that it has."""
    kept = []
    for whole in symbols:
        for symbol in whole if whole in known else unicodedata.normalize("NFD", whole):
            if symbol in known:
                kept.append(symbol)
            elif phones.features(symbol) and (common := [phone for phone in _COMMON_PHONES if phone in known]):
                kept.append(common[phones.nearest(symbol, common)])
    return "".join(kept)
