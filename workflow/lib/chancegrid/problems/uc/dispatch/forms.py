"""Quantities that are linear in the first stage.

A *point* is a flat array of the first-stage variables of K kinds of unit over T hours: one (K, T)
plane for each name in PLANES, then the constant 1. The master's columns are laid out alike, so one
Form gives both a quantity's value at a point and its coefficients in a row.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from chancegrid.domain.arrays import Floats, Ints
from chancegrid.solver.program import Term

# `brief` counts the units that start in hour t and stop in hour t + 1. In a day's first hour,
# `active` counts the units that can be non-nominal at some time of that day.
PLANES = ("on", "start", "stop", "brief", "active")
Number = TypeVar("Number", np.float64, np.int64)


@dataclass(frozen=True, eq=False)
class Form:
    """Q × T quantities, each a sum of J terms."""

    coefficients: Floats  # (Q, T, J)
    positions: Ints  # (Q, T, J), in a point

    def at(self, point: Floats) -> Floats:
        """The values, (Q, T)."""
        values: Floats = (self.coefficients * point[self.positions]).sum(axis=2)
        return values

    def term(self, columns: Ints, weight: ArrayLike = 1.0) -> Term:
        """weight × quantity, for Q × T rows."""
        return np.asarray(weight)[..., None] * self.coefficients, columns[self.positions]

    def hourly(self, columns: Ints, weight: ArrayLike = 1.0) -> Term:
        """Σ over Q of weight × quantity, for T rows."""
        coefficients, variables = self.term(columns, weight)
        return np.swapaxes(np.asarray(coefficients), 0, 1), np.swapaxes(variables, 0, 1)


@dataclass(frozen=True)
class PointLayout:
    """Builds the forms of a point with this many kinds and hours."""

    kinds: int
    hours: int

    def form(self, owner: Ints, terms: Sequence[tuple[str, int, ArrayLike]]) -> Form:
        """Σ coefficient × plane[owner, t + shift] over the terms (plane, shift, coefficient).

        The plane "one" is the constant. Hours outside the horizon count as 0.
        """
        shape = (len(owner), self.hours, len(terms))
        coefficients = np.zeros(shape)
        positions = np.full(shape, len(PLANES) * self.kinds * self.hours)
        for j, (plane, shift, coefficient) in enumerate(terms):
            hour = np.arange(self.hours) + shift
            coefficients[..., j] = np.asarray(coefficient) * ((hour >= 0) & (hour < self.hours))
            if plane != "one":
                first = (PLANES.index(plane) * self.kinds + owner[:, None]) * self.hours
                positions[..., j] = first + hour.clip(0, self.hours - 1)
        used = coefficients.any(axis=(0, 1))
        return Form(coefficients[..., used], positions[..., used])

    def planes(self, point: NDArray[Number]) -> NDArray[Number]:
        """A view of the point, (len(PLANES), K, T)."""
        return point[:-1].reshape(len(PLANES), self.kinds, self.hours)

    @property
    def positions(self) -> Ints:
        """Stands in for the master's columns where terms should refer to a point."""
        return np.arange(len(PLANES) * self.kinds * self.hours + 1)
