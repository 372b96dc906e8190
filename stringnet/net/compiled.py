"""What compiled kernels are written with."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.extending import intrinsic

Function = TypeVar("Function", bound=Callable[..., Any])

# The address of an array's first element, indexed like a flat array.
Pointer = Any


def kernel(function: Function) -> Function:
    """Compile a function that allocates nothing.

    Callers hand in every buffer. That lets numba drop reference counting, which otherwise dominates small helper
    calls, and it makes compiling several times faster.
    """
    return cast(Function, numba.njit(cache=True, nogil=True, error_model="numpy", _nrt=False)(function))


def helper(function: Function) -> Function:
    """Like `kernel`, for a function that only other kernels call. It needs no Python wrapper and no cache."""
    options = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, "_nrt": False}
    return cast(Function, numba.njit(error_model="numpy", **options)(function))


@intrinsic
def pointer(typing_context: Any, array: Any) -> Any:
    """An array is seven words to pass and checks each index for a minus sign; a pointer is one word and does not."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return context.make_array(array)(context, builder, arguments[0]).data

    return (numba.types.CPointer(array.dtype)(array), generate) if array.layout == "C" else None
