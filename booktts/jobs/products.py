"""The files that a book becomes: which chapters each needs, and how it is written once they are rendered."""

import functools
import hashlib
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import BinaryIO

from booktts.errors import BookTTSError
from booktts.jobs import cache, ledger
from booktts.jobs.direct import Directed
from booktts.jobs.labelling import tags_of
from booktts.jobs.layout import AudioFile, audio_files, finish_of
from booktts.jobs.plan import PlannedChapter
from booktts.jobs.settings import Settings
from booktts.output import containers, names, playlist, script_record, subtitles
from booktts.output.options import ProfileName, SubtitleFormat, single_format
from booktts.output.piece import Piece
from booktts.output.tags import Tags, one_line
from booktts.output.track import Track
from booktts.output.transcript import Transcript


@dataclass(frozen=True, eq=False)
class Product:
    path: Path
    chapters: Sequence[PlannedChapter]  # that must be rendered first
    key: str | None  # a hash of all that decides its bytes; None to write it every time, after the others
    write: Callable[[BinaryIO], float]  # returns the seconds of audio in it
    title: str | None = None  # of the audio files that make up the book, and of no other


def products_of(directed: Directed, output: Path, settings: Settings, *, genre: str = "Audiobook") -> list[Product]:
    finish, tags = finish_of(output, settings), tags_of(directed, settings, genre)
    files = audio_files(directed, output, settings, finish)
    made = [file for file in files if file.chapters]
    products = [_audio(file, tags, settings.profile) for file in made]
    if settings.subtitles:
        products += [_subtitles(file, tags, settings.subtitles) for file in made]
    folder, stem = (output.parent, output.stem) if single_format(output) else (output, names.safe_name(tags.title))
    # The longer suffixes keep these apart from the book itself, which may well be book.html or book.epub.
    if settings.page:
        products.append(_page(folder / f"{stem}.listen.html", [file for file in made if file.in_book], tags))
    if settings.read_along:
        if finish.format not in ("mp3", "m4b"):  # reading systems need play no other
            made = audio_files(directed, output, settings, replace(finish, format="mp3"))
        chapters = [chapter for file in made if file.in_book for chapter in file.chapters]
        products.append(_read_along(folder / f"{stem}.read-along.epub", chapters, tags))
    if not single_format(output):
        listing = folder / f"{stem}.m3u"
        products.append(Product(listing, (), None, functools.partial(_write_playlist, listing, tags.title, files)))
    return products


def pieces_of(chapter: PlannedChapter) -> list[Piece]:
    pieces = [piece for task in chapter.tasks if (piece := cache.find(task.key))]
    if len(pieces) < len(chapter.tasks):
        raise BookTTSError(f"Chapter {chapter.number} left the cache while the job ran. Run the command again.")
    return pieces


def _track(chapters: Sequence[PlannedChapter], tags: Tags, *, marked: bool = False) -> Track:
    contents = [(one_line(chapter.title), pieces_of(chapter)) for chapter in chapters]
    return Track(contents, chapters[0].tasks[0].encoding, tags, marked)


def _transcript(chapters: Sequence[PlannedChapter], track: Track) -> Transcript:
    return Transcript(track, [[task.blocks for task in chapter.tasks] for chapter in chapters])


def _key(chapters: Sequence[PlannedChapter], tags: Tags, *rest: object) -> str:
    contents = [(chapter.title, [task.key for task in chapter.tasks]) for chapter in chapters]
    described = repr((contents, replace(tags, cover=b""), rest)).encode(errors="backslashreplace")
    return hashlib.sha256(described + tags.cover).hexdigest()


def _audio(audio: AudioFile, book_tags: Tags, profile: ProfileName) -> Product:
    tags, marked = replace(book_tags, title=audio.title or book_tags.title, track=audio.track), audio.title is None

    def write(file: BinaryIO) -> float:
        track = _track(audio.chapters, tags, marked=marked)
        seconds = track.samples / track.encoding.rate
        if seconds > audio.longest:
            raise BookTTSError(
                f"{audio.path} would last {seconds / 60:.1f} minutes, and the {profile} profile allows "
                f"{audio.longest / 60:.0f}. Give -o a folder, or divide the chapter."
            )
        containers.write(file, track)
        script_record.save(audio.path, _transcript(audio.chapters, track), profile)
        return seconds

    key = _key(audio.chapters, tags, marked)
    return Product(audio.path, audio.chapters, key, write, tags.title if audio.in_book else None)


def _subtitles(audio: AudioFile, tags: Tags, format: SubtitleFormat) -> Product:
    def write(file: BinaryIO) -> float:
        subtitles.write(file, _transcript(audio.chapters, _track(audio.chapters, tags)).sentences(), format)
        return 0.0

    return Product(audio.path.with_suffix(f".{format}"), audio.chapters, _key(audio.chapters, tags, format), write)


def _page(path: Path, files: Sequence[AudioFile], tags: Tags) -> Product:
    def write(file: BinaryIO) -> float:
        from booktts.output import page

        page.write(
            file, [(one.path.name, _transcript(one.chapters, _track(one.chapters, tags))) for one in files], tags
        )
        return 0.0

    chapters = [chapter for one in files for chapter in one.chapters]
    return Product(path, chapters, _key(chapters, tags, [one.path.name for one in files]), write)


def _read_along(path: Path, chapters: Sequence[PlannedChapter], tags: Tags) -> Product:
    key = _key(chapters, tags, "epub")

    def transcripts() -> Iterator[Transcript]:
        for place, chapter in enumerate(chapters, 1):
            own_tags = replace(tags, title=one_line(chapter.title), track=(place, len(chapters)), cover=b"")
            yield _transcript([chapter], _track([chapter], own_tags))

    def write(file: BinaryIO) -> float:
        from booktts.output import read_along

        read_along.write(file, transcripts(), tags)
        return 0.0

    return Product(path, chapters, key, write)


def _write_playlist(listing: Path, title: str, files: Sequence[AudioFile], file: BinaryIO) -> float:
    """List the chapter files that are there, and remove those of ours that a renamed or dropped chapter left."""
    entries = [(one, ledger.entry_for(one.path)) for one in files if one.in_book]
    file.write(playlist.playlist(title, [(one.path.name, one.title or "", it.seconds) for one, it in entries if it]))
    paths = [one.path for one, _ in entries]
    if all(entry for _, entry in entries):
        for old in {listing.parent / Path(name).name for name in playlist.listed_in(listing) or ()} - set(paths):
            # samefile: where names ignore case, the old name may be the new file
            if old.suffix == paths[0].suffix and ledger.entry_for(old) and not any(map(old.samefile, paths)):
                for leftover in old, old.with_suffix(".srt"), old.with_suffix(".vtt"):
                    ledger.remove(leftover)
    return 0.0
