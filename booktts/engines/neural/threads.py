"""Threads that run models. They share each model's weights, and onnxruntime holds no lock while it computes."""

import contextlib
import signal
import threading
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Any

_current = threading.local()


def run_options() -> Any:
    """What lets this thread's pool stop a model in mid-sentence; None outside a pool."""
    return getattr(_current, "options", None)


@contextlib.contextmanager
def pool(threads: int) -> Iterator[ThreadPoolExecutor]:
    """Leaving it drops the work that is waiting and stops what is running, so Ctrl-C is prompt."""
    import onnxruntime

    options = onnxruntime.RunOptions()
    executor = ThreadPoolExecutor(threads, initializer=setattr, initargs=(_current, "options", options))
    try:
        yield executor
    finally:
        options.terminate = True
        with _uninterrupted():  # a second Ctrl-C would end Python under a running model, which aborts
            executor.shutdown(cancel_futures=True)


@contextlib.contextmanager
def _uninterrupted() -> Iterator[None]:
    if threading.current_thread() is not threading.main_thread() or not signal.getsignal(signal.SIGINT):
        yield
        return
    usual = signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, usual)
