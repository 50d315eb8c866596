"""Lexicons as people keep them: lines of text, or W3C PLS."""

import contextlib
import re
from collections.abc import Sequence
from pathlib import Path

from booktts.core import textfile
from booktts.core.errors import BookTTSError
from booktts.core.reporter import Reporter
from booktts.language import codes, patterns
from booktts.language.lexicon import WORD_CLASSES, Entry, Lexicon
from booktts.language.phonetics import ipa

_BESIDE = (".pls", ".lexicon", ".lexicon.txt")
_IN_FOLDER = ("lexicon.pls", "lexicon.txt")
_COMMENT = re.compile(r"(?:^|\s)#(?:\s|$).*|^#[^=\t]*$")
_LINE = re.compile(r"(.[^=]*?)\s*=\s*(.*)|([^\t]+?) *\t\s*(.+)")
_TRAILING_COMMENT = re.compile(r"(?:^|\s)#(?:\s|$).*|(?<=\S)\s+(?:#(?![0-9])|//\s).*|(?<=[a-z]{2})#\s.*")
_IN_QUOTES = '"[^"]*"|[“„][^“”]*[”“]|«[^«»]*»|\'.*\'|‘.*’'
_QUOTED = re.compile(_IN_QUOTES)
_ELIDED = re.compile(r"['‘]\w{1,3}['’]")  # the marks of 'n' are apostrophes
_PATTERN = re.compile(r"/(.+)/(i?)")
_SPECIAL = re.compile(r"[\\.^$*+?()\[\]{}|]")  # without any of them, /s/ is the text that it seems
_CLASS = rf"\s*\(((?i:{'|'.join(WORD_CLASSES)}))\)"
_WORD_CLASS = re.compile(f"(.+?){_CLASS}")
# In quotes or between slashes, "=" and "#" are text.
_GUARDED_LINE = re.compile(
    r"""((?:"[^"]+"|[“„][^“”]+[”“]|/(?:\\.|[^\\/])+/i?)(?:\s*\(\w+\))?)(?:\s*=|\ *\t)\s*(.*)|"""
    r"""([^#=\t][^=\t#]*?)\s*=\s*(["“„].*)"""
)
_GUARDED_SAID = re.compile(rf"({_IN_QUOTES}|/[^/]+/)\s*(?:(?:#|//|;).*)?")
_XML = re.compile(r"\s*<(?:[?!]|(?:\w+:)?\w+[\s>/])")
_IPA = re.compile(r"/(.+)/|\[(.+)\]")
_XML_LANG = "{http://www.w3.org/XML/1998/namespace}lang"


def gather(named: Path | None, source: Path | None, inside: Sequence[bytes], reporter: Reporter) -> Lexicon:
    """The lexicons in a book, beside its file `source`, and `named`. Each overrules those before it."""
    entries: list[Entry] = []
    for content in inside:
        try:
            entries += parse(content, f"A lexicon in {source or 'the book'}", reporter)
        except BookTTSError as error:
            reporter.warn(f"{error} It is not used.")
    for path in [*(beside(source) if source else []), *([named] if named else [])]:
        entries += parse(textfile.read_bytes(path), str(path), reporter)
    return Lexicon(tuple(entries))


def beside(source: Path) -> list[Path]:
    """The lexicons that lie beside a book, the one that counts most last."""
    names = [*_IN_FOLDER, *(source.stem + suffix for suffix in _BESIDE)]
    return [source.parent / name for name in names if name != source.name and _is_file(source.parent / name)]


def _is_file(path: Path) -> bool:
    try:
        return path.is_file()
    except OSError:  # the name is too long
        return False


def parse(content: bytes, name: str, reporter: Reporter) -> list[Entry]:
    """The entries of a lexicon in either format. `name` is for messages."""
    text = textfile.decode(content, name, reporter=reporter) if content else ""
    return _pls(text, name, reporter) if _XML.match(text) else _lines(text, name)


