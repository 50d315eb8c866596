"""The speaker's name at the head of a speech, in all its printed forms."""

import difflib
import functools
import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from booktts.language.characters import name_key
from booktts.readers.plays import conventions

_CAPITAL = "A-ZÀ-ÖØ-ÞĂȘȚŞŢČŠŽŁА-Я"
_TITLE = rf"(?i:{conventions.TITLES})\."
_WORD = rf"(?:{_TITLE}|[{_CAPITAL}][\w'’-]*(?<!-)|\d(?:st|nd|rd|th|d)?\b)"
_NAME = (
    rf"(?:[{_CAPITAL}\d]\. ?)?{_WORD}"
    rf"(?:(?:,? |(?<=\.)|(?<=\w) ?/ ?)(?:(?:{conventions.SMALL}) ){{0,2}}{_WORD}){{0,6}}"
    r"(?:(?<!\w{4})\. [B-HJ-NP-Z](?=\.))?"  # "Ant. S."
)
_SHOUTED = rf"(?:(?:{conventions.TITLES.upper()})\.|[{_CAPITAL}\d][{_CAPITAL}\d'’-]*\b)"
_DIRECTION = r"(?:\([^()]*\)|\[[^\[\]]*\])"
_DASH = r"(?:—|–|--|-(?= ))"
_ARTICLE = "(?:(?:an?|the|un|o) )"
_OPENS_SPEECH = re.compile(rf"\s*(?:{_DIRECTION}[.:]?\s*)?[\"“„'‘]?[{_CAPITAL}]")
_FORMS = {  # `aside` is a direction that has no brackets of its own
    "alone": rf"(?P<name>{_NAME})[.:]?[ \t]*(?=(?:{_DIRECTION}[.:]?[ \t]*)?(?:\n|$))",
    ":": rf"(?P<name>{_NAME})[ \t]*(?::|(?={_DIRECTION}[ \t]*:))",
    ".": rf"(?P<name>{_NAME})(?:\.(?!\.| \.)(?:[ \t]*{_DASH}|(?=[\s(\[]))|,?[ \t]*(?={_DIRECTION}\.))",
    "—": rf"(?P<name>{_NAME})[ \t]*{_DASH}",
    "bracket": rf"(?P<name>{_NAME}),?[ \t]*(?=[(\[])",
    "phrase": rf"(?P<name>{_NAME}(?: [a-zăâîșțşţ]+){{1,2}}) ?(?::|(?={_DIRECTION}[ \t]*:))",  # "Al doilea boier:"
    "aside": rf"(?P<name>{_NAME}),? (?!(?:and|[sșş]i) {_NAME} ?[:(\[])"
    rf"(?P<aside>[a-zăâîșțşţ][^.:!?()\[\]\n]{{0,90}})(?::|(?={_DIRECTION}:)|\.(?= ))",
    "space": rf"(?P<name>{_NAME})(?:\t| {{2,}})",
    "bare": rf"(?P<name>{_SHOUTED}(?: (?![IAO]\b){_SHOUTED}){{0,3}}) (?=[{_CAPITAL}\"“„'‘’…])",
}
_WORDS_AND_COLON = re.compile(
    rf"(?P<name>[\w.'’-]{{1,30}}(?: [\w.'’-]{{1,30}}){{1,6}})[ \t]*(?::|(?={_DIRECTION}[ \t]*:))"
)
_PATTERNS = {form: re.compile(pattern) for form, pattern in _FORMS.items()}


class SpeakerLabel(NamedTuple):
    """A name at the head of a speech, and the form that it is printed in."""

    name: str
    form: str
    end: int  # where the speech begins
    aside: tuple[int, int] | None = None

    @property
    def key(self) -> str:
        return folded(self.name)


def folded(name: str) -> str:
    """A name as it is compared: no case, accents or punctuation."""
    return name_key(name.replace("&", " and "))


def is_shouted(name: str) -> bool:
    """Whether it is printed in capitals."""
    letters = re.sub(rf"\b(?:{conventions.SMALL}|{_TITLE}|Ma?c|\d\w*)", "", name)
    return letters.isupper()


