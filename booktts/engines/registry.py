"""From what the user calls a voice to an engine that speaks it."""

import dataclasses
import functools
import zipfile
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from booktts.core.errors import BookTTSError
from booktts.core.fingerprint import fingerprint
from booktts.core.reporter import Reporter
from booktts.engines.base import Engine
from booktts.engines.options import NEURAL_ENGINES
from booktts.voicebank import catalogue
from booktts.voicebank.unpacked_folder import is_unpacked


@dataclass(frozen=True)
class VoiceRef:
    """A voice that is known to exist. Its repr is part of cache keys, so it shows only what decides the sound."""

    engine: str
    fingerprint: str
    name: str = field(repr=False)  # for tags and messages
    language: str | None = field(repr=False)
    location: str = field(repr=False)  # what the engine opens
    files: tuple[Path, ...] = field(default=(), repr=False)  # all that it reads, the one at `location` first
    speaker: int = 0  # in a model of several

    @property
    def is_neural(self) -> bool:
        return self.engine in NEURAL_ENGINES


def resolve(voice: str) -> VoiceRef:
    """Find a voice, downloading it if need be. Quick, and meant to be called before any rendering."""
    engine, colon, name = voice.partition(":")
    if colon and engine in _RESOLVERS:
        return _RESOLVERS[engine](name)
    try:
        entry = catalogue.find(voice)
    except BookTTSError as error:
        if meant := _neural_engine_for(voice):
            raise BookTTSError(f'"{voice}" looks like a {meant.title()} voice. Write {meant}:{voice}') from error
        raise
    engine = "hibari" if entry.header.is_neural else "units"
    return VoiceRef(engine, fingerprint(entry.path), entry.name, entry.header.language, str(entry.path), (entry.path,))


def _neural_engine_for(name: str) -> str | None:
    """The engine whose own tools take such a name."""
    from booktts.engines import kokoro_model, piper_model

    if piper_model.is_on_hub(name) or name.lower().endswith(".onnx"):
        return "piper"
    return "kokoro" if kokoro_model.is_on_hub(name) or name.lower().endswith(".bin") else None


def _piper(name: str) -> VoiceRef:
    from booktts.engines import piper_model

    voice = piper_model.locate(name)
    files = voice.model, voice.settings_file
    digest = "".join(map(fingerprint, files))
    return VoiceRef("piper", digest, voice.name, voice.language, str(voice.model), files, voice.speaker)


def _kokoro(name: str) -> VoiceRef:
    from booktts.engines import kokoro_model

    voice = kokoro_model.locate(name)
    kokoro_model.read_styles(voice.styles)
    files = voice.styles, voice.model
    digest = "".join(map(fingerprint, files)) + str(voice.language)
    return VoiceRef("kokoro", digest, voice.name, voice.language, str(voice.styles), files)


def _hibari(name: str) -> VoiceRef:
    from booktts.engines.hibari import published

    path, voice = published.locate(name), published.described(name)
    digest = fingerprint(path) + voice.language
    return VoiceRef("hibari", digest, f"hibari:{voice.name}", voice.language, str(path), (path,))


def _espeak(name: str) -> VoiceRef:
    from booktts.engines import espeak

    return VoiceRef("espeak", name, f"espeak:{name}", espeak.language_of(name), name)


_RESOLVERS = {"hibari": _hibari, "piper": _piper, "kokoro": _kokoro, "espeak": _espeak}


def moved(voice: VoiceRef, files: Sequence[Path]) -> VoiceRef:
    """The same voice, read from copies of its files."""
    return dataclasses.replace(voice, location=str(files[0]), files=tuple(files)) if files else voice


def prepare(voice: VoiceRef, reporter: Reporter) -> None:
    """Do once what every worker would otherwise wait for, and find damage before rendering starts."""
    if voice.engine == "units" and not is_unpacked(Path(voice.location)):
        from booktts.engines.units.joining import try_out

        step = f"Preparing {Path(voice.location).stem} for its first use"
        reporter.progress(step, 0, 1)
        try_out(Path(voice.location))
        reporter.progress(step, 1, 1)


@functools.lru_cache(maxsize=64)
def load(voice: VoiceRef) -> Engine:
    """The engine for a voice, opened once in each process."""
    if voice.engine == "hibari":
        from booktts.engines.hibari import network, spelling, trained
        from booktts.engines.hibari.engine import HibariEngine

        if zipfile.is_zipfile(voice.location):
            return trained.load(Path(voice.location))
        return HibariEngine(network.open_network(Path(voice.location)), spelling.ENGLISH[voice.language or "en-US"])
    if voice.engine == "piper":
        from booktts.engines import piper_model
        from booktts.engines.piper import PiperEngine

        model, settings = voice.files
        return PiperEngine(piper_model.from_files(model, settings)._replace(speaker=voice.speaker), cached=True)
    if voice.engine == "kokoro":
        from booktts.engines.kokoro import KokoroEngine

        return KokoroEngine(*voice.files, cached=True)
    if voice.engine == "espeak":
        from booktts.engines.espeak import EspeakEngine

        return EspeakEngine(voice.location)
    from booktts.engines.units.engine import UnitEngine

    return UnitEngine(Path(voice.location))
