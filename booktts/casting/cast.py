"""From a book as read to a book with its cast."""

from pathlib import Path

from booktts.casting import castfile, palette, roles
from booktts.casting.assign import assigned
from booktts.casting.choosing import Chooser
from booktts.casting.options import CastOptions
from booktts.core.document import NARRATOR, Book
from booktts.core.errors import BookTTSError
from booktts.language import codes


def cast(book: Book, options: CastOptions, chooser: Chooser) -> Book:
    """Outside a play, roles that the markup names get voices without being asked."""
    spans = (span for chapter in book.chapters for block in chapter.blocks for span in block.spans)
    marked = not book.play and any(span.role for span in spans)
    if not (options.cast or marked or book.play):
        return book
    language = codes.primary(chooser.language())
    has_cast = any(role.voice for role in book.roles if role.name != NARRATOR)
    if options.cast and not book.play and not has_cast:
        from booktts.casting.novels.attribute import attributed

        book = attributed(book, language)
    book = roles.listed(book, language)
    if book.play and options.cast in (None, "auto"):
        for name, meant in roles.misspelt(book):
            chooser.reporter.warn(f'{book.title}: "{name}" speaks only once. If "{meant}" is meant, correct the name.')
    if not (options.cast or marked or has_cast):
        advice = "This is a play, and one voice reads it all. Add --cast auto for a voice for each role, or --names."
        if not options.names:
            chooser.reporter.warn(f"{book.title}: {advice}")
        return book
    if not roles.line_counts(book):
        chooser.reporter.warn(f"{book.title}: there is no dialogue to cast.")
        if options.cast in (None, "auto"):  # a file may still give the narrator a voice
            return book
    narrator = palette.plain(chooser.narrator(), chooser.entry(chooser.narrator()))
    timbres = palette.timbres(chooser.installed, language, narrator)
    if chooser.source.fast and (quick := {voice.name for voice in chooser.installed}):
        timbres = [timbre for timbre in timbres if timbre.voice in quick] or timbres
    # The file comes after the automatic cast, so that a change to one role in it moves no other.
    book = assigned(book, timbres, narrator)
    if options.cast in (None, "auto"):
        return book
    path = Path(options.cast or "")
    if not path.exists():
        raise BookTTSError(f'There is no cast file {path}. Give --cast "auto", or a file that `booktts cast` wrote.')
    return assigned(castfile.applied(book, path, chooser.reporter), timbres, narrator)
