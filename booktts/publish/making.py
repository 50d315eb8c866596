"""Making a book in the background, and remembering across restarts how that went."""

import contextlib
import hashlib
import json
import os
import threading
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, Literal, Required, TypedDict

from booktts.core import atomic, home, records
from booktts.core.errors import BookTTSError
from booktts.core.reporter import Cancelled, Reporter
from booktts.output.options import CheckOptions
from booktts.project.settings import Settings
from booktts.publish.make import make_all

_VERSION = 1
_ONE_AT_A_TIME = threading.Lock()  # each job takes every core


class _Misheard(TypedDict):
    text: str
    heard: str


class _Stored(TypedDict, total=False):
    version: int
    state: Required[Literal["new", "waiting", "making", "listening", "stopped", "failed", "done"]]
    errors: list[str]
    warnings: list[str]
    output: records.PathText
    files: list[records.PathText]
    stamp: str
    seconds: float
    rendered: int
    reused: int
    checks: list[dict[str, bool | str]]
    misheard: list[_Misheard] | None


class Making(Reporter):
    """The making of one book."""

    def __init__(self, source: Path) -> None:
        super().__init__()
        name = hashlib.sha256(os.fsencode(os.path.realpath(source))).hexdigest()[:32]
        self._source, self._place = source, home.state_folder() / "studio" / f"{name}.json"
        self._record: dict[str, Any] = {"state": "new"}
        with contextlib.suppress(OSError, ValueError):
            self._record = dict(records.parsed(_Stored, self._place.read_bytes(), _VERSION))
        if self.is_busy:  # when the program ended
            self._record["state"] = "done" if self._record["state"] == "listening" else "stopped"
        self._progress: tuple[str, float, float | None] = ("", 0.0, None)
        self._step_began = time.monotonic()
        self._job, self._thread = Reporter(), threading.Thread()

    @property
    def is_busy(self) -> bool:
        return self._record["state"] in ("waiting", "making", "listening")

    @property
    def files(self) -> list[Path]:
        """Those of the last finished job that are still there."""
        return [path for path in map(Path, self._record.get("files", ())) if path.is_file()]

    def status(self, stamp: str) -> dict[str, Any]:
        """`stamp` names the book and its corrections as they are now."""
        record, (step, share, left) = dict(self._record), self._progress
        if record["state"] == "done" and not self.files:
            record["state"] = "new"
        record |= {"files": [path.name for path in self.files], "outdated": record.get("stamp", stamp) != stamp}
        return record | {"step": step, "share": share, "seconds_left": left}

    def start(self, output: Path, stamp: str) -> None:
        """Do what `booktts make` does, and then `booktts check`."""
        self._start("making", lambda reporter: self._make(output, stamp, reporter))

    def listen(self) -> None:
        """Do what `booktts check --listen` does."""
        if self._record["state"] != "done" or "output" not in self._record:
            raise BookTTSError("There is no audio to listen to yet. Make the book first.")
        self._start("listening", self._listen)

    def stop(self, *, wait: bool = False) -> None:
        self._job.cancel()
        if wait and self._thread.is_alive():
            self._thread.join()

    def on_progress(self, step: str, done: float, total: float) -> None:
        if step != self._progress[0]:
            self._step_began = time.monotonic()
        left = (time.monotonic() - self._step_began) * (total - done) / done if done else None
        self._progress = step, done / total if total else 0.0, left

    def _start(self, state: str, work: Callable[[Reporter], dict[str, Any]]) -> None:
        if self.is_busy:
            raise BookTTSError("This book is being made already. Wait for that, or cancel it.")
        self._job, self._progress = _Job(self), ("", 0.0, None)
        self._save(state="waiting", errors=[])
        self._thread = threading.Thread(target=self._run, args=(state, work, self._job), daemon=True)
        self._thread.start()

    def _run(self, state: str, work: Callable[[Reporter], dict[str, Any]], job: Reporter) -> None:
        stopped, failed = ("done", "done") if state == "listening" else ("stopped", "failed")
        try:
            while not _ONE_AT_A_TIME.acquire(timeout=0.2):
                job.check()
            try:
                self._save(state=state)
                self._save(**work(job))
            finally:
                _ONE_AT_A_TIME.release()
        except Cancelled:
            self._save(state=stopped)
        except Exception as error:  # even a fault of ours must reach the page
            known = isinstance(error, BookTTSError)
            self._save(state=failed, errors=[str(error) if known else f"{type(error).__name__}: {error}"])

    def _make(self, output: Path, stamp: str, reporter: Reporter) -> dict[str, Any]:
        from booktts.checks.plain_words import findings
        from booktts.checks.report import check

        result = make_all([self._source], output, Settings(), reporter)
        if result.errors:
            return {"state": "failed", "errors": result.errors}
        made = {"files": list(map(str, result.files)), "seconds": result.seconds, "warnings": result.warnings}
        counts = {"rendered": result.rendered, "reused": result.reused}
        self._save(
            **made, **counts, output=str(output), stamp=stamp, checks=[], misheard=None
        )  # the audio can be taken while it is checked
        return {"state": "done", "checks": findings(check(output, CheckOptions(), reporter))}

    def _listen(self, reporter: Reporter) -> dict[str, Any]:
        from booktts.checks.report import check

        report = check(Path(self._record["output"]), CheckOptions(listen=True), reporter)
        misheard = [{"text": one.text, "heard": one.heard} for file in report.files for one in file.differences]
        return {"state": "done", "misheard": misheard}

    def _save(self, **changes: Any) -> None:
        self._record = self._record | changes | {"version": _VERSION}
        atomic.make_folder(self._place.parent)
        atomic.write_bytes(self._place, json.dumps(self._record).encode())


class _Job(Reporter):
    """A reporter can be cancelled only once, so each job has its own."""

    def __init__(self, making: Making) -> None:
        super().__init__()
        self.on_progress = making.on_progress  # type: ignore[method-assign]
