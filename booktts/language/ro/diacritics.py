"""Romanian typed without diacritics: telling it, and putting them back.

The dictionary offers the words that have the typed letters, and a model of the neighbours picks one. A word that is
not in the dictionary gets its letters one by one, from another model.
"""

import functools
import math
import re
from collections import defaultdict
from collections.abc import Sequence
from itertools import islice
from typing import NamedTuple

from booktts.language.lexer import Token
from booktts.language.ro import context, dictionary, ngrams, origins, times_of_day
from booktts.language.utterance import Doubt

# What each bare letter may stand for. A choice's place is its question to the model.
CHOICES = {"a": "ăâ", "i": "î", "s": "ș", "t": "ț"}

_SAMPLE = 400  # words
_EVIDENCE = 5.5  # the logarithm of the odds against the text as typed
_WORD = re.compile(r"[^\W\d_]+(?:-[^\W\d_]+)*|[.,;:?!]")
_MARKED = re.compile("[ăâîșțşţãĂÂÎȘȚŞŢÃ\u0302\u0306\u0326\u0327]")
_OTHER_ENDING = 0.03  # the least share of -a beside -ă, and of -ă beside -a, since the texts may have only one
_CLOSE = 0.15
_COMMON = 1000  # uses in ten million words, above which a word with a capital is that word and no name
_ROMANIAN_NAME = re.compile("(?:escu|anu|esti|eni|aru|oiu|ului|ilor|elor|tea|ea)$")
_ARTICLES = ("ul", "ului", "le", "lor", "i", "lui")


class Candidate(NamedTuple):
    """A word that bare letters may stand for."""

    spelling: str
    prior: float  # the logarithm of its use
    described: tuple[str, ...]  # to the model


def lacks_diacritics(text: str) -> bool:
    """True for a text that has next to no diacritics, and words that make no sense there without them."""
    if len(_MARKED.findall(text)) > len(text) / 200:  # they are about one character in twenty
        return False
    sample = [part for found in islice(_WORD.finditer(text), _SAMPLE) for part in parts_of(found[0])]
    small = [part.lower() for part in sample]
    surprise = sum(_surprise(sample, small, at) for at in range(len(sample)))
    return surprise > max(_EVIDENCE * (1 + bool(_MARKED.search(text))), len(sample) / 8)


def restore(tokens: list[Token]) -> list[Token]:
    """The tokens with their diacritics. A close choice leaves a doubt on its token."""
    owners, parts = [], []
    for at, token in enumerate(tokens):
        own = parts_of(token.text)
        owners += [at] * len(own)
        parts += own
    small = [part.lower() for part in parts]
    result = [token._replace(text="") for token in tokens]
    for at, (owner, part) in enumerate(zip(owners, parts, strict=True)):
        token, letters = result[owner], part.strip("-")
        if token.kind == "word" and letters.isascii() and letters.isalpha():
            is_name = at > 0 and letters.istitle() and small[at - 1][-1:].isalpha()
            chances = _chances(letters.lower(), is_name, small, at)
            (best, chance), *others = chances.items()
            small[at] = small[at].replace(letters.lower(), best)
            part = "".join(new.upper() if old.isupper() else new for old, new in zip(part, small[at], strict=True))
            if others and 1 - chance > _CLOSE:
                other = others[0][0]
                token = token._replace(doubt=Doubt(1 - chance, f"has no diacritics, and may be {other}", other))
        result[owner] = token._replace(text=token.text + (part.removeprefix("-") if token.text else part))
    return result


def parts_of(word: str) -> list[str]:
    """A word cut at its hyphens, which both sides keep: "și-a" gives "și-" and "-a"."""
    pieces = word.split("-")
    return ["-" * (at > 0) + piece + "-" * (at < len(pieces) - 1) for at, piece in enumerate(pieces)]


@functools.lru_cache(maxsize=50_000)
def candidates(letters: str) -> tuple[Candidate, ...]:
    """The words that small bare letters may stand for."""
    uses: defaultdict[str, float] = defaultdict(float)
    for form in dictionary.spelled_like(letters):
        uses[form.spelling] += form.use
    if not uses:
        uses[_guessed(letters)] = 1
    best, use = max(uses.items(), key=lambda one: one[1])
    if best[-1] in "aă" and len(best) > 3 and use < 3000 and not best.endswith(("ea", "ia", "ua", "ază", "ască")):
        other = best[:-1] + ("a" if best[-1] == "ă" else "ă")
        uses[other] += min(use * _OTHER_ENDING + 0.5, 3)
    return tuple(
        Candidate(word, math.log(use), (word, f"{context.kind_of(word)}:{word[-1]}", f"-{word[-2:]}", f"={word[-1]}"))
        for word, use in uses.items()
    )


def traits(sentence: Sequence[str], at: int, is_name: bool) -> list[bytes]:
    """What the model sees of a part of a word. The parts before it have their diacritics, and those after it none."""
    joints = f"{sentence[at][0] == '-'}{sentence[at][-1] == '-'}"
    return [*context.traits(*context.sides(sentence, at)), f"j{joints}".encode(), f"n{is_name}".encode()]


def _chances(letters: str, is_name: bool, sentence: Sequence[str], at: int) -> dict[str, float]:
    if spelling := times_of_day.settled(sentence, at):
        return {spelling: 1}
    forms = dictionary.spelled_like(letters)
    if is_name and (not forms or forms[0].use < _COMMON):
        name = next((form.spelling for form in forms if form.kind == dictionary.NAME), None)
        if name or origins.foreignness(letters) > 0.5 or not (forms or _ROMANIAN_NAME.search(letters)):
            return {name or letters: 1}
    elif not forms and origins.foreignness(letters) > 0.9:
        return {letters: 1}
    offered = candidates(letters)
    if len(offered) == 1:
        return {offered[0].spelling: 1}
    model, seen = ngrams.load("context"), traits(sentence, at, is_name)
    scores = {one.spelling: one.prior + model.total(context.features(seen, *one.described)) for one in offered}
    return ngrams.softmax(scores)


def _surprise(sentence: Sequence[str], small: Sequence[str], at: int) -> float:
    """How unlikely a part of a word is as it was typed, as a logarithm."""
    letters = sentence[at].strip("-")
    if not (letters.isascii() and dictionary.spelled_like(letters.lower())) or letters[0] == "I":
        return 0  # older print has no capital Î
    if not letters.islower() and (at or letters.isupper()):
        return 0
    return -math.log(_chances(letters.lower(), False, small, at).get(letters.lower(), 0) + math.exp(-_EVIDENCE - 0.5))


@functools.lru_cache(maxsize=20_000)
def _guessed(letters: str) -> str:
    """A word that is not listed: like a listed form of it, or else letter by letter."""
    for length in range(1, 6):
        stem, ending = letters[:-length], letters[-length:]
        if len(stem) > 4 and ending in _ARTICLES and (forms := dictionary.spelled_like(stem)) and stem[-1] != "a":
            return forms[0].spelling + ending
    model, encoded = ngrams.load("diacritics"), ngrams.encode(letters)
    result = list(letters)
    for at, letter in enumerate(letters):
        choices = CHOICES.get(letter, "")
        odds = [math.exp(model.score(encoded, at, question)) for question in range(len(choices))]
        for choice, odd in zip(choices, odds, strict=True):
            if odd > (1 + sum(odds)) / 2:
                result[at] = choice
    return "".join(result)
