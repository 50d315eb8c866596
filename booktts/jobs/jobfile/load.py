"""Reading and checking a job file."""

import dataclasses
import datetime
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from booktts.core import toml_tables
from booktts.core.errors import BookTTSError, did_you_mean
from booktts.core.fetch import Fetch
from booktts.core.reporter import Reporter
from booktts.core.toml_tables import Table, keys_of
from booktts.jobs.jobfile import filters
from booktts.jobs.jobfile.schema import General, Input, Job, News, NewsSource, Podcast, Schedule, Section, Weather
from booktts.output.file_names import safe_name
from booktts.output.options import single_format
from booktts.project.settings import Settings, settings_of

_TABLES = {"input": Input, "news": News, "weather": Weather, "podcast": Podcast, "fetch": Fetch, "schedule": Schedule}
_WHOLE_JOB = ("jobs", "scheduler")
_TOP = [*keys_of(General), *keys_of(Settings), *_TABLES]
_PLACES = {
    **{key: f"under [{name}]" for name, kind in _TABLES.items() for key in keys_of(kind)},
    **dict.fromkeys(_TOP, "at the top, before the first table"),
}


def load(path: Path, reporter: Reporter | None = None) -> Job:
    """The job that a file describes, checked as far as can be without running it."""
    try:
        folder, top = path.parent, toml_tables.load(path, reporter).with_underscores()
    except BookTTSError as error:
        if path.suffix.lower() == ".toml" or not path.is_file():
            raise
        raise BookTTSError(f"{error} If it is a book or a play, and not a job file, use booktts make.") from error
    values = top.values
    top.allow(*_TOP, elsewhere=_PLACES)
    if "news" in values or "weather" in values:
        values.setdefault("profile", "podcast")
    general, settings = top.filled(General), settings_of(top)
    for key in "on_success", "on_failure":
        if isinstance(values.get(key), str):
            raise top.mistake(key, f'{key} is not run by a shell. Write a list, like ["./upload", "{{file}}"].')
    if values.get("keep") is True:  # it would count as 1, and delete the rest
        raise top.mistake("keep", "keep is a number of episodes. To keep them all, remove that key.")
    if isinstance(given := values.get("input"), str) or (isinstance(given, list) and str in map(type, given)):
        raise top.mistake("input", 'input is a table, [input]. Did you mean "inputs"?')

    def single(name: str) -> Any:
        return _checked(top.table(name), name).filled(_TABLES[name]) if name in values else None

    inputs = [(Input(path=name), settings) for name in general.inputs]
    for own in (_checked(one, "input") for one in top.tables("input")):
        inputs.append((own.filled(Input), settings_of(dataclasses.replace(own, values=values | own.values))))
    name = general.name or path.stem
    job = Job(
        path=path,
        name=name,
        output=general.output or (folder if inputs else folder / safe_name(name)),
        general=general,
        zone=general.timezone or _local_zone(),
        settings=settings,
        inputs=tuple(inputs),
        news=_news(_checked(top.table("news"), "news")) if "news" in values else None,
        weather=tuple(_zoned(_checked(one, "weather").filled(Weather), general) for one in top.tables("weather")),
        podcast=single("podcast"),
        fetch=single("fetch") or Fetch(),
        schedule=single("schedule"),
    )
    if problem := _problem(job) or next(filter(None, map(_weather_problem, job.weather)), None):
        raise BookTTSError(f"{path}: {problem}")
    return job


def _checked(table: Table, name: str) -> Table:
    options = [key for key in keys_of(Settings) if name == "input" and key not in _WHOLE_JOB]
    table = table.with_underscores()
    table.allow(*keys_of(_TABLES[name]), *options, elsewhere=_PLACES)
    return table


def _news(table: Table) -> News:
    inner: dict[str, Any] = {}
    for key, kind in ("source", NewsSource), ("section", Section):
        for one in table.tables(key):
            one.allow(*keys_of(kind), elsewhere=dict.fromkeys(keys_of(News), "under [news], before its inner tables"))
        inner[key] = tuple(one.filled(kind) for one in table.tables(key))
    for one in table, *table.tables("source"), *table.tables("section"):
        for key in "include", "exclude":
            if problem := next(filter(None, map(filters.problem_with, one.texts(key))), None):
                raise one.mistake(key, problem)
    names = [section.name for section in inner["section"]]
    for one in table.tables("source"):
        if (name := one.text("section")) and name not in names:
            raise one.mistake("section", f'There is no [[news.section]] "{name}".{did_you_mean(name, names)}')
    own = {key: value for key, value in table.values.items() if key not in inner}
    news = dataclasses.replace(dataclasses.replace(table, values=own).filled(News), **inner)
    if news.length is not None and not news.slot:
        raise table.mistake("length", f'length cannot be "{news.length}". Write minutes and seconds, like "3:00".')
    return news


def _zoned(weather: Weather, general: General) -> Weather:
    """Open-Meteo knows the zone of the place, which need not be the job's."""
    inherits = not weather.timezone and weather.service != "open-meteo"
    return dataclasses.replace(weather, timezone=general.timezone) if inherits else weather


def _local_zone() -> datetime.tzinfo:
    import tzlocal

    try:
        return tzlocal.get_localzone()
    except (LookupError, ValueError, OSError):  # the system names no zone that we know
        return datetime.datetime.now().astimezone().tzinfo or datetime.UTC


def _problem(job: Job) -> str | None:
    if bool(job.inputs) == job.is_bulletin:
        return "a job has either inputs, or [news] and [weather]. See a sample with: booktts new book (or news)"
    if job.news and not (job.news.feeds or job.news.alerts or job.news.mail or job.news.source or job.news.own):
        return "[news] has no source. Add feeds, alerts or mail."
    playout = job.news and job.news.playout
    if playout and not ((format := single_format(playout)) and job.settings.format in (None, format)):
        return '[news] playout is an audio file in the job\'s format, such as "air/news.wav".'
    if job.is_bulletin and single_format(job.output):
        return "a bulletin's output is a folder, for its episodes. Choose their kind with format."
    if job.is_bulletin and job.settings.chapters:
        return "a bulletin has no chapters to choose from. Remove that key."
    if job.general.keep and not job.is_bulletin:
        return "keep counts a bulletin's episodes, and this job makes books. Remove that key."
    if job.podcast and not _is_web_address(job.podcast.base_url):
        return "[podcast] base_url is where the output is served, and starts with https:// or http://."
    if job.schedule:
        from booktts.jobs.jobfile.timetable import problem_with

        return problem_with(job.schedule.cron)
    return None


def _weather_problem(weather: Weather) -> str | None:
    if bool(weather.service) == bool(weather.file):
        return '[weather] needs either a service ("open-meteo" or "met-norway") or a file.'
    if weather.service and (weather.latitude is None or weather.longitude is None):
        return "[weather] needs the latitude and longitude of the place."
    if weather.service == "met-norway" and not weather.timezone:
        return '[weather] needs the timezone of the place, such as "Europe/Bucharest": MET Norway does not give it.'
    if weather.base_url and not _is_web_address(weather.base_url):
        return "[weather] base_url must start with https:// or http://."
    return None


def _is_web_address(url: str) -> bool:
    try:
        return urlsplit(url).scheme in ("http", "https") and bool(urlsplit(url).hostname)
    except ValueError:
        return False
