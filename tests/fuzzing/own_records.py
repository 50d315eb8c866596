"""What booktts stores and reads back: its state, its caches, and the files that it leaves beside the audio.

Each is made by the product, and then given to the commands that read it.
"""

import contextlib
import functools
import json
import os
import re
import sqlite3
from unittest import mock

import httpx
import neural_standins
from fuzzing.job_files import dry_run, sound_state
from fuzzing.mutations import mutated, with_flipped_bytes, with_odd_header, with_odd_json, with_odd_line
from fuzzing.target import Target
from fuzzing.voice_files import sentence
from job_support import rss, write_job
from readers.book_files import epub_members, png, zipped
from support import cli

from booktts.checks import whisper
from booktts.core import fetch, home
from booktts.core.document import NEUTRAL
from booktts.core.errors import BookTTSError
from booktts.engines import registry
from booktts.jobs.jobfile.load import load
from booktts.library.programmes import programmes_under
from booktts.library.register import state_path
from booktts.library.secret import secret_of
from booktts.output import script_record
from booktts.project import review
from booktts.publish import ledger
from booktts.publish.desk import Desk

BOOK = '<speak><p>It cost <mark name="price"/>$5.</p><p>Yes.</p></speak>'
QUICK = ("--voice", "espeak:en-us", "--jobs", "1")
ADDRESS = "http://feed.invalid/a.rss"


def own_faults_in(messages):
    """A batch, the watcher and the studio all turn any exception into a message that begins with its type."""
    return re.findall(r"\b\w+Error: .*", messages)


def run(*arguments):
    ran = cli(*arguments)
    assert not own_faults_in(ran.err), ran.err
    if ran.status:
        raise BookTTSError(ran.err)
    return ran.out


def healing(use):
    """For what can be made again: there, even a clear error would be a fault, since it would come back every time."""

    def healed(path, chance):
        try:
            use(path, chance)
        except BookTTSError as error:
            raise AssertionError(error) from error

    return healed


@contextlib.contextmanager
def deaf():
    """In place of Whisper, a listener that hears one word."""
    listener = mock.Mock(transcribe=lambda samples, language: "no")
    with mock.patch.object(whisper, "require"), mock.patch.object(whisper, "Listener", return_value=listener):
        yield


def stored(folder, label, path, use, mutate):
    """A file as it is now. Before each use the others are put back too, so that a seed alone decides a round."""

    def files():
        return [one for one in folder.rglob("*") if one.is_file() and one != path and "locks" not in one.parts]

    before = {one: (one.read_bytes(), one.stat().st_mtime_ns) for one in files()}

    def used(_, chance):
        try:
            use(path, chance)
        finally:
            for one in set(files()) - set(before):
                one.unlink()
            for one, (content, time) in before.items():
                if not one.exists() or one.stat().st_mtime_ns != time:
                    one.parent.mkdir(parents=True, exist_ok=True)
                    one.write_bytes(content)
                    os.utime(one, ns=(time, time))
            path.write_bytes(sample)

    sample = path.read_bytes()
    return Target(path.relative_to(folder).as_posix(), sample, used, mutate, label=label)


def of_a_book(folder):
    (book := folder / "a.ssml").write_text(BOOK, "utf-8")
    out = folder / "out"

    def make(*options):
        run("make", book, "-o", out, "--json", *QUICK, *options)

    def make_again(path, chance):
        make(*chance.choice([(), ("--author", "Ann")]))

    def check(path, chance):
        with deaf():
            run("check", out, *chance.choice([(), ("--json",)]), "--listen")

    def make_and_check(path, chance):
        with contextlib.suppress(BookTTSError):  # what is misheard fails the check
            check(path, chance)
        make_again(path, chance)

    def check_by_subtitles(path, chance):
        script_record.forget(audio)
        make_and_check(path, chance)

    def serve(path, chance):
        for programme in programmes_under(out):
            programme.feed("http://localhost/")

    def serve_and_check(path, chance):
        serve(path, chance)
        make_and_check(path, chance)

    make("--subtitles", "vtt")
    (audio,), (listing,), (piece,) = out.glob("*.mp3"), out.glob("*.m3u"), (home.cache_folder() / "pieces").iterdir()
    yield "ledger", ledger._place(audio), make_again, with_odd_json
    yield "script", script_record._place(audio), healing(make_and_check), with_odd_line
    yield "piece", piece, healing(lambda *_: make("--author", "Ann")), with_odd_summary
    yield "playlist", listing, make_and_check, mutated
    yield "subtitles", audio.with_suffix(".vtt"), check_by_subtitles, mutated
    yield "tags", audio, serve_and_check, with_odd_tags


def with_odd_summary(content, chance):
    """The checksum is not mended: a piece's name has a hash of our code, so no other version can have written it."""
    if chance.random() < 0.3:
        return chance.choice([mutated, with_flipped_bytes])(content, chance)
    start = -16 - int.from_bytes(content[-16:-12], "little")
    summary = with_odd_json(content[start:-16], chance)
    return content[:start] + summary + len(summary).to_bytes(4, "little") + content[-12:]


def with_odd_tags(content, chance):
    return with_flipped_bytes(content[:400], chance) + content[400 : chance.choice([None, None, 500, -2000])]


