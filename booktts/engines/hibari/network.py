"""Running one voice's network: symbols to lengths, pitch and energy; and those, once edited, to spectra."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from booktts.core import textfile
from booktts.core.errors import BookTTSError
from booktts.dsp import layers, postfilter
from booktts.dsp.kernel import Floats
from booktts.dsp.vocoder import BINS
from booktts.engines.hibari.graphs import MakersDecoder
from booktts.engines.hibari.halves import Decoder, ProsodyNet, TextEncoder
from booktts.engines.hibari.weights import ENERGY_UNIT, PITCH_UNIT, Weights, weights_in
from booktts.engines.neural.onnx_file import read_graph

_LONGEST_SYMBOL = 80  # steps of 25 ms; no sound or pause of its teacher's comes near


class Prediction(NamedTuple):
    """How the voice would say some symbols unasked, at 80 frames a second."""

    edges: NDArray[np.int64]  # the frame at which each symbol starts, and the last one ends
    text: Floats  # each symbol's features for the decoder
    pitch: Floats  # Hz for each frame. It runs on through unvoiced sounds, and sinks to 0 in silence
    energy: Floats  # 12.45 + ln(power) for each frame


class HibariNetwork:
    """Safe to share between threads."""

    def __init__(self, weights: Weights, makers_decoder: MakersDecoder | None = None, *, trained: bool = False) -> None:
        self.trained = trained  # by us: its lengths are not whole steps, and its spectra need sharpening
        self._prosody, self._text = ProsodyNet(weights), TextEncoder(weights, "m")
        self._decoder = makers_decoder or Decoder(weights)
        said = self.predict([0, 0])  # a wrong shape shows only when the network is run
        spectra = self.spectra(said.text, symbols_at(np.arange(len(said.pitch)), said.edges), said.pitch, said.energy)
        layers.require(spectra.shape[1] == 5 * BINS and said.energy.shape == (said.edges[-1],))

    def predict(self, ids: Sequence[int]) -> Prediction:
        lengths, features = self._prosody.lengths(numbers := np.array(ids))
        steps = np.minimum(np.expm1(lengths), _LONGEST_SYMBOL)
        steps = np.maximum(steps, 0.5) if self.trained else np.maximum(np.rint(steps), 1)
        edges = np.concatenate([[0], np.floor(2 * np.cumsum(steps) + 0.5)]).astype(np.int64)
        symbols = symbols_at(np.arange(0, edges[-1], 2), edges)
        tracks = self._prosody.tracks(features, symbols)
        pitch, energy = (tracks[:, pair : pair + 2].ravel()[: edges[-1]] for pair in (0, 2))
        return Prediction(edges, self._text(numbers), PITCH_UNIT * pitch, ENERGY_UNIT * energy)

    def spectra(self, text: Floats, symbols: NDArray[np.intp], pitch: Floats, energy: Floats) -> Floats:
        """What the vocoder takes. For each frame, `symbols` has its row of `text`."""
        spectra = self._decoder(text, symbols, pitch, energy)
        if self.trained:
            postfilter.sharpen(spectra)
        return spectra


def symbols_at(frames: NDArray[Any], edges: NDArray[np.int64]) -> NDArray[np.intp]:
    """The symbol that each of `frames` belongs to."""
    return np.searchsorted(edges[1:-1], frames, "right")


def open_network(path: Path) -> HibariNetwork:
    """From one of hibari's ONNX files."""
    content = textfile.read_bytes(path)
    try:
        whole = read_graph(content)
        weights = weights_in(whole)
        parts = {name.split(".")[1] for name in weights if name.startswith("m.")}
        usual = parts == {"text", "dec_in", "dec", "dec_norm", "head"}
        usual = usual and weights["m.dec_in.weight"].shape[1] == len(weights["m.text.norm.bias"]) + 2
        return HibariNetwork(weights, None if usual else MakersDecoder(whole))
    except MemoryError:
        raise
    except Exception as error:  # onnxruntime's errors share no base
        raise BookTTSError(f"{path} is not a hibari voice, or is damaged. Delete it and download it again.") from error
