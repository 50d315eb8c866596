"""Reading a book's corrections file, NAME.booktts.toml. docs/studio.md says what each key means."""

import dataclasses
import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from booktts.core import toml_tables
from booktts.core.document import PROSODY_LIMITS
from booktts.core.errors import BookTTSError
from booktts.core.reporter import Reporter
from booktts.core.toml_tables import Table
from booktts.language import lexicon_files
from booktts.language.lexicon import Entry
from booktts.project.anchors import Anchor
from booktts.project.settings import Settings, SpeakSettings, settings_of

_Settings = TypeVar("_Settings", bound=SpeakSettings)

SUFFIX = ".booktts.toml"
METADATA = "title author narrator publisher isbn series series_part year description cover".split()
SENTENCE_KEYS = "speaker say skip style emphasis pause rate pronounce chapter".split()
CHAPTER_KEYS = "skip rename merge".split()
_OF_THE_MACHINE = ("jobs", "scheduler")  # a file that came with a book must not send it anywhere
_LONGEST_PAUSE = 60  # seconds


class SentenceFix(NamedTuple):
    """A correction to one sentence."""

    anchor: Anchor
    origin: str  # the file and line, for messages
    speaker: str = ""
    say: str = ""
    skip: bool = False
    style: str = ""
    emphasis: tuple[str, ...] = ()  # words
    pause: float | None = None  # seconds after it
    rate: float = 1.0
    pronounce: tuple[Entry, ...] = ()
    chapter: str = ""  # the title of a new chapter that begins with its paragraph


class ChapterFix(NamedTuple):
    """A correction to one chapter."""

    title: str
    opening: str
    origin: str
    skip: bool = False
    rename: str = ""
    merge: bool = False  # into the chapter before it


class Restoration(NamedTuple):
    """Text that the reader left out, and that is to be read."""

    text: str
    origin: str
    number: int = 1  # among the passages with these words


@dataclass(frozen=True)
class Corrections:
    """All that a corrections file says."""

    options: Mapping[str, Any] = field(default_factory=dict)
    roles: Table | None = None
    pronunciations: tuple[Entry, ...] = ()
    chapters: tuple[ChapterFix, ...] = ()
    sentences: tuple[SentenceFix, ...] = ()
    restored: tuple[Restoration, ...] = ()
    accepted: tuple[str, ...] = ()  # words and sentences that were reviewed and found right


def path_for(source: Path) -> Path:
    """Where a book's corrections are kept."""
    source = Path(os.path.abspath(source)) if not source.name else source
    return source.with_name(source.stem + SUFFIX)


def settings_for(source: Path, settings: _Settings, reporter: Reporter) -> _Settings:
    """`settings` with the book's corrections, and the file's own settings wherever the user gave no other."""
    if settings.corrections is not None:
        return settings
    has_file = str(source) != "-" and os.path.isfile(path_for(source))
    if not has_file and source.suffix and os.path.isfile(misnamed := f"{source}{SUFFIX}"):
        reporter.warn(f"{misnamed} is not used. For this book's corrections, rename it to {path_for(source).name}.")
    return with_corrections(
        settings, parse(toml_tables.load(path_for(source), reporter)) if has_file else Corrections()
    )


def with_corrections(settings: _Settings, corrections: Corrections) -> _Settings:
    """The same, with corrections that are already read."""
    untouched = (one.name for one in dataclasses.fields(settings) if getattr(settings, one.name) == one.default)
    own = {name: corrections.options[name] for name in set(untouched) - settings.given if name in corrections.options}
    return dataclasses.replace(settings, corrections=corrections, **own)


def parse(top: Table) -> Corrections:
    """Check every key of a corrections file."""
    allowed = [key for key in toml_tables.keys_of(Settings) if key not in _OF_THE_MACHINE]
    places = dict.fromkeys(allowed, "under [settings]") | dict.fromkeys(METADATA, "under [book]")
    top.allow(
        "settings", "book", "roles", "pronunciations", "chapters", "sentences", "restore", "accepted", elsewhere=places
    )
    options: dict[str, Any] = {"cast": "auto"} if top.table("roles").values else {}
    for name, keys in ("settings", allowed), ("book", METADATA):
        table = top.table(name).with_underscores()
        table.allow(*keys, elsewhere=places)
        settings = settings_of(table)
        options |= {key: getattr(settings, key) for key in table.values}
    return Corrections(
        options,
        top.table("roles") if top.table("roles").values else None,
        _entries(top.table("pronunciations")),
        tuple(map(_chapter, top.tables("chapters"))),
        tuple(map(_sentence, top.tables("sentences"))),
        tuple(map(_restoration, top.tables("restore"))),
        top.texts("accepted"),
    )


def _entries(table: Table) -> tuple[Entry, ...]:
    entries = []
    for written in table.values:
        said = table.text(written)
        try:
            entries.append(lexicon_files.entry_from(written, said))
        except BookTTSError as error:
            raise table.mistake(written, str(error)) from error
    return tuple(entries)


def _chapter(table: Table) -> ChapterFix:
    table.allow("title", "opening", *CHAPTER_KEYS)
    if not {"title", "opening"} & table.values.keys():
        raise table.mistake(None, 'Say which chapter is meant: title = "…".')
    title, opening, rename = map(table.text, ("title", "opening", "rename"))
    return ChapterFix(title, opening, table.origin(), _is_set(table, "skip"), rename, _is_set(table, "merge"))


def _sentence(table: Table) -> SentenceFix:
    table.allow(*Anchor._fields, *SENTENCE_KEYS)
    if not (table.text("text") or table.text("id")):
        raise table.mistake(None, 'Say which sentence is meant: text = "…", or an id from `booktts script --json`.')
    twin = table.value("twin", tuple[int, ...]) if "twin" in table.values else ()
    if twin and not (len(twin) == 2 and 1 <= twin[0] <= twin[1]):
        raise table.mistake("twin", "twin says which of how many like sentences is meant, such as [2, 3].")
    before, after = (table.text(side) if side in table.values else None for side in ("before", "after"))
    return SentenceFix(
        Anchor(table.text("text"), before, after, twin, table.text("id")),
        table.origin(),
        speaker=table.text("speaker"),
        say=" ".join(table.text("say").split()),
        skip=_is_set(table, "skip"),
        style=table.text("style").lower(),
        emphasis=table.texts("emphasis"),
        pause=_number(table, "pause", "s", 0, _LONGEST_PAUSE),
        rate=_number(table, "rate", "", *PROSODY_LIMITS["rate"]) or 1.0,
        pronounce=_entries(table.table("pronounce")),
        chapter=table.text("chapter"),
    )


def _restoration(table: Table) -> Restoration:
    table.allow("text", "number")
    if not table.text("text"):
        raise table.mistake(None, 'Say what is to be read: text = "…", as `booktts script --skipped` shows it.')
    return Restoration(table.text("text"), table.origin(), int(_number(table, "number", "", 1, 1e9) or 1))


def _is_set(table: Table, key: str) -> bool:
    return key in table.values and bool(table.value(key, bool))


def _number(table: Table, key: str, unit: str, lowest: float, highest: float) -> float | None:
    if key not in table.values:
        return None
    if not lowest <= (value := table.number(key, unit)) <= highest:
        raise table.mistake(key, f"{key} cannot be {value:g}. Keep it from {lowest:g} to {highest:g}.")
    return value
