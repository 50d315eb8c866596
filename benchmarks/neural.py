"""A Piper voice in booktts, with the cores used in three ways, beside the `piper` command. For Linux and macOS.

Run nothing else meanwhile. With no --book, the text comes from the project's own prompt grammar.
"""

import argparse
import json
import os
import re
import shutil
import statistics
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from measuring import BOOKTTS, PIPER_VOICE, PYTHON, generated_book, piper_model, run, show

# booktts with onnxruntime's own threads inside each sentence, as the piper command has them.
THREADED_MODEL = """
import onnxruntime, runpy
opened = onnxruntime.InferenceSession
def threaded(model, options, **others):
    options.intra_op_num_threads = 0
    return opened(model, options, **others)
onnxruntime.InferenceSession = threaded
runpy.run_module("booktts", run_name="__main__")
"""


def sentence_end(text: str, start: int) -> int:
    return re.compile(r"[.!?]\S?\s+(?=\W?[A-Z])|$").search(text, start).end()


def excerpt(book: Path, characters: int) -> str:
    """Whole sentences from the book's longest chapter on."""
    chapters = json.loads(run(*BOOKTTS, "script", book, "--json").out)["chapters"]
    texts = ["\n\n".join(line["text"] for line in one["lines"] if line["kind"] == "text") for one in chapters]
    text = "\n\n".join(texts[texts.index(max(texts, key=len)) :])
    return text[: sentence_end(text, characters)]


def shares(text: str, count: int) -> list[str]:
    """About equal parts, cut at sentences."""
    cuts = [sentence_end(text, len(text) * n // count) for n in range(1, count)]
    return list(filter(None, (text[start:end] for start, end in zip([0, *cuts], [*cuts, None], strict=True))))


def seconds_for(commands: list[list[object]], made: Path) -> float:
    """All at once, with nothing cached."""
    shutil.rmtree(made, ignore_errors=True)
    made.mkdir()
    started = time.perf_counter()
    with ThreadPoolExecutor(len(commands)) as pool:
        list(pool.map(lambda command: run(*command), commands))
    return time.perf_counter() - started


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--book", type=Path, help="a novel in English")
    parser.add_argument("--characters", type=int, default=30_000, help="how much of it is read")
    parser.add_argument("--repeats", type=int, default=3)
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder, made = Path(name), Path(name) / "made"
        os.environ["BOOKTTS_HOME"] = str(made / "home")

        def write(name: str, text: str) -> Path:
            (folder / name).write_text(text, "utf-8")
            return folder / name

        def make(source: Path, *flags: object) -> list[object]:
            return ["make", source, "-o", made / f"{source.stem}.mp3", "--voice", f"piper:{PIPER_VOICE}", *flags]

        text = excerpt(args.book or write("generated.txt", generated_book()), args.characters)
        whole = write("whole.txt", text)
        parts = [write(f"part-{n}.txt", part) for n, part in enumerate(shares(text, os.cpu_count() or 1))]
        model = piper_model()
        ways = {
            "the piper command, to WAV": [[*PYTHON, "-m", "piper", "-m", model, "-i", whole, "-f", made / "piper.wav"]],
            "booktts: one model, a sentence a core": [[*BOOKTTS, *make(whole)]],
            "  instead, a process and a model a core": [[*BOOKTTS, *make(part, "--jobs", 1)] for part in parts],
            "  instead, threads inside each sentence": [[*PYTHON, "-c", THREADED_MODEL, *make(whole, "--jobs", 1)]],
        }
        seconds_for([[*BOOKTTS, *make(write("warm.txt", "Good morning."))]], made)  # warms the caches
        rounds = [[seconds_for(commands, made) for commands in ways.values()] for _ in range(args.repeats)]
        medians = [statistics.median(times) for times in zip(*rounds, strict=True)]
        print(f"{len(text)} characters with {PIPER_VOICE}")
        for way, seconds in zip(ways, medians, strict=True):
            show(way, f"{seconds:.1f} s, {medians[0] / seconds:.2f} x as fast as piper")


if __name__ == "__main__":
    main()
