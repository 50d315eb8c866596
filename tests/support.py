"""Helpers that tests share."""

import contextlib
import io
import shutil
import sys
from pathlib import Path
from typing import NamedTuple
from unittest import mock

import av
import numpy as np
import pytest

from booktts.cli import main

ROOT = Path(__file__).parent.parent
COMMAND = [sys.executable, "-m", "booktts"]  # for a test that needs a process of its own


class Ran(NamedTuple):
    status: int
    out: str
    err: str


def cli(*arguments, stdin=b""):
    """Run the command line in this process, which saves loading the voices again."""
    streams = [io.TextIOWrapper(io.BytesIO(), encoding="utf-8", newline="\n") for _ in range(2)]
    given = io.TextIOWrapper(io.BytesIO(stdin.encode() if isinstance(stdin, str) else stdin), encoding="utf-8")
    status = 0
    with (
        mock.patch.object(sys, "argv", ["booktts", *map(str, arguments)]),
        mock.patch.object(sys, "stdin", given),
        contextlib.redirect_stdout(streams[0]),
        contextlib.redirect_stderr(streams[1]),
    ):
        try:
            main()
        except SystemExit as stop:
            status = stop.code or 0
    return Ran(status, *(stream.detach().getvalue().decode() for stream in streams))


def decode(path):
    """A file's samples as mono floats, and their rate."""
    with av.open(str(path)) as container:
        stream = container.streams.audio[0]
        rate = stream.codec_context.sample_rate
        convert = av.AudioResampler("flt", "mono", rate)
        frames = [one.to_ndarray()[0] for frame in container.decode(stream) for one in convert.resample(frame)]
        return np.concatenate(frames), rate


def shared(relative):
    """A file of the outside data beside the checkout; the test is skipped without it."""
    path = ROOT.parent / "shared" / relative
    if not path.exists():
        pytest.skip(f"needs ../shared/{relative}")
    return path


def program(name):
    """A system program; the test is skipped without it."""
    return shutil.which(name) or pytest.skip(f"needs {name}")
