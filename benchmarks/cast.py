"""CPU time to speak a play with a full cast of unit voices, against one. Encoding, the same for both, is left out.

python benchmarks/cast.py PLAY CHAPTER
"""

import sys
import time

import booktts
from booktts.core.reporter import Reporter
from booktts.narration.narrate import Narrator
from booktts.project.direct import direct
from booktts.project.settings import SpeakSettings


def main(play: str, chapter: str) -> None:
    speeds = {}
    for cast in (None, "auto") * 2:  # the first round loads the voices
        directed = direct(booktts.read(play, cast=cast, fast=True), SpeakSettings(fast=True), Reporter())
        blocks = directed.book.chapters[int(chapter) - 1].blocks
        start = time.process_time()
        seconds = sum(passage.seconds for passage in Narrator(directed.voices, directed.reading).narrate(blocks))
        speeds[cast] = seconds / (time.process_time() - start)
    print(f"one voice {speeds[None]:.0f}, full cast {speeds['auto']:.0f} times real time")
    print(f"ratio {speeds['auto'] / speeds[None]:.2f}")


if __name__ == "__main__":
    main(*sys.argv[1:])
