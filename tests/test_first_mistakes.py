"""What a newcomer gets wrong is told, and does not pass in silence."""

import pytest
from job_support import as_json, write_job
from support import cli


def test_a_folder_of_notices_hides_no_feed_that_is_gone(tmp_path):
    (own := tmp_path / "own").mkdir()
    (own / "bins.txt").write_text("pinned: no\n\nThe bins go out tonight")
    (own / "fair.docx").write_bytes(b"PK")
    job = write_job(tmp_path, 'output = "out"\n[news]\nfeeds = ["gone.rss"]\nown = "own"')
    first = as_json("run", job)
    assert first["files"] and "fair.docx is not read" in " ".join(first["warnings"])
    again = cli("run", job)
    assert again.status == 1 and "gone.rss" in again.err
    assert cli("run", write_job(tmp_path, 'output = "out"\n[news]\nown = "own"')).status == 0


def test_corrections_that_do_nothing_are_told(tmp_path):
    (book := tmp_path / "tale.txt").write_text("Niamh’s boat left St. Ives.", "utf-8")
    corrections = '[pronunciations]\nNiamh = "neev"\nNaimh = "neev"\n"st. ives" = "saint eyevz"\n'
    (tmp_path / "tale.txt.booktts.toml").write_text(corrections)
    (warning,) = as_json("make", book, "-o", tmp_path / "a.wav")["warnings"]
    assert "rename it to tale.booktts.toml" in warning
    (tmp_path / "tale.txt.booktts.toml").rename(tmp_path / "tale.booktts.toml")
    (warning,) = as_json("make", book, "-o", tmp_path / "a.wav")["warnings"]
    assert '"Naimh" under [pronunciations] is not in the book' in warning


def test_the_silence_left_for_an_actor_passes_the_check(tmp_path):
    speech = "I have waited here since the morning, and nobody has come to tell me anything at all. "
    (play := tmp_path / "play.txt").write_text("ACT I\n\n" + f"ANNA: {speech * 2}\n\nBORIS: {speech}\n\n" * 3)
    as_json("make", play, "--cast", "auto", "--rehearse", "Anna", "-o", tmp_path / "a.mp3")
    assert cli("check", tmp_path / "a.mp3").status == 0


@pytest.mark.parametrize(
    ("arguments", "hint"),
    [
        (["tale.txt"], 'booktts make "tale.txt"'),
        (["run", "tale.txt"], "use booktts make"),
        (["script", "tale.txt"], '"rate"'),
    ],
)
def test_a_hint_points_the_right_way(tmp_path, monkeypatch, arguments, hint):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "tale.txt").write_text("Once upon a time.")
    (tmp_path / "tale.booktts.toml").write_text("[settings]\nspeed = 1.1")
    ran = cli(*arguments)
    assert ran.status and hint in ran.err


def test_a_text_may_be_given_on_the_command_line():
    assert cli("text", "spoken", "Room 5").out == "Room five\n"


def test_a_new_sample_names_its_files(tmp_path):
    assert f"{tmp_path / 'job.toml'}, {tmp_path / 'ferry.txt'}" in cli("new", "novel", tmp_path).out
