"""The rule that reads a language's tables of abbreviations."""

import re
from collections.abc import Mapping

from booktts.language.normalise import capitals, roman
from booktts.language.normalise.rules import Found, Rule, after, before, one_of, with_dot

_LETTERED = re.compile(r" ?[A-Z]{1,2}-?[0-9]")


def rule_for(
    *, leading: Mapping[str, str], closing: Mapping[str, str], titles: Mapping[str, str], labels: Mapping[str, str]
) -> Rule:
    """Keys are in small letters. One that ends in a dot needs it; one with a hyphen or a slash has none; others may.

    `leading` ones always have more to come, and `closing` ones may be the end of a sentence. `titles` count only with
    a capital and before a name, and `labels` only before a number, since many of them are words as well.
    """
    keys = {*leading, *closing, *titles, *labels}

    def read(found: Found) -> str | None:
        written = found[0].lower().replace(" ", "")
        following = after(found)[0]
        if found[0].isupper() and _is_acronym(found):
            return None
        for key in (written, written.removesuffix(".")):
            if key in labels and _numbers_follow(found) and (len(key) > 2 or found[0].islower()):
                return labels[key]
            if key in titles and found[0][0].isupper() and following[:1].isupper() and not _ends_a_name(key, found):
                return titles[key]
            if key in leading:
                return leading[key]
            if key in closing:
                return with_dot(closing[key], found)
        return None

    firsts = one_of({re.split(r"[./]", key)[0] for key in keys})
    contracted = {key for key in keys if "-" in key or "/" in key}
    spaced = re.sub(r"\\\.(?=\w)", r"\\. ?", one_of(keys - contracted))
    pattern = rf"(?i){one_of(contracted)}(?![\w'])|{spaced}(?:(?<=\.)|(?![\w'])(?:\.(?!\.))?)"
    return Rule(f"(?i:{firsts})", pattern, read)


def _ends_a_name(key: str, found: Found) -> bool:
    """The "Sr." of "John Roe Sr. Then" is no title."""
    return key == "sr" and before(found)[0].istitle() and bool(before(found, 2)[1])


def _numbers_follow(found: Found) -> bool:
    first, second = after(found, 2)
    if _LETTERED.match(found.string, found.end()) and found[0].lower() != "no.":  # "bl. A2"
        return True
    if len(first) == 1 and first.isupper():  # "sc. B, ap. 4", but not "No. I cannot"
        return second in ("", ",", ".", ")", ";") and found[0].lower() != "no."
    number = (second if first in ("(", "al", "a") else first).partition("-")[0]
    return number.isdecimal() or bool(roman.value(number))


def _is_acronym(found: Found) -> bool:
    """Or initials: "A. C. Cuza" has no "a.c." in it, and "DNA" is no "dna"."""
    letters = found[0].rstrip(".")
    if "." in letters:
        return all(len(part.strip()) == 1 for part in letters.split(".")) and letters.count(".") < 3
    if letters in ("MR", "MRS", "DL", "ETC") or "-" in letters:
        return False
    numbered = after(found)[0].isdecimal() or roman.value(after(found)[0])
    return not (found[0].endswith(".") and (capitals.among_capitals(found) or numbered))
