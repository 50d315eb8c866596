"""Plain text: hard wraps are undone, while the line ends of verse and lists are kept."""

import itertools
import re
from collections.abc import Iterator, Sequence

from booktts.core.document import Span
from booktts.core.left_out import PAGE_NUMBER, Cut
from booktts.readers import typography
from booktts.readers.draft import Draft, Paragraph
from booktts.readers.structure import division_labels, headings, matter, notes

_WIDEST = 135  # a longer line was not wrapped
_NARROWEST = 30
_ITEM = re.compile(r"(?:[-*•·▪◦]|\d{1,3}[.)]|\[\w{1,4}\]|[–—]) ")
_BULLET = re.compile(r"^[*•·▪◦] +")
_UNDERLINE = re.compile(r"={3,}|-{3,}|~{3,}")
_PICTURE = re.compile(r"\[(?:Illustration|Ilustra[țţt]ie)(?::\s*(.*))?\]", re.DOTALL)
_PAGE_NUMBER = re.compile(r" ?[\[{](?:Pg|Page|p\.|pag\.) ?[\divxlc]{1,6}[\]}]")
_FOLIO = r"[ \t]{0,80}(?:[-–] ?)?\d{1,4}(?: ?[-–])? {0,80}"  # a page's number on a line of its own
_WITHIN_SENTENCE = re.compile(rf"(?<=[^\W\d]|[,;-])\n\n+{_FOLIO}\n\n+(?= *[a-zăâîșț])")
_AT_FORM_FEED = re.compile(rf"(?:\n{_FOLIO}\s*)?\f(?:\s*{_FOLIO}\n)?")
_ENDS = (".", "!", "?", "…", ":", '"', "”", "»", "’", "]", "}")


def tidied(text: str) -> str:
    """Without invisible characters and the page numbers that transcribers leave."""
    if "\f" in text:
        text = _AT_FORM_FEED.sub("\f", text)
        text = re.sub(r"(?<=[^\W\d]|[,;-])\s*\f\s*(?=[a-zăâîșț])", "\n", text).replace("\f", "\n\n")
    return _PAGE_NUMBER.sub("", typography.clean(_WITHIN_SENTENCE.sub("\n", text)))


def page_numbers(text: str) -> list[Cut]:
    """The numbers that `tidied` takes out."""
    patterns = (_PAGE_NUMBER, _WITHIN_SENTENCE, *([_AT_FORM_FEED] if "\f" in text else []))
    return [(*found.span(), PAGE_NUMBER) for pattern in patterns for found in pattern.finditer(text)]


def read(text: str, draft: Draft) -> list[range]:
    """Fill the draft from tidied text, and give the lines of what is skipped."""
    found = list(_laid_out(text))
    draft.paragraphs = [paragraph for paragraph, _, _ in found]
    matter.mark_contents(draft.paragraphs)
    headings.find(draft, [setting for _, setting, _ in found])
    return [lines for paragraph, _, lines in found if paragraph.skip]


def paragraphs(text: str) -> list[Paragraph]:
    """The paragraphs of a text that has no headings."""
    return [paragraph for paragraph, _, _ in _laid_out(tidied(text))]


def without(text: str, places: Sequence[range]) -> str:
    """The text with these runs of lines emptied."""
    lines = text.split("\n")
    for place in places:
        lines[place.start : place.stop] = [""] * len(place)
    return "\n".join(lines)


def _laid_out(text: str) -> Iterator[tuple[Paragraph, headings.Typesetting, range]]:
    lines = [line.rstrip() for line in text.expandtabs(4).split("\n")]
    width = _wrap_width(lines)
    hyphens = typography.Hyphens([text])
    blocks = list(_blocks(lines))
    spaced = len(blocks) * 12 > sum(len(block) for _, block in blocks) and len(blocks) > 1
    place = 0
    for gap, block in blocks:
        place += gap
        underlined = len(block) > 1 and _UNDERLINE.fullmatch(block[1].strip()) and headings.is_title(block[0].strip())
        groups = [block[:2], *_split(block[2:], width, spaced)] if underlined else _split(block, width, spaced)
        for number, group in enumerate(groups):
            rule = group[1].strip()[0] if underlined and not number else ""
            if paragraph := _paragraph(_unwrapped(group[:1] if rule else group, width, hyphens)):
                setting = headings.Typesetting(0 if number else gap, rule, _indent(group[0]))
                yield paragraph, setting, range(place, place + len(group))
            place += len(group)


def _blocks(lines: Sequence[str]) -> Iterator[tuple[int, list[str]]]:
    """Each run of lines, with the number of empty lines above it."""
    gap = 0
    for filled, run in itertools.groupby(lines, bool):
        if filled:
            yield gap, list(run)
        else:
            gap = sum(1 for _ in run)