def entry_from(written: str, said: str) -> Entry:
    """The entry for the two sides of a line, as someone typed them."""
    written, said = written.strip(), said.strip()
    if "\n" in written + said or not written:
        raise BookTTSError("An entry needs a word, and what to say for it, on one line. Write it like: Dr. = doctor")
    kind = _WORD_CLASS.fullmatch(written)
    written, word_class = (kind[1], kind[2].lower()) if kind else (written, None)
    quoted, pattern = _QUOTED.fullmatch(said), _PATTERN.fullmatch(written)
    said = said[1:-1].strip() if quoted and not _ELIDED.fullmatch(said) else said
    sounds = _IPA.fullmatch(said)
    if sounds and (problem := ipa.problem(said := sounds[1] or sounds[2])):
        raise BookTTSError(f"{problem}. Write IPA between the slashes, or a respelling.")
    if is_pattern := bool(pattern and (pattern[2] or _SPECIAL.search(pattern[1]))):
        written = "(?i)" * written.endswith("i") + written.removesuffix("i")[1:-1]
        if problem := patterns.problem(written, said):
            raise BookTTSError(rf"{problem}. Write it like: /No\. (\d+)/ = number \1")
    elif _QUOTED.fullmatch(written) and written[1:-1].strip() and (quoted or not _ELIDED.fullmatch(written)):
        written = written[1:-1].strip()
    return Entry(written, said, bool(sounds), None, is_pattern, word_class)


def line_of(entry: Entry) -> str:
    """The line of a text lexicon that gives this entry, except for its language."""
    written = f"/{entry.written}/" if entry.is_pattern else entry.written
    said = f"/{entry.said}/" if entry.is_ipa else entry.said
    kind = f" ({entry.word_class})" if entry.word_class else ""
    lines = [f"{left}{kind} = {right}" for right in (said, _in_quotes(said)) for left in (written, _in_quotes(written))]
    for line in lines:
        with contextlib.suppress(BookTTSError):
            if not _XML.match(line) and _lines(line, "") == [entry._replace(language=None)]:
                return line.rstrip()
    raise BookTTSError(f'"{lines[0][:60]}" cannot be written in a lexicon. Leave out its quotation marks.')


def _in_quotes(text: str) -> str:
    return f"“{text}”" if '"' in text else f'"{text}"'


def _lines(text: str, name: str) -> list[Entry]:
    entries = []
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        sides = _GUARDED_LINE.fullmatch(line)
        if not sides and not (line := _COMMENT.sub("", line).strip()):
            continue
        if not (sides := sides or _LINE.fullmatch(line)):
            raise BookTTSError(f'{name}, line {number}: "{line[:60]}" has no "=". Write it like: Dr. = doctor')
        written, said = (side for side in sides.groups() if side is not None)
        guarded = _GUARDED_SAID.fullmatch(said)
        try:
            entries.append(entry_from(written, guarded[1] if guarded else _TRAILING_COMMENT.sub("", said)))
        except BookTTSError as error:
            raise BookTTSError(f"{name}, line {number}: {error}") from error
    return entries


def _pls(text: str, name: str, reporter: Reporter) -> list[Entry]:
    from lxml import etree

    parser = etree.XMLParser(resolve_entities=False, no_network=True, encoding="utf-8", remove_comments=True)
    try:
        root = etree.fromstring(text.strip().encode(), parser)
    except etree.XMLSyntaxError as error:
        raise BookTTSError(f"{name} is not well-formed XML: {error.msg}. Mend it there.") from error
    if etree.QName(root).localname != "lexicon":
        raise BookTTSError(f"{name} is XML, but no PLS lexicon. Its outermost element must be <lexicon>.")
    language = codes.primary(root.get(_XML_LANG) or "") or None
    entries = []
    for lexeme in root.iterfind("{*}lexeme"):
        spellings = [" ".join((one.text or "").split()) for one in lexeme.iterfind("{*}grapheme")]
        readings: list[tuple[bool, int, str, bool]] = []
        for reading in lexeme.iter("{*}phoneme", "{*}alias"):
            said, is_ipa = " ".join((reading.text or "").split()), etree.QName(reading).localname == "phoneme"
            alphabet = reading.get("alphabet") or root.get("alphabet") or "ipa"
            problem = ipa.problem(said) if alphabet.lower() == "ipa" else f'the alphabet "{alphabet}" is not IPA'
            if is_ipa and problem:
                reporter.warn(f'{name}: a pronunciation of "{"".join(spellings[:1])}" is not used, as {problem}.')
            else:
                readings.append((reading.get("prefer") != "true", len(readings), said, is_ipa))
        if readings:
            entries += [Entry(written, *min(readings)[2:], language) for written in spellings if written]
    return entries[::-1]  # in PLS the first of two entries counts
