"""A worker process, from both sides.

Workers are fresh interpreters fed through pipes. Unlike a multiprocessing pool, they do not import the caller's
script again, they end when the parent is killed, and the death of one is known to belong to its task alone.
"""

import contextlib
import gc
import os
import pickle
import queue
import subprocess
import sys
import threading
from collections.abc import Callable
from pathlib import Path
from typing import BinaryIO

from booktts.core import atomic
from booktts.core.errors import BookTTSError, reason

_Order = tuple[bytes, Path] | str  # a pickled task and its file; or a language to load, which gets no answer
_ATTEMPTS = 3
_START = (
    "import sys; sys.path[:] = sys.argv[1:]; import signal; "
    "signal.signal(signal.SIGINT, signal.SIG_IGN); "  # the parent decides when to stop
    "from booktts.render.worker import serve; serve()"
)
_ENVIRONMENT = {
    **dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1"),
    # Or glibc hands each sentence's arrays back to the system, and faults the pages in again for the next.
    "MALLOC_MMAP_THRESHOLD_": str(32 << 20),
    "MALLOC_TRIM_THRESHOLD_": str(64 << 20),
}
_early: "list[subprocess.Popen[bytes]]" = []


def start_early() -> None:
    """Start the first worker's process before it is known to be needed. Like any, it ends when this process does."""
    with contextlib.suppress(OSError):
        _early.append(_spawned())


class Worker:
    """Started at once, and again whenever it dies."""

    def __init__(self) -> None:
        self._retired = False
        self._process = _early.pop() if _early else _spawned()

    def perform(self, task: bytes, path: Path) -> str | None:
        """Render a pickled task into the file `path`. The answer is None, or why it failed."""
        for _ in range(_ATTEMPTS):
            assert self._process.stdin and self._process.stdout
            try:
                self._process.stdin.write(pickle.dumps((task, path)))
                self._process.stdin.flush()
                answer: str | None = pickle.load(self._process.stdout)
                return answer
            except (EOFError, OSError, pickle.UnpicklingError):
                self.bury()
                if not self._retired:
                    self._process = _spawned()
            if self._retired:
                break
        return f"Its worker process died {_ATTEMPTS} times. If memory is short, try fewer --jobs."

    def expect(self, language: str) -> None:
        """Have it load a language while it waits. Only before its first task."""
        assert self._process.stdin
        with contextlib.suppress(OSError):  # its first task will find it dead
            self._process.stdin.write(pickle.dumps(language))
            self._process.stdin.flush()

    def retire(self) -> None:
        """Stop at once, from any thread."""
        self._retired = True
        self._process.kill()

    def bury(self) -> None:
        with contextlib.suppress(OSError, ValueError), self._process:
            self._process.kill()


def _spawned() -> "subprocess.Popen[bytes]":
    command = [sys.executable, "-c", _START, *sys.path]
    return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=os.environ | _ENVIRONMENT)


def perform(task: bytes, path: Path, check: Callable[[], None] = lambda: None) -> str | None:
    """Do in this process what `Worker.perform` does. `check` may cancel it between sentences."""
    from booktts.render.render import render

    try:
        atomic.make_folder(path.parent)
        with atomic.writing(path) as file:
            render(pickle.loads(task), file, check)
    except Exception as error:  # even a fault of ours in one chapter must not cost the others
        return why_failed(error, path)
    return None


def why_failed(error: Exception, piece: Path) -> str:
    """Words that are the same for every task that fails for one cause, so that the user reads them once."""
    if not isinstance(error, BookTTSError):
        return f"{type(error).__name__}: {error}"
    if isinstance(error.__cause__, OSError) and str(piece) in str(error):
        return f"Cannot write in {piece.parent}: {reason(error.__cause__)}. Mend that and run the command again."
    return str(error)


def serve() -> None:
    """The worker's side: orders come on standard input, and an answer to each goes out on standard output."""
    orders: queue.SimpleQueue[_Order] = queue.SimpleQueue()
    source, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb", buffering=0)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)  # whatever a library prints must not mix with the answers
    threading.Thread(target=_listen, args=(source, orders), daemon=True).start()
    _warm_up()
    with contextlib.suppress(OSError):
        while True:
            if isinstance(order := orders.get(), str):
                _load(order)
            else:
                answers.write(pickle.dumps(perform(*order)))
    os._exit(0)


def _listen(source: BinaryIO, orders: "queue.SimpleQueue[_Order]") -> None:
    try:
        while True:
            orders.put(pickle.load(source))
    finally:  # the parent is gone: stop even in the middle of a task
        os._exit(0)


def _load(language: str) -> None:
    from booktts.language.frontend import utterances_of

    with contextlib.suppress(Exception):  # a task meets it again, and knows which chapter it belongs to
        utterances_of("I read 1 word, Zyxwort.", language)


def _warm_up() -> None:
    """Load what every task needs, while the parent still reads the book."""
    gc.disable()  # imports make no garbage worth the search
    import booktts.render.render  # noqa: F401

    gc.freeze()
    gc.set_threshold(100_000)  # nor do dictionaries and packets
    gc.enable()
