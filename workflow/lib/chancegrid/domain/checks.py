"""The checks with which the domain's objects refuse impossible values."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

import numpy as np

from chancegrid.domain.arrays import Floats
from chancegrid.domain.errors import InputError


def require(holds: object, subject: str, otherwise: str) -> None:
    if not holds:
        raise InputError(f"{subject}: {otherwise}")


def require_within(
    subject: str, low: float = -math.inf, high: float = math.inf, **values: float
) -> None:
    """Each of the named values must be a finite number in [low, high]."""
    for name, value in values.items():
        if low <= value <= high and math.isfinite(value):
            continue
        require(math.isfinite(value), subject, f"{name} is {value}, not a finite number")
        require(value >= low, subject, f"{name} is {value:.10g}, but must be at least {low:.10g}")
        require(value <= high, subject, f"{name} is {value:.10g}, but must be at most {high:.10g}")


def require_series(subject: str, values: Floats, scenarios: int, periods: int) -> None:
    """Finite numbers, with one row for each scenario or one for all of them."""
    shapes = dict.fromkeys([(scenarios, periods), (1, periods)])
    wanted = " or ".join(map(str, shapes))
    require(np.shape(values) in shapes, subject, f"has the shape {np.shape(values)}, not {wanted}")
    require(np.isfinite(values).all(), subject, "holds a value that is not a finite number")


def require_unique(kind: str, names: Iterable[str]) -> None:
    for name, count in Counter(names).items():
        require(count == 1, f"{kind} {name!r}", "the name is used twice")


@contextmanager
def within(place: object) -> Iterator[None]:
    """Put a file or a place before the message of any object that is refused in the block."""
    try:
        yield
    except InputError as error:
        if str(error).startswith(str(place)):
            raise
        raise InputError(f"{place}: {error}") from None
