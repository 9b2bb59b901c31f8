"""Loops that Numba turns into machine code, once for each installation."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

from numba import njit

Function = TypeVar("Function", bound=Callable[..., Any])


def compiled(function: Function) -> Function:
    """The function releases the interpreter's lock, so that threads can run it side by side."""
    try:
        return cast(Function, njit(cache=True, nogil=True, error_model="numpy")(function))
    except RuntimeError:  # no folder for the cache can be written, so each process compiles anew
        return cast(Function, njit(nogil=True, error_model="numpy")(function))
