"""The last steps of reading, which are the same for every format."""

import re
from dataclasses import replace

from booktts.core.document import Book, Chapter
from booktts.core.errors import UsageError
from booktts.core.left_out import carried_over
from booktts.readers import details, limits, typography
from booktts.readers.draft import Draft
from booktts.readers.options import ReadOptions
from booktts.readers.plays.find import dramatised
from booktts.readers.source import Source
from booktts.readers.structure import assemble


def finished(draft: Draft, options: ReadOptions) -> Book:
    """A draft cut into chapters, with its speakers found if it is a play."""
    book = _checked(typography.with_commas(assemble.book(draft, options)), draft.name)
    return book if draft.exact else carried_over(book, dramatised(book, draft))


def tidied(book: Book, draft: Draft) -> Book:
    """A book from any reader, with its titles on one line and its words within the limit."""
    chapters = tuple(Chapter(typography.title(chapter.title), chapter.blocks) for chapter in book.chapters)
    book = replace(book, title=typography.title(book.title), chapters=chapters)
    return _checked(typography.with_commas(book), draft.name)


def with_details(book: Book, source: Source) -> Book:
    """The book under the title, author, publisher and ISBN that the user gave."""
    options = source.options
    given = {name: typography.title(getattr(options, name) or "") for name in ("title", "author", "publisher")}
    isbn = details.isbn(str(options.isbn)) if options.isbn else book.isbn
    if options.isbn and not isbn:
        isbn = re.sub(r"^ISBN:?|[\s‐-―-]", "", str(options.isbn).upper())
        if not re.fullmatch(r"[0-9]{9}[0-9X]|[0-9]{13}", isbn):
            raise UsageError(f"--isbn {options.isbn} is not an ISBN. Give its 10 or 13 digits.")
        source.reporter.warn(f"The last digit of the ISBN {isbn} does not fit the others. Check it for a slip.")
    title = given["title"] or book.title
    return replace(
        book,
        title=title,
        chapters=tuple(replace(one, title=title) if one.title == book.title else one for one in book.chapters),
        author=given["author"] or book.author,
        publisher=given["publisher"] or book.publisher,
        isbn=isbn,
    )


def _checked(book: Book, name: str) -> Book:
    for chapter in book.chapters:
        for block in chapter.blocks:
            limits.check_tokens(name, block.text)
    return book