def presentable(name: str) -> str:
    """A name in ordinary case, without the stop after it."""
    name = " ".join(name.split()).strip(" .:,")
    if not is_shouted(name):
        return name

    def cased(found: re.Match[str]) -> str:
        word = found[0]
        if re.fullmatch(r"[IVX]+|[A-Z]+\d\w*", word) or not word.isupper():
            return word
        return word.lower() if found.start() and re.fullmatch(conventions.SMALL, word.lower()) else word.capitalize()

    return re.sub(r"(?:(?<=\b[OD]['’])|(?<![\w'’]))(?:[OD](?=['’])|D-\w+|\w+(?:['’]S\b)?)", cased, name)


def _is_name(name: str) -> bool:
    return not (
        conventions.NOT_A_NAME.fullmatch(name.rstrip(".")) or re.fullmatch(conventions.TITLES, name.split()[-1].lower())
    )


@functools.lru_cache(maxsize=4096)
def candidates(text: str) -> tuple[SpeakerLabel, ...]:
    """Each way in which `text` could begin with a speaker."""
    found = []
    if text[:1].isupper() or text[:1].isdigit():
        for form, pattern in _PATTERNS.items():
            if (match := pattern.match(text)) and _is_name(match["name"]):
                found.append(
                    SpeakerLabel(match["name"], form, match.end(), match.span("aside") if form == "aside" else None)
                )
    return tuple(found)


def _is_telling(label: SpeakerLabel, text: str) -> bool:
    """A name before a bracket or a comma begins many a sentence, so it counts only in capitals and before a capital."""
    if label.form not in ("bracket", "phrase", "aside"):
        return True
    return is_shouted(label.name) and bool(re.match(rf"(?::|.{_DIRECTION})\s*[{_CAPITAL}]", text[label.end - 1 :]))


