"""Ways to damage a file: its bytes, one of its values, a member of its archive, an array, a cell of its database."""

import contextlib
import gzip
import io
import json
import re
import sqlite3

import numpy as np
from readers.book_files import zipped

SCRAPS = [*(bytes([byte]) for byte in b'<>"&\n\0\xff#%[ -'), b"\n\n", b"9" * 30, b"../", "²İ\xad".encode()]
TEXTS = [
    *("", " ", "0", "-1", "nan", "inf", "1e999", "9" * 5000, "٣", "²", "İ", "*", "/", ".", "..", "~", "~nobody-here/a"),
    *(
        "a" * 300,
        "a b" * 3000,
        "/(/",
        "/(a*)*b/",
        "/a{9999}{9999}/",
        "(" * 2000,
        f"/{'(' * 2000}/",
        "\\u0000",
        "\\ud800",
    ),
    *("\\n", "\\\\9", "{{", "%s", "0001-01-01", "9999-12-31", "9999-12-31T23:59:59-23:00", "0001-01-01T00:00:00+23:00"),
    *("Mon, 99 Jan 99999 25:61:00 CET", "Mon, 01 Jan 0001 00:00:00 EET", "31.02.2027", "99999:99", "//[", "a:b"),
]
VALUES = [
    *("0", "-1", "1", "0.5", "1e-320", "1e308", "nan", "inf", "-inf", "NaN", "Infinity", "null", "true", "false"),
    *("9" * 30, "9" * 400, "9" * 5000, "0x" + "f" * 5000, "[]", "{}", "[[]]", "[1, 2]", '["a", 1]', "[{}]", "{a = 1}"),
    *("[" * 2000 + "]" * 2000, "0001-01-01", "9999-12-31T23:59:59Z", "07:00:00", '""', '"a"'),
]
JSON_VALUES = [
    *(None, True, 0, -1, 0.5, 10**10, 2**63, 10**400, 1e300, float("nan"), float("inf"), [], {}, [[]], [1], ["a"]),
    *({"a": 1}, "", "a", "é", "a\0", "a\nb", "\ud800", "a" * 300, "/", "..", "../a"),
]
_TEXT = re.compile(rb'(?<=")[^"\n=,:]+(?=")|(?<=>)[^<>\n]+(?=<)|(?<=[=:] )[^"\n]+$|(?<=,)[^",\n]+', re.MULTILINE)
_VALUE = re.compile(rb'(?<== ).+|(?<=": )(?:"[^"]*"|\[[^][]*]|\{[^{}]*}|[\w.-]+)|\b\d+(?:\.\d+)?\b')


def intact(content):
    """The bytes of `content`, which is text, bytes, or the members of a zip archive."""
    return zipped(content) if isinstance(content, dict) else content.encode() if isinstance(content, str) else content


def mutated(content, chance):
    if isinstance(content, dict):
        name = "voice.json" if "voice.json" in content and chance.random() < 0.2 else chance.choice(sorted(content))
        mutate = with_odd_array if name.endswith(".npy") and chance.random() < 0.8 else mutated
        members = content | {name: mutate(content[name], chance)}
        packed = zipped({key: one for key, one in members.items() if key != name or chance.random() > 0.05})
        return with_odd_bytes(packed, chance) if chance.random() < 0.2 else packed
    return chance.choice([with_odd_bytes, with_odd_value])(intact(content), chance)


def with_odd_bytes(content, chance):
    content = bytearray(content)
    for _ in range(chance.randint(1, 5)):
        start, other = (chance.randrange(len(content) + 1) for _ in range(2))
        end = start + chance.choice([0, 1, 1, 5, 40, 400])
        content[start:end] = chance.choice(
            [b"", chance.choice(SCRAPS), chance.randbytes(1), content[other : other + 30]]
        )
    return bytes(content)


def with_odd_value(content, chance):
    """The syntax mostly survives this, so the value reaches the code that uses it."""
    pattern, odd = chance.choice([(_TEXT, TEXTS), (_VALUE, VALUES)])
    if not (found := list(pattern.finditer(content))):
        return with_odd_bytes(content, chance)
    start, end = chance.choice(found).span()
    return content[:start] + chance.choice(odd).encode() + content[end:]


