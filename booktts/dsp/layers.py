"""The layers of small networks, on signals with a row for each moment. Shapes that do not fit raise ValueError."""

import numpy as np

from booktts.dsp.kernel import Floats, Ints, kernels

_ATTENDING = 48  # rows at a time, whose scores stay in the processor's cache


def dense(inputs: Floats, weights: Floats) -> Floats:
    """The inputs times all but the last row of `weights`, plus that row."""
    require(inputs.ndim == weights.ndim == 2 and inputs.shape[1] == len(weights) - 1)
    kernels.apply_weights(inputs, weights, result := np.empty((len(inputs), weights.shape[1]), np.float32))
    return result


def add_rows(chosen: Ints, rows: Floats, signal: Floats) -> None:
    """Add to each row of the signal those of `rows` that its row of `chosen` names."""
    require(signal.shape == (len(chosen), *rows.shape[1:]))
    require(0 <= chosen.min(initial=0) <= chosen.max(initial=0) < len(rows))
    kernels.add_rows(chosen, rows, signal)


def under_taps(signal: np.ndarray, taps: int) -> np.ndarray:
    """With a last axis for the moments around each. Those outside the signal are zero."""
    padded = np.zeros((len(signal) + taps - 1, *signal.shape[1:]), signal.dtype)
    padded[taps // 2 : taps // 2 + len(signal)] = signal
    return np.lib.stride_tricks.sliding_window_view(padded, taps, axis=0)


def gelu(signal: Floats) -> Floats:
    """In place."""
    kernels.apply_gelu(signal)
    return signal


def attention(projected: Floats, heads: int) -> Floats:
    """Self-attention. A row has every head's query, already scaled, then their keys, then their values."""
    count, width = len(projected), projected.shape[1] // 3
    require(width > 0 and projected.shape[1] % (3 * heads) == 0)
    keys, scores = np.empty((width // heads, count), np.float32), np.empty((_ATTENDING, count), np.float32)
    kernels.attend(projected, keys, scores, result := np.empty((count, width), np.float32))
    return result


class Norm:
    """Layer normalisation; after a filter along time, if there are `taps`: a row for each, and one for the bias."""

    def __init__(self, gain: Floats, shift: Floats, taps: Floats | None = None, dilation: int = 1) -> None:
        taps = np.outer([1, 0], np.ones(len(gain))).astype(np.float32) if taps is None else taps
        require(gain.ndim == shift.ndim == 1 and taps.ndim == 2 and len(taps) > 1)
        self._weights, self._dilation = np.vstack([taps, gain, shift]).astype(np.float32), dilation

    def __call__(self, signal: Floats) -> Floats:
        require(signal.shape[1:] == self._weights.shape[1:])
        kernels.filter_and_normalise(
            signal, self._weights, self._dilation, result := np.empty(signal.shape, np.float32)
        )
        return result


def require(shapes_fit: bool) -> None:
    """Weights come from users' files, and a kernel would read past the end of one that is too small."""
    if not shapes_fit:
        raise ValueError("the shapes of a network's layers do not fit")
