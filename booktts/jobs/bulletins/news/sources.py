"""Reading a job's news sources, and choosing what is new in them."""

import dataclasses
import functools
import re
import time
from collections.abc import Callable
from pathlib import Path
from urllib.parse import urlsplit

from booktts.core import textfile
from booktts.core.errors import BookTTSError
from booktts.core.fetch import Document, fetch, is_url, shown
from booktts.core.reporter import Reporter
from booktts.core.toml_tables import beside
from booktts.jobs.bulletins.news import cap, feeds, own_items
from booktts.jobs.bulletins.news.item import Item
from booktts.jobs.bulletins.news.seen import Seen
from booktts.jobs.jobfile.schema import Job, News
from booktts.readers import trees

_DECLARATION = re.compile(r"\A\s*(?:<\?xml\s[^>]*>)?")
_CHARSET = re.compile(r"""charset=["']?([\w.:-]+)""", re.IGNORECASE)
_MOST_FOLLOWED = 50  # links of an index of alerts, in one run; the rest are read from the index itself

SourceReader = Callable[[Reporter], list[Item]]


def sources_of(job: Job, seen: Seen) -> list[SourceReader]:
    """For each of a job's sources, a function that reads it."""
    news = job.news or News()
    return [
        *(functools.partial(_alerts, job, source, seen) for source in news.alerts),
        *(
            functools.partial(_feed, job, source)
            for source in dict.fromkeys([*news.feeds, *(one.feed for one in news.source)])
        ),
        *(functools.partial(_own, job, folder) for folder in filter(None, [news.own])),
        *(functools.partial(_mail, folder, seen) for folder in news.mail),
    ]


def is_own(source: SourceReader) -> bool:
    """Whether it reads the folder of the station's own items."""
    return getattr(source, "func", None) is _own


def _feed(job: Job, source: str, reporter: Reporter) -> list[Item]:
    path = beside(job.path.parent, source)
    name = shown(source) if is_url(source) else str(path)

    def parse(document: Document) -> list[Item]:
        text = _DECLARATION.sub("", _decoded(document, name, reporter))  # its encoding is no longer true
        if cap.is_alert(text):
            return cap.items_of(text, source, name, job.settings.lang)
        return feeds.items_of(text, source, name)

    return fetch(source, job.fetch, parse) if is_url(source) else parse(Document(textfile.read_bytes(path)))


def _decoded(document: Document, name: str, reporter: Reporter) -> str:
    charset, doubts = _CHARSET.search(document.content_type), Reporter()
    if charset:
        text = textfile.decode(document.content, name, reporter=doubts, declared=charset[1])
    else:
        text = trees.decode(document.content, name, None, doubts)
    # The advice after "If" is for a file of one's own.
    reporter.warn(*(doubt.partition(". If ")[0] + "." for doubt in doubts.warnings))
    return text


def _alerts(job: Job, source: str, seen: Seen, reporter: Reporter) -> list[Item]:
    """An alert, a folder of them, or an index. An index's links are followed only on its own site."""
    path = beside(job.path.parent, source)
    if not is_url(source) and path.is_dir():
        files = sorted(one for one in path.iterdir() if one.suffix.lower() in (".xml", ".cap"))
        return [item for one in files for item in _tried(job, str(one.absolute()), reporter) or ()]
    items, followed = [], 0
    for listed in _feed(job, source, reporter):
        entry, whole = dataclasses.replace(listed, alert=True), None
        over, link = entry.expires and entry.expires <= time.time(), entry.document or entry.link
        if is_url(source) and _site(link) == _site(source) and (entry.cancels or not (over or seen.has(entry))):
            followed += not entry.cancels  # only the whole alert says what it withdraws
            if followed <= _MOST_FOLLOWED or entry.cancels:
                whole = _tried(job, link, reporter)
        if whole is None:
            items.append(entry)
        else:
            items += [
                dataclasses.replace(one, source=source, also=tuple(entry.keys), subject=entry.subject)
                for one in whole[:1]
            ]
            items += [dataclasses.replace(one, source=source) for one in whole[1:]]
    return items


def _tried(job: Job, source: str, reporter: Reporter) -> list[Item] | None:
    try:
        return _feed(job, source, reporter)
    except BookTTSError as error:
        reporter.warn(str(error))
        return None


def _own(job: Job, folder: Path, reporter: Reporter) -> list[Item]:
    return list(own_items.items_in(folder, job.zone, reporter))


def _site(url: str) -> tuple[str, ...]:
    """MeteoAlarm keeps its index and its alerts on two servers."""
    try:
        scheme, server = urlsplit(url)[:2]
        return scheme, "meteoalarm.org" if server.endswith(".meteoalarm.org") else server
    except ValueError:
        return ()


def _mail(folder: Path, seen: Seen, reporter: Reporter) -> list[Item]:
    from booktts.jobs.bulletins.news import mail_folder

    return list(mail_folder.items_in(folder, seen.has_key, reporter))
