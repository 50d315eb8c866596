"""Speed and memory, as ratios to peers measured in the same run on the same text. For Linux and macOS.

Run nothing else meanwhile. With no --book, the text comes from the project's own prompt grammar.
"""

import argparse
import json
import os
import shutil
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from measuring import BOOKTTS, PYTHON, Run, generated_book, piper_model, run, show

LAME = [*PYTHON, str(Path(__file__).with_name("lame.py"))]


class Bench:
    def __init__(self, folder: Path, repeats: int) -> None:
        self.folder, self.repeats = folder, repeats
        os.environ["BOOKTTS_HOME"] = str(folder / "home")

    def median(self, once: Callable[[], float]) -> float:
        return statistics.median(once() for _ in range(self.repeats))

    def make(self, book: Path, name: str, *flags: object, again: bool = False) -> Run:
        if not again:
            shutil.rmtree(self.folder / "home" / "cache" / "pieces", ignore_errors=True)
            (self.folder / name).unlink(missing_ok=True)
        return run(*BOOKTTS, "make", book, "-o", self.folder / name, "--json", *flags)

    def job(self, book: Path, name: str, *flags: object) -> Run:
        return sorted(self.make(book, name, *flags) for _ in range(self.repeats))[self.repeats // 2]

    def write(self, name: str, text: str) -> Path:
        (self.folder / name).write_text(text, "utf-8")
        return self.folder / name

    def lame(self, sample: Path, seconds: float, cores: int) -> float:
        command = [*LAME, str(sample), str(seconds / cores)]
        processes = [subprocess.Popen(command, stdout=subprocess.PIPE) for _ in range(cores)]
        return max(float(process.communicate()[0]) for process in processes)

    def espeak(self, text: Path) -> float:
        started = time.perf_counter()
        with subprocess.Popen(["espeak-ng", "-v", "en-us", "--stdout", "-f", text], stdout=subprocess.PIPE) as speaker:
            subprocess.run([*LAME, "-"], stdin=speaker.stdout, check=True)
        return time.perf_counter() - started

    def piper(self, text: str, characters: int) -> float:
        """Its start-up once, and its pace on the first `characters` for the whole text."""
        command = [*PYTHON, "-m", "piper", "-m", piper_model(), "-f", self.folder / "piper.wav"]
        start, part = (run(*command, "-i", self.write("piper.txt", one)).seconds for one in ("Yes.", text[:characters]))
        return start + (part - start) * len(text) / min(characters, len(text))

    def ratios(self, book: Path, text: str, audio: float, sample: Path, piper_characters: int) -> dict[str, float]:
        """One round. What is compared runs back to back, so that a machine whose speed drifts slows both alike."""
        one_chapter, cores, ratios = self.write("one-chapter.txt", text), os.cpu_count() or 1, {}
        espeak = self.espeak(one_chapter) if shutil.which("espeak-ng") else None
        ours = self.make(book, "book.mp3").seconds
        lame = self.lame(sample, audio, cores)
        ratios["as a share of LAME alone"] = lame / ours
        ratios["beside the piper command"] = self.piper(text, piper_characters) / ours
        if espeak:
            ratios["beside espeak-ng piped into LAME"] = espeak / ours
        for name, source in ("the book", book), ("as one chapter", one_chapter):
            one, two = (self.make(source, "cores.mp3", "--jobs", jobs).seconds for jobs in (1, 2))
            ratios[f"two cores against one, {name}"] = one / two
        one, two = (self.lame(sample, audio, jobs) for jobs in (1, 2))
        ratios["two cores against one, LAME alone"] = one / two
        return ratios


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--book", type=Path, help="a novel in English")
    parser.add_argument("--long-book", type=Path, help="a book ten times as long or more; it is made once")
    parser.add_argument("--piper-characters", type=int, default=3000, help="how much of the text Piper reads")
    parser.add_argument("--repeats", type=int, default=3)
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(Path(folder), args.repeats)
        book = args.book or bench.write("generated.txt", generated_book())
        chapters = json.loads(run(*BOOKTTS, "script", book, "--json").out)["chapters"]
        text = "\n\n".join(line["text"] for chapter in chapters for line in chapter["lines"] if line["kind"] == "text")
        sample = bench.folder / "sample.wav"
        run(*BOOKTTS, "say", text[:2000], "-o", sample)  # also warms the caches
        show("booktts --help", f"{bench.median(lambda: run(*BOOKTTS, '--help').seconds):.2f} s")
        say = [*BOOKTTS, "say", "Good morning, and welcome.", "-o", bench.folder / "say.wav"]
        show("booktts say", f"{bench.median(lambda: run(*say).seconds):.2f} s")

        mp3 = bench.job(book, "book.mp3")
        audio = json.loads(mp3.out)["seconds"]
        show(f"{book.name} to MP3: {audio / 3600:.1f} h", f"{mp3.seconds:.1f} s, {audio / mp3.seconds:.0f} x real time")
        show("  peak memory of any process", f"{mp3.megabytes:.0f} MB")
        rounds = [bench.ratios(book, text, audio, sample, args.piper_characters) for _ in range(args.repeats)]
        for name in rounds[0]:
            found = [one[name] for one in rounds]
            show(f"  {name}", f"{statistics.median(found):.2f} x ({min(found):.2f} to {max(found):.2f})")
        if not shutil.which("espeak-ng"):
            show("  beside espeak-ng piped into LAME", "needs espeak-ng")
        m4b = bench.job(book, "book.m4b")
        show(f"{book.name} to M4B", f"{m4b.seconds:.1f} s, {audio / m4b.seconds:.0f} x real time")

        if args.long_book:
            long = bench.make(args.long_book, "long.m4b")
            audio = json.loads(long.out)["seconds"]
            speed = f"{long.seconds:.0f} s, {audio / long.seconds:.0f} x real time"
            show(f"{args.long_book.name} to M4B: {audio / 3600:.1f} h", speed)
            show("  peak memory of any process", f"{long.megabytes:.0f} MB")
            again = bench.median(lambda: bench.make(args.long_book, "long.m4b", again=True).seconds)
            show("  again, with nothing changed", f"{again:.1f} s")


if __name__ == "__main__":
    main()
