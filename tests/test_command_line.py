import re
import shlex
import shutil
import subprocess
import sys
import tomllib

import pytest
import typer.main
from readers.book_files import epub
from support import ROOT, cli

import booktts
from booktts.cli.app import app
from booktts.core.errors import import_extra


def commands(command, path=()):
    yield path, command
    for name, below in getattr(command, "commands", {}).items():
        yield from commands(below, (*path, name))


COMMANDS = dict(commands(typer.main.get_command(app)))
# These download, take minutes or never end. Their own tests run them on smaller input.
ONLY_PARSED = ("schedule", "voice build", "voice compress", "voice distil", "voice inspect", "voice install")
ONLY_PARSED += ("serve", "studio", "voice train", "watch")


def example_of(path):
    """The arguments of the example in a command's help, what is piped into it, and the file that it is sent to."""
    ran = cli(*path, "--help")
    line = " ".join(ran.out.partition("Example:")[2].partition("\n\n")[0].split())
    parts = re.fullmatch(r'(?:echo "(.*)" \| )?booktts (.*?)(?: > (\S+))?', line)
    assert ran.status == 0 and parts, path
    return shlex.split(parts[2]), parts[1] or "", parts[3]


@pytest.mark.parametrize("path", COMMANDS, ids=lambda path: " ".join(path) or "booktts")
def test_help_explains_every_argument_and_has_an_example_that_parses(path):
    assert [one.name for one in COMMANDS[path].params if not one.help] == []
    arguments, _, _ = example_of(path)
    assert tuple(arguments[: len(path)]) == path
    leaf = max((one for one in COMMANDS if tuple(arguments[: len(one)]) == one), key=len)
    COMMANDS[leaf].make_context("booktts", arguments[len(leaf) :])


def test_the_examples_work(tmp_path, monkeypatch, home):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("booktts.voicemaking.voice_text._GENERATED", 0)
    (tmp_path / "book.epub").write_bytes(epub({"a.xhtml": "<h1>Dawn</h1><p>The ferry left early that day.</p>"}))
    shutil.copy(ROOT / "workflows" / "play" / "umbrella.fountain", "play.txt")
    (home / "voices").mkdir()
    shutil.copy(ROOT / "tests" / "fixtures" / "halfphone-1.voice", home / "voices" / "my-voice.voice")
    for path, command in COMMANDS.items():
        if not hasattr(command, "commands") and " ".join(path) not in ONLY_PARSED:
            arguments, given, sent_to = example_of(path)
            ran = cli(*arguments, stdin=given)
            assert ran.status == 0, (arguments, ran.out, ran.err)
            assert ran.out or not (given or sent_to)
            assert "-o" not in arguments or (tmp_path / arguments[arguments.index("-o") + 1]).stat().st_size


def test_help_loads_nothing_heavy():
    code = "import sys, booktts.cli.app; print(*{'numpy', 'av', 'lxml', 'httpx'} & set(sys.modules))"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout == "\n"


@pytest.mark.parametrize(("module", "extra"), [("faster_whisper", "listen"), ("matplotlib.figure", "plot")])
def test_a_missing_extra_is_installed_by_its_own_packages_name(monkeypatch, module, extra):
    monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(booktts.BookTTSError) as raised:
        import_extra(module, extra, "This")
    (wanted,) = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["optional-dependencies"][extra]
    assert str(raised.value).endswith(f" -m pip install {wanted.partition('>')[0]}")


def test_the_list_of_voices_names_the_other_engines():
    listed = cli("voice", "list").out
    assert all(f"--voice {engine}:" in listed for engine in ("piper", "kokoro", "espeak"))


def test_wrong_usage_is_status_2():
    assert cli("make").status == cli("make", "book.txt", "--no-such-flag").status == cli("nothing").status == 2


def test_the_api_is_these_names():
    assert sorted(booktts.__all__) == [
        "Book",
        "BookTTSError",
        "Cancelled",
        "Reporter",
        "Speech",
        "make",
        "read",
        "speak",
    ]
    assert all(getattr(booktts, name).__name__ == name for name in booktts.__all__)
