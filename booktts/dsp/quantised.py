"""Dense layers with weights of 8 bits. Their inputs are rounded to 7, on a scale of its own for each row.

Whole numbers multiply several times as fast as floats, and with 7 bits no processor's pair of products overflows.
"""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from booktts.dsp.kernel import Bytes, Floats, Ints, kernels
from booktts.dsp.layers import require

Matrix = NDArray[np.int8]
Product = Callable[[Bytes], Ints]  # by one matrix

_PANEL = 16  # columns, as in quantised.c
_OWN_ROWS, _LIBRARY_ROWS = 48, 256  # at a time: they stay in the processor's cache, but a call of the library is slow


class Layer(NamedTuple):
    """inputs × matrix × scale + bias. `scale` is for the whole, or for each column."""

    matrix: Matrix
    scale: NDArray[Any]
    bias: NDArray[Any]


class Dense:
    """One layer, or two with GELU between them.

    We multiply on processors that have AVX2 but no instruction for such products. On others, `product_by` is quicker.
    """

    def __init__(self, layers: Sequence[Layer], product_by: Callable[[Matrix], Product]) -> None:
        matrices = [layer.matrix for layer in layers]
        require(len(layers) <= 2 and all(one.dtype == np.int8 and one.ndim == 2 and one.size for one in matrices))
        self._widths = [len(matrices[0]), *(one.shape[1] for one in matrices)]
        require(self._widths[:-1] == list(map(len, matrices)))
        self._columns = list(map(_columns, layers))
        own = kernels.should_apply_layers() and not any(len(one) % _PANEL for one in matrices)
        self._products = [] if own else list(map(product_by, matrices))
        self._panels = list(map(_panels, matrices)) if own else []

    def __call__(self, signal: Floats, onto: Floats | None = None) -> Floats:
        """The result is added `onto` a signal, if one is given."""
        result = np.empty((len(signal), self._widths[-1]), np.float32) if onto is None else onto
        require(signal.shape[1:] == (self._widths[0],) and result.shape == (len(signal), self._widths[-1]))
        if self._products:
            for first in range(0, len(signal), _LIBRARY_ROWS):
                rows = slice(first, first + _LIBRARY_ROWS)
                self._by_library(signal[rows], onto is not None, result[rows])
            return result
        first_layer, second_layer = [*zip(self._panels, self._columns, strict=True), ((), ())][:2]
        shape = _OWN_ROWS, max(self._widths) + _PANEL
        room = np.empty(shape, np.uint8), np.empty(shape, np.int32), np.empty((_OWN_ROWS, 2), np.float32)
        kernels.apply_layers(signal, *first_layer, *second_layer, onto is not None, result, *room)
        return result

    def _by_library(self, signal: Floats, add: bool, result: Floats) -> None:
        levels, ranges = np.empty(signal.shape, np.uint8), np.empty((len(signal), 2), np.float32)
        kernels.quantise(signal, levels, ranges)
        sums = self._products[0](levels)
        if len(self._products) > 1:
            kernels.activate(sums, self._columns[0], levels := np.empty(sums.shape, np.uint8), ranges)
            sums = self._products[1](levels)
        kernels.restore(sums, self._columns[-1], ranges, add, result)


def _columns(layer: Layer) -> Floats:
    scale, bias = (np.broadcast_to(one, layer.matrix.shape[1]) for one in (layer.scale, layer.bias))
    return np.array([scale, scale * layer.matrix.sum(axis=0), bias], np.float32)


def _panels(matrix: Matrix) -> Bytes:
    """In the order in which quantised.c reads the weights, and starting on a cache line."""
    padded = np.pad(matrix, [(0, 0), (0, -matrix.shape[1] % _PANEL)]).view(np.uint8)
    room = np.empty(padded.size + 64, np.uint8)
    panels = room[-room.ctypes.data % 64 :][: padded.size].reshape(-1, len(matrix) // 4, _PANEL, 4)
    panels[:] = padded.reshape(len(matrix) // 4, 4, -1, _PANEL).transpose(2, 0, 3, 1)
    return panels
