"""The files that a book becomes: which chapters each needs, and how it is written once they are rendered."""

import functools
import hashlib
import itertools
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import BinaryIO, get_args

from booktts.core import atomic
from booktts.core.errors import BookTTSError
from booktts.core.reporter import Reporter
from booktts.output import containers, file_names, playlist, script_record, subtitles
from booktts.output.options import Format, ProfileName, SubtitleFormat, single_format
from booktts.output.piece import Piece
from booktts.output.tags import Tags, one_line
from booktts.output.track import MOST_MARKS, Track
from booktts.output.transcript import Transcript
from booktts.project.direct import Directed
from booktts.project.settings import Settings
from booktts.publish import ledger
from booktts.publish.file_plan import AudioFile, audio_files, finish_of
from booktts.publish.labelling import tags_of
from booktts.render import cache
from booktts.render.plan import PlannedChapter
from booktts.render.software import output_hash


@dataclass(frozen=True, eq=False)
class Product:
    """One file to write."""

    path: Path
    chapters: Sequence[PlannedChapter]  # that must be rendered first
    key: str | None  # a hash of all that decides its bytes; None to write it every time, after the others
    write: Callable[[BinaryIO], float]  # returns the seconds of audio in it
    title: str | None = None  # of the audio files that make up the book, and of no other
    work: ledger.Work = ledger.NO_BOOK


def products_of(
    directed: Directed,
    output: Path,
    settings: Settings,
    reporter: Reporter,
    *,
    genre: str = "Audiobook",
    work: ledger.Work = ledger.NO_BOOK,
    source: Path | None = None,
) -> list[Product]:
    """Subtitles and pages from an earlier run are made again even if not asked for, so that they follow the audio."""
    finish, tags = finish_of(output, settings), tags_of(directed, settings, genre)
    files = audio_files(directed, output, settings, finish)
    made = [file for file in files if file.chapters]
    products = [_audio(file, tags, settings.profile) for file in made]
    if (count := len(made[0].chapters)) > (most := MOST_MARKS.get(finish.format, count)):
        reporter.warn(
            f"{output} holds {most:,} chapter marks, so some of its {count:,} chapters share one. M4B holds all."
        )
    audio_changes = any(product.key != ledger.key_of(product.path) for product in products)

    def is_wanted(path: Path, asked: bool, *, whole: bool = True) -> bool:
        if asked or (whole and ledger.entry_for(path)):
            return True
        if audio_changes and ledger.was_written(path):
            reporter.warn(f"{path} is left as it is, and may no longer match the audio. Make it again, or delete it.")
        return False

    for file, format in itertools.product(made, get_args(SubtitleFormat)):
        if is_wanted(path := file.path.with_suffix(f".{format}"), asked := format == settings.subtitles):
            products.append(
                _subtitles(file, tags, format, settings.word_times if asked else subtitles.is_by_word(path))
            )
    folder, stem = (output.parent, output.stem) if single_format(output) else (output, file_names.safe_name(tags.title))
    # The longer suffixes keep these apart from the book itself, which may well be book.html or book.epub.
    page, epub = folder / f"{stem}.listen.html", folder / f"{stem}.read-along.epub"
    if is_wanted(page, settings.page, whole=made == files):
        products.append(_page(page, [file for file in made if file.in_book], tags))

    def chapters_in(*formats: Format) -> list[PlannedChapter]:
        own = (
            made if finish.format in formats else audio_files(directed, output, settings, replace(finish, format="mp3"))
        )
        return [chapter for file in own if file.in_book for chapter in file.chapters]

    if is_wanted(epub, settings.read_along, whole=made == files):  # reading systems need play only MP3 and AAC
        products.append(_read_along(epub, chapters_in("mp3", "m4b"), tags, source, reporter))
    if is_wanted(folder / f"{stem}.daisy" / "ncc.html", settings.daisy, whole=made == files):
        from booktts.publish import talking_book

        in_mp3 = replace(finish, format="mp3")
        products += talking_book.products(folder / f"{stem}.daisy", chapters_in("mp3"), directed, in_mp3, tags)
    if not single_format(output):
        listing = folder / f"{stem}.m3u"
        products.append(
            Product(listing, (), None, functools.partial(_write_playlist, listing, tags.title, files, work))
        )
    return [replace(product, work=work) for product in products]


def pieces_of(chapter: PlannedChapter) -> list[Piece]:
    """A rendered chapter's pieces, from the cache."""
    pieces = [piece for task in chapter.tasks if (piece := cache.find(task.key))]
    if len(pieces) < len(chapter.tasks):
        raise BookTTSError(f"Chapter {chapter.number} left the cache while the job ran. Run the command again.")
    return pieces


