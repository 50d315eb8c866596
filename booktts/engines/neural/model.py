"""Running a model, through the sentence cache."""

import functools
import hashlib
import importlib.metadata
import threading
import weakref
import zlib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from booktts.core.errors import BookTTSError
from booktts.core.fingerprint import fingerprint
from booktts.engines.neural import sentence_cache, threads
from booktts.engines.neural.family import Family
from booktts.engines.neural.sentence_cache import ModelOutput

Inputs = Mapping[str, NDArray[Any]]

_ABSURD = 1e6  # of a sample, where full scale is 1
_NOISE_LENGTH = 1 << 22  # enough for four minutes in one run
_models: "weakref.WeakValueDictionary[tuple[Family, str, Path], Model]" = weakref.WeakValueDictionary()


class Model:
    """Safe to share between threads. The file is opened only when the cache lacks a sentence."""

    def __init__(self, path: Path, family: Family) -> None:
        self._path, self._family = path, family
        self._fingerprint = fingerprint(path)
        self._session: Any = None
        self._opening = threading.Lock()

    def say(self, inputs: Inputs, pace: float, *, cached: bool) -> ModelOutput:
        """The first of `inputs` is the symbols."""
        if not cached:
            return self._run(inputs, pace)
        given = [(name, values.tolist()) for name, values in inputs.items()]
        key = hashlib.sha256(repr((_software(), self._fingerprint, given, pace)).encode()).hexdigest()[:32]
        return sentence_cache.kept(key, lambda: self._run(inputs, pace))

    def _run(self, inputs: Inputs, pace: float) -> ModelOutput:
        from booktts.engines.neural import graph

        with self._opening:
            if self._session is None:
                self._session = graph.open_session(self._path, self._family)
        symbols = next(iter(inputs.values())).reshape(-1).tolist()
        noise = _noise()[zlib.crc32(repr(symbols).encode()) % 65536 :]
        feed = {**inputs, graph.PACE: np.array([pace], np.float32), graph.NOISE: noise}
        try:
            audio, *_, frames = self._session.run(None, feed, threads.run_options())
        except Exception as error:  # onnxruntime's errors share no base
            cause = str(error).strip().splitlines()[0][:300] if str(error).strip() else type(error).__name__
            raise BookTTSError(
                f"The model {self._path} failed ({cause}). Check that its other files belong to it; "
                "if memory is short, try fewer --jobs."
            ) from error
        if not audio.size or not (np.abs(audio) < _ABSURD).all():
            raise BookTTSError(f"The model {self._path} gave no usable sound. Download it and its voice again.")
        return ModelOutput(audio.reshape(-1), frames.reshape(-1).astype(np.int64))


def shared_model(path: Path, family: Family) -> Model:
    """One copy of the weights for all the voices of a model."""
    return _models.setdefault((family, fingerprint(path), path), Model(path, family))


@functools.cache
def _noise() -> NDArray[np.float32]:
    return np.random.default_rng(0).standard_normal(_NOISE_LENGTH, dtype=np.float32)


@functools.cache
def _software() -> str:
    """Only the code between the inputs and the sound counts, so most upgrades keep hours of rendering."""
    sources = (
        Path(__file__).with_name(name).read_bytes()
        for name in ("graph.py", "onnx_file.py", "planar.py", "model.py", "sentence_cache.py")
    )
    return importlib.metadata.version("onnxruntime") + hashlib.sha256(b"".join(sources)).hexdigest()
