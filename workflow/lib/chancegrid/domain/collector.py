"""Python's garbage collector, kept from slowing the work."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

_ALLOCATIONS = 50_000  # between collections; Python 3.11 waits for 700


@contextmanager
def seldom_collecting() -> Iterator[None]:
    """For imports, models and results: their objects stay alive, so collecting finds little."""
    before = gc.get_threshold()
    if not 0 < before[0] < _ALLOCATIONS:  # an outer block, or the user, has seen to it
        yield
        return
    gc.set_threshold(_ALLOCATIONS)
    try:
        yield
    finally:
        gc.set_threshold(*before)
