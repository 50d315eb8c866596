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
SYNTHESIS = [*PYTHON, str(Path(__file__).with_name("synthesis.py"))]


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

    def lame(self, sample: Path, seconds: float, cores: int, build: str = "lameenc") -> float:
        command = [*LAME, build, str(sample), str(seconds / cores)]
        processes = [subprocess.Popen(command, stdout=subprocess.PIPE) for _ in range(cores)]
        return max(float(process.communicate()[0]) for process in processes)

    def espeak(self, text: Path) -> float:
        started = time.perf_counter()
        with subprocess.Popen(["espeak-ng", "-v", "en-us", "--stdout", "-f", text], stdout=subprocess.PIPE) as speaker:
            subprocess.run([*LAME, "lameenc", "-"], stdin=speaker.stdout, check=True)
        return time.perf_counter() - started

    def piper(self, text: str, characters: int) -> float:
        """Its start-up once, and its pace on the first `characters` for the whole text."""
        command = [*PYTHON, "-m", "piper", "-m", piper_model(), "-f", self.folder / "piper.wav"]
        start, part = (run(*command, "-i", self.write("piper.txt", one)).seconds for one in ("Yes.", text[:characters]))
        return start + (part - start) * len(text) / min(characters, len(text))

    def paths(self, book: Path, text: str, sample: Path, piper_characters: int) -> dict[str, float]:
        """One round. What is compared runs back to back, so that a machine whose speed drifts slows both alike."""
        default = self.make(book, "book.mp3")
        piper = self.piper(text, piper_characters)
        fast = self.make(book, "book.mp3", "--fast")
        audio = {name: json.loads(one.out)["seconds"] for name, one in (("default", default), ("fast", fast))}
        lame = {one: self.lame(sample, audio["fast"], os.cpu_count() or 1, one) for one in ("av", "lameenc")}
        cpu, made = json.loads(run(*SYNTHESIS, self.write("synthesis.txt", text[:6000])).out).values()
        return {
            "default voice: x real time": audio["default"] / default.seconds,
            "  x the piper command": piper / default.seconds,
            "  peak MB of any process": default.megabytes,
            "  synthesis on a core: x real time": made["ours"] / cpu["ours"],
            "    x hibari's package, for one text": cpu["hibari"] / cpu["ours"],
            "    x hibari's package, a second of audio": cpu["hibari"] / made["hibari"] * made["ours"] / cpu["ours"],
            "--fast: x real time": audio["fast"] / fast.seconds,
            "  --fast, x the piper command": piper / fast.seconds,
            "  as a share of LAME alone, in FFmpeg": lame["av"] / fast.seconds,
            "  as a share of LAME alone, in lameenc": lame["lameenc"] / fast.seconds,
            "  --fast, peak MB of any process": fast.megabytes,
        }

    def cores(self, book: Path, text: str, sample: Path) -> dict[str, float]:
        """One round of the unit voices beside espeak-ng, and of two cores against one."""
        one_chapter, ratios = self.write("one-chapter.txt", text), {}
        for name, source in ("as one chapter", one_chapter), ("the book", book):
            one, two = (self.make(source, "cores.mp3", "--fast", "--jobs", jobs) for jobs in (1, 2))
            ratios[f"--fast, two cores against one, {name}"] = one.seconds / two.seconds
        if shutil.which("espeak-ng"):
            ratios["--fast, x espeak-ng piped into LAME"] = self.espeak(one_chapter) / two.seconds
        alone, pair = (self.lame(sample, json.loads(two.out)["seconds"], jobs) for jobs in (1, 2))
        ratios["LAME alone, two cores against one"] = alone / pair
        return ratios

    def show_rounds(self, once: Callable[[], dict[str, float]]) -> None:
        rounds = [once() for _ in range(self.repeats)]
        for name in rounds[0]:
            found = [one[name] for one in rounds]
            show(name, f"{statistics.median(found):.2f} ({min(found):.2f} to {max(found):.2f})")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--book", type=Path, help="a short novel in English: three hours take about five minutes")
    parser.add_argument("--more", action="store_true", help="also M4B, espeak-ng, and two cores against one")
    parser.add_argument("--long-book", type=Path, help="a book ten times as long or more; it is made once, with --fast")
    parser.add_argument("--piper-characters", type=int, default=2000, help="how much of the text Piper reads")
    parser.add_argument("--repeats", type=int, default=3)
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(Path(folder), args.repeats)
        book = args.book or bench.write("generated.txt", generated_book())
        chapters = json.loads(run(*BOOKTTS, "script", book, "--json").out)["chapters"]
        text = "\n\n".join(line["text"] for chapter in chapters for line in chapter["lines"] if line["kind"] == "text")
        say = [*BOOKTTS, "say", "Good morning, and welcome.", "-o", bench.folder / "say.wav"]
        show("booktts say, the first time", f"{run(*say).seconds:.2f} s")
        show("booktts say", f"{bench.median(lambda: run(*say).seconds):.2f} s")
        show("booktts --help", f"{bench.median(lambda: run(*BOOKTTS, '--help').seconds):.2f} s")
        show("booktts say --fast, the first time", f"{run(*say, '--fast').seconds:.2f} s")
        sample = bench.folder / "sample.wav"
        second = run(*BOOKTTS, "say", text[:2000], "--fast", "-o", sample)
        show("  and then 2,000 characters", f"{second.seconds:.2f} s")
        bench.make(bench.write("warm.txt", text[:500]), "warm.mp3")
        cold = bench.make(book, "book.mp3", "--fast")
        speed = f"{cold.seconds:.1f} s, {json.loads(cold.out)['seconds'] / cold.seconds:.0f} x real time"
        show("--fast, the first book, which decodes the voice", speed)
        bench.show_rounds(lambda: bench.paths(book, text, sample, args.piper_characters))

        if args.more:
            bench.show_rounds(lambda: bench.cores(book, text, sample))
            m4b = bench.job(book, "book.m4b", "--fast")
            show(
                "--fast to M4B", f"{m4b.seconds:.1f} s, {json.loads(m4b.out)['seconds'] / m4b.seconds:.0f} x real time"
            )
        if args.long_book:
            long = bench.make(args.long_book, "long.m4b", "--fast")
            audio = json.loads(long.out)["seconds"]
            speed = f"{long.seconds:.0f} s, {audio / long.seconds:.0f} x real time"
            show(f"{args.long_book.name} to M4B: {audio / 3600:.1f} h", speed)
            show("  peak memory of any process", f"{long.megabytes:.0f} MB")
            again = bench.median(lambda: bench.make(args.long_book, "long.m4b", "--fast", again=True).seconds)
            show("  again, with nothing changed", f"{again:.1f} s")


if __name__ == "__main__":
    main()
