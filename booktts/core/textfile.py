"""The one place where users' bytes become text."""

import codecs
import re
import tomllib
import unicodedata
from pathlib import Path
from typing import Any

from booktts.core import codepages
from booktts.core.errors import BookTTSError, UsageError, reason
from booktts.core.reporter import Reporter

MAX_BYTES = 1 << 30
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTROLS = re.compile("[\0-\x08\x0e-\x19\x1c-\x1f]")
_UNDECODED = re.compile("[\udc80-\udcff]")
_COLOUR = re.compile("\x1b\\[[0-9;]{0,20}m")  # of a terminal, in text that was piped or saved from one
_TOML_NAME = re.compile(r"""\s*(?:\[+\w+\.(\w[^"\]]*)\]|(\w[^"=]*)=)""")
_SAMPLE = 1 << 16


class NotText(BookTTSError):
    """The bytes are of a picture, a program or the like."""


def read_bytes(path: Path) -> bytes:
    """A user's file, within the size limit."""
    try:
        if path.stat().st_size > MAX_BYTES:
            raise BookTTSError(
                f"{path} is over the size limit of {MAX_BYTES >> 20} MB. Check that it is the right file."
            )
        return path.read_bytes()
    except OSError as error:
        raise BookTTSError(f"Cannot read {path}: {reason(error)}. Check the path.") from error


def read_text(path: Path, reporter: Reporter | None = None) -> str:
    """A user's file, decoded."""
    return decode(read_bytes(path), str(path), reporter=reporter)


def decode(
    content: bytes,
    name: str,
    encoding: str | None = None,
    reporter: Reporter | None = None,
    *,
    declared: str | None = None,
) -> str:
    """Text in composed form with \\n line ends.

    `name` is the file's name for messages. `encoding` is the user's word and is obeyed; `declared` is the file's own,
    which is often wrong. A doubt about the encoding is a warning.
    """
    reporter = reporter or Reporter()
    text = _decode(content, name, encoding, reporter, declared)
    text = text.lstrip("\ufeff").rstrip("\0\x1a")  # padding, and the end mark of DOS
    zeros = text.count("\0")
    if zeros * 100 > len(text) or _is_binary(text):
        raise _not_text(name)
    if zeros:
        reporter.warn(f"{name} has zero bytes in it, which were left out. It may be damaged.")
        text = text.replace("\0", "")
    for line_end in ("\r\r\n", "\r\n", "\r", "\x85", "\u2028", "\u2029"):
        text = text.replace(line_end, "\n")
    return unicodedata.normalize("NFC", _COLOUR.sub("", text))


def parse_toml(text: str, name: str) -> dict[str, Any]:
    """The values of a TOML text. A mistake is placed on its line."""
    try:
        try:
            values = tomllib.loads(text)
        except tomllib.TOMLDecodeError:
            values = tomllib.loads(text.replace("\xa0", " "))  # as text that is pasted from a web page has them
        repr(values)  # as a message may; it fails on a hexadecimal number that is too long to print
        return values
    except tomllib.TOMLDecodeError as error:
        cause, _, place = str(error).partition(" (at ")
        line = re.match(r"line (\d+)", place)
        advice = _quoting_of_name(text.split("\n")[int(line[1]) - 1 if line else -1]) or (
            "Write text in straight \"quotation marks\", and a Windows path in single ones: 'C:\\books'."
        )
        raise BookTTSError(
            f"{name}, {line[0] if line else 'last line'}: This is not TOML ({cause}). {advice}"
        ) from error
    except (ValueError, RecursionError) as error:
        raise BookTTSError(f"{name} has a number or a nesting of brackets that is far too long. Remove it.") from error


def _quoting_of_name(line: str) -> str | None:
    """Advice for a key or a heading that TOML takes only in quotes: O'Neill, Ștefan, [roles.Old Tom]."""
    found = _TOML_NAME.match(line)
    if not found or re.fullmatch(r"[\w.-]+", name := (found[1] or found[2]).strip(), re.ASCII):
        return None
    return f'A name with spaces, accents or signs in it needs quotation marks: "{name}".'


def _decode(content: bytes, name: str, encoding: str | None, reporter: Reporter, declared: str | None) -> str:
    for mark, marked in _MARKS:
        if content.startswith(mark) and marked != "utf-8-sig":
            return content.decode(marked, "replace")
    if encoding and not content.startswith(codecs.BOM_UTF8):
        return _as_told(content, name, encoding)
    if wide := _utf16(content[:_SAMPLE]):
        return content.decode(wide, "replace")
    if content.isascii() and declared and declared.lower().startswith("iso-2022") and codepages.known(declared):
        return content.decode(declared, "replace")
    try:
        return content.decode("utf-8")
    except UnicodeDecodeError:
        if _is_binary(content[:_SAMPLE].decode("latin-1")):
            raise _not_text(name) from None
    text = content.decode("utf-8", "surrogateescape")
    wrong = len(content) - len(text.encode("utf-8", "ignore"))
    right = len(text) - len(text.encode("ascii", "ignore")) - wrong
    if right > 2 * wrong or content.startswith(codecs.BOM_UTF8):
        reporter.warn(f"{name} is UTF-8 except for {wrong} damaged bytes. If it reads wrongly, give --encoding.")
        return _UNDECODED.sub(lambda byte: bytes([ord(byte[0]) - 0xDC00]).decode("cp1252", "ignore"), text)
    guess = codepages.guess(content, declared)
    if guess is None:
        raise BookTTSError(f"Cannot tell the encoding of {name}. Save it as UTF-8, or name it with --encoding.")
    if guess.doubt:
        reporter.warn(
            f"The encoding of {name} is ambiguous: it was read as {guess.encoding}{guess.doubt}. "
            "If that is wrong, save it as UTF-8 or give --encoding."
        )
    return content.decode(guess.encoding, "replace").translate(guess.mending)


def _as_told(content: bytes, name: str, encoding: str) -> str:
    if not codepages.known(encoding):
        raise UsageError(f'There is no encoding "{encoding}". Give --encoding a name such as utf-8 or windows-1250.')
    try:
        return content.decode(encoding)
    except UnicodeError as error:
        raise BookTTSError(f"{name} is not in {encoding}. Give another --encoding, or none.") from error


def _utf16(sample: bytes) -> str | None:
    """Spaces and Latin letters put a zero in every other byte."""
    sample = sample.rstrip(b"\0") + b"\0" * sample.endswith(b"\0")
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if max(even, odd) * 25 < len(sample) or min(even, odd) * 10 >= max(even, odd):
        return None
    return "utf-16-be" if even > odd else "utf-16-le"


def _is_binary(text: str) -> bool:
    sample = text[:_SAMPLE].rstrip("\0")
    return len(_CONTROLS.findall(sample)) > max(4, len(sample) // 25)


def _not_text(name: str) -> BookTTSError:
    return NotText(f"{name} is not a text file. Check that it is the right file, or save it as UTF-8 text.")