def of_a_library(folder):
    (inbox := folder / "inbox").mkdir()
    (book := inbox / "a.ssml").write_text(BOOK, "utf-8")
    library = folder / "library"

    def watch(*options):
        run("watch", inbox, "-o", library, "--once", "--settle", "0", *QUICK, *options)

    def watch_again(path, chance):
        if chance.random() < 0.3:
            (inbox / "b.ssml").write_bytes(book.read_bytes())
        watch(*chance.choice([(), ("--author", "Ann")]))

    watch()
    secret_of(library)
    yield "register", state_path(library, ".json"), healing(watch_again), with_odd_json
    yield "secret", state_path(library, ".secret"), lambda *_: secret_of(library).encode("ascii"), mutated


def of_the_studio(folder):
    (shelf := folder / "shelf").mkdir()
    (shelf / "a.ssml").write_text(BOOK, "utf-8")
    (shelf / "a.booktts.toml").write_text('[settings]\nvoice = "espeak:en-us"', "utf-8")

    def listen(desk):
        with deaf():
            desk.making("a.ssml").listen()
            desk.making("a.ssml")._thread.join()

    def reopen(path, chance):
        status = (desk := Desk(shelf)).status("a.ssml")
        json.dumps(status, allow_nan=False)  # as a browser must read it
        review.queue(desk.book("a.ssml").edition(), status.get("misheard") or [])
        listen(desk)
        assert not own_faults_in(str(errors := desk.status("a.ssml")["errors"])), errors

    (first := Desk(shelf)).make("a.ssml")
    first.making("a.ssml")._thread.join()
    listen(first)
    yield "studio", first.making("a.ssml")._place, reopen, with_odd_json


def of_a_read_along(folder):
    """The publisher's own pages are parsed once more, to mark their sentences."""
    page = '<h1 id="c">Dawn</h1><p>It <i>is. So</i> is<a href="#c">1</a> that.<br/>Yes &amp; no.</p><img src="a.png"/>'
    members = epub_members({"a.xhtml": page}, [("Dawn", "a.xhtml#c", [])], others={"a.png": png()})
    (book := folder / "a.epub").write_bytes(zipped(members))

    def make(path, chance):
        run("make", book, "-o", folder / "along", "--read-along", *QUICK)

    yield "read-along", book, make, lambda _, chance: mutated(members, chance)


def answer(request):
    for name, value in request.headers.raw:  # as httpx's own transport would
        if not re.fullmatch(rb"[\w-]+", name) or re.search(rb"[\0\n]", value):
            raise httpx.LocalProtocolError("Illegal header")
    if request.headers.get("If-None-Match") == '"v1"':
        return httpx.Response(304, stream=httpx.ByteStream(b""))
    headers = {"ETag": '"v1"', "Content-Type": "application/rss+xml; charset=utf-8"}
    return httpx.Response(200, headers=headers, stream=httpx.ByteStream(rss("Bridge opens")))


def of_a_bulletin(folder):
    keys = 'lang = "en"\nfast = true\n[fetch]\nretries = 0\n[news]\nfeeds = "{}"\n'
    online = write_job(folder, keys.format(ADDRESS), "online.toml")

    def fetch_again(path, chance):
        with mock.patch.object(httpx, "Client", functools.partial(httpx.Client, transport=httpx.MockTransport(answer))):
            fetch.fetch(ADDRESS, fetch.Fetch(retries=0), lambda one: one.content_type.lower(), until_expires=True)
            dry_run(online, path, chance)

    fetch_again(None, None)
    (reply,) = (home.cache_folder() / "fetched").iterdir()
    yield "fetched", reply, healing(fetch_again), with_odd_header

    (folder / "a.rss").write_bytes(rss("Bridge opens today", "Ferry sold"))
    local = write_job(folder, keys.format("a.rss") + 'always = true\nlength = "1:00"', "local.toml")
    sound_state(load(local))
    yield "stories", home.state_folder() / "jobs.sqlite", functools.partial(dry_run, local), with_odd_story


def with_odd_story(content, chance):
    """A story that was read is kept as JSON, in a cell of the job state."""
    with contextlib.closing(sqlite3.connect(":memory:")) as database:
        database.deserialize(content)
        ((key, story),) = database.execute("SELECT key, source FROM seen WHERE key LIKE 'story %'")
        with database:
            odd = with_odd_json(story.encode(), chance).decode(errors="replace")
            database.execute("UPDATE seen SET source = ? WHERE key = ?", (odd, key))
        return database.serialize()


def of_a_podcast(folder):
    (folder / "own").mkdir()
    (folder / "own" / "a.txt").write_text("Open day\n\nCome.", "utf-8")
    keys = 'voice = "espeak:en-us"\nlang = "en"\noutput = "air"\n[news]\nown = "own"\nalways = true\n'
    job = write_job(folder, keys + '[podcast]\nbase_url = "https://example.org/"')

    def serve_and_run(path, chance):
        for programme in programmes_under(folder / "air"):
            programme.feed("http://localhost/")
        run("run", job)

    run("run", job)
    yield "feed", folder / "air" / "feed.xml", serve_and_run, mutated


def of_a_neural_voice(folder):
    engine = registry.load(registry.resolve(f"piper:{neural_standins.piper(folder / 'piper' / 'a.onnx')}"))
    said = engine.speak(sentence(), NEUTRAL)

    def speak(path, chance):
        again = engine.speak(sentence(), NEUTRAL)
        assert (again.samples.tolist(), again.words) == (said.samples.tolist(), said.words)

    (take,) = (home.cache_folder() / "sentences").iterdir()
    yield "sentence", take, healing(speak), with_odd_header


def targets(folder):
    groups = of_a_book, of_a_library, of_the_studio, of_a_read_along, of_a_bulletin, of_a_podcast, of_a_neural_voice
    for records in groups:
        yield from (stored(folder, *record) for record in records(folder))
