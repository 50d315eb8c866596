"""Job files, job state, and all that a bulletin reads.

A damaged job file is only loaded, never run. The other files get a dry run of a fixed job, whose sources are all files.
"""

import contextlib
import functools
import io
import json
import time
from unittest import mock

from fuzzing.mutations import with_odd_cell
from fuzzing.target import FIXTURES, ROOT, Target
from jobs import test_news, test_weather
from readers import test_other_formats

from booktts.cli.schedule import history
from booktts.core import home
from booktts.core.reporter import Reporter
from booktts.jobs import state
from booktts.jobs.bulletins import gather, publishing
from booktts.jobs.bulletins.news.item import Item
from booktts.jobs.bulletins.news.seen import keys_of
from booktts.jobs.jobfile.load import load
from booktts.jobs.running.preview import previews
from booktts.publish.result import Result

WORKFLOWS = ROOT / "workflows"
DESK = """output = "out"
[news]
own = "own"
exclude = ["horoscope*", "/[0-9]+ reasons/", "category:Advertising"]
template = "order.j2"
length = "3:00"
always = true
standby = "No news."
playout = "air/news.wav"
[[news.source]]
feed = "a.rss"
name = "the Courier"
priority = 1
quota = 3
section = "Home"
[[news.section]]
name = "Home"
include = ["/town/"]
[schedule]
cron = "0 * * * *"
ahead_minutes = 5
"""
SHELF = """inputs = ["shelf", "*.epub"]
output = "out/{name}.m4b"
pitch = "+10%"
chapters = "1,3-5"
jobs = 2
[[input]]
path = "shelf/plays"
cast = "cast.toml"
cover = "a.png"
"""
ATOM = """<feed xmlns="http://www.w3.org/2005/Atom" xmlns:cap="urn:oasis:names:tc:emergency:cap:1.2" xml:lang="en">
<title>Town</title><entry><id>tag:a,1</id><title type="html">&lt;b&gt;Flood&lt;/b&gt; &#8212; warning</title>
<updated>2027-01-01T07:00:00Z</updated><link href="/a.cap" type="application/cap+xml"/><category term="Weather"/>
<cap:status>Actual</cap:status><cap:expires>2999-01-01T00:00:00Z</cap:expires>
<content type="xhtml"><div><p>Rivers will rise.</p></div></content></entry></feed>"""
NOTICE = "start: 2020-05-01 06:00\nexpires: 8.5.2999\nsection: Home\npinned: yes\n\nOpen day\n\nCome on Saturday.\n"
DAYS = {"place": "Sibiu", "days": [{"date": "2027-01-15", "sky": "fog", "low": -2, "high": 1, "direction": 40}]}


def reraise(error):
    raise error


def dry_run(job, path, chance):
    with mock.patch.object(gather, "_why", reraise):  # a bulletin would make a warning of any source's exception
        list(previews(job, Result(), [], Reporter()))


def sound_state(job):
    """The bytes of a state with a row in each table, and an episode that a killed run left unpublished."""
    job.output.mkdir()
    with state.opened() as opened:
        for name in "ab":
            (job.output / f"{name}.mp3").touch()
            story = Item(source="a.rss", title="Bridge opens", paragraphs=("It is open.",), guid=name, time=1.8e9)
            keys = keys_of(story, now := time.time())
            opened.intend(job.output, state.Episode(name, job.name, "News", "", "en", now, [f"{name}.mp3"], keys))
        opened.publish(job.output, opened.episodes(job.output)[0], 6.0)
        opened.end_run(opened.begin_run(job.name, job.path), "done", 6.0, job.output, "")
        opened.set_handled(job.path, 1.8e9)
    return (home.state_folder() / "jobs.sqlite").read_bytes()


def use_state(job, path, chance):
    with contextlib.redirect_stdout(io.StringIO()):
        history()
    with state.opened() as opened:
        max(opened.handled(job.path) or 0, time.time())
        publishing.settle(job, opened, Result(), Reporter())
    dry_run(job.path, path, chance)


def targets(folder):
    def written(name, text):
        (folder / f"{name}.job").write_text(f'lang = "en"\nfast = true\n{text}', "utf-8")
        return folder / f"{name}.job"

    def read_by(table, keys, name, sample):
        job = written(name.replace("/", "-"), f"[{table}]\n{keys.format(f'{name!r}')}")
        return Target(name, sample, functools.partial(dry_run, job))

    for name, sample in ("v1", (FIXTURES / "job-v1.toml").read_bytes()), ("desk", DESK), ("shelf", SHELF):
        yield Target(f"job-{name}.toml", sample, lambda path, _: load(path))

    feed = (WORKFLOWS / "news" / "sample.rss").read_bytes()
    (folder / "sound.rss").write_bytes(feed)
    yield read_by("news", "feeds = {}", "news.rss", feed)
    yield read_by("news", "alerts = {}", "news.atom", ATOM)
    yield read_by(
        "news", "alerts = {}", "alert.cap", test_news.alert("1", "Flood", more="<references>a,b,c</references>")
    )
    yield read_by("news", "mail = {}", "news.eml", test_other_formats.message().as_bytes())
    yield read_by("news", "own = 'own'", "own/notice.txt", NOTICE)
    order = (WORKFLOWS / "news" / "running-order.en.j2").read_bytes()
    yield read_by("news", "feeds = 'sound.rss'\ntemplate = {}", "order.j2", order)

    (folder / "sound.csv").write_bytes(forecast := (WORKFLOWS / "weather" / "forecast.csv").read_bytes())
    day, today = "date = 2027-01-15\ndays = 2\n", test_weather.today(test_weather.EAST)
    yield read_by("weather", day + "file = {}", "forecast.csv", forecast)
    yield read_by("weather", day + "file = {}", "forecast.json", json.dumps(DAYS))
    yield read_by(
        "weather", day + "file = 'sound.csv'\ntemplate = {}", "en.j2", (WORKFLOWS / "weather/en.j2").read_bytes()
    )
    for name, reply in ("open-meteo", test_weather.open_meteo(today)), ("met-norway", test_weather.met_norway()):
        yield read_by("weather", f"timezone = '{test_weather.EAST}'\nfile = {{}}", f"{name}.json", reply)

    keys = "[news]\nfeeds = 'sound.rss'\nalways = true\n[podcast]\nbase_url = 'https://example.org/'"
    job = load(written("state", keys))
    name = (home.state_folder() / "jobs.sqlite").relative_to(folder).as_posix()
    yield Target(name, sound_state(job), functools.partial(use_state, job), with_odd_cell)
