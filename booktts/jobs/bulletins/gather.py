"""Reading all of a bulletin's sources at once. One that is down costs a warning."""

import dataclasses
import datetime
import functools
import hashlib
import re
import time
from dataclasses import dataclass
from typing import TYPE_CHECKING

from booktts.core.errors import BookTTSError
from booktts.core.fetch import in_background
from booktts.core.reporter import Reporter
from booktts.jobs.bulletins.news import sources
from booktts.jobs.bulletins.news.item import Item
from booktts.jobs.bulletins.news.news_desk import NewsDesk
from booktts.jobs.bulletins.news.seen import Seen
from booktts.jobs.jobfile import timetable
from booktts.jobs.jobfile.schema import Job, News
from booktts.jobs.state import State
from booktts.language import codes, detect

if TYPE_CHECKING:
    from booktts.jobs.bulletins.weather.outlook import Outlook

_LANGUAGE_TAG = r"[A-Za-z]{2}([-_]\w+)*"


@dataclass(frozen=True)
class Material:
    """What there is to read."""

    items: list[Item]  # not yet read, in the order to read them
    reports: list["Outlook"]
    language: str
    now: datetime.datetime  # when it goes on air
    left: list[tuple[Item, str]]  # the items that are not to be read, and why
    is_new: bool = True

    def weather_keys(self, job: Job) -> list[str]:
        """Beside news, the weather is new once a day. Alone, it is new whenever its words are."""
        facts = (repr((one.place, one.date, None if job.news else one.paragraphs)) for one in self.reports)
        return [f"weather:{hashlib.sha256(fact.encode(errors='replace')).hexdigest()[:24]}" for fact in facts]


def gather(job: Job, state: State, reporter: Reporter) -> Material:
    """It is an error if no source at all could be read, unless the job must `always` have an edition."""
    from booktts.jobs.bulletins.weather.outlook import forecasts_for, report_of
    from booktts.jobs.bulletins.weather.template import Template

    now, seen = _air_time(job), Seen(state.seen(job.output))
    readers = sources.sources_of(job, seen)
    news = [in_background(functools.partial(source, reporter)) for source in readers]
    weather = [in_background(functools.partial(forecasts_for, one, job.fetch, reporter)) for one in job.weather]
    errors = [future.exception() for future in news] + [future.exception() for future in weather]
    failures = [_why(error) for error in errors if error]
    read = [future.result() for future in news if not future.exception()]
    desk, always = NewsDesk(job.news or News(), seen, now.timestamp()), bool(job.news and job.news.always)
    items = desk.chosen([item for found in read for item in found])
    language = job.settings.lang or _language_of(job, items or [item for found in read for item in found])
    reports = []
    for table, future in zip(job.weather, weather, strict=True):
        template = Template(table.template, language)
        for forecast in () if future.exception() else future.result():
            report = report_of(forecast, table, template, now)
            if isinstance(report, str):
                failures.append(report)
            else:
                reports.append(report)
    # The folder of own items is always there, so it hides the failure of all the rest only with something new.
    reached = any(not (future.exception() or sources.is_own(one)) for one, future in zip(readers, news, strict=True))
    own_suffices = read and (not failures or not all(map(seen.has, items)))
    if not (reached or own_suffices or reports or always):
        raise BookTTSError(f"{job.path}: no source could be read. {' '.join(failures)}")
    reporter.warn(*failures)
    material = Material(items, reports, language, now, desk.left)
    is_new = always or not all(map(seen.has, items)) or not all(map(seen.has_key, material.weather_keys(job)))
    return dataclasses.replace(material, is_new=is_new or (not job.news and _changed_back(job, state, reports)))


def _air_time(job: Job) -> datetime.datetime:
    """A run that starts ahead of its time speaks for that time."""
    now = time.time()
    if job.schedule and job.schedule.ahead_minutes:
        due = next(timetable.times_after(job.schedule.cron, job.zone, now), now)
        now = due if due - now <= 60 * job.schedule.ahead_minutes else now
    return datetime.datetime.fromtimestamp(now, job.zone)


def _changed_back(job: Job, state: State, reports: list["Outlook"]) -> bool:
    """A forecast may return to words that were read earlier in the day. The newest episode is then out of date."""
    newest = [episode for episode in state.episodes(job.output) if episode.job == job.name][-1:]
    return any(text not in episode.description for episode in newest for one in reports for text in one.paragraphs)


def _why(error: BaseException) -> str:
    """Even a fault of ours, met in one source, must not cost the others."""
    return str(error) if isinstance(error, BookTTSError) else f"A source failed. {type(error).__name__}: {error}"


def language_of(item: Item, usual: str) -> str:
    """An item's own language, where its words leave no doubt."""
    guess = detect.guess(item.text)
    differs = guess and guess.sure and guess.language != codes.primary(usual)
    return guess.language if guess and differs else usual


def _language_of(job: Job, items: list[Item]) -> str:
    """The words count for more than what a feed declares, which is often its software's default."""
    guess = detect.guess(" ".join(item.text[:300] for item in items[:10]))
    declared = next((item.language for item in items if re.fullmatch(_LANGUAGE_TAG, item.language or "")), None)
    if guess and (guess.sure or not declared):
        return guess.language
    if not declared and job.settings.voice:
        from booktts.engines import registry

        return registry.resolve(job.settings.voice).language or "en"
    return codes.primary(declared or "en")
