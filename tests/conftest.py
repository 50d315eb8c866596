import contextlib
import os
import signal
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile("quick", derandomize=True, deadline=None, suppress_health_check=list(HealthCheck))
settings.load_profile("quick")
# A shell's background job starts with Ctrl-C ignored, and the commands that tests interrupt would inherit that.
signal.signal(signal.SIGINT, signal.default_int_handler)
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as the command does; idle threads spin on the other tests' core


def _make_home(folder, config):
    """A home that shares unpacked voices with other tests and runs, since unpacking takes seconds."""
    (folder / "cache").mkdir(parents=True)
    with contextlib.suppress(OSError):  # Windows may allow no links
        (folder / "cache" / "voices").symlink_to(config.cache.mkdir("voices"), target_is_directory=True)
    return folder


@pytest.hookimpl(optionalhook=True)
def pytest_xdist_setupnodes(config):
    """Unpack the built-in voices side by side, or each process that runs tests would unpack them all."""
    from booktts.core.home import shipped
    from booktts.voicebank.unpacked import unpack

    with tempfile.TemporaryDirectory() as folder, pytest.MonkeyPatch.context() as patch, ThreadPoolExecutor() as pool:
        patch.setenv("BOOKTTS_HOME", str(_make_home(Path(folder), config)))
        list(pool.map(unpack, shipped("voices").glob("*.voice")))


def pytest_collection_modifyitems(items):
    """Voice building goes first: it takes longest."""
    items.sort(key=lambda item: item.path.name != "test_build.py")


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