class Convention:
    """How one edition sets its speakers' names, learnt from the starts of its paragraphs."""

    def __init__(self, starts: Sequence[str]) -> None:
        firsts = [found[0] for text in starts if (found := candidates(text)) and _is_telling(found[0], text)]
        counts = Counter(label.key for label in firsts)
        kinds = Counter((label.form, is_shouted(label.name)) for label in firsts if counts[label.key] > 1)
        self.form, self.shouted = kinds.most_common(1)[0][0] if kinds else ("", False)
        self._forms = {form for (form, _), count in kinds.items() if count >= 0.15 * kinds.total()}
        usual = Counter(label.key for label in firsts if self.is_usual(label))
        self.regulars = {key for key in usual if counts[key] > 1}
        self._names = {label.key: label.name for label in reversed(firsts) if self.is_usual(label)}
        self._text = "\n".join(starts)

    def is_usual(self, label: SpeakerLabel) -> bool:
        return label.form in self._forms and is_shouted(label.name) == self.shouted

    def has_regular(self, text: str) -> bool:
        return any(label.key in self.regulars and _is_telling(label, text) for label in candidates(text))

    def label(self, text: str) -> SpeakerLabel | None:
        """The speaker with which `text` begins."""
        if recased := self._in_any_case(text) or self._recased(text):
            return recased
        found = candidates(text)
        for label in found:
            known = self._is_known(label)
            if (label.key in self.regulars or (known and not self.is_usual(label))) and self._fits(label, text):
                return label
        for label in found:
            usual = self.is_usual(label) or (label.form == "bracket" and self.shouted and _is_telling(label, text))
            usual |= label.form == "phrase" and self.form == ":" and not self.shouted
            if usual and (self.shouted or self._could_be_a_name(label)) and not self._is_a_list(label):
                return label
        return None

    def _is_known(self, label: SpeakerLabel) -> bool:
        return all(folded(part) in self._names for part in conventions.JOINER.split(label.name))

    def _in_any_case(self, text: str) -> SpeakerLabel | None:
        """Several words and a colon that spell a speaker's name are no chance, whichever of them have capitals."""
        found = _WORDS_AND_COLON.match(text) if self.form == ":" else None
        if not found or not (name := self._names.get(folded(found["name"]))):
            return None
        is_as_usual = any(label.name == found["name"] and self.is_usual(label) for label in candidates(text))
        return None if is_as_usual else SpeakerLabel(name, ":", found.end())

    def _recased(self, text: str) -> SpeakerLabel | None:
        """A name in the usual form but with fewer capitals. One that is no speaker's must plainly be a name."""
        lower = text[:1].islower()
        if self.form not in (":", ".", "—") or not (self.form == ":" if lower else self.shouted):
            return None
        for label in candidates(text[:1].upper()[:1] + text[1:]):
            if label.form != self.form or is_shouted(label.name):
                continue
            if self._is_known(label):
                return label
            if self.form == ":" and not lower:
                listed = set(label.key.split()) <= self._listed
                if listed or difflib.get_close_matches(label.key, self.regulars, 1, 0.8):
                    return label
            if not lower and self._is_plainly_a_name(label, text):
                return label
        return None

    def _is_plainly_a_name(self, label: SpeakerLabel, text: str) -> bool:
        """A sentence follows it; and its owner enters, or it has a colon and is no verb or adverb of the play."""
        if not _OPENS_SPEECH.match(text, label.end) or "," in label.name:
            return False
        if re.search(rf"\b(?:[Ee]nter|[Ii]ntră) {_ARTICLE}?(?i:{re.escape(label.name)})\b", self._text):
            return True
        uses = re.findall(rf"(\b(?i:{_ARTICLE}))?\b{re.escape(label.name.lower())}\b", self._text)
        return self.form == ":" and (not uses or any(uses))

    def doubtful(self, line: str) -> str | None:
        """A name in ordinary case that may be a speaker's, where the others are in capitals."""
        for label in candidates(line) if self.shouted else ():
            is_set_alike = label.form == ":" or (label.form == self.form and self._could_be_a_name(label))
            if is_set_alike and not is_shouted(label.name) and _OPENS_SPEECH.match(line, label.end):
                return label.name
        return None

    @functools.cached_property
    def _listed(self) -> set[str]:
        """The words of the names that begin the lines under the cast list's heading."""
        lines = [line.strip() for line in self._text.split("\n", 500)[:500] if line.strip()]
        start = next((at for at, line in enumerate(lines) if conventions.CAST.match(line)), len(lines))
        names = (re.match(rf"{_NAME}(?!.*:)", line) for line in lines[start + 1 : start + 40])
        return {word for name in names if name for word in folded(name[0]).split()}

    def _fits(self, label: SpeakerLabel, text: str) -> bool:
        """Whether a known name introduces a speech here, and is not just the first word of a sentence."""
        if self.shouted and not is_shouted(label.name):
            return False
        if label.form == "aside":
            comma = text[len(label.name)] == ","
            if text[label.end - 1] != ".":
                return self.shouted or comma or self.form == ":"
            return comma and self.form == "." and bool(conventions.PERSONAL.search(text, label.end))
        if label.form == "bracket":
            return not re.match(rf"{_DIRECTION},?\s+[a-zăâîșț]", text[label.end :])
        return self.shouted or self.is_usual(label) or label.form in (":", ".", "alone")

    def _is_a_list(self, label: SpeakerLabel) -> bool:
        """As in "ZOE, TIPĂTESCU" under a scene's heading, where speeches follow their names on the same line."""
        return label.form in ("alone", "bracket") and "," in label.name and self.form != "alone"

    def _could_be_a_name(self, label: SpeakerLabel) -> bool:
        """Tells "Porter. Who is there?" from "Listen. Who is there?" for someone who speaks only once."""
        first = re.escape(label.name.split()[0])
        if (label.form != "." and " " not in label.name) or conventions.BEFORE_A_NAME.fullmatch(label.name.split()[0]):
            return True
        capitalised, lower = (len(re.findall(rf"[a-z,] {form}\b", self._text)) for form in (first, first.lower()))
        return (
            first != "I"
            and (lower < 3 or capitalised > lower / 10)
            and (capitalised > 0 or not lower or " " in label.name)
        )