def track_of(chapters: Sequence[PlannedChapter], tags: Tags, *, marked: bool = False) -> Track:
    """Rendered chapters as one audio file."""
    contents = [(one_line(chapter.title), pieces_of(chapter)) for chapter in chapters]
    return Track(contents, chapters[0].tasks[0].encoding, tags, marked)


def transcript_of(chapters: Sequence[PlannedChapter], track: Track) -> Transcript:
    """Their text, with its times in that file."""
    return Transcript(track, [[task.blocks for task in chapter.tasks] for chapter in chapters])


def key_of(chapters: Sequence[PlannedChapter], tags: Tags, *rest: object) -> str:
    """A product's key. `rest` is whatever else decides its bytes."""
    contents = [(chapter.title, [task.key for task in chapter.tasks]) for chapter in chapters]
    described = repr((output_hash(), contents, replace(tags, cover=b""), rest)).encode(errors="backslashreplace")
    return hashlib.sha256(described + tags.cover).hexdigest()


def _audio(audio: AudioFile, book_tags: Tags, profile: ProfileName) -> Product:
    tags, marked = replace(book_tags, title=audio.title or book_tags.title, track=audio.track), audio.title is None

    def write(file: BinaryIO) -> float:
        track = track_of(audio.chapters, tags, marked=marked)
        seconds = track.samples / track.encoding.rate
        if seconds > audio.longest:
            raise BookTTSError(
                f"{audio.path} would last {seconds / 60:.1f} minutes, and the {profile} profile allows "
                f"{audio.longest / 60:.0f}. Give -o a folder, or divide the chapter."
            )
        containers.write(file, track)
        with atomic.syncing(file):
            script_record.save(audio.path, transcript_of(audio.chapters, track), profile)
        return seconds

    key = key_of(audio.chapters, tags, marked)
    return Product(audio.path, audio.chapters, key, write, tags.title if audio.in_book else None)


def _subtitles(audio: AudioFile, tags: Tags, format: SubtitleFormat, by_word: bool) -> Product:
    def write(file: BinaryIO) -> float:
        transcript = transcript_of(audio.chapters, track_of(audio.chapters, tags))
        subtitles.write(file, transcript.sentences(), format, by_word=by_word)
        return 0.0

    key = key_of(audio.chapters, tags, format, by_word)
    return Product(audio.path.with_suffix(f".{format}"), audio.chapters, key, write)


def _page(path: Path, files: Sequence[AudioFile], tags: Tags) -> Product:
    def write(file: BinaryIO) -> float:
        from booktts.output import page

        page.write(
            file, [(one.path.name, transcript_of(one.chapters, track_of(one.chapters, tags))) for one in files], tags
        )
        return 0.0

    chapters = [chapter for one in files for chapter in one.chapters]
    return Product(path, chapters, key_of(chapters, tags, [one.path.name for one in files]), write)


def _read_along(
    path: Path, chapters: Sequence[PlannedChapter], tags: Tags, source: Path | None, reporter: Reporter
) -> Product:
    from booktts.output import read_along
    from booktts.publish import publishers_pages

    version = publishers_pages.version_of(source)
    key = key_of(chapters, tags, "epub", version)

    def transcripts() -> Iterator[Transcript]:
        for place, chapter in enumerate(chapters, 1):
            own_tags = replace(tags, title=one_line(chapter.title), track=(place, len(chapters)), cover=b"")
            yield transcript_of([chapter], track_of([chapter], own_tags))

    def write(file: BinaryIO) -> float:
        if source and version:
            try:
                publishers_pages.write(file, source, transcripts, tags)
                return 0.0
            except publishers_pages.Unfit as why:
                reporter.warn(f"{path} has plain pages, since those of {source} {why}.")
        read_along.write(file, transcripts(), tags)
        return 0.0

    return Product(path, chapters, key, write)


def _write_playlist(listing: Path, title: str, files: Sequence[AudioFile], work: ledger.Work, file: BinaryIO) -> float:
    """List the chapter files that are there, and remove those of ours that a renamed or dropped chapter left."""
    entries = [(one, ledger.entry_for(one.path)) for one in files if one.in_book]
    file.write(playlist.playlist(title, [(one.path.name, one.title or "", it.seconds) for one, it in entries if it]))
    paths = [one.path for one, _ in entries]
    if all(entry for _, entry in entries):
        for old in {listing.parent / Path(name).name for name in playlist.listed_in(listing) or ()} - set(paths):
            # samefile: where names ignore case, the old name may be the new file
            if old.suffix == paths[0].suffix and ledger.entry_for(old) and not any(map(old.samefile, paths)):
                for leftover in old, old.with_suffix(".srt"), old.with_suffix(".vtt"):
                    ledger.remove(leftover, work)
    return 0.0
