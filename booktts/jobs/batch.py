"""Taking books through one pool. The next book is read while the last one renders, so no core waits for it."""

import shutil
import sys
from collections import defaultdict
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple, NoReturn

from tqdm import tqdm

from booktts.engines import registry
from booktts.errors import BookTTSError, UsageError
from booktts.jobs import cache
from booktts.jobs.executor import Pool
from booktts.jobs.production import Production
from booktts.jobs.products import Product
from booktts.jobs.result import Result, Warn, ignore
from booktts.jobs.task import Task
from booktts.output.tags import one_line

_READ_AHEAD = 8  # the next book is read when each lane has this few tasks left


class Order(NamedTuple):
    name: str  # for messages
    plan: Callable[[list[str]], Sequence[Product]]  # reads the book, and adds its warnings to the list
    named: Path | None = None  # a file that may be replaced even if booktts did not write it


def produce(orders: Sequence[Order], pool: Pool, *, progress: bool, warn: Warn = ignore) -> Result:
    """Bring every order's files up to date. One that fails is noted in the result, and stops no other."""
    with cache.in_use() as mark:
        batch = _Batch(pool, mark, len(orders), progress, warn)
        try:
            for order in orders:
                batch.wait(until=_READ_AHEAD * pool.width)
                batch.add(order)
            batch.wait(until=0)
        finally:
            batch.close()
    result = batch.result
    result.warnings, result.errors = list(dict.fromkeys(result.warnings)), list(dict.fromkeys(result.errors))
    return result


def render(tasks: Sequence[Task], pool: Pool) -> dict[str, str]:
    """Only bring tasks into the cache. Returns why each that failed did, by its key."""
    for voice in {voice for task in tasks for voice in task.voices.values()}:
        registry.prepare(voice)
    pool.submit(sorted(tasks, key=lambda task: -task.characters))
    return {task.key: failure for task, failure in (pool.outcome() for _ in tasks) if failure}


class _Batch:
    def __init__(self, pool: Pool, mark: Path, books: int, progress: bool, warn: Warn) -> None:
        self.result = Result()
        self._pool = pool
        self._mark = mark
        self._warn = warn
        self._active: list[Production] = []  # in the order given, which is the order of the report
        self._wanted_by: defaultdict[str, list[Production]] = defaultdict(list)  # the tasks in the pool
        self._kept: set[str] = set()  # failed books keep their pieces for the next attempt
        self._books, self._read, self._characters = books, 0, 0
        self._progress = progress and sys.stderr is not None and sys.stderr.isatty()
        self._bar: tqdm[NoReturn] | None = None

    def add(self, order: Order) -> None:
        self._read += 1
        told = len(self.result.warnings)
        production = self._begun(order)
        if warnings := self.result.warnings[told:]:
            if self._bar is not None:
                self._bar.clear()
            self._warn(warnings)
        if production is None:
            return
        new = [task for task in production.tasks if task.key not in self._wanted_by]
        for task in production.tasks:
            self._wanted_by[task.key].append(production)
        if new:
            self._show(order.name, sum(task.characters for task in new))
            self._pool.submit(new)
        production.write_ready()
        self._end_finished()

    def wait(self, until: int) -> None:
        """Take in ended tasks, till the pool has at most `until`."""
        while len(self._wanted_by) > until:
            task, failure = self._pool.outcome()
            if self._bar is not None:
                self._bar.update(task.characters)
            for production in self._wanted_by.pop(task.key):
                production.note(task.key, failure)
            self._end_finished()

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()
        for production in reversed(self._active):
            production.tidy()

    def _begun(self, order: Order) -> Production | None:
        production = None
        try:
            production = Production(order.name, order.plan(self.result.warnings), order.named)
            self._active.append(production)
            production.begin()
            return production
        except UsageError:
            raise
        except BookTTSError as error:
            self.result.errors.append(str(error))
        except Exception as error:  # even a fault of ours in one book must not cost the others
            self.result.errors.append(f"{order.name} failed. {type(error).__name__}: {error}")
        if production:
            self._active.remove(production)
            production.tidy()
        return None

    def _end_finished(self) -> None:
        while self._active and not self._active[0].unfinished:
            production = self._active[0]
            production.end(self.result)
            self._active.pop(0).tidy()
            if production.failed:
                self._kept |= production.keys
            if production.tasks or self._read == self._books:
                cache.trim(self._mark, self._kept.union(*(one.keys for one in self._active)))

    def _show(self, name: str, characters: int) -> None:
        """Books that are not read yet are taken to be as long as those that are."""
        self._characters += characters
        total = self._characters * self._books // self._read
        if self._bar is None and self._progress:
            layout = "{desc} {percentage:3.0f}% {bar} {elapsed} gone, {remaining} left"
            columns, rows = shutil.get_terminal_size()  # tqdm would show nothing on a terminal that gives no size
            self._bar = tqdm(total=total, bar_format=layout, smoothing=0.05, ncols=columns - 1, nrows=rows)
        if self._bar is not None:
            self._bar.total = total
            place = f"{self._read}/{self._books} " if self._books > 1 else ""
            self._bar.set_description_str(place + one_line(Path(name).name)[:40])
