"""A station's own items: a folder of text files, each with some "key: value" lines, a headline and its text."""

import datetime
import re
from collections.abc import Iterator
from pathlib import Path

from booktts.core import textfile
from booktts.core.errors import BookTTSError, did_you_mean
from booktts.core.reporter import Reporter
from booktts.jobs.bulletins.news.item import Item

_KEYS = ("start", "expires", "section", "pinned")
_DOCUMENTS = (".doc", ".docx", ".odt", ".pages", ".pdf", ".rtf")
_HEADER = re.compile(rf"\s*({'|'.join(_KEYS)})\s*[:=]\s*(.*?)\s*", re.IGNORECASE)
_OTHER_HEADER = re.compile(r"\s*(\w+)\s*[:=]\s*(?:\d+[-./]\d+[-./][\d :T]+|yes|no)\s*", re.IGNORECASE)
_DOTTED = re.compile(r"(\d\d?)\.(\d\d?)\.(\d{4})")
_ANSWERS = dict.fromkeys(("yes", "true", "da"), True) | dict.fromkeys(("no", "false", "nu"), False)


def items_in(folder: Path, zone: datetime.tzinfo, reporter: Reporter) -> Iterator[Item]:
    """In the order of their names. A file with a mistake costs a warning, and is not read."""
    if not folder.is_dir():
        raise BookTTSError(f"{folder} is not a folder. Make it, or remove own from [news].")
    files = sorted(folder.glob("[!.~]*"))
    reporter.warn(
        *(f"{one} is not read. Save it as plain text (.txt)." for one in files if one.suffix.lower() in _DOCUMENTS)
    )
    for path in (one for one in files if one.suffix.lower() in (".txt", ".md")):
        try:
            yield _item(path, textfile.read_text(path, reporter).strip().split("\n"), zone)
        except BookTTSError as error:
            reporter.warn(str(error))


def _item(path: Path, lines: list[str], zone: datetime.tzinfo) -> Item:
    keys: dict[str, str] = {}
    while lines and ((found := _HEADER.fullmatch(lines[0])) or not lines[0].strip("- \t")):
        keys |= {found[1].lower(): found[2]} if found else {}
        del lines[0]
    if lines and (other := _OTHER_HEADER.fullmatch(lines[0])) and (hint := did_you_mean(other[1].lower(), _KEYS)):
        raise BookTTSError(f'{path}: There is no key "{other[1]}".{hint}')  # it would be read on air, and for ever
    if (pinned := _ANSWERS.get(keys.get("pinned", "yes").lower())) is None:
        raise BookTTSError(f'{path}: pinned cannot be "{keys["pinned"]}". Write yes or no.')
    title = lines.pop(0).strip("# \t") if len(lines) == 1 or (lines and not lines[1].strip()) else ""
    return Item(
        source=path.parent.name,
        title=title,
        paragraphs=tuple(" ".join(part.split()) for part in re.split(r"\n\s*\n", "\n".join(lines)) if part.strip()),
        time=_time(path, keys, "start", zone),
        expires=_time(path, keys, "expires", zone),
        section=keys.get("section", ""),
        own=True,
        pinned=pinned,
    )


def _time(path: Path, keys: dict[str, str], key: str, zone: datetime.tzinfo) -> float | None:
    """An item that expires on a day, with no hour, is still read on that day."""
    if not (text := keys.get(key)):
        return None
    text = _DOTTED.sub(lambda date: f"{date[3]}-{date[2]:0>2}-{date[1]:0>2}", text)
    try:
        time = datetime.datetime.fromisoformat(re.sub(r" +(\d:)", r" 0\1", text))
    except ValueError:
        raise BookTTSError(f'{path}: {key} cannot be "{keys[key]}". Write it like 2027-01-31 18:00.') from None
    if key == "expires" and ":" not in text and time.date() < datetime.date.max:
        time += datetime.timedelta(days=1)
    return time.replace(tzinfo=time.tzinfo or zone).timestamp()
