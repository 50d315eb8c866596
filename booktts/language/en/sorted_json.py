"""A large dictionary in JSON, which is searched and not parsed: it opens in a third of the time."""

import bisect
import json
import re

Entry = str | dict[str, str | None]  # a word's sounds, or its sounds by part of speech

_NESTED = re.compile(rb":\{[^}]*\}")


class SortedJson:
    """One object with its keys in order, and no spaces or escapes. A value is a string or a flat object."""

    def __init__(self, content: bytes) -> None:
        if not (content.startswith(b'{"') and content.endswith(b"}")):
            raise ValueError("not a JSON object")
        spaced = _NESTED.sub(lambda nested: nested[0].replace(b',"', b', "'), content[2:-1])
        self._members = spaced.split(b',"')

    def __contains__(self, word: str) -> bool:
        return self._value(word) is not None

    def get(self, word: str) -> Entry | None:
        if (value := self._value(word)) is None:
            return None
        return value[1:-1].decode() if value.startswith(b'"') else dict(json.loads(value))

    def _value(self, word: str) -> bytes | None:
        start = word.encode(errors="replace") + b'":'
        member = self._members[bisect.bisect(self._members, start) % len(self._members)]
        return member[len(start) :] if member.startswith(start) else None
