"""The compiled loops: what they accept, and that every build of them agrees."""

import ctypes
import importlib.util
import shutil
import sys

import numpy as np
import pytest
from support import ROOT

import booktts
from booktts.core.errors import BookTTSError
from booktts.dsp import compiling, kernel
from booktts.dsp.kernel import kernels
from booktts.engines import registry


@pytest.fixture
def unloaded():
    """Lets a test choose the library."""

    def unload():
        vars(kernels).clear()
        load.cache_clear()
        registry.load.cache_clear()

    load = kernel._library
    yield unload
    unload()


def test_an_array_that_is_read_may_have_any_type_and_layout():
    inputs, weights = np.arange(12.0).reshape(4, 3).T, np.arange(2 * 5 * 37).reshape(10, 37)[::2]
    kernels.apply_weights(inputs, weights, result := np.zeros((3, 37), np.float32))
    assert np.array_equal(result, inputs @ weights[:-1] + weights[-1])


@pytest.mark.parametrize(
    "samples", [np.ones(4), np.ones(8, np.float32)[::2], np.frombuffer(bytes(16), np.float32)], ids=str
)
def test_an_array_that_is_written_must_be_right_as_it_is(samples):
    with pytest.raises(TypeError, match="feed_back writes to argument 1"):
        kernels.feed_back(samples, 0.5)


def test_loading_the_library_leaves_the_programs_arithmetic_alone():
    kernels.feed_back(np.ones(4, np.float32), 0.5)
    assert sys.float_info.min / 2 > 0


@pytest.mark.parametrize("voice", [ROOT / "tests" / "fixtures" / "halfphone-1.voice", "hibari:heart"], ids=str)
def test_the_build_for_any_processor_speaks_as_the_fastest_does(voice, unloaded, monkeypatch):
    def spectrum():
        samples = booktts.speak("A man ran all the way.", voice=str(voice)).samples
        return len(samples), np.log(np.add.reduceat(np.abs(np.fft.rfft(samples, 48_000)), range(100, 20_000, 1000)))

    length, fastest = spectrum()
    unloaded()
    monkeypatch.setattr(kernel, "_library", lambda: ctypes.CDLL(str(compiling.libraries()[0])))
    plain_length, plain = spectrum()
    assert plain_length == pytest.approx(length, rel=0.02)
    assert plain == pytest.approx(fastest, abs=0.15)


@pytest.mark.skipif(not (shutil.which("cc") or importlib.util.find_spec("ziglang")), reason="needs a C compiler")
def test_a_checkout_compiles_what_has_changed_and_says_what_is_wrong(tmp_path, unloaded, monkeypatch):
    source = tmp_path / "answer.c"
    monkeypatch.setattr(compiling, "sources", lambda: [source])
    if shutil.which("cc"):  # quicker than Zig's first run
        monkeypatch.setattr(importlib.util, "find_spec", lambda name: None)
    for answer in 41, 42:
        source.write_text(f'__attribute__((visibility("default"))) int answer(void) {{ return {answer}; }}')
        libraries = compiling.libraries(tmp_path / "built")
        assert ctypes.CDLL(str(libraries[0])).answer() == answer
    assert set((tmp_path / "built").iterdir()) == set(libraries)
    source.write_text("int answer(void) { return undeclared; }")
    unloaded()
    with pytest.raises(BookTTSError, match=r"(?s)undeclared.*Install booktts again"):
        kernel._library()
