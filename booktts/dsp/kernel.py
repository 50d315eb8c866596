"""Calling the inner loops, which are written in C, and the array types that they pass around.

Each module's loops are in the C file of its name. `kernels.NAME(...)` calls the KERNEL of that name, and frees the
interpreter meanwhile. A kernel checks no bounds: its module makes sure that every place lies inside its array.
"""

import ctypes
import functools
import re
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from booktts.core.errors import BookTTSError
from booktts.dsp import compiling

Floats = NDArray[np.float32]
Ints = NDArray[np.int32]
Bytes = NDArray[np.uint8]
Pcm = NDArray[np.int16]

_DEFINITION = re.compile(r"^KERNEL (\w+) (\w+)\(([^)]*)\)", re.MULTILINE)
_NUMBERS: dict[str, Any] = {"void": None, "Int": ctypes.c_int64, "float": ctypes.c_float, "double": ctypes.c_double}
_ITEMS = {"Floats": np.float32, "Doubles": np.float64, "Ints": np.int32, "Pcm": np.int16, "Bytes": np.uint8}
_first_byte = ctypes.c_char.from_buffer


class _Array(ctypes.Structure):
    _fields_ = (("at", ctypes.c_void_p), ("length", ctypes.c_int64), ("width", ctypes.c_int64))


class _Kernels:
    def __getattr__(self, name: str) -> Callable[..., Any]:
        if name not in _definitions():
            raise AttributeError(f"No C file has a KERNEL {name}.")
        setattr(self, name, kernel := _bound(name))
        return kernel


kernels = _Kernels()


def _bound(name: str) -> Callable[..., Any]:
    """An array that is only read is converted if need be. One that is written must be right as it is."""
    result, parameters = _definitions()[name]
    function = _library()[name]
    function.restype = _NUMBERS[result]
    function.argtypes = [_Array if kind in _ITEMS else _NUMBERS[kind] for _, kind in parameters]
    arrays = [(at, read, np.dtype(_ITEMS[kind])) for at, (read, kind) in enumerate(parameters) if kind in _ITEMS]

    def kernel(*given: Any) -> Any:
        held, passed = list(given), list(given)
        for at, only_read, item in arrays:
            array = given[at]
            if only_read:
                array = held[at] = np.ascontiguousarray(array, item)
            elif array.dtype != item or not array.flags.carray:
                raise TypeError(f"{name} writes to argument {at + 1}, which must be a contiguous array of {item}.")
            length, size = len(array), array.size
            # The first way is four times as quick, but not for every array.
            address = ctypes.addressof(_first_byte(array)) if size and array.flags.writeable else array.ctypes.data
            passed[at] = _Array(address, length, size // (length or 1))
        return function(*passed)

    return kernel


@functools.cache
def _definitions() -> dict[str, tuple[str, list[tuple[str, str]]]]:
    """Each kernel's result; and for each parameter "const " or nothing, and its type."""
    found = (one for path in compiling.sources() for one in _DEFINITION.findall(path.read_text("utf-8")))
    return {name: (result, re.findall(r"(const )?(\w+) \w+", parameters)) for result, name, parameters in found}


@functools.cache
def _library() -> ctypes.CDLL:
    try:
        plain, *faster = compiling.libraries()  # only a checkout whose C files have changed compiles here
        library = ctypes.CDLL(str(plain))
        return ctypes.CDLL(str(faster[0])) if faster and library.has_avx2() else library
    except OSError as error:
        raise BookTTSError(f"Cannot load the compiled part of booktts: {error}. Install booktts again.") from error
