"""The runner's cache, batches and care for files. These jobs are small, so they render in this process."""

import contextlib
import io
import os
import re
import sys

import pytest
from job_support import as_json, contents, write_book, write_job
from support import cli

from booktts.cli.printing import Terminal
from booktts.project.settings import Settings
from booktts.publish.destinations import Request
from booktts.publish.make import make_all, pool_for
from booktts.render import cache, executor, render, worker


@pytest.fixture
def book(tmp_path):
    return write_book(tmp_path / "mill.txt")


def counts(result):
    return result["rendered"], result["reused"]


@pytest.mark.parametrize("name", ["out", "out/mill.m4b"])
def test_an_edit_renders_its_chapter_alone_and_no_change_writes_nothing(book, tmp_path, name):
    assert counts(as_json("make", book, "-o", tmp_path / name)) == (3, 0)
    audio = [path for path in (tmp_path / "out").iterdir() if path.suffix != ".m3u"]
    before = {path: path.stat().st_mtime_ns for path in audio}
    assert counts(as_json("make", book, "-o", tmp_path / name)) == (0, 3)
    assert before == {path: path.stat().st_mtime_ns for path in audio}
    book.write_text(book.read_text().replace("The lamp", "The little lamp"))
    assert counts(as_json("make", book, "-o", tmp_path / name)) == (1, 2)
    assert sum(before[path] != path.stat().st_mtime_ns for path in audio) == 1


def test_a_setting_or_a_damaged_piece_renders_again(tmp_path, home):
    book = write_book(tmp_path / "mill.txt", 2)
    as_json("make", book, "-o", tmp_path / "a.wav")
    piece = next((home / "cache" / "pieces").iterdir())
    piece.write_bytes(piece.read_bytes()[:-100])
    assert counts(as_json("make", book, "-o", tmp_path / "b.wav")) == (1, 1)
    assert (tmp_path / "a.wav").read_bytes() == (tmp_path / "b.wav").read_bytes()
    assert counts(as_json("make", book, "-o", tmp_path / "b.wav", "--rate", 1.1)) == (2, 0)


def test_one_long_chapter_is_shared_out_and_the_longest_task_starts_first(tmp_path, monkeypatch):
    book, given = write_book(tmp_path / "mill.txt", 1), []
    book.write_text(book.read_text() + "Chapter 2\n\n" + "The rain went on all night and all day.\n\n" * 300)

    def stop(_pool, tasks):
        given.extend(task.characters for task in tasks)
        raise KeyboardInterrupt

    monkeypatch.setattr(executor.LocalPool, "warm", lambda *_: None)
    monkeypatch.setattr(executor.LocalPool, "submit", stop)
    assert cli("make", book, "-o", tmp_path / "new" / "out").status == 130
    assert len(given) >= 4
    assert given == sorted(given, reverse=True)
    assert not (tmp_path / "new").exists()


def test_a_worker_starts_early_only_if_a_long_book_or_its_corrections_are_newer_than_its_audio(tmp_path, monkeypatch):
    book, audio, lanes = tmp_path / "mill.txt", tmp_path / "mill.m4b", []
    book.write_text("The rain went on. " * 2000)
    audio.touch()
    monkeypatch.setattr(executor.LocalPool, "_open_lanes", lambda _, wanted: lanes.append(wanted))
    for newer in audio, book, audio, tmp_path / "mill.booktts.toml", audio:
        newer.touch()
        os.utime(newer, (0, max(path.stat().st_mtime for path in tmp_path.glob("mill.*")) + 5))
        with pool_for(settings := Settings(jobs=2), [Request(book, audio, settings, named=True)]):
            lanes.append("read")
    assert lanes == ["read", 1, "read", "read", 1, "read", "read"]


def test_a_failing_chapter_is_named_and_the_rest_finish(book, tmp_path, monkeypatch):
    real = render.render

    def faulty(task, file, *rest):
        real(task, file, *rest)
        if "The lamp" in task.blocks[-1].text:
            raise ValueError("out of oil")

    with monkeypatch.context() as patch:
        patch.setattr(render, "render", faulty)
        ran = cli("make", book, "-o", tmp_path / "out")
        assert cli("make", book, "-o", tmp_path / "single" / "mill.mp3").status == 1
    assert ran.status == 1
    assert 'mill.txt: chapter 2 ("Chapter 2") failed. ValueError: out of oil' in ran.err
    assert [name[:2] for name in sorted(contents(tmp_path / "out")) if name.endswith(".mp3")] == ["01", "03"]
    assert not (tmp_path / "single").exists()
    assert counts(as_json("make", book, "-o", tmp_path / "out")) == (1, 2)


