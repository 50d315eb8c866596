"""Whisper, run by faster-whisper from the weights that OpenAI publishes."""

import hashlib
import shutil
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from booktts.checks.proof import RATE
from booktts.core import atomic, downloads, home
from booktts.core.errors import BookTTSError, import_extra, reason
from booktts.dsp.kernel import Floats

_FILES = ("config.json", "generation_config.json", "preprocessor_config.json", "tokenizer.json", "model.safetensors")
_FORM = 1  # of the converted copy
_TOKENS_A_SECOND = 12  # far above any speech; it ends the loops that Whisper falls into on noise
_SILENT = 1e-3
_WINDOW = 30 * RATE  # all that Whisper hears at once
_STEP = RATE // 10


def require() -> Any:
    """The faster_whisper module, or an error that says how to install it."""
    return import_extra("faster_whisper", "listen", "Proof-listening")


class Listener:
    """A Whisper model that turns samples into text."""

    def __init__(self, model: str) -> None:
        """`model` is a name on Hugging Face, or a folder with such a model in it or one converted for CTranslate2."""
        self._name = model
        folder = Path(model) if (Path(model) / "model.bin").is_file() else _converted(published(model))
        if not (folder / "tokenizer.json").is_file():  # faster-whisper would fetch some other one
            raise BookTTSError(f"{folder} has no tokenizer.json. Copy it there from the model that it was made from.")
        try:
            self._model = require().WhisperModel(str(folder), device="cpu", compute_type="int8")
        except (RuntimeError, ValueError) as error:
            raise BookTTSError(f"Cannot load the Whisper model in {folder}: {error}. Remove that folder.") from error

    def transcribe(self, samples: Floats, language: str) -> str:
        language = "no" if language == "nb" else language
        if language not in self._model.supported_languages:
            raise BookTTSError(f'{self._name} does not know the language "{language}". Name another with --model.')
        return " ".join(filter(None, (self._heard(window, language) for window in windows(samples))))

    def _heard(self, samples: Floats, language: str) -> str:
        if np.abs(samples).max(initial=0) < _SILENT:  # Whisper would make words up
            return ""
        segments, _ = self._model.transcribe(
            samples,
            language,
            beam_size=1,
            temperature=0.0,
            without_timestamps=True,
            condition_on_previous_text=False,
            max_new_tokens=20 + len(samples) // RATE * _TOKENS_A_SECOND,
        )
        return "".join(segment.text for segment in segments).strip()


def windows(samples: Floats) -> Iterator[Floats]:
    """Parts that Whisper can hear whole, cut in pauses. Its own cut would fall inside a word, and lose it."""
    while len(samples) > _WINDOW:
        first, last = _WINDOW // 3, min(_WINDOW, len(samples) - _WINDOW // 3) // _STEP * _STEP
        cut = first + _STEP * int(samples[first:last].reshape(-1, _STEP).std(axis=1).argmin()) + _STEP // 2
        yield samples[:cut]
        samples = samples[cut:]
    yield samples


def published(model: str) -> Path:
    """The folder with the published files, downloaded if need be."""
    if Path(model).is_dir():
        if missing := [name for name in _FILES if not (Path(model) / name).is_file()]:
            raise BookTTSError(f"{model} lacks {', '.join(missing)}. Give --model the folder of a Whisper model.")
        return Path(model)
    name = model if "/" in model else f"openai/whisper-{model.removeprefix('whisper-')}"
    try:
        paths = [downloads.cached(name, file) for file in _FILES]
        if None in paths:  # all are asked for, so that they are of one revision and in one folder
            paths = [downloads.download(name, file) for file in _FILES]
    except Exception as error:  # the hub's client raises errors of several libraries
        if downloads.is_missing(error) or isinstance(error, ValueError):
            raise BookTTSError(
                f'"{model}" is neither a folder nor a Whisper model on the hub. '
                "Give --model a name such as openai/whisper-base."
            ) from error
        raise BookTTSError(
            f"Cannot download {name}: {downloads.cause(error)}. Try again, or fetch {', '.join(_FILES)} "
            f"from https://huggingface.co/{name} into a folder and give it to --model."
        ) from error
    return Path(str(paths[-1])).parent


def _converted(source: Path) -> Path:
    """A copy in CTranslate2's form, made once."""
    from booktts.checks.whisper_weights import convert

    weights = (source / "model.safetensors").resolve()
    identity = repr((_FORM, str(weights), weights.stat().st_size, weights.stat().st_mtime_ns))
    folder = home.cache_folder() / "whisper" / hashlib.sha256(identity.encode()).hexdigest()[:16]
    with atomic.lock(folder):
        if not folder.is_dir():
            partial = atomic.make_folder(atomic.partial_of(folder))
            try:
                convert(source, partial)
                partial.rename(folder)
            except OSError as error:
                if not folder.is_dir():  # else another home that shares this folder finished first
                    raise BookTTSError(f"Cannot write {folder}: {reason(error)}. Mend that and try again.") from error
            except (LookupError, ValueError, TypeError, AttributeError, RecursionError) as error:
                raise BookTTSError(f"{source} is not a whole Whisper model ({error}). Download it again.") from error
            finally:
                shutil.rmtree(partial, ignore_errors=True)
    return folder
