"""Who speaks unasked, what --fast changes, and the page of voices."""

import base64
import io

import lxml.html
import pytest
import soundfile
from support import cli

import booktts
from booktts.core.reporter import Reporter
from booktts.engines import registry, roster
from booktts.project.direct import direct
from booktts.project.settings import Settings
from booktts.publish.products import products_of
from booktts.render.time_to_make import forecast

SCRIPT = """<speak xml:lang="en"><p>He came in.</p><p><voice gender="male">Good evening.</voice></p>
<p><voice name="espeak:en">Beep.</voice></p></speak>"""


def directed(path, **options):
    return direct(booktts.read(path, **options), Settings(**options), Reporter())


@pytest.mark.parametrize(("fast", "engines"), [(False, {"hibari", "units", "espeak"}), (True, {"units", "espeak"})])
def test_fast_gives_unit_voices_to_all_that_names_none(tmp_path, fast, engines):
    (tmp_path / "a.ssml").write_text(SCRIPT, "utf-8")
    assert {voice.engine for voice in directed(tmp_path / "a.ssml", fast=fast).voices.values()} == engines


def test_a_long_book_is_told_its_time_and_what_fast_would_save(tmp_path):
    def told(paragraphs, **options):
        (tmp_path / "a.txt").write_text(("It rained all day, and nobody came. " * 25 + "\n\n") * paragraphs, "utf-8")
        book = directed(tmp_path / "a.txt", lang="en", **options)
        (product,) = products_of(book, tmp_path / "a.mp3", Settings(**options), Reporter())
        return forecast([task for chapter in product.chapters for task in chapter.tasks], 1)

    assert told(5) is None
    assert told(480).startswith("7 hours of speech will take about 4 minutes to make. With --fast, unit voices")
    assert "--fast" not in told(480, fast=True)


def test_each_installed_voice_can_be_heard_on_one_page(tmp_path, monkeypatch):
    voices = [voice for voice in roster.installed() if voice.name in ("hibari:heart", "en-john")]
    monkeypatch.setattr(roster, "installed", lambda: voices)
    text = "Is <b>this</b> heard?"
    assert cli("voice", "try", text, "-o", tmp_path / "voices.html").status == 0
    page = lxml.html.parse(tmp_path / "voices.html")
    assert page.xpath("//h2/text()") == ["hibari:heart", "en-john"]
    assert page.xpath("//blockquote/text()") == [text, text]
    sounds = [
        soundfile.read(io.BytesIO(base64.b64decode(one.partition(",")[2])))[0] for one in page.xpath("//audio/@src")
    ]
    assert [sound.std() > 0.03 for sound in sounds] == [True, True]
    assert "nothing to say" in cli("voice", "try", "...", "-o", tmp_path / "none.html").err


@pytest.mark.parametrize("voice", ["hibari:heart", "en-john"])
def test_a_cancelled_job_stops_at_the_next_sentence(tmp_path, monkeypatch, voice):
    (tmp_path / "a.txt").write_text("It rained all day. " * 50, "utf-8")
    reporter, said, engine = Reporter(), [], registry.load(registry.resolve(voice))
    speak = engine.speak
    monkeypatch.setattr(engine, "speak", lambda *asked: said.append(reporter.cancel()) or speak(*asked))
    with pytest.raises(booktts.Cancelled):
        booktts.make(tmp_path / "a.txt", tmp_path / "a.wav", voice=voice, lang="en", reporter=reporter)
    assert len(said) <= 2  # of 50; the narrator is one sentence ahead
