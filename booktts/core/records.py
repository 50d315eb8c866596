"""Reading back the JSON that booktts stores. Damage, or another version, can leave any value in any place.

Not with pydantic: every `make` reads records, and would wait for it to load.
"""

import contextlib
import dataclasses
import functools
import json
import os
import typing
from collections.abc import Sequence
from pathlib import PurePath
from types import UnionType
from typing import Annotated, Any, Literal, TypeVar

_Record = TypeVar("_Record")

_LARGEST = 1e20  # more than any size, or any time in nanoseconds


def is_path(text: str) -> bool:
    """Whether the system can be asked about a file of this name."""
    with contextlib.suppress(UnicodeError):
        return b"\0" not in os.fsencode(text) and all(len(part) < 256 for part in PurePath(text).parts)
    return False


PathText = Annotated[str, is_path]


def parsed(kind: type[_Record], content: str | bytes, version: int | None = None, **given: object) -> _Record:
    """A dataclass, NamedTuple or TypedDict, or ValueError unless the `version` and each field's type are right.

    `Annotated` adds tests of a value. `given` are fields that are not stored. Keys that are no fields are dropped.
    """
    try:
        stored = json.loads(content)
        if version is not None and stored["version"] != version:
            raise ValueError("of another version")
        return typing.cast(_Record, _typed(kind, stored | given if given else stored))
    except (TypeError, KeyError, RecursionError) as error:
        raise ValueError("not a whole record") from error


def _typed(kind: Any, value: Any) -> Any:
    origin, parts = typing.get_origin(kind), typing.get_args(kind)
    if origin in (UnionType, typing.Union):
        for part in parts:
            with contextlib.suppress(TypeError):
                return _typed(part, value)
    elif origin is Annotated:
        value = _typed(parts[0], value)
        if all(test(value) for test in parts[1:]):
            return value
    elif origin is Literal:
        if value in parts:
            return value
    elif origin is dict:
        return {_typed(parts[0], key): _typed(parts[1], one) for key, one in _typed(dict, value).items()}
    elif origin in (list, Sequence):
        return [_typed(parts[0], one) for one in _typed(list, value)]
    elif origin is tuple:
        kinds = parts[:1] * len(value) if parts[-1] is ... else parts
        return tuple(_typed(*pair) for pair in zip(kinds, _typed(list, value), strict=True))
    elif kind in (int, float):
        if isinstance(value, (int, kind)) and abs(value) < _LARGEST:
            return value
    elif fields := _fields(kind):
        in_order = isinstance(value, list) and issubclass(kind, tuple) and len(value) <= len(fields)
        named = dict(zip(fields, value, strict=False)) if in_order else _typed(dict, value)
        if named.keys() >= getattr(kind, "__required_keys__", set()):
            return kind(**{name: _typed(fields[name], one) for name, one in named.items() if name in fields})
    elif isinstance(value, kind):
        return value
    raise TypeError(kind)


@functools.cache
def _fields(kind: type) -> dict[str, Any]:
    has_fields = dataclasses.is_dataclass(kind) or typing.is_typeddict(kind) or hasattr(kind, "_fields")
    hints = typing.get_type_hints(kind, include_extras=True) if has_fields else {}
    return {
        name: typing.get_args(hint)[0] if typing.get_origin(hint) in (typing.Required, typing.NotRequired) else hint
        for name, hint in hints.items()
    }
