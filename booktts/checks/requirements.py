"""What a file and a folder must meet. Each function yields one line for each miss."""

import itertools
from collections.abc import Iterator, Mapping
from pathlib import Path

from booktts.checks.audio import Decoding, StreamHeader
from booktts.checks.meter import Levels
from booktts.output import playlist
from booktts.output.acx_words import ACX_WORDS
from booktts.output.options import ProfileName
from booktts.output.profiles import ACX_LONGEST_FILE, ACX_LONGEST_SAMPLE, PROFILES, Profile
from booktts.output.script_record import Record
from booktts.output.track import clock

_LONGEST_ROOM_TONE = 5.0  # seconds
_SLACK = 0.15  # seconds; silence is measured in tenths, and decoders differ in the padding that they drop
_LISTED = 10


def level_misses(levels: Levels, profile: Profile) -> Iterator[str]:
    """Of loudness, peak, noise and room tone."""
    if profile.tolerance and not abs(levels.loudness - profile.loudness) <= profile.tolerance:
        yield f"loudness is {levels.loudness:.1f} LUFS, not {profile.loudness:g} ± {profile.tolerance:g}"
    if levels.peak > profile.peak:
        yield f"true peak is {levels.peak:.1f} dBTP, above {profile.peak:g}"
    if profile.rms and not profile.rms[0] <= levels.rms <= profile.rms[1]:
        yield f"RMS is {levels.rms:.1f} dB, not from {profile.rms[0]:g} to {profile.rms[1]:g}"
    if profile.noise_floor:
        if levels.noise_floor > profile.noise_floor:
            yield f"noise floor is {levels.noise_floor:.1f} dB, above {profile.noise_floor:g}"
        for end, seconds, least in ("before", levels.head, profile.head), ("after", levels.tail, profile.tail):
            if not least - _SLACK <= seconds <= _LONGEST_ROOM_TONE:
                yield f"room tone {end} lasts {seconds:.1f} s, not from {least:g} to {_LONGEST_ROOM_TONE:g}"


def format_misses(header: StreamHeader, decoding: Decoding, levels: Levels, name: ProfileName) -> Iterator[str]:
    """Of the container, the rates and the length that a profile asks for."""
    profile = PROFILES[name]
    if name in ("acx", "broadcast"):
        if header.container != profile.format:
            yield f"format is not {profile.format.upper()}"
        if header.rate != profile.rate:
            yield f"sample rate is {header.rate} Hz, not {profile.rate}"
    if name == "acx":
        if len(decoding.bit_rates) > 1 or any(rate < profile.kilobits["mp3"] for rate in decoding.bit_rates):
            found = "variable" if len(decoding.bit_rates) > 1 else f"{min(decoding.bit_rates)} kb/s"
            yield f"bit rate is {found}, not a constant {profile.kilobits['mp3']} kb/s or more"
        if len(header.marks) > 1:
            yield f"{len(header.marks)} chapters are in one file"
        longest = ACX_LONGEST_SAMPLE if _is_named(decoding.path, "sample") else ACX_LONGEST_FILE
        if levels.seconds > longest:
            yield f"length is {levels.seconds / 60:.1f} minutes, over {longest // 60}"


def damage_misses(header: StreamHeader, decoding: Decoding, levels: Levels, record: Record | None) -> Iterator[str]:
    """Of packets that do not decode, and of a file that is cut short."""
    if decoding.damaged:
        yield f"{decoding.damaged} packets cannot be decoded"
    if record and abs(record.milliseconds / 1000 - levels.seconds) > _SLACK:
        yield f"length is {_time(levels.seconds)}, but it was made {clock(record.milliseconds)} long"
    elif header.seconds and header.seconds - levels.seconds > 1:
        yield f"length is {_time(levels.seconds)}, but its header says {_time(header.seconds)}"


def tag_misses(header: StreamHeader, name: ProfileName) -> Iterator[str]:
    """The author is not asked for, since many a text has none."""
    missing = [tag for tag in ("title", "album") if not header.tags.get(tag, "").strip()]
    if not header.has_cover and name != "broadcast":
        missing.append("cover")
    if missing:
        yield f"tags lack: {', '.join(missing)}"


def mark_misses(header: StreamHeader, levels: Levels, record: Record | None) -> Iterator[str]:
    """Of chapter marks that are lost or out of place."""
    marks = header.marks
    if record and len(marks) != record.marks:
        yield f"{len(marks)} chapter marks are there, but it was made with {record.marks}"
    if marks and marks[0].start > _SLACK:
        yield f"the first chapter mark is at {_time(marks[0].start)}, not at the start"
    if any(one.start >= following.start for one, following in itertools.pairwise(marks)):
        yield "chapter marks are out of order"
    if late := sum(mark.start >= levels.seconds for mark in marks):
        yield f"{late} chapter marks lie past the end"


def silence_misses(levels: Levels, longest: float, record: Record | None) -> Iterator[str]:
    """Of silences of more than `longest` seconds, except where a rehearsal leaves a line to the actor."""
    long = [(start, length) for start, length in levels.silences if length > longest]
    left = [(one.start + one.end) / 2000 for one in (long and record and record.sentences()) or () if not one.said]
    long = [(start, length) for start, length in long if not any(start < middle < start + length for middle in left)]
    yield from (f"silence of {length:.1f} s at {_time(start)}" for start, length in long[:_LISTED])
    if len(long) > _LISTED:
        yield f"{len(long) - _LISTED} more long silences"


def folder_misses(folder: Path, profiles: Mapping[Path, ProfileName]) -> Iterator[str]:
    """`profiles` has the folder's audio files."""
    for listing in sorted(folder.glob("*.m3u")):
        for name in playlist.listed_in(listing) or ():
            if not (folder / name).is_file():
                yield f'{listing} lists "{name}", which is not there'
    if "acx" in profiles.values():
        for part in "opening", "closing", "sample":
            if not any(_is_named(path, part) for path in profiles):
                yield f'{folder} has no file named "{ACX_WORDS["en"][part]}"'


def _is_named(path: Path, part: str) -> bool:
    name = path.stem.replace("_", " ").casefold()
    return any(words[part].casefold() in name for words in ACX_WORDS.values())


def _time(seconds: float) -> str:
    return clock(round(1000 * seconds))
