"""A case of each kind of fault that a long run has found."""

import contextlib
import gzip
import io
import json
import random
import re
import sqlite3
import zipfile

import neural_standins
import numpy as np
import pytest
from fuzzing import own_records, whisper_files
from fuzzing.target import FIXTURES
from job_support import as_json, rss, script_of, write_job
from readers.book_files import read_file, zipped
from support import cli

from booktts.core.errors import BookTTSError
from booktts.engines import registry
from booktts.jobs import state
from booktts.jobs.bulletins.news.seen import Seen
from booktts.jobs.jobfile.load import load
from booktts.output import subtitles
from booktts.voicemaking import packages


@pytest.mark.parametrize("value", ["9" * 5000, "0x" + "f" * 5000, "[" * 2000 + "]" * 2000], ids=["long", "hex", "deep"])
def test_toml_that_python_cannot_hold_is_refused(tmp_path, value):
    with pytest.raises(BookTTSError, match="far too long"):
        load(write_job(tmp_path, f"name = {value}"))


@pytest.mark.parametrize("expression", ["9" * 5000, "(" * 2000 + "1" + ")" * 2000], ids=["long", "deep"])
def test_a_template_that_python_cannot_compile_is_refused(tmp_path, expression):
    (tmp_path / "a.rss").write_bytes(rss("First"))
    (tmp_path / "order.j2").write_text(f"{{{{ {expression} }}}}")
    ran = cli("run", write_job(tmp_path, '[news]\nfeeds = "a.rss"\ntemplate = "order.j2"'), "--dry-run")
    assert "order.j2 has a number too long" in ran.err


@pytest.mark.parametrize(
    ("keys", "content"),
    [
        ("feeds", rss({"title": "It fell", "pubDate": "Mon, 01 Jan 99999 07:00:00 CET"})),
        ("feeds", b'<feed xmlns="http://www.w3.org/2005/Atom"><entry><title>It fell</title><link/></entry></feed>'),
        ("mail", b"From: a@example.org\n\nIt fell"),
    ],
    ids=["impossible year", "empty link", "no subject"],
)
def test_an_odd_item_is_still_read(tmp_path, keys, content):
    (tmp_path / "a.eml").write_bytes(content)
    assert script_of(write_job(tmp_path, f'[news]\n{keys} = "a.eml"'))[1][-1] == "It fell"


def test_an_own_item_may_never_expire_and_a_misspelt_key_is_not_read_on_air(tmp_path):
    (own := tmp_path / "own").mkdir()
    (own / "a.txt").write_text("expires: 9999-12-31\nSport: 3-1")
    (own / "b.txt").write_text("Expire: 2020-01-01\nOver")
    job = write_job(tmp_path, 'lang = "en"\n[news]\nown = "own"')
    assert script_of(job)[1:] == [["Sport: 3-1"]]
    assert 'Did you mean "expires"' in as_json("run", job, "--dry-run")["warnings"][0]


@pytest.mark.parametrize(
    "damage",
    [
        "UPDATE runs SET started = 1e300",
        "UPDATE runs SET seconds = x'ff'",
        "UPDATE episodes SET files = '[]'",
        """UPDATE episodes SET files = '["../a.mp3"]'""",
        "UPDATE episodes SET keys = '{'",
        "UPDATE seen SET source = x'ff'",
    ],
)
def test_damaged_state_is_named(home, damage):
    (home / "state").mkdir()
    with contextlib.closing(sqlite3.connect(home / "state" / "jobs.sqlite")) as database:
        database.executescript((FIXTURES / "state-v1.sql").read_text("utf-8") + damage)
    with pytest.raises(BookTTSError, match=r"jobs.sqlite: .* is damaged"), state.opened() as opened:
        opened.runs(None, 1), opened.episodes("/srv/morning/out"), opened.seen("/srv/morning/out")


def saved(array):
    np.save(content := io.BytesIO(), array)
    return content.getvalue()


@pytest.mark.parametrize(
    ("member", "damage"),
    [
        ("pitch.npy", lambda content: content.replace(b",), }" + b" " * 9, b"000000000,), }")),
        ("pitch.npy", lambda content: content.replace(b",), }", b",(, }")),
        ("kept.npy", lambda content: saved(0 * np.load(io.BytesIO(content)))),
        ("voice.json", lambda content: content.replace(b'"settings": {', b'"settings": 1.5, "others": {')),
    ],
    ids=["terabytes", "open bracket", "no units", "settings"],
)
def test_a_damaged_voice_is_named(tmp_path, member, damage):
    with zipfile.ZipFile(FIXTURES / "diphone-1.voice") as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    (path := tmp_path / "a.voice").write_bytes(zipped(members | {member: damage(members[member])}))
    with pytest.raises(BookTTSError, match=r"a\.voice is damaged"):
        registry.load(registry.resolve(str(path)))


def test_a_name_too_long_for_a_file_is_no_voice():
    with pytest.raises(BookTTSError, match="There is no voice"):
        registry.resolve("a" * 300)


