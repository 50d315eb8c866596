"""Where the spoken words of a paragraph begin and end."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from booktts.casting.novels.speech_tags import Grammar

_BEFORE = r"(?<![^\s(\[—–_-])"
_STYLES = {  # an opening mark, and what closes it
    "“": ("“", '[”"]'),
    '"': (rf'(?:{_BEFORE}|(?<=:))"(?=\S)(?!(?<=[—–-]")[,;)])', r'(?<=\S)"|"(?!\w)'),
    "„": ("„|,,", '[”“"ˮ]'),
    "«": ("«", "»"),
    "»": ("»", "«"),
    "‘": ("‘", r"(?<=[^\w\s])’(?!\w)|(?<=\w)(?<!in)(?<!s)’(?![\w])|’$"),
    "'": (rf"{_BEFORE}'(?!(?:em|tis|twas)\b)(?=[^\s\d])", r"(?<=[^\w\s])'(?!\w)|(?<=\w)(?<!in)(?<!s)'(?![\w])|'$"),
}
_DASH = re.compile(r"(?:^\s*|(?<=:)\s+|\n\s*)((?:[—–―]|--?)\s*)(?=[^\W\d_a-zăâîșț]|[…„«.’']|(?P<figure>(?<![-–])\d))")
_ENCLOSED = re.compile(r"(?s)[^\W_a-z].*?[,.!?…—]['’](?!\w)")


class Quotation(NamedTuple):
    """Where spoken words stand in their paragraph."""

    start: int
    end: int
    unclosed: bool = False  # it goes on in the next paragraph


class _Marks:
    def __init__(self, marks: Sequence[str]) -> None:
        self.opening = re.compile("|".join(f"({_STYLES[mark][0]})" for mark in marks))
        self.closing = [re.compile(_STYLES[mark][1]) for mark in marks]


class Finder:
    """Finds quotations in the style that the whole book uses."""

    def __init__(self, texts: Sequence[str], grammar: Grammar) -> None:
        sample = "\n".join(texts[:: 1 + len(texts) // 2000])
        counts = {
            mark: len(re.findall(f"(?m){_BEFORE}(?:{opening})(?=\\S)", sample))
            for mark, (opening, _) in _STYLES.items()
        }
        commonest = max(counts, key=lambda mark: counts[mark])
        # Single marks double as apostrophes, so they count freely only where they are the book's own style.
        marks = [commonest, *(mark for mark in '“"„«' if mark != commonest and counts[mark])]
        self._usual, self._single = _Marks(marks), _Marks("‘'")
        dashes = (_DASH.match(text) for text in texts if text.rstrip()[-1:] in ".?!…:")
        dashed = sum(not dash["figure"] for dash in dashes if dash)  # figures may be a list's
        self._romanian = grammar.language == "ro"
        self._dashes = self._romanian or dashed > max(2, counts[commonest])
        verb = rf"{grammar.before_verb}{{0,2}}{grammar.verbs}\b"
        subject = "" if self._romanian else r"(?:(?:he|she|I|(?:Mrs? )?[A-Z]\w+) )?"
        self._insertion = re.compile(
            rf"(?:[,!?…]|\.\.\.|(?=\s[—–-]\s))\s*(?:[—–-]\s*)?(?<=[\s—–])(?={subject}{verb}(?! (?:că|să|lumea)\b))"
        )
        self._introduced = re.compile(rf"(?::|\b{grammar.verbs},?)\s*$")

    def find(self, text: str) -> list[Quotation]:
        dash = _DASH.search(text) if self._dashes else None
        if not dash or (dash["figure"] and not self._is_said(text[dash.end() :])):
            return list(self._quoted(text))
        return [*self._quoted(text[: dash.start()]), *self._interrupted(text, dash.start(1))]

    def _is_said(self, text: str) -> bool:
        """Tells a reply that begins with a figure from an item of a list, such as "— 2 ouă;"."""
        return bool(self._insertion.search(text)) or text.partition("\n")[0].rstrip().endswith((".", "?", "!", "…"))

    def _marks_in(self, text: str) -> _Marks:
        """A paragraph with none of the book's marks may have single ones, if they plainly enclose speech."""
        opening = None if self._usual.opening.search(text) else self._single.opening.search(text)
        if not opening or not _ENCLOSED.match(text, opening.end()):
            return self._usual
        lead = text[: opening.start()].rstrip()[-30:]
        return self._single if not lead or lead[-1] in ".!?" or self._introduced.search(lead) else self._usual

    def _quoted(self, text: str) -> Iterator[Quotation]:
        place, marks = 0, self._marks_in(text)
        while opening := marks.opening.search(text, place):
            closing = marks.closing[(opening.lastindex or 1) - 1].search(text, opening.end())
            place = closing.end() if closing else len(text)
            if self._is_speech(text, opening.start(), place):
                # In Romanian the narrator's "zise el" may stand inside the marks.
                *parts, last = (
                    self._interrupted(text[:place], opening.start())
                    if self._romanian
                    else [Quotation(opening.start(), place)]
                )
                yield from (*parts, last._replace(unclosed=closing is None))

    def _is_speech(self, text: str, start: int, end: int) -> bool:
        """A title, or a word held up for notice, stays in the narrator's sentence."""
        inside = text[start + 1 : end - 1].strip()
        if not any(map(str.isalnum, inside)):
            return False
        if not text[:start].strip() or self._introduced.search(text, max(0, start - 30), start):
            return True
        punctuated = inside[-1] in ",.!?;:—–-…" or text[end : end + 1] == ","
        in_sentence = re.search(r"\w $", text[max(0, start - 2) : start])
        if in_sentence:
            return (inside.count(" ") >= 4 and not inside[0].islower()) or inside[-1] in "!?"
        return punctuated or inside.count(" ") >= 3

    def _interrupted(self, text: str, start: int) -> Iterator[Quotation]:
        """Speech that runs to the end of `text`, except for the narrator's insertions."""
        while insertion := self._insertion.search(text, start + 2):
            yield Quotation(start, insertion.start() + len(insertion[0].rstrip(" —–-\n")))
            resumption = _RESUMPTION.search(text, insertion.end())
            if not resumption:
                return
            start = resumption.end()
        if any(map(str.isalnum, text[start:])):
            yield Quotation(start, len(text))


# A comma does not end the insertion when more about the speaker follows it: "zise el, râzând, …".
_RESUMPTION = re.compile(
    r"(?<!\bMr)(?<!\bMrs)(?<!\b[dD])[.;:!?…]+\s+|\s(?=[—–]\s)"
    r"|,\s+(?!(?:\w+[âîi]nd(?:u[-’']\w+)*|\w+ing|\w+ly|care|cu|f[ăa]r[ăa]|dup[ăa]|plin[ăa]?|\w{3,}[aiu]t[ăa]?(?=[,.]))\b)"
)
