"""Telling the headings in text that has no markup for them."""

import itertools
import re
import statistics
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from booktts.readers import details, typography
from booktts.readers.draft import Draft, Paragraph
from booktts.readers.structure import division_labels, matter

_LONGEST = 120
_UNNAMED = division_labels.CHAPTER  # the level of a heading with no label
_SERIES = re.compile(r"(.{8,60}?)(?: [-–—]|:) \w")
_NOTE_MARK = re.compile(r"(?:[⁰¹²³⁴-⁹*†]+|[\[(]\d{1,3}[\])])$")
# What kind of work it is: "A short play", "comedie într-un act".
GENRE = re.compile(
    r"(?i:(?:(?:an?|o|un) (?:[\w-]+ ){0,2})?(?:(?:screen)?play|comedy|tragedy|drama|farce|sketch|novel(?:la)?|story"
    r"|tale|memoir|poem|comedie|tragedie|dramă|fars[ăa]|pies[ăa]|scenet[ăa]|roman|nuvel[ăa]|povest(?:e|ire)"
    r"|schi[țţt][ăa])"
    r"(?: (?:[iî]n \w+|[iî]ntr-(?:un|o)) (?:act[se]?|scen[eăa]s?|parts?|p[ăa]r[țţt]i|tablou(?:ri)?))?)"
)
# After a genre, "de" needs a full name: "Poveste de Crăciun" has no author.
BYLINE = re.compile(
    rf"(?:(?:{GENRE.pattern},? |(?i:written|scris[ăa]?) )(?=(?i:by)|(?i:de) \S+ [^\W\d_a-z]))?"
    r"(?:[Bb]y|BY|de|De) +((?:[^\W\d_][\w.'’()-]* ?){1,6})"
)


class Typesetting(NamedTuple):
    """How a paragraph stood on the page."""

    gap: int  # empty lines above it
    underline: str = ""
    indent: int = 0


def is_labelled(text: str) -> bool:
    """Whether a line is "Chapter 2", with or without a title, and no sentence that begins so."""
    label = division_labels.label(text) if len(text) <= _LONGEST else None
    if label is None or label.rank == division_labels.NUMBER or text[0].islower():
        return False
    if label.bare:
        return True
    set_off = text[: text.rfind(label.rest[:10])].rstrip().endswith((".", ":", "-", "–", "—"))
    return not label.rest[0].islower() and label.rest[0] not in ",;" and (set_off or is_title(label.rest))


def find(draft: Draft, settings: Sequence[Typesetting]) -> None:
    """Turn the paragraphs that are headings into such. `settings` has one item a paragraph."""
    paragraphs = draft.paragraphs
    short = {
        number: text
        for number, one in enumerate(paragraphs)
        if len(one.text) <= 2 * _LONGEST and one.text.count("\n") < 3 and not one.skip and not one.note
        if (text := typography.untagged(one.text).strip())
    }
    levels = {number: level for number, text in short.items() if (level := level_of(text, settings[number]))}
    named = sum(not division_labels.is_named_division(short[number]) for number in levels) > 1
    numbered = counting_up({number: text for number, text in short.items() if number not in levels}, paragraphs)
    levels |= dict.fromkeys(numbered, division_labels.NUMBER)
    if not named:
        others = {number: text for number, text in short.items() if number not in levels and is_title(text)}
        series = _raised(_series(others), paragraphs, settings)
        short |= {number: paragraphs[number].text for number in series}
        if series and (shared := _SERIES.match(short[series[0]])):
            draft.title = draft.title or shared[1]
        levels |= dict.fromkeys(series or _set_off(others, paragraphs, settings), _UNNAMED)
    if numbered and not any(
        level == _UNNAMED and not division_labels.is_named_division(short[n]) for n, level in levels.items()
    ):
        levels = {number: _UNNAMED if level == division_labels.NUMBER else level for number, level in levels.items()}
    for number, level in sorted(levels.items()):
        paragraph = paragraphs[number]
        paragraph.kind, paragraph.level = "heading", level
        label, after = division_labels.label(short[number]), short.get(number + 1)
        leads_on = (
            number + 2 < len(paragraphs) and number + 1 not in levels and levels.get(number + 2, level + 1) > level
        )
        if label and label.bare and after and leads_on and is_subtitle(after, paragraphs[number + 1]):
            paragraphs[number + 1].kind = "heading"
    _title_page(draft, min(levels, default=0))


def level_of(text: str, setting: Typesetting) -> int | None:
    """The level of a heading that says what it is, or is underlined; None for other text."""
    first = text.partition("\n")[0]
    if is_labelled(first) and not any(map(is_labelled, text.split("\n")[1:])):
        label = division_labels.label(first)
        return label.rank if label else None
    if setting.underline:
        return division_labels.PART if setting.underline == "=" else _UNNAMED
    if division_labels.is_named_division(text) and text[0].isupper():
        return _UNNAMED
    return None


def is_title(text: str) -> bool:
    """Whether it could be a title: short, and neither a sentence nor speech."""
    if len(text) > 80 or not (text[0].isupper() or text[0].isdigit()) or text.endswith((",", ";", ":")):
        return False
    return text.isupper() or not _NOTE_MARK.sub("", text).endswith((".", "!", "?", "…", '"', "”", "’", "»", "—", "-"))