def swapped(content, old, new):
    """The first value of the key `old` is moved to another key, and `new` takes its place."""
    if content.startswith(b"\x1f\x8b"):
        return gzip.compress(swapped(gzip.decompress(content), old, new))
    assert f'"{old}":'.encode() in content
    return content.replace(f'"{old}":'.encode(), f'"{old}": {new}, "was":'.encode(), 1)


DAMAGED_RECORDS = {
    "ledger": [("seconds", '"a"'), ("work", "1")],
    "script": [("profile", '"a"'), ("named_marks", "[[1]]"), ("milliseconds", "null")],
    "register": [("named", '"a"'), ("files", '["a\\u0000"]'), ("books", "[" * 2000 + "]" * 2000)],
    "studio": [("seconds", "NaN"), ("misheard", "[{}]"), ("files", "[1]")],
    "fetched": [("not_before", "1e15"), ("validators", '{"If-None-Match": "a\\nb"}'), ("content_type", "[]")],
    "sentence": [("frames", "[1]"), ("peak", "0.001")],
}


@pytest.mark.parametrize("group", ["of_a_book", "of_a_library", "of_the_studio", "of_a_bulletin", "of_a_neural_voice"])
def test_a_record_with_an_odd_value_counts_as_missing(tmp_path, monkeypatch, group):
    monkeypatch.setenv("BOOKTTS_HOME", str(tmp_path / "home"))
    for record in getattr(own_records, group)(tmp_path):
        target = own_records.stored(tmp_path, *record)
        damaged = [swapped(target.sample, *change) for change in DAMAGED_RECORDS.get(target.label, ())]
        if target.label == "fetched":
            damaged.append(target.sample[:-20])
        if target.label == "piece":
            damaged.append(re.sub(rb'(?<="payload": )\d+', lambda old: b"[]".ljust(len(old[0])), target.sample))
        for content in damaged:
            (tmp_path / target.name).write_bytes(content)
            is_studio = target.label == "studio"
            with pytest.raises(BookTTSError, match="Make the book first") if is_studio else contextlib.nullcontext():
                target.use(tmp_path / target.name, random.Random(0))  # this seed changes the tags, so all is written


@pytest.mark.parametrize("odd", [{"paragraphs": [1]}, {"time": "a"}, {"source": None}])
def test_a_remembered_story_with_an_odd_value_is_forgotten(odd):
    story = {"source": "a.rss", "title": "It fell", "paragraphs": ["Down."]}
    seen = Seen({"story 1 a": json.dumps(story), "story 2 b": json.dumps(story | odd)})
    assert [(time, item.paragraphs) for time, item in seen.stories] == [(1, ("Down.",))]


def test_a_caption_at_an_impossible_hour_is_passed_over(tmp_path):
    times = "00:01.000 --> 00:02.000"
    (tmp_path / "a.vtt").write_text(f"WEBVTT\n\n{'9' * 5000}:{times}\nNo.\n\n{times}\nYes.\n")
    assert [caption.text for caption in subtitles.read(tmp_path / "a.vtt")] == ["Yes."]


def test_an_archive_of_recordings_that_has_lost_bytes_is_named(tmp_path):
    (tmp_path / "a.zip").write_bytes((content := zipped({"a.wav": b"RIFF" * 40}))[:10] + content[20:])
    with pytest.raises(BookTTSError, match=r"a\.zip is damaged"):
        packages.read(tmp_path / "a.zip", (".wav",))


def test_a_member_with_no_name_does_not_cost_the_book(tmp_path):
    (tmp_path / "a.zip").write_bytes(zipped({"1.txt": "It fell.", "Z.css": "p {}"}).replace(b"Z.css", b"\0.css"))
    assert read_file(tmp_path / "a.zip").chapters[0].blocks[-1].text == "It fell."


@pytest.mark.parametrize(
    ("name", "key", "odd"), [("config", "encoder_attention_heads", 1000), ("tokenizer", "vocab", 1)]
)
def test_a_whisper_model_with_an_odd_setting_is_named(tmp_path, name, key, odd):
    pytest.importorskip("ctranslate2")
    (target,) = (one for one in whisper_files.targets(tmp_path) if one.name == f"{name}.json")
    (tmp_path / target.name).write_bytes(swapped(target.sample, key, odd))
    with pytest.raises(BookTTSError, match="is not a whole Whisper model"):
        target.use(tmp_path / target.name, None)


def test_a_model_whose_sound_is_absurdly_loud_is_named(tmp_path, monkeypatch):
    monkeypatch.setattr(neural_standins, "SPEAKER_LEVELS", (1e30, 1e30, 1e30))
    neural_standins.piper(model := tmp_path / "loud.onnx", speakers=("a", "b"))
    ran = cli("say", "Hello.", "--voice", f"piper:{model}", "-o", tmp_path / "a.wav")
    assert ran.status == 1 and "loud.onnx gave no usable sound" in ran.err
