"""Checks on arrays, and the wording of a broken constraint."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from chancegrid.domain.arrays import Floats
from chancegrid.domain.errors import VerificationError

TOLERANCE = 1e-5  # MW or MWh
_COUNTED = {"s": "scenario", "h": "hour", "d": "day"}
_NAMED = {"u": "unit", "k": "storage", "r": "plant", "b": "bus", "l": "line", "c": "link"}


class Checker:
    """`axes` has a letter for each axis of an array, which may lack the leading ones.

    The letters s, h and d count scenarios, hours and days. The others take their members as
    keywords: u units, k storage, r renewable plants, b buses, l lines, c controllable links.
    """

    def __init__(self, scenarios: int, hours: int, **members: Sequence[Any]) -> None:
        self._members = members
        self._size = {"s": scenarios, "h": hours} | {a: len(m) for a, m in members.items()}

    def array(self, name: str, values: NDArray[Any], axes: str) -> None:
        """Require finite numbers in the shape of `axes`."""
        shape = tuple(self._size[axis] for axis in axes)
        if values.shape != shape:
            raise VerificationError(f"{name} has the shape {values.shape}, not {shape}")
        self.never(~np.isfinite(values), axes, f"(12) {name} is not a finite number")

    def binary(self, name: str, values: NDArray[Any], axes: str) -> None:
        self.array(name, values, axes)
        self.never((values != 0) & (values != 1), axes, f"(12) {name} is not 0 or 1")

    def non_negative(self, name: str, values: NDArray[Any], axes: str) -> None:
        self.array(name, values, axes)
        self.at_most(0.0, values, axes, f"(12) {name} ≥ 0")

    def at_most(self, value: Any, limit: Any, axes: str, constraint: str, unit: str = "MW") -> None:
        """Require value ≤ limit, and name the worst cell otherwise."""
        excess = value - limit
        if excess.size and not excess.max() <= TOLERANCE:
            place = self._place(excess, axes)
            raise VerificationError(f"{constraint} is broken by {excess.max():.6g} {unit}: {place}")

    def equal(self, value: Any, other: Any, axes: str, constraint: str, unit: str = "MW") -> None:
        self.at_most(np.abs(value - other), 0.0, axes, constraint, unit)

    def never(self, broken: NDArray[Any], axes: str, fault: str) -> None:
        """Require that no cell is `broken`, and name the first otherwise."""
        if broken.any():
            raise VerificationError(f"{fault}: {self._place(broken, axes)}")

    def _place(self, badness: NDArray[Any], axes: str) -> str:
        cell = np.unravel_index(badness.argmax(), badness.shape)
        index = dict(zip(axes[-badness.ndim :], map(int, cell), strict=True))
        words = [
            f"{_NAMED[a]} {self._members[a][i].name!r}" for a, i in index.items() if a in _NAMED
        ]
        words += [f"{word} {index[axis] + 1}" for axis, word in _COUNTED.items() if axis in index]
        return ", ".join(words)


def column(members: Sequence[Any], field: str) -> Floats:
    """A field of each member, (members, 1), which broadcasts over the hours."""
    return np.array([getattr(member, field) for member in members], dtype=float).reshape(-1, 1)
