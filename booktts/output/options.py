"""What is written."""

from dataclasses import dataclass
from pathlib import Path
from typing import Literal, cast, get_args

from booktts.core.errors import UsageError
from booktts.core.options import option

Format = Literal["mp3", "m4b", "wav", "flac", "opus"]
ProfileName = Literal["audiobook", "acx", "podcast", "broadcast"]
SubtitleFormat = Literal["srt", "vtt"]


def single_format(output: Path) -> Format | None:
    """The format that an output's name asks for; None for a folder."""
    suffix = output.suffix.lower()[1:]
    return cast(Format, suffix) if suffix in get_args(Format) else None


@dataclass(frozen=True, kw_only=True)
class OutputOptions:
    """The options that decide a book's files and their tags."""

    format: Format | None = option(None, "Format of the chapter files in a folder. Default: mp3; wav for broadcast.")
    profile: ProfileName = option("audiobook", "The loudness and encoding to meet. Default: audiobook.")
    intro: Path | None = option(None, "A sound to open with.", "FILE")
    outro: Path | None = option(None, "A sound to close with.", "FILE")
    bed: Path | None = option(None, "Music to loop under each chapter; it ducks under speech.", "FILE")
    subtitles: SubtitleFormat | None = option(None, "Write subtitles beside each audio file.")
    word_times: bool = option(False, "Time the subtitles by word: within each caption in VTT, a caption each in SRT.")
    read_along: bool = option(False, "Write an EPUB 3 that highlights each sentence as it is read.")
    daisy: bool = option(False, "Write a DAISY 2.02 talking book, with text, headings and print page numbers.")
    page: bool = option(False, "Write a web page beside the audio, to listen and read in.")
    narrator: str | None = option(None, "The narrator's name in tags and credits. Default: the voice's.", "NAME")
    series: str | None = option(None, "The series that the book belongs to. Default: its own.", "NAME")
    series_part: str | float | None = option(None, "The book's place in its series: 2, or 2.5.", "N")
    year: str | int | None = option(None, "Year of publication. Default: the book's own.", "YYYY")
    description: str | None = option(None, "A description for the tags. Default: the book's own.", "TEXT")
    cover: Path | None = option(None, "A cover picture. Default: the book's own, or one drawn from the title.", "FILE")


@dataclass(frozen=True, kw_only=True)
class CheckOptions:
    """The options of `booktts check`."""

    profile: ProfileName | None = option(None, "Default: the one that the file was made with, or else audiobook.")
    longest_silence: float = option(5.0, "The longest silence allowed, in seconds. Default: 5.", "S")
    listen: bool = option(False, "Transcribe with Whisper, and list the sentences that differ from the script.")
    sample: float | None = option(None, "Listen to only so many minutes, spread through the book.", "MINUTES")
    model: str = option(
        "openai/whisper-small", "The Whisper model's name or folder. Default: openai/whisper-small.", "M"
    )

    def validate(self) -> None:
        if not self.longest_silence >= 1:
            raise UsageError(f"--longest-silence {self.longest_silence:g} is too short. Give 1 second or more.")
        if self.sample is not None and not (self.listen and self.sample > 0):
            raise UsageError("--sample needs --listen, and a number of minutes above 0.")
