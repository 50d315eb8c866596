"""What a new install takes: its size, the wait for a unit voice's first use, and the cache after two voices' books.

Each SOURCE is a wheel or a checkout, and is installed with pip into a new environment, with no extras. Give an earlier
release as the second, to compare with it. For Linux and macOS.
"""

import argparse
import os
import sys
import tempfile
from pathlib import Path

from measuring import run, show

VOICES = "en-john", "en-ljspeech"  # the largest, and in every release
# As after a long book, which uses nearly all of a voice. The first release unpacked all of it at once.
USE_ALL = """
import sys, numpy
from booktts.voicebank import catalogue, unpacked
voice = unpacked.open_voice(catalogue.find(sys.argv[1]).path)
for part in numpy.array_split(voice.cuts[voice.cuts[:, 0].argsort()], 100) if hasattr(voice, "recording") else ():
    voice.recording.excerpt(part, 0)
"""


def megabytes(folder: Path) -> float:
    """On the disk."""
    return sum(path.lstat().st_blocks for path in folder.rglob("*")) * 512 / 1e6


def measure(source: Path, folder: Path, whole_voices: bool) -> None:
    python, home = folder / "venv" / "bin" / "python", folder / "home"
    run(sys.executable, "-m", "venv", folder / "venv")
    empty = megabytes(folder / "venv")
    run(python, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", source.resolve())
    show(f"{source}: the install", f"{megabytes(folder / 'venv') - empty:.0f} MB")
    (packages,) = (folder / "venv" / "lib").glob("python*/site-packages")
    largest = sorted(((megabytes(path), path.name) for path in packages.iterdir()), reverse=True)[:10]
    print("  " + ", ".join(f"{name} {size:.0f}" for size, name in largest))
    os.environ["BOOKTTS_HOME"] = str(home)
    for voice in VOICES:
        first = run(python, "-I", "-m", "booktts", "say", "Good morning.", "--voice", voice, "-o", folder / "say.wav")
        show(f"  the first sentence of {voice}", f"{first.seconds:.1f} s, {first.cpu:.1f} of CPU")
    show("  the cache then", f"{megabytes(home):.0f} MB")
    if whole_voices:
        for voice in VOICES:
            run(python, "-I", "-c", USE_ALL, voice)
        show("  the cache when all of both voices has been used", f"{megabytes(home):.0f} MB")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sources", metavar="SOURCE", type=Path, nargs="+")
    parser.add_argument("--quick", action="store_true", help="do not use all of each voice, which takes a minute")
    args = parser.parse_args()
    os.environ.pop("PYTHONPATH", None)
    for source in args.sources:
        with tempfile.TemporaryDirectory() as folder:
            measure(source, Path(folder), not args.quick)


if __name__ == "__main__":
    main()
