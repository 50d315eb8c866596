"""Seeded fuzzing of every parser: a damaged file gives a result or our error, within bounds of memory and time.

For a long run, in tests/: python -m fuzzing --rounds 500. Each file's seed is printed before it is used, so the last
line names one that broke a bound.
"""

import argparse
import faulthandler
import importlib
import os
import random
import resource
import signal
import sys
import tempfile
import traceback
from pathlib import Path

from fuzzing.mutations import intact

from booktts.core.errors import BookTTSError

GROUPS = (
    "books",
    "book_settings",
    "job_files",
    "voice_files",
    "own_records",
)  # and "whisper_files", which needs an extra
MEMORY, SECONDS = 3 << 30, 10  # of address space; of CPU time for one file


def refuse_network(event, arguments):
    assert event not in ("socket.connect", "socket.getaddrinfo"), "A damaged file must not reach the network."


def failures_of(target, folder, seeds):
    path, name, failures = folder / target.name, target.label or target.name, 0
    path.parent.mkdir(exist_ok=True)
    sample = target.sample() if callable(target.sample) else target.sample
    if not target.name.endswith(".png"):  # reading a picture needs an extra
        path.write_bytes(intact(sample))
        target.use(path, random.Random(0))  # the sample must be sound; and what it loads or compiles is not timed
    for seed in seeds:
        print(name, seed, end=" ", flush=True)
        chance = random.Random(f"{name} {seed}")
        path.write_bytes(target.mutate(sample, chance))
        signal.setitimer(signal.ITIMER_PROF, SECONDS)
        try:
            target.use(path, chance)
            print("used")
        except BookTTSError:
            print("refused")
        except Exception:
            failures += 1
            print("failed")
            print(name, seed, traceback.format_exc(), file=sys.stderr)
        signal.setitimer(signal.ITIMER_PROF, 0)
    return failures


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("groups", nargs="*", default=GROUPS, help=", ".join(GROUPS) + ", whisper_files")
    parser.add_argument("--rounds", type=int, default=100, help="for each kind of file")
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--only", default="", help="a part of the file's name")
    asked, failures = parser.parse_args(), 0
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
    faulthandler.enable()
    faulthandler.register(signal.SIGPROF, chain=True)
    sys.addaudithook(refuse_network)
    for group in asked.groups:
        with tempfile.TemporaryDirectory() as scratch:
            folder = Path(scratch).resolve()
            os.environ["BOOKTTS_HOME"] = str(folder / "home")
            for target in importlib.import_module(f"fuzzing.{group}").targets(folder):
                seeds = range(asked.first, asked.first + int(asked.rounds * target.share))
                if seeds and asked.only in (target.label or target.name):
                    failures += failures_of(target, folder, seeds)
    return min(1, failures)


sys.exit(main())