def with_odd_json(content, chance):
    """JSON as another version might write it: valid, with a value of another type, or one more or less."""
    if chance.random() < 0.25:
        return mutated(content, chance)
    top = [json.loads(content)]
    holder, key = top, 0
    while isinstance(inner := holder[key], dict | list) and inner and chance.random() < 0.85:
        holder, key = inner, chance.choice(list(inner) if isinstance(inner, dict) else range(len(inner)))
    odd, way = chance.choice(JSON_VALUES), chance.choice(["replace"] * 4 + ["add", "drop"] * (holder is not top))
    if way == "drop":
        del holder[key]
    elif way == "replace":
        holder[key] = odd
    elif isinstance(holder, dict):
        holder[str(odd)] = holder[key]
    else:
        holder.append(odd)
    return json.dumps(top[0]).encode()


def with_odd_header(content, chance):
    """For a line of JSON with other data after it."""
    header, _, rest = content.partition(b"\n")
    if chance.random() < 0.7:
        return with_odd_json(header, chance) + b"\n" + rest
    return header + b"\n" + chance.choice([with_odd_bytes, with_flipped_bytes])(rest, chance)


def with_odd_line(content, chance):
    """For gzipped JSON Lines."""
    if chance.random() < 0.15:
        return with_odd_bytes(content, chance)
    lines = gzip.decompress(content).split(b"\n")
    at = chance.choice([0, chance.randrange(len(lines))])
    lines[at] = with_odd_json(lines[at], chance)
    return gzip.compress(b"\n".join(lines))


def with_flipped_bytes(content, chance):
    """For formats that any change of length ruins at once."""
    content = bytearray(content)
    used = np.flatnonzero(np.frombuffer(content, np.uint8))
    for _ in range(chance.randint(1, 3)):
        content[chance.choice(used)] ^= 1 << chance.randrange(8)
    return bytes(content)


def with_odd_array(content, chance):
    array, saved = np.atleast_1d(np.load(io.BytesIO(content))), io.BytesIO()
    if chance.random() < 0.1:  # a header that promises more than there is
        np.lib.format.write_array_header_1_0(saved, {"descr": "<i4", "fortran_order": False, "shape": (10**12,)})
        return saved.getvalue()
    odd = np.array(chance.choice([0, 1, -1, 127, 255, 60_000, 2**31 - 1, np.nan]))
    with np.errstate(all="ignore"):
        filled, spotted = np.full_like(array, odd.astype(array.dtype)), array.copy()
        spotted.flat[chance.randrange(array.size)] = filled.flat[0]
        retyped = array.astype(chance.choice(["f8", "i8", "?", "U1", "c8", ">i4"]))
    shapes = [array[:0], array[:1], array[:-1], array[::-1], array.T, array.ravel(), array[None], array.flat[0]]
    np.save(saved, chance.choice([chance.choice(shapes), retyped, filled, spotted, spotted]))
    return saved.getvalue()


def with_odd_cell(content, chance):
    if chance.random() < 0.3:
        return with_flipped_bytes(content, chance)
    with contextlib.closing(sqlite3.connect(":memory:")) as database:
        database.deserialize(content)
        columns = "SELECT t.name, c.name FROM sqlite_master t, pragma_table_info(t.name) c WHERE NOT c.pk OR c.pk > 1"
        table, column = chance.choice(database.execute(columns).fetchall())
        row, old = chance.choice(database.execute(f"SELECT rowid, {column} FROM {table}").fetchall())
        odd = chance.choice([chance.choice(VALUES), 1e300, -1e18, b"\xff", None])
        new = mutated(old, chance).decode(errors="replace") if isinstance(old, str) and chance.random() < 0.6 else odd
        with database:
            database.execute(f"UPDATE OR IGNORE {table} SET {column} = ? WHERE rowid = ?", (new, row))
        return database.serialize()