@pytest.mark.parametrize(("limit", "again"), [(20_000, (3, 0)), (500_000, (0, 3))], ids=["cache", "output"])
def test_a_full_disk_gives_one_message_and_the_job_goes_on(book, tmp_path, home, limit, again):
    """The system refuses to write past a size: less than a piece, or between a piece and the whole."""
    resource = pytest.importorskip("resource")
    cli("say", "Warm.", "-o", tmp_path / "warm.wav")  # the voice is unpacked
    output, usual = tmp_path / "out" / "mill.wav", resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (limit, usual[1]))
    try:
        ran = cli("make", book, "-o", output)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, usual)
    assert ran.status == 1
    assert len(ran.err.splitlines()) == 1
    assert "file too large" in ran.err
    assert not output.parent.exists()
    assert not list((home / "cache" / "pieces").glob(".*"))
    assert counts(as_json("make", book, "-o", output)) == again


def test_a_bad_book_stops_no_other_and_names_do_not_clash(tmp_path):
    first, second = write_book(tmp_path / "a" / "mill.txt", 1), write_book(tmp_path / "b" / "Mill.txt", 2)
    (tmp_path / "broken.epub").write_bytes(b"PK\3\4 and no more")
    inputs = first, tmp_path / "broken.epub", tmp_path / "absent.txt", second
    result = as_json("make", *inputs, "-o", tmp_path / "out", status=1)
    assert sorted(path.name for path in (tmp_path / "out").iterdir()) == ["Mill 2", "mill"]
    assert len(list((tmp_path / "out").glob("*/*.mp3"))) == 3
    assert ["broken.epub" in result["errors"][0], "absent.txt" in result["errors"][1]] == [True, True]
    assert cli("make", first, second, "-o", tmp_path / "one.mp3").status == 2


def test_a_batch_keeps_its_workers_and_reads_ahead(tmp_path, monkeypatch):
    events = []

    class Here:
        def __init__(self):
            events.append("start")

        perform = staticmethod(worker.perform)
        expect = retire = bury = staticmethod(lambda *_: None)

    for name in "submit", "outcome":
        real = getattr(executor.Pool, name)
        monkeypatch.setattr(executor.Pool, name, lambda *given, r=real, n=name: (events.append(n), r(*given))[1])
    monkeypatch.setattr(executor, "Worker", Here)
    monkeypatch.setattr(executor, "QUICK_CHARACTERS", 10)
    books = [write_book(tmp_path / f"{name}.txt", 1) for name in ("mill", "farm")]
    assert counts(as_json("make", *books, "-o", tmp_path / "out", "--jobs", 1)) == (2, 0)
    assert events == ["start", "submit", "submit", "outcome", "outcome"]


@pytest.mark.parametrize(
    ("content", "options", "cause"),
    [
        (None, [], "no such file"),
        (b"", [], "empty"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256)), [], "book.epub"),
        (b"PK\3\4" + b"\0" * 50, [], "book.epub"),
        (b"* * *\n\n...\n", ["--lang", "en"], "book.txt"),
        (b"Good words.", ["--voice", "en-jon"], 'Did you mean "en-john"'),
        (b"Good words.", ["--chapters", "7"], "no chapter 7"),
    ],
    ids=["missing", "empty", "not a book", "broken zip", "nothing to say", "unknown voice", "unknown chapter"],
)
def test_bad_input_gets_one_message_and_leaves_nothing(tmp_path, home, content, options, cause):
    if content is not None:
        (tmp_path / "book.epub").write_bytes(content)
    source = tmp_path / "book.epub"
    if options:
        source = source.rename(tmp_path / "book.txt")
    ran = cli("make", source, "-o", tmp_path / "new" / "book.m4b", *options)
    assert (ran.status, ran.out, len(ran.err.splitlines())) == (1, "", 1)
    assert cause in ran.err
    assert not (tmp_path / "new").exists()
    assert not (home / "cache" / "pieces").exists()


def test_an_unwritable_folder_is_found_before_rendering(book, home):
    ran = cli("make", book, "-o", book / "out")
    assert (ran.status, len(ran.err.splitlines())) == (1, 1)
    assert str(book / "out") in ran.err
    assert not (home / "cache" / "pieces").exists()


