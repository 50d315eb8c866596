"""Time and memory of `booktts voice build` on a quarter, a half and all of a folder of recordings.

Run nothing else meanwhile. For Linux and macOS.
"""

import argparse
import json
import os
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

from measuring import BOOKTTS, Run, run, show

from booktts.core.errors import BookTTSError
from booktts.voicemaking import takes

PARTS = {"a quarter": 4, "a half": 2, "all": 1}  # every so many takes, so that each part is like the whole


def build(chosen: Sequence[takes.Take], language: str) -> Run:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name, "recordings")
        folder.mkdir()
        for number, take in enumerate(chosen):
            (folder / f"{number:05}{take.audio.suffix}").symlink_to(take.audio.absolute())
            (folder / f"{number:05}.txt").write_text(take.text, "utf-8")
        os.environ["BOOKTTS_HOME"] = str(Path(name, "home"))
        return run(*BOOKTTS, "voice", "build", folder, "--lang", language, "--name", "measured", "--json")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--recordings", type=Path, required=True, help="a folder that `voice build` takes")
    parser.add_argument("--lang", required=True)
    options = parser.parse_args()
    try:
        found = takes.find(options.recordings, None, lambda _: None)
    except BookTTSError as error:
        sys.exit(str(error))
    if len(found) < max(PARTS.values()):
        sys.exit(f"{options.recordings} has too few recordings to take a quarter of. Give four or more.")
    build(found[:: max(PARTS.values())], options.lang)  # the first build also loads the language
    sizes = []
    for part, step in PARTS.items():
        made = build(found[::step], options.lang)
        minutes = json.loads(made.out)["minutes"]
        sizes.append((minutes, made.cpu))
        figures = f"{made.seconds:.1f} s, {made.cpu:.1f} s of CPU, {made.megabytes:.0f} MB"
        show(f"building from {part}: {minutes:.1f} minutes of speech", figures)
        show("  for a minute of speech", f"{made.seconds / minutes:.2f} s, {made.cpu / minutes:.2f} s of CPU")
    (least, least_cpu), (half, half_cpu), (most, most_cpu) = sizes
    # Differences leave out the start-up, which would flatter the larger builds.
    early, late = (half_cpu - least_cpu) / (half - least), (most_cpu - half_cpu) / (most - half)
    show("CPU for a further minute, late against early", f"{late / early:.2f} x (1 is linear, 2 quadratic)")


if __name__ == "__main__":
    main()
