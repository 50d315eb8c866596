"""One corrected sentence in a ten-hour M4B, made again, beside copying the file and beside its first making.

The book is an EPUB of BOOK's chapters, as many as fill the hours. It is made once, which takes minutes.
Give the same --folder again to reuse it.
"""

import argparse
import html
import json
import os
import shutil
import statistics
import sys
import tempfile
import time
from pathlib import Path

from measuring import BOOKTTS, Run, run, show

CHARACTERS_AN_HOUR = 64_000


def chapters_of(book: Path) -> list[list[dict]]:
    chapters = json.loads(run(*BOOKTTS, "script", book, "--json").out)["chapters"]
    return [lines for one in chapters if (lines := [line for line in one["lines"] if line["kind"] == "text"])]


def write_book(path: Path, source: Path, hours: float) -> None:
    sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))
    from readers import book_files

    pages, left = {}, hours * CHARACTERS_AN_HOUR
    for number, lines in enumerate(chapters_of(source), 1):
        paragraphs = "".join(f"<p>{html.escape(line['text'])}</p>\n" for line in lines)
        pages[f"{number}.xhtml"] = f"<h1>Chapter {number}</h1>{paragraphs}"
        if (left := left - sum(len(line["text"]) for line in lines)) <= 0:
            path.write_bytes(book_files.epub(pages))
            return
    sys.exit(f"{source} is shorter than {hours:g} hours.")


def copying(path: Path) -> float:
    """Seconds to put a copy on the disk: the least that replacing the file safely can take."""
    started = time.perf_counter()
    with path.open("rb") as source, tempfile.TemporaryFile(dir=path.parent) as copy:
        shutil.copyfileobj(source, copy, 1 << 20)
        copy.flush()
        os.fsync(copy.fileno())
        return time.perf_counter() - started


def measure(source: Path, folder: Path, hours: float, repeats: int, fast: bool) -> None:
    os.environ["BOOKTTS_HOME"] = str(folder / "home")
    book, audio, corrections = folder / "book.epub", folder / "book.m4b", folder / "book.booktts.toml"

    def make() -> Run:
        return run(*BOOKTTS, "make", book, "-o", audio, "--json", *["--fast"] * fast)

    corrections.unlink(missing_ok=True)
    if not book.exists():
        write_book(book, source, hours)
    first = make()
    result = json.loads(first.out)
    show("the book", f"{result['seconds'] / 3600:.1f} h, {audio.stat().st_size / 1e6:.0f} MB")
    if whole := not result["reused"]:
        show("its first making", f"{first.seconds:.0f} s, {first.megabytes:.0f} MB")
    show("made again with nothing changed", f"{make().seconds:.1f} s")
    chapters, rounds = chapters_of(book), []
    for number in range(1, repeats + 1):
        lines = chapters[len(chapters) * number // (repeats + 1)]
        sentence = lines[len(lines) // 2]["sentences"][0]
        with corrections.open("a", encoding="utf-8") as file:  # the time makes words that no earlier run has cached
            file.write(f'[[sentences]]\nid = "{sentence["id"]}"\nsay = "It was mended at {time.ctime()}."\n')
        again = make()
        if json.loads(again.out)["rendered"] != 1:
            sys.exit(f"One chapter should have been rendered: {again.out}")
        rounds.append((again.seconds, again.cpu, again.seconds / copying(audio)))
    seconds, cpu, copies = map(statistics.median, zip(*rounds, strict=True))
    show("one corrected sentence", f"{seconds:.1f} s ({min(rounds)[0]:.1f} to {max(rounds)[0]:.1f}), {cpu:.1f} of CPU")
    show("  x the time to copy the file", f"{copies:.0f}")
    if whole:
        show("  as a share of the first making", f"{seconds / first.seconds:.3f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("book", type=Path, help="a long novel in English")
    parser.add_argument("--folder", type=Path, help="where the book, its audio and its cache are kept")
    parser.add_argument("--hours", type=float, default=10)
    parser.add_argument("--repeats", type=int, default=3, help="corrections, each in another chapter")
    parser.add_argument("--fast", action="store_true", help="with a unit voice")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as temporary:
        folder = args.folder or Path(temporary)
        folder.mkdir(parents=True, exist_ok=True)
        measure(args.book, folder, args.hours, args.repeats, args.fast)


if __name__ == "__main__":
    main()
