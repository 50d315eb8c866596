"""Pools that render tasks into the cache. One pool serves all the books of a job."""

import abc
import collections
import contextlib
import functools
import os
import pickle
import queue
import threading
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from typing import TYPE_CHECKING

from booktts.core.reporter import Cancelled, Reporter
from booktts.render import cache
from booktts.render.worker import Worker, perform, why_failed

if TYPE_CHECKING:
    from booktts.render.task import Task

Outcome = tuple["Task", str | None]  # a task that has ended, with why it failed if it did
Lane = Callable[["Task"], str | None]

QUICK_CHARACTERS = 3000  # a unit voice says these in less time than a worker takes to start
_SLOW_TO_READ = 30_000  # characters; a worker can start on another core while they are read


def cores() -> int:
    """Those that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Pool(abc.ABC):
    """Tasks start in the order given. Each lane has a thread that feeds it, so the caller is free to read on."""

    def __init__(self, width: int) -> None:
        self.width = width  # tasks under way at once
        self._waiting: queue.SimpleQueue[tuple[Task, Future[str | None]] | None] = queue.SimpleQueue()
        self._ended: queue.SimpleQueue[Outcome] = queue.SimpleQueue()
        self._threads: list[threading.Thread] = []
        self._relays = ThreadPoolExecutor(cores())
        self._busy_lanes = 0  # at most; those that were opened in advance have had nothing yet
        self._closed = False

    @abc.abstractmethod
    def _new_lane(self) -> Lane: ...

    @abc.abstractmethod
    def _interrupt(self) -> None:
        """Make every lane return at once."""

    def warm(self, characters: int, edited: int = 0) -> None:  # noqa: B027
        """Get ready for about this much new text, and for a few changes in `edited` more."""

    def expect(self, language: str) -> None:  # noqa: B027
        """Get ready for tasks in this language, which are still being planned."""

    def submit(self, tasks: Sequence["Task"]) -> None:
        share, lanes = sum(task.characters for task in tasks) / self.width, self._busy_lanes
        for task in tasks:
            # One lane takes a task whole, unless the others would be left waiting for it.
            shared = bool(task.cuts) and self.width > 1 and task.characters > share / 2
            ending = self._relays.submit(self._relay, task) if shared else self._start(task)
            ending.add_done_callback(functools.partial(self._end, task))
            lanes += 1 + shared * len(task.cuts)
        self._open_lanes(lanes)
        self._busy_lanes = len(self._threads)

    def outcome(self, reporter: Reporter) -> Outcome:
        """Wait for the next task to end."""
        while True:
            reporter.check()
            self._open_lanes(self._waiting.qsize())  # a cluster may have grown
            with contextlib.suppress(queue.Empty):
                return self._ended.get(timeout=0.5)  # Windows sees Ctrl-C only between waits

    def close(self) -> None:
        self._closed = True
        for _ in self._threads:
            self._waiting.put(None)
        self._interrupt()
        for thread in self._threads:
            thread.join()
        self._relays.shutdown(cancel_futures=True)

    def _open_lanes(self, wanted: int) -> None:
        while len(self._threads) < min(wanted, self.width):
            thread = threading.Thread(target=self._feed, args=(self._new_lane(),), daemon=True)
            thread.start()
            self._threads.append(thread)

    def _start(self, task: "Task") -> Future[str | None]:
        ending: Future[str | None] = Future()
        self._waiting.put((task, ending))
        return ending

    def _end(self, task: "Task", ending: Future[str | None]) -> None:
        if not self._closed:
            error = ending.exception()
            failure = why_failed(error, cache.path_of(task.key)) if isinstance(error, Exception) else ending.result()
            self._ended.put((task, failure))

    def _feed(self, lane: Lane) -> None:
        while (waiting := self._waiting.get()) and not self._closed:
            task, ending = waiting
            if ending.set_running_or_notify_cancel():
                try:
                    ending.set_result(lane(task))
                except Exception as error:
                    ending.set_result(why_failed(error, cache.path_of(task.key)))

    def _relay(self, task: "Task") -> str | None:
        from booktts.render.relay import relay

        def check() -> None:
            if self._closed:
                raise Cancelled

        relay(task, self._start, self.width + 2, check)
        return None


class LocalPool(Pool):
    """Worker processes on this machine.

    A job too small to repay their start is done in this process. So are neural voices, on threads that share a model.
    """

    def __init__(self, jobs: int | None) -> None:
        super().__init__(jobs or cores())
        self._workers: list[Worker] = []
        self._here: collections.deque[Generator[Outcome, None, None]] = collections.deque()
        self._characters = 0  # given so far
        self._reporter = Reporter()  # of the job that waits for an outcome, which is when work is done here

    def warm(self, characters: int, edited: int = 0) -> None:
        if characters > 2 * QUICK_CHARACTERS:
            self._open_lanes(characters // QUICK_CHARACTERS)
        elif edited > _SLOW_TO_READ and self.width > 1:
            self._open_lanes(1)

    def expect(self, language: str) -> None:
        for worker in () if self._characters else self._workers:
            worker.expect(language)

    def submit(self, tasks: Sequence["Task"]) -> None:
        neural = [task for task in tasks if any(voice.is_neural for voice in task.voices.values())]
        if neural:
            from booktts.render import rehearsal

            self._here.append(rehearsal.perform_all(neural, self.width, self._perform_here, self._check))
            tasks = [task for task in tasks if task not in neural]
        alone = len(tasks) == 1 and not self._characters and not (tasks[0].cuts and self.width > 1)
        self._characters += sum(task.characters for task in tasks)
        if self._workers or not (alone or self._characters <= QUICK_CHARACTERS):
            super().submit(tasks)
        else:
            self._here.append((task, self._perform_here(task)) for task in tasks)

    def outcome(self, reporter: Reporter) -> Outcome:
        self._reporter = reporter
        while self._here and self._ended.empty():
            reporter.check()
            if ended := next(self._here[0], None):
                return ended
            self._here.popleft()
        return super().outcome(reporter)

    def close(self) -> None:
        for work in self._here:
            work.close()
        super().close()
        for worker in self._workers:
            worker.bury()

    def _new_lane(self) -> Lane:
        worker = Worker()
        self._workers.append(worker)
        return lambda task: worker.perform(pickle.dumps(task), cache.path_of(task.key))

    def _interrupt(self) -> None:
        for worker in self._workers:
            worker.retire()

    def _perform_here(self, task: "Task") -> str | None:
        return perform(pickle.dumps(task), cache.path_of(task.key), self._check)

    def _check(self) -> None:
        self._reporter.check()
