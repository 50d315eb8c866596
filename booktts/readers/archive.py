"""The members of a zip file, or of the folder that it was unpacked to. Nothing is ever written."""

import contextlib
import io
import lzma
import os
import posixpath
import struct
import unicodedata
import zipfile
import zlib
from collections.abc import Sequence
from pathlib import Path
from urllib.parse import unquote

from booktts.core.errors import BookTTSError, reason
from booktts.core.reporter import Reporter
from booktts.readers import limits, trees

_DAMAGE = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, NotImplementedError, ValueError, struct.error)
_DIRECTORY_BYTES = 16 << 20


class Archive:
    """Names are matched as loosely as reading systems do: backslashes, escapes, capitals and composed accents."""

    def __init__(self, source: Path | bytes, name: str, reporter: Reporter) -> None:
        self.name = name
        self.reporter = reporter
        self._zip: zipfile.ZipFile | None = None
        self._members: dict[str, zipfile.ZipInfo | Path] = {}
        self._counted: set[str] = set()
        self._text_bytes = self._tags = 0
        try:
            if isinstance(source, Path) and source.is_dir():
                self._list_folder(source)
            else:
                self._list_zip(source)
        except (*_DAMAGE, OSError) as error:
            raise BookTTSError(f"{name} is a broken zip file, perhaps cut short. Download or copy it again.") from error
        self._loose = {_loose(member): member for member in self._members}

    def close(self) -> None:
        if self._zip:
            self._zip.close()

    def _list_folder(self, folder: Path) -> None:
        inside = folder.resolve()
        for count, (parent, _, files) in enumerate(os.walk(folder)):
            self._check_count(count + len(self._members) + len(files))
            for path in (Path(parent, file) for file in files):
                if path.is_file() and path.resolve().is_relative_to(inside):
                    self._members[path.relative_to(folder).as_posix()] = path

    def _list_zip(self, source: Path | bytes) -> None:
        with source.open("rb") if isinstance(source, Path) else io.BytesIO(source) as file:
            file.seek(max(0, file.seek(0, os.SEEK_END) - 66_000))
            tail = file.read()
        # Listing millions of members is itself too much, so the list's size is looked at first.
        wide, end = tail.rfind(b"PK\x06\x06"), tail.rfind(b"PK\x05\x06")
        size = tail[wide + 40 : wide + 48] if wide >= 0 and wide == end - 76 else tail[end + 12 : end + 16]
        if end >= 0 and int.from_bytes(size, "little") > _DIRECTORY_BYTES:
            self._check_count(limits.MEMBERS + 1)
        self._zip = zipfile.ZipFile(source if isinstance(source, Path) else io.BytesIO(source))
        members = self._zip.infolist()
        self._check_count(len(members))
        if sum(member.file_size for member in members) > limits.ARCHIVE_BYTES:
            raise limits.exceeded(self.name, f"it is larger than {limits.ARCHIVE_BYTES >> 30} GB unpacked")
        named = (member for member in members if member.filename)  # is_dir() fails on the others
        self._members = {_name_of(member): member for member in named if not member.is_dir() or member.file_size}

    def _check_count(self, count: int) -> None:
        if count > limits.MEMBERS:
            raise limits.exceeded(self.name, f"it has more than {limits.MEMBERS:,} members")

    @property
    def names(self) -> list[str]:
        return list(self._members)

    def find(self, link: str, base: str = "") -> str | None:
        """The member that a link in the member `base` leads to."""
        for written in (unquote(link), link):
            written = written.replace("\\", "/")
            path = posixpath.normpath(posixpath.join(posixpath.dirname(base), written)).lstrip("/")
            if found := path if path in self._members else self._loose.get(_loose(path)):
                return found
        return None

    def size(self, member: str) -> int:
        found = self._members[member]
        return found.stat().st_size if isinstance(found, Path) else found.file_size

    def read(self, member: str, most: int = limits.PICTURE_BYTES) -> bytes:
        found, size = self._members[member], self.size(member)
        if size > most:
            raise limits.exceeded(self.name, f"{member} is larger than {most >> 20} MB unpacked")
        try:
            if isinstance(found, Path):
                return found.read_bytes()
            if found.flag_bits & 1:
                raise BookTTSError(f"{self.name} is locked with a password. Give a copy that is not.")
            if found.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise NotImplementedError  # the others cannot be unpacked within a bound
            assert self._zip
            with self._zip.open(found) as file:
                return file.read(size + 1)
        except (*_DAMAGE, OSError, OverflowError) as error:
            cause = reason(error) if isinstance(found, Path) and isinstance(error, OSError) else "it is damaged"
            raise Damaged(f"Cannot read {member} in {self.name}: {cause}. Download or copy the book again.") from error

    def check_texts(self, members: Sequence[str]) -> None:
        """Hold members against the limits of the whole book, which is far quicker than reading them."""
        new = [member for member in members if member not in self._counted]
        self._counted.update(new)
        self._text_bytes += sum(map(self.size, new))
        limits.check_text(self.name, self._text_bytes)
        for member in new:
            with contextlib.suppress(Damaged):
                content = self.read(member, limits.TEXT_BYTES)
                self._tags += content.count(b"<") - content.count(b"</")
                limits.check_elements(self.name, self._tags)

    def text(self, member: str, encoding: str | None = None) -> str:
        self.check_texts([member])
        content = self.read(member, limits.TEXT_BYTES)
        try:
            return trees.decode(content, f"{member} in {self.name}", encoding, self.reporter)
        except BookTTSError as error:
            raise error if encoding or isinstance(error, limits.Exceeded) else Damaged(str(error)) from None

    def xml(self, member: str) -> trees.Element:
        return trees.parse_xml(self.text(member), f"{member} in {self.name}")


class Damaged(BookTTSError):
    """One member cannot be read, though the others may be."""


def _name_of(member: zipfile.ZipInfo) -> str:
    name = member.filename
    if not member.flag_bits & 0x800:  # many zip programs write UTF-8 names and do not say so
        try:
            name = name.encode("cp437").decode("utf-8")
        except UnicodeError:
            name = member.filename
    return posixpath.normpath(name.replace("\\", "/")).lstrip("/")


def _loose(name: str) -> str:
    return unicodedata.normalize("NFC", unquote(name)).casefold()
