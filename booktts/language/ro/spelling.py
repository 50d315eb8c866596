"""Romanian as it has been written, to Romanian as it is written today."""

import re
import unicodedata

from booktts.language.characters import unaccented

VARIANTS = str.maketrans("şţŞŢǎǍãÃ", "șțȘȚăĂăĂ")
# A hyphen joins a clitic to its host. Between two full words, as in Cluj-Napoca, it only separates them.
_LETTER = r"[^\W\d_]"
_ELIDED = "[nm][bcdfghjlmnpstvzșț]"
JOINER = (
    rf"'|(?<!{_LETTER}{{3}})-|(?<=ntr)-| ['-](?={_ELIDED}|n\b)| '(?=(?:l|mi|ți)\b)"
    rf"|-(?=(?:{_LETTER}{{1,2}}|ului|ur(?:i|ile|ilor)|i[sș][tț]\w*|lea|ați|eți|dul|[șv]oa\w+|zeu|stră)\b|{_ELIDED})"
)
_OLD_LETTERS = str.maketrans({"ĭ": "i", "ŭ": "u", "ĕ": "ă", "ḑ": "z", "'": "-", " ": ""})
_KEEPS_I = re.compile("(?:ne|re|pre|bine|ori|semi|supra|sub|dez|auto|nemai|prea|de|co|tele|inter|contra|ultra|atot)$")
_TO_BE = re.compile("^([sS])[îâ]nt(?=(?:em|eți)?(?:$|-))")
_OWN = re.compile("(?:[a-zăâîșțáéíóúắấàèìòù-]|(?<=[ăâî])[\u0300\u0301])+", re.IGNORECASE)
_TODAYS = re.compile("(?![sS]ânt)[a-zăâîșțA-ZĂÂÎȘȚ][a-zăâșț]*")  # most words, which need nothing
_FOREIGN = re.compile(r"[^a-zăâîșțşţ-]|[kqwy]|([^aeiouăâîcn])\1|cc(?![ei])|[cg]h(?![ei])|[pst]h|tz|^[^aeiouăâî]+$")
ACCENT = re.compile("[áéíóúắấàèìòù\u0300\u0301]", re.IGNORECASE)


def modern(word: str) -> str | None:
    """None for a word with letters that are not Latin."""
    if _TODAYS.fullmatch(word):
        return word
    word = word.removesuffix("ŭ") if len(word) > 1 else word
    word = _TO_BE.sub(r"\1unt", word.translate(_OLD_LETTERS))
    if not _OWN.fullmatch(word):
        word = "".join(char if _OWN.fullmatch(char) else unaccented(char) for char in word)
    if not (_OWN.fullmatch(word) and all(ord(char) < 0x2000 for char in word)):
        return None
    return "-".join(map(_with_a, word.split("-")))


def _with_a(part: str) -> str:
    """Î stays only at the ends of a word, and after a prefix."""

    def letter(found: re.Match[str]) -> str:
        starts_a_word = _KEEPS_I.search(part[: found.start()].lower()) and part[found.end()] in "nm"
        return "î" if starts_a_word else "â"

    return re.sub("(?<=.)î(?=.)", letter, part)


def without_accents(word: str) -> str:
    return unicodedata.normalize("NFC", re.sub("[\u0300\u0301]", "", unicodedata.normalize("NFD", word)))


def looks_native(word: str) -> bool:
    """Romanian is read as it is spelled, so only a word with foreign spelling is in doubt."""
    return not _FOREIGN.search(word)
