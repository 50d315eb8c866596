import contextlib
import os
import signal
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile("quick", derandomize=True, deadline=None, suppress_health_check=list(HealthCheck))
settings.load_profile("quick")
# A shell's background job starts with Ctrl-C ignored, and the commands that tests interrupt would inherit that.
signal.signal(signal.SIGINT, signal.default_int_handler)


def _make_home(folder, config):
    """A home that shares unpacked voices with other tests and runs, since unpacking takes seconds."""
    (folder / "cache").mkdir(parents=True)
    with contextlib.suppress(OSError):  # Windows may allow no links
        (folder / "cache" / "voices").symlink_to(config.cache.mkdir("voices"), target_is_directory=True)
    return folder


@pytest.fixture(scope="session", autouse=True)
def _session_home(tmp_path_factory, pytestconfig):
    """Keeps fixtures wider than one test out of the user's own folders."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("BOOKTTS_HOME", str(_make_home(tmp_path_factory.mktemp("home"), pytestconfig)))
        patch.setenv("PYTHONPATH", str(Path(__file__).parent.parent), prepend=os.pathsep)
        yield


@pytest.fixture(autouse=True)
def home(tmp_path_factory, monkeypatch, pytestconfig):
    """Each test's own BOOKTTS_HOME."""
    folder = _make_home(tmp_path_factory.mktemp("home"), pytestconfig)
    monkeypatch.setenv("BOOKTTS_HOME", str(folder))
    return folder
