"""A voice unpacked into the cache, as arrays that every worker maps and so shares."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from booktts.core import atomic
from booktts.dsp import psola, search
from booktts.dsp.kernel import Floats, Ints
from booktts.dsp.network import Network
from booktts.voicebank import storage, voicefile
from booktts.voicebank.coded import Coded
from booktts.voicebank.context import Context
from booktts.voicebank.corpus import PITCH_HOP, Corpus, find_epochs, measure
from booktts.voicebank.recording import Recording
from booktts.voicebank.unpacked_folder import drop_outdated, folder_of, is_unpacked, seal

_CODED = [f"coded-{name}" for name in Coded._fields]


@dataclass(frozen=True, eq=False)
class Voice:
    """A unit voice, ready to speak. The half-phone arrays are in the search's order: by half, phone and near phone."""

    header: voicefile.Header
    corpus: Corpus  # without its samples
    recording: Recording  # which a compressed voice does not use
    model: Network | None
    coded: Coded | None
    epochs: Ints
    periods: Floats  # at each epoch
    places: Ints  # 2 × its row in the corpus + its half
    units: Ints
    vectors: Floats
    cuts: Ints  # start and end in the corpus's samples
    followers: Ints
    index: Ints


def unpack(path: Path) -> Path:
    """The voice's folder in the cache, made if it is missing or damaged."""
    folder = folder_of(path)
    with atomic.lock(folder):
        if not is_unpacked(path):
            drop_outdated()
            for name, array in _arrays(path):
                with atomic.writing(atomic.make_folder(folder) / f"{name}.npy") as file:
                    np.save(file, array)
            seal(folder)
    return folder


def open_voice(path: Path) -> Voice:
    """The voice, unpacked first if need be."""
    header = voicefile.read_header(path)
    folder = unpack(path)

    def mapped(*names: str) -> list[np.ndarray]:
        return [np.asarray(np.load(folder / f"{name}.npy", mmap_mode="r")) for name in names]

    def present(*names: str) -> bool:
        return all((folder / f"{name}.npy").is_file() for name in names)

    corpus = Corpus(header.phones, np.zeros(0, np.int16), *mapped("labels", "bounds", "pitch", "kept"))
    return Voice(
        header,
        corpus,
        Recording(path, folder / "recording", len(corpus.pitch) * PITCH_HOP),
        Network(*mapped(*Network._fields)) if present(*Network._fields) else None,
        Coded(*mapped(*_CODED)) if present(*_CODED) else None,
        *mapped("epochs", "periods", "places", "units", "vectors", "cuts", "followers", "index"),
    )


def half_vectors(points: Floats, places: Ints) -> Floats:
    """Of each phone's five points, the three of each half-phone in `places`."""
    firsts = 5 * (places // 2) + 2 * (places % 2)
    return points.reshape(-1, search.POINT).take(firsts[:, None] + np.arange(3), axis=0).reshape(-1, search.VECTOR)


def _arrays(path: Path) -> Iterator[tuple[str, np.ndarray]]:
    corpus, model, coded, measured = storage.load(path, samples=False)
    kept = np.ones((len(corpus.labels), 2), np.uint8) if corpus.kept is None else corpus.kept
    epochs = np.zeros(0, np.int32) if coded else measured.epochs if measured else find_epochs(corpus)
    yield from (("labels", corpus.labels), ("bounds", corpus.bounds), ("pitch", corpus.pitch), ("kept", kept))
    yield "epochs", epochs
    yield "periods", psola.periods_at(epochs, corpus.cycles(), PITCH_HOP)
    yield from model._asdict().items() if model else ()
    yield from zip(_CODED, coded or (), strict=False)
    units, places = Context(corpus.labels).halves()
    units, places = units[kept.reshape(-1)[places] > 0], places[kept.reshape(-1)[places] > 0]
    halves = np.unique(2 * units[:, search.PHONE] + units[:, search.HALF])
    if len(np.unique(halves % 2)) < 2 or (model and len(halves) < 2 * len(corpus.inventory)):  # nothing to choose
        raise voicefile.damaged(path)
    count = len(corpus.inventory)
    keys = (units[:, search.HALF] * count + units[:, search.PHONE]) * (count + 1) + units[:, search.NEAR]
    order = np.argsort(keys, kind="stable")
    places = places[order]
    unit_at = np.full(2 * len(corpus.labels) + 1, -1, np.int32)
    unit_at[places] = np.arange(len(places))
    rows, half = places // 2, places % 2
    yield "places", places
    yield "units", units[order]
    yield "vectors", half_vectors(measure(corpus, measured.spectra if measured else None), places)
    yield "cuts", np.stack([corpus.bounds[rows, half], corpus.bounds[rows, half + 1]], axis=1)
    yield "followers", unit_at[places + 1]
    starts = np.searchsorted(keys[order], np.arange(2 * count * (count + 1)))
    yield "index", starts.reshape(2, count, count + 1).astype(np.int32)
