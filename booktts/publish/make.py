"""Books in, audio files out. Heavy modules load late here, so that workers start first and load theirs meanwhile."""

import contextlib
import functools
import os
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from booktts.core import left_out
from booktts.core.address import input_path
from booktts.core.document import Book
from booktts.core.errors import BookTTSError
from booktts.core.reporter import Reporter
from booktts.engines.options import names_neural
from booktts.project.settings import Settings, checked
from booktts.publish.destinations import Request, check_inputs, folder_for, mistaken_for_files
from booktts.publish.result import Result
from booktts.render import cache
from booktts.render.executor import LocalPool, Pool

if TYPE_CHECKING:
    from booktts.project.direct import Directed
    from booktts.publish.products import Product

    Extra = Callable[[Request, Book, Sequence[Product]], Product]

PathLike = str | os.PathLike[str]


def make(
    inputs: PathLike | Iterable[PathLike],
    output: PathLike | None = None,
    *,
    reporter: Reporter | None = None,
    **options: Any,
) -> Result:
    """Do what `booktts make` does; `options` are its flags, such as `voice="en-john"` or `chapters="1-3"`.

    The result has `files`, `seconds`, `rendered`, `reused` and `warnings`. If a book or a chapter fails, the others
    are finished first, and then BookTTSError is raised.
    """
    paths = [input_path(one) for one in ([inputs] if isinstance(inputs, str | os.PathLike) else inputs)]
    result = make_all(paths, None if output is None else Path(output), checked(Settings, options), Reporter(reporter))
    if result.errors:
        raise BookTTSError("\n".join(result.errors))
    return result


def make_all(inputs: Sequence[Path], output: Path | None, settings: Settings, reporter: Reporter) -> Result:
    """Make each book; one that fails is noted in the result, and stops no other."""
    check_usage(settings)
    check_inputs(inputs, output)
    if output and len(inputs) == 1:
        requests = [Request(inputs[0], output, settings, named=True)]
    else:
        taken: Counter[str] = Counter()
        requests = [Request(one, folder_for(one, output or Path(), taken), settings, named=False) for one in inputs]
    return fulfil(requests, settings, reporter)


def fulfil(requests: Sequence[Request], settings: Settings, reporter: Reporter, extra: "Extra | None" = None) -> Result:
    """`settings` choose the pool. `extra` gives one more product for each book."""
    with pool_for(settings, requests) as pool:
        from booktts.publish.batch import Order, produce

        orders = [
            Order(
                str(one.source),
                functools.partial(_plan, one, extra, pool, reporter),
                one.destination if one.named else None,
            )
            for one in requests
        ]
        result = produce(orders, pool, reporter)
    from booktts.output import script_record

    for path in result.files:
        if record := script_record.at(path):
            result.marks += [{"file": path, "name": name, "seconds": time / 1000} for name, time in record.named_marks]
    return result


def check_usage(settings: Settings) -> None:
    """Refuse settings that can never be right, before any work."""
    settings.check()
    cache.cap()


@contextlib.contextmanager
def pool_for(settings: Settings, requests: Sequence[Request] = ()) -> Iterator[Pool]:
    """Workers start at once for books whose output is not there yet, or older than an edit. Else none may be needed."""
    pool: Pool
    if settings.scheduler:
        from booktts.render.cluster.client import ClusterPool

        pool = ClusterPool(settings.scheduler)
    else:
        pool = LocalPool(settings.jobs)
    with contextlib.closing(pool):
        plain = [one for one in requests[:100] if not names_neural(one.settings.voice or "")]
        new = [one for one in plain if not os.path.exists(one.destination)]
        pool.warm(_size(new), _size(filter(_is_edited, plain)))
        yield pool


def _size(requests: Iterable[Request]) -> int:
    return sum(os.path.getsize(one.source) for one in requests if os.path.isfile(one.source))


def _is_edited(request: Request) -> bool:
    """Whether the book or its corrections were saved after its output."""
    with contextlib.suppress(OSError):
        made = request.destination.stat().st_mtime
        from booktts.project.corrections import path_for

        return any(path.stat().st_mtime > made for path in (request.source, path_for(request.source)))
    return False


def directed_book(source: Path, settings: Settings, reporter: Reporter) -> tuple[Book, "Directed"]:
    """A book's script, and the same made ready to narrate. `settings` have its corrections already."""
    from booktts.project.direct import direct
    from booktts.project.script import script_of

    book = script_of(source, settings, reporter)
    spans = (span for chapter in book.chapters for block in chapter.blocks for span in block.spans)
    if not any(span.sound or any(map(str.isalnum, span.alias or span.text)) for span in spans):
        raise BookTTSError(f"{source} has nothing to say. Give a file with words in it.")
    reporter.warn(*left_out.warnings(book, str(source)), *_unused_pronunciations(book, source, settings))
    return book, direct(book, settings, reporter, source)


def _unused_pronunciations(book: Book, source: Path, settings: Settings) -> Iterator[str]:
    """Those of the book's own corrections that it has no word for. A lexicon may serve many books, and is not asked."""
    from booktts.language.lexicon import Lexicon
    from booktts.project.corrections import path_for

    if entries := settings.corrections.pronunciations if settings.corrections else ():
        text = "\n".join(block.text for chapter in book.chapters for block in chapter.blocks)
        used = {entry.written for entry in Lexicon(tuple(entries)).used_in(text).entries}
        for entry in (one for one in entries if one.written not in used and not one.is_pattern):
            yield f'{path_for(source)}: "{entry.written}" under [pronunciations] is not in the book. Check the word.'


def _plan(request: Request, extra: "Extra | None", pool: Pool, reporter: Reporter) -> list["Product"]:
    from booktts.project.corrections import settings_for
    from booktts.publish import ledger
    from booktts.publish.products import products_of

    reporter.warn(*mistaken_for_files(request.destination))
    request = request._replace(settings=settings_for(request.source, request.settings, reporter))
    book, directed = directed_book(request.source, request.settings, reporter)
    pool.expect(directed.book.language or "en")
    work = ledger.work_of(book, request.source)
    products = products_of(directed, request.destination, request.settings, reporter, work=work, source=request.source)
    return [*products, extra(request, directed.book, products)] if extra else products