def _wrap_width(lines: Sequence[str]) -> int | None:
    """The column at which the text was wrapped, told from the lines that break off within a sentence."""
    broken = sorted(len(one) for one, after in itertools.pairwise(lines) if one and after.lstrip()[:1].islower())
    if not broken or sum(len(line) > _WIDEST for line in lines) > len(broken) // 2:
        return None
    width = broken[len(broken) * 9 // 10]
    return width if _NARROWEST <= width <= _WIDEST else None


def _indent(line: str) -> int:
    return len(line) - len(line.lstrip())


def _is_full(line: str, after: str, width: int | None) -> bool:
    """Whether the line ended for lack of room."""
    return width is not None and len(line) + 1 + len(after.split(None, 1)[0]) > 0.85 * width


def _split(block: Sequence[str], width: int | None, spaced: bool) -> Iterator[list[str]]:
    """The paragraphs in a run of lines. In a `spaced` text, empty lines already part most of them."""
    if not block:
        return
    group = [block[0]]
    for line, after in itertools.pairwise(block):
        start = after.lstrip()
        full, ended = _is_full(line, after, width), line.endswith(_ENDS)
        is_item = (
            _ITEM.match(start) and (ended or not full) and (ended or len(line) > 60 or not division_labels.label(start))
        )
        if is_item or typography.is_scene_break(start) or typography.is_scene_break(line):
            parts = True
        elif start[0].islower():
            parts = False
        elif len(group) == 1 and headings.is_labelled(line.strip()) and not full:
            parts = not headings.is_labelled(start) and not (spaced and len(block) == 2 and not after.endswith(_ENDS))
        elif width is None:
            alone = len(group) == 1 and ((ended and not spaced) or (not _indent(line) and _indent(after) > 4))
            parts = alone or max(len(line.strip()), len(start)) > 70
        elif spaced:
            parts = ended and len(group) > 1 and _indent(after) > _indent(line) == 0
        else:
            parts = (ended and (not full or _indent(after) > _indent(line))) or (len(group) == 1 and not full)
        if parts or (not spaced and not full and headings.is_labelled(start) and not headings.is_labelled(line)):
            yield group
            group = []
        group.append(after)
    yield group


def _unwrapped(lines: Sequence[str], width: int | None, hyphens: typography.Hyphens) -> str:
    starts = [line.lstrip().lstrip("\"'“‘„«(_")[:1] for line in lines]
    is_verse = len(lines) > 3 and not any(start.islower() for start in starts) and not lines[0].isupper()
    is_prose = 2 * sum(_is_full(*pair, width) for pair in itertools.pairwise(lines)) >= len(lines) - 1 and not is_verse
    is_title_page = _is_title_page([line.strip() for line in lines])
    pieces = []
    for line, after in itertools.pairwise(lines):
        text = " ".join(line.split())
        runs_on = after.lstrip()[0].islower() and not (text[-1] in ",;.!?" and width and len(line) < 0.6 * width)
        runs_on |= is_prose and len(lines) > 2 and not text.endswith(_ENDS) and not _ITEM.match(after.lstrip())
        runs_on &= not is_title_page
        if text[-1] == "-" and text[-2:-1].isalpha() and after.lstrip()[0].isalpha():
            pieces.append(text + "\n")
        elif runs_on or (_is_full(line, after, width) and not is_verse and not headings.is_labelled(after.strip())):
            pieces.append(text if re.search(r"\w(?:--|—)$", text[-3:]) else text + " ")
        else:
            pieces.append(text + "\n")
    return hyphens.mend("".join(pieces) + " ".join(lines[-1].split()))


def _is_title_page(lines: Sequence[str]) -> bool:
    """A title, subtitle and author, whose lines may begin in lower case and yet carry on no sentence."""
    if len(lines) == 2 and headings.is_title(lines[0]) and _is_byline(lines[1]):
        return True
    if len(lines) > 4 or any(len(line) > 60 or line.endswith((*_ENDS, ",")) for line in lines):
        return False
    is_described = any(_is_byline(line) or headings.GENRE.fullmatch(line) for line in lines[1:])
    return is_described or (lines[0].isupper() and not headings.is_labelled(lines[0]))


def _is_byline(line: str) -> bool:
    found = headings.BYLINE.fullmatch(line)
    return found is not None and found[1].istitle() and not line.endswith(".")


def _paragraph(text: str) -> Paragraph | None:
    if typography.is_scene_break(text):
        return Paragraph((), "break")
    if picture := _PICTURE.fullmatch(text):
        text = picture[1] or ""
    starred = (notes.BY_NUMBER + "*",) if text.startswith("* ") else ()  # a note, if it is no item of a list
    return Paragraph(tuple(typography.emphasised(Span(_BULLET.sub("", text)))), anchors=starred) if text else None
