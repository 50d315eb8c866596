"""The voice file of a network that `voice train` made. docs/formats.md describes it."""

import dataclasses
from pathlib import Path

import numpy as np

from booktts.core.errors import BookTTSError
from booktts.engines.hibari.engine import HibariEngine
from booktts.engines.hibari.network import HibariNetwork
from booktts.engines.hibari.spelling import Alphabet
from booktts.engines.hibari.weights import Weights
from booktts.engines.neural.kokoro_symbols import IDS
from booktts.voicebank import voicefile
from booktts.voicebank.voicefile import Header

_VERSION = 1  # of the network's layout, and of the way that sentences are spelled for it
_RATES = range(16_000, 32_001, 100)
_FOLDER = "network/"


def save(path: Path, header: Header, weights: Weights, alphabet: Alphabet, rate: int) -> None:
    """`alphabet` has the symbols that the network learned each phone by, and `rate` is its sample rate."""
    settings = {"network": _VERSION, "alphabet": dict(alphabet), "rate": rate}
    header = dataclasses.replace(header, units=voicefile.NEURAL, phones=tuple(alphabet), settings=settings)
    voicefile.write(path, header, {f"{_FOLDER}{name}": value for name, value in weights.items()}, {})


def load(path: Path) -> HibariEngine:
    """The voice, ready to speak."""
    settings = voicefile.read_header(path).settings
    with voicefile.opened(path) as archive:
        if settings["network"] > _VERSION:
            raise BookTTSError(f"{path} was made by a newer booktts (network {settings['network']}). Upgrade booktts.")
        alphabet, rate = dict(settings["alphabet"]), settings["rate"]
        names = [name.removesuffix(".npy") for name in archive.namelist() if name.startswith(_FOLDER)]
        weights = {name.removeprefix(_FOLDER): voicefile.read_array(archive, name) for name in names}
        spelled = alphabet and all(symbols and set(symbols) <= IDS.keys() for symbols in alphabet.values())
        if not spelled or rate not in _RATES or not all(np.isfinite(value).all() for value in weights.values()):
            raise voicefile.damaged(path)
    try:
        return HibariEngine(HibariNetwork(weights, trained=True), alphabet, int(rate))
    except MemoryError:
        raise
    except Exception as error:  # a missing or misshapen weight can raise any kind
        raise voicefile.damaged(path) from error
