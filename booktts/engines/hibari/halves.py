"""hibari's two networks, built from its weights: one predicts length, pitch and energy, and the other spectra.

They compute what the maker's single graph does, in parts between which the tracks can be edited. A signal has a row
for each symbol or frame, and constant factors are folded into the matrices' scales.
"""

import numpy as np
from numpy.typing import NDArray

from booktts.dsp import layers
from booktts.dsp.kernel import Floats
from booktts.dsp.quantised import Dense, Layer
from booktts.engines.hibari import graphs
from booktts.engines.hibari import weights as shape
from booktts.engines.hibari.weights import ENERGY_UNIT, LOG_PITCH_UNIT, Weights


class TextEncoder:
    """What one of the two networks, "pn" or "m", knows of each symbol."""

    def __init__(self, weights: Weights, network: str) -> None:
        self._table, self._rounds = weights[f"{network}.text.emb.weight"], shape.ATTENTION_ROUNDS[network]
        self._blocks = [_ConvNext(weights, f"{network}.text.convs.{block}") for block in range(shape.TEXT_BLOCKS)]
        layer, width = f"{network}.text.attn", self._table.shape[1]
        factors = np.repeat(np.array([(width // shape.HEADS) ** -0.5, 1, 1], np.float32), width)
        self._projection = _dense(weights, f"{layer}.self_attn.in_proj", factor=factors)
        self._gathering = _dense(weights, f"{layer}.self_attn.out_proj")
        self._feed = _dense(weights, f"{layer}.linear1", f"{layer}.linear2")
        self._norms = [_norm(weights, name) for name in (f"{layer}.norm1", f"{layer}.norm2", f"{network}.text.norm")]

    def __call__(self, ids: NDArray[np.intp]) -> Floats:
        signal, (before_attention, before_feed, last) = self._table[ids], self._norms
        for block in self._blocks:
            block.add_to(signal)
        for _ in range(self._rounds):
            self._gathering(layers.attention(self._projection(before_attention(signal)), shape.HEADS), onto=signal)
            self._feed(before_feed(signal), onto=signal)
        return last(signal)


class ProsodyNet:
    """How the voice would say some symbols unasked."""

    def __init__(self, weights: Weights) -> None:
        self._encoder = TextEncoder(weights, "pn")
        self._convolutions = [_Convolution(weights, f"pn.{name}") for name in ("dur.0", "dur.2", "pro_in", "pro_out")]
        self._blocks = [_ConvNext(weights, f"pn.pro.{at}", one) for at, one in enumerate(shape.PROSODY_DILATIONS)]

    def lengths(self, ids: NDArray[np.intp]) -> tuple[Floats, Floats]:
        """The log of each symbol's length, and its features for `tracks`."""
        (hidden, length, features, _), text = self._convolutions, self._encoder(ids)
        return length(layers.gelu(hidden(text)))[:, 0], features(text)

    def tracks(self, features: Floats, symbols: NDArray[np.intp]) -> Floats:
        """Two pitches and two energies for each of 40 frames a second, given the symbol that it belongs to."""
        signal = features[symbols]
        for block in self._blocks:
            block.add_to(signal)
        return self._convolutions[-1](signal)


class Decoder:
    """From the symbols' features, and pitch and energy at 80 frames a second: five spectra for each frame.

    A symbol lasts many frames, so its part of the first convolution is worked out once for each tap.
    """

    def __init__(self, weights: Weights) -> None:
        kernel = weights["m.dec_in.weight"].transpose(1, 2, 0)
        _, self._taps, self._width = kernel.shape
        self._of_text = np.pad(kernel[:-2].reshape(len(kernel) - 2, -1), [(0, 1), (0, 0)])
        self._of_tracks = np.vstack([kernel[-2:].reshape(-1, self._width), weights["m.dec_in.bias"]])
        self._blocks = [_ConvNext(weights, f"m.dec.{block}") for block in range(shape.DECODER_BLOCKS)]
        self._norm, self._head = _norm(weights, "m.dec_norm"), _dense(weights, "m.head")

    def __call__(self, text: Floats, symbols: NDArray[np.intp], pitch: Floats, energy: Floats) -> Floats:
        tracks = np.log1p(np.maximum(pitch, 0)) / LOG_PITCH_UNIT, energy / ENERGY_UNIT
        signal = layers.dense(np.hstack([layers.under_taps(one, self._taps) for one in tracks]), self._of_tracks)
        nothing = np.zeros_like(text[:1])  # for the taps that lie outside
        rows = layers.dense(np.vstack([nothing, text]), self._of_text).reshape(-1, self._width)
        layers.add_rows(self._taps * layers.under_taps(symbols + 1, self._taps) + np.arange(self._taps), rows, signal)
        for block in self._blocks:
            block.add_to(signal)
        return self._head(self._norm(signal))


class _ConvNext:
    def __init__(self, weights: Weights, block: str, dilation: int = 1) -> None:
        taps = np.vstack([weights[f"{block}.dw.weight"][:, 0].T, weights[f"{block}.dw.bias"]])
        self._norm = layers.Norm(weights[f"{block}.norm.weight"], weights[f"{block}.norm.bias"], taps, dilation)
        self._feed = _dense(weights, f"{block}.pw1", f"{block}.pw2", factor=weights[f"{block}.gamma"])

    def add_to(self, signal: Floats) -> None:
        self._feed(self._norm(signal), onto=signal)


class _Convolution:
    def __init__(self, weights: Weights, layer: str) -> None:
        kernel = weights[f"{layer}.weight"]
        self._taps = kernel.shape[2]
        self._weights = np.ascontiguousarray(np.vstack([kernel.reshape(len(kernel), -1).T, weights[f"{layer}.bias"]]))

    def __call__(self, signal: Floats) -> Floats:
        inputs = signal if self._taps == 1 else layers.under_taps(signal, self._taps).reshape(len(signal), -1)
        return layers.dense(inputs, self._weights)


def _norm(weights: Weights, layer: str) -> layers.Norm:
    return layers.Norm(weights[f"{layer}.weight"], weights[f"{layer}.bias"])


def _dense(weights: Weights, *names: str, factor: Floats | float = 1.0) -> Dense:
    """`factor` is for the last layer's outputs."""
    *first, last = (Layer(*(weights[f"{name}.{part}"] for part in ("weight", "scale", "bias"))) for name in names)
    return Dense([*first, Layer(last.matrix, last.scale * factor, last.bias * factor)], graphs.product_by)
