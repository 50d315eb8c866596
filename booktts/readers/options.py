"""How files are read."""

from dataclasses import dataclass
from typing import Literal

from booktts.core.options import option


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """The options of every command that reads a book."""

    depth: int | None = option(None, "Levels of the contents that make chapters. Default: down to the chapters.", "N")
    notes: Literal["skip", "inline", "end"] = option(
        "skip", "Footnotes: skip them (default), or read them after their paragraph or chapter.", "skip|inline|end"
    )
    keep_all: bool = option(False, "Also read covers, contents, indexes, imprints, licences, menus and quoted mail.")
    encoding: str | None = option(None, "The input's encoding, such as windows-1250. Default: detected.", "NAME")
    title: str | None = option(None, "The book's title. Default: its own, or its file's name.", "TEXT")
    author: str | None = option(None, "The book's author. Default: its own.", "NAME")
    publisher: str | None = option(None, "The publisher, for the tags. Default: the book's own.", "NAME")
    isbn: str | int | None = option(None, "The ISBN, for the tags. Default: the book's own.", "N")
