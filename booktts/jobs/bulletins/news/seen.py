"""The items that were read."""

import contextlib
import functools
import json
from collections import defaultdict
from collections.abc import Mapping
from typing import Any

from booktts.core import records
from booktts.jobs.bulletins.news.item import GUID, LINK, Item
from booktts.jobs.bulletins.news.likeness import gist_of, is_revision
from booktts.jobs.state import STORY

_ABOUT = "about "  # then a GUID's key, and on lines of their own the headline and the start of a story that had it
_REMEMBERED = 200  # characters


class Seen:
    """Holds the source that each key was first read from, and the latest stories whole."""

    def __init__(self, sources: Mapping[str, str]) -> None:
        self._sources: dict[str, str] = {}
        self._subjects: defaultdict[str, list[list[str]]] = defaultdict(list)
        self._note(sources)

    def has(self, item: Item) -> bool:
        """A link counts only between sources, and a GUID only while it is not reused for another story."""
        known = (key for key in item.keys if key in self._sources and not self._is_reused(key, item))
        return any(not key.startswith(LINK) or self._sources[key] != item.source for key in known)

    def has_key(self, key: str) -> bool:
        return key in self._sources

    def add(self, item: Item) -> None:
        self._note(keys_of(item))

    def copy(self) -> "Seen":
        return Seen(self._sources)

    @functools.cached_property
    def stories(self) -> list[tuple[float, Item]]:
        """With when each was read, the latest first."""
        stories = []
        for key, stored in self._sources.items():
            with contextlib.suppress(ValueError, IndexError):
                if key.startswith(STORY):
                    stories.append((float(key.split()[1]), records.parsed(Item, stored)))
        return sorted(stories, key=lambda pair: -pair[0])

    def _note(self, sources: Mapping[str, str]) -> None:
        for key, source in sources.items():
            self._sources.setdefault(key, source)
            if key.startswith(_ABOUT):
                guid, *story = key.removeprefix(_ABOUT).split("\n", 2)
                self._subjects[guid].append(story)

    def _is_reused(self, key: str, item: Item) -> bool:
        earlier = self._subjects.get(key, ())
        return bool(earlier) and not any(is_revision(gist_of(*story), item.gist) for story in earlier)


def keys_of(item: Item, read_at: float | None = None) -> dict[str, str]:
    """What the state keeps of an item. Once it is read, news is kept whole, to be compared and repeated."""
    keys = dict.fromkeys((*item.keys, *item.outdated), item.source)
    if not item.alert:
        start = " ".join(item.paragraphs)[:_REMEMBERED]
        keys |= {f"{_ABOUT}{key}\n{item.title}\n{start}": "" for key in item.keys[:1] if key.startswith(GUID)}
        if read_at is not None and not item.own:
            fields: dict[str, Any] = {
                name: getattr(item, name) for name in "source title paragraphs guid link time credit categories".split()
            }
            keys[f"{STORY}{read_at:.0f} {item.keys[0]}"] = json.dumps(fields)
    return keys