def test_the_cap_drops_what_was_used_longest_ago(tmp_path, home, monkeypatch):
    old, new = write_book(tmp_path / "mill.txt", 1), write_book(tmp_path / "farm.txt", 1)
    as_json("make", old, "-o", tmp_path / "a.mp3")
    (piece,) = (home / "cache" / "pieces").iterdir()
    monkeypatch.setenv("BOOKTTS_CACHE_GB", str(1.5 * piece.stat().st_size / 1e9))
    os.utime(piece, (1, 1))
    as_json("make", new, "-o", tmp_path / "b.mp3")
    assert not piece.exists()
    assert counts(as_json("make", new, "-o", tmp_path / "c.mp3")) == (0, 1)
    monkeypatch.setenv("BOOKTTS_CACHE_GB", "lots")
    assert cli("make", new, "-o", tmp_path / "c.mp3").status == 2


def test_a_book_larger_than_the_cap_is_made_and_another_jobs_pieces_are_spared(book, tmp_path, home, monkeypatch):
    monkeypatch.setenv("BOOKTTS_CACHE_GB", "0")
    with cache.in_use():
        assert counts(as_json("make", book, "-o", tmp_path / "a.mp3")) == (3, 0)
        assert len(list((home / "cache" / "pieces").iterdir())) == 3
        assert "A job is using the cache" in cli("cache", "clear").err
    assert counts(as_json("make", book, "-o", tmp_path / "a.mp3")) == (0, 3)
    assert not list((home / "cache" / "pieces").iterdir())


def test_progress_shows_on_a_terminal_only(book, tmp_path):
    class Screen(io.StringIO):
        def isatty(self):
            return True

    assert cli("make", book, "--chapters", 1, "-o", tmp_path / "a.wav").err == ""
    with contextlib.redirect_stderr(Screen()) as screen:
        make_all([book], tmp_path / "b.wav", Settings(), Terminal())
    assert re.search(r"mill.txt +\d+% .* left", screen.getvalue())


def test_cache_info_and_clear(tmp_path, home):
    book = write_book(tmp_path / "mill.txt", 1)
    as_json("make", book, "-o", tmp_path / "a.mp3")
    (piece,) = (home / "cache" / "pieces").iterdir()
    assert as_json("cache", "info")["parts"]["pieces"] == piece.stat().st_size
    assert str(home / "cache") in cli("cache", "info").out
    assert cli("cache", "clear").status == 0
    assert "pieces" not in as_json("cache", "info")["parts"]
    assert counts(as_json("make", book, "-o", tmp_path / "a.mp3")) == (0, 1)  # the file is still up to date


@pytest.mark.parametrize("command", ["make", "run"])
def test_a_warning_comes_once_and_before_the_rendering(tmp_path, monkeypatch, command):
    monkeypatch.chdir(tmp_path)
    write_book(tmp_path / "mill.txt", chapters=1)
    write_job(tmp_path, 'inputs = ["mill.txt"]\noutput = "mill.m4a"')
    usual = render.render
    monkeypatch.setattr(render, "render", lambda *task: print("rendering", file=sys.stderr) or usual(*task))
    ran = cli(*{"make": ["make", "mill.txt", "-o", "mill.m4a"], "run": ["run", "."]}[command])
    warning, following = ran.err.splitlines()
    assert "mill.m4a becomes a folder" in warning
    assert (ran.status, following) == (0, "rendering")
    assert (tmp_path / "mill.m4a").is_dir()


def test_the_report_names_the_files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_book(tmp_path / "mill.txt", chapters=7)
    *names, summary = cli("make", "mill.txt", "-o", "a.wav", "--subtitles", "srt", "--chapters", "1").out.splitlines()
    assert (names, summary.partition(":")[0]) == (["a.wav", "a.srt"], "2 files")
    *_, gap, last, summary = cli("make", "mill.txt", "-o", ".", "--format", "wav").out.splitlines()
    assert (gap, last, summary.partition(":")[0]) == ("...", "mill.m3u", "8 files")


def test_the_contents_number_the_chapters_as_make_does(book, tmp_path):
    assert cli("script", book, "--contents").out.splitlines()[1].split()[::2] == ["2", "Chapter"]
    listed = as_json("script", book, "--contents")[1]
    made = as_json("make", book, "-o", tmp_path / "out", "--chapters", listed["number"])
    assert made["files"][0].endswith(f"02 - {listed['title']}.mp3")
    assert made["seconds"] == pytest.approx(listed["seconds"], rel=0.4)


@pytest.mark.parametrize("output", ["x.m4b", "out"])
def test_a_name_that_lost_its_quotes_is_told_before_the_output_is_blamed(tmp_path, monkeypatch, output):
    monkeypatch.chdir(tmp_path)
    write_book(tmp_path / "The Old Mill.txt")
    assert 'in quotes: "The Old Mill.txt"' in cli("make", "The", "Old", "Mill.txt", "-o", output).err
    assert "Cannot find New, Mill.txt" in cli("make", "New", "Mill.txt", "-o", "x.m4b").err