def is_subtitle(text: str, paragraph: Paragraph) -> bool:
    """Not the address or date that opens a letter, nor a play's "SCENE"."""
    if (
        len(text) > 80
        or re.search(r"\d|\n", text)
        or paragraph.spans[0].emphasis
        or division_labels.fold(text) == "scene"
    ):
        return False
    words = [word for word in text.split() if len(word) > 3]
    capitalised = len(words) > 1 and text[0].isupper() and all(word[0].isupper() for word in words)
    return is_title(text) or (capitalised and text[-1] == "." and "," not in text)


def counting_up(short: dict[int, str], paragraphs: Sequence[Paragraph]) -> list[int]:
    """Lines such as "IV" and "2. The Road" that count upwards, with text between them."""
    found = []
    for number, text in short.items():
        label = division_labels.label(text)
        if not label or label.rank != division_labels.NUMBER or text[0].islower() or "\n" in text:
            continue
        after = paragraphs[number + 1] if number + 1 < len(paragraphs) else None
        follows = division_labels.label(after.text) if after else None
        if after and not (follows and follows.rank == division_labels.NUMBER) and (label.bare or is_title(label.rest)):
            found.append((number, label.number))
    kept = set()
    for (first, value), (second, following) in itertools.pairwise(found):
        if following == value + 1:
            kept |= {first, second}
    # The end of a list is followed by text too, but its number is not.
    return [number for number in sorted(kept) if not number or number - 1 not in short or not _is_item(short, number)]


def _is_item(short: dict[int, str], number: int) -> bool:
    before = division_labels.label(short[number - 1])
    return before is not None and before.rank == division_labels.NUMBER and not before.bare


def _series(titles: dict[int, str]) -> list[int]:
    """Titles that begin alike and end differently, as in "Tales of the Marsh - The Heron"."""
    alike = defaultdict(list)
    for number, text in titles.items():
        if start := _SERIES.match(text):
            alike[start[1]].append(number)
    best = max(alike.values(), key=len, default=[])
    apart = all(second - first > 2 for first, second in itertools.pairwise(best))
    return best if len({titles[number] for number in best}) > max(2, 0.8 * len(best)) and apart else []


def _raised(titles: list[int], paragraphs: list[Paragraph], settings: Sequence[Typesetting]) -> list[int]:
    """Text copied from the web can have each title, once a side panel, after the opening paragraph.

    That shows by a paragraph above the first title, and by most such being less indented than the rest.
    """
    if titles[:1] != [1]:
        return titles
    usual = statistics.median_low(setting.indent for setting in settings)
    if sum(settings[number - 1].indent < usual for number in titles) < 2 / 3 * len(titles):
        return titles
    for number in titles:
        paragraphs[number - 1], paragraphs[number] = paragraphs[number], paragraphs[number - 1]
    return [number - 1 for number in titles]


def _set_off(titles: dict[int, str], paragraphs: Sequence[Paragraph], settings: Sequence[Typesetting]) -> list[int]:
    """Titles that stand out by the space above them or by their capitals, and have text below."""
    if not titles:
        return []
    usual = statistics.median_low(setting.gap for setting in settings)

    def leads_text(number: int) -> bool:
        return any(matter.is_prose(one) or "\n" in one.text for one in paragraphs[number + 1 : number + 3])

    titles = {number: text for number, text in titles.items() if "\n" not in text and leads_text(number)}
    spaced = [number for number in titles if settings[number].gap > usual or not number]
    capitals = [number for number, text in titles.items() if text.isupper() and sum(map(str.isalpha, text)) > 2]
    widest = max((settings[number].gap for number in spaced if number > 20), default=0)
    both = [
        number for number in sorted({*capitals} & {*spaced}) if settings[number].gap >= min(widest, 3) or not number
    ]
    for found in (both, spaced, capitals):
        if len(found) > 1 and len({titles[number] for number in found}) > 0.8 * len(found):
            return [number for number in found if division_labels.key(titles[number]) not in ("the end", "sfarsit")]
    return []


def take_byline(draft: Draft) -> None:
    """What a file's metadata lacks, from a first line that has the author's name under it."""
    opening = [one for one in draft.paragraphs[:20] if one.text and not one.skip and not one.note][:4]
    above_text = itertools.takewhile(lambda one: not matter.is_prose(one) and not is_labelled(one.text), opening)
    title, *rest = typography.untagged("\n".join(one.text for one in above_text)).strip().split("\n")
    author = _author(rest)
    if not author or not title or not is_title(title):
        return
    if not draft.title and not opening[0].level:
        draft.title, opening[0].kind = title, "heading"
    if division_labels.key(draft.title or "") == division_labels.key(title):
        draft.author = details.real(draft.author) or author


def _author(lines: Sequence[str]) -> str | None:
    return next((found[1] for found in map(BYLINE.fullmatch, lines[:3]) if found and found[1][0].isupper()), None)


def _title_page(draft: Draft, first_heading: int) -> None:
    """Take a title and an author from the first lines, if they are set as such."""
    opening = [one for one in draft.paragraphs[: first_heading or 2][:4] if one.text and not one.skip]
    if not opening or opening[0].kind == "heading" or len(draft.paragraphs) < 2:
        return
    title, *rest = typography.untagged("\n".join(one.text for one in opening)).strip().split("\n")
    author = _author(rest)
    if not title or not is_title(title) or opening[0].text.count("\n") > (2 if author else 1) or draft.title:
        return
    if author:
        draft.author = author
    if first_heading or draft.author or "\n" not in opening[0].text:
        draft.title = title
        opening[0].kind = "heading"
