"""How inner loops are compiled, and the array types that they pass around."""

import sys
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float32]
Ints = NDArray[np.int32]
Bytes = NDArray[np.uint8]
Pcm = NDArray[np.int16]

_Function = TypeVar("_Function", bound=Callable[..., Any])


def kernel(function: _Function) -> _Function:
    """Compile on first use and keep the result on disk.

    numba notices changes to the kernel's own file only, so a kernel calls no kernel of another module.
    """
    return cast(_Function, numba.njit(cache=True, nogil=True, fastmath=True, error_model="numpy")(function))


def recursive_kernel(function: _Function) -> _Function:
    """A kernel that keeps its order of operations, in which a filter's feedback can be made to come last."""
    return cast(_Function, numba.njit(cache=True, nogil=True, fastmath={"contract"}, error_model="numpy")(function))


def load_compiler() -> None:
    """Load numba's tables, most of the wait for the first kernel. Only for a process that is ours alone.

    numba would import scipy.linalg just to see whether there is a BLAS, which no kernel here uses.
    """
    from numba.core.registry import cpu_target

    blas = "scipy.linalg.cython_blas"
    hidden = sys.modules.setdefault(blas, None) is None  # type: ignore[arg-type]
    try:
        cpu_target.target_context.refresh()
    finally:
        if hidden:
            del sys.modules[blas]
