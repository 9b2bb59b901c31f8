"""A plan of the right form, and the wording of a broken constraint."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from chancegrid.domain.arrays import Floats
from chancegrid.domain.commitment import UcCase, UcSolution
from chancegrid.domain.errors import VerificationError

TOLERANCE = 1e-5  # MW

# The axes of each array: s for scenario, u for unit, h for hour.
_BINARY = {"commitment": "uh", "non_nominal": "suh"}
_NON_NEGATIVE = {
    **dict.fromkeys(("power", "above", "below", "reserve"), "suh"),
    **dict.fromkeys(("unserved", "surplus"), "sh"),
}
_AXES = {**_BINARY, **_NON_NEGATIVE, "renewable": "sh"}


class Checker:
    """Checks shapes and domains (12), then holds u, v and w as (G, T) arrays of 0 and 1."""

    def __init__(self, case: UcCase, plan: UcSolution) -> None:
        self.case, self.plan, self.system = case, plan, case.system
        self._check_domains()
        self.on = plan.commitment.astype(float)
        self.was_on = np.hstack([self.per_unit("initially_on"), self.on[:, :-1]])
        self.start = self.on * (1 - self.was_on)
        self.stop = self.was_on * (1 - self.on)
        self.stops_next = np.hstack([self.stop[:, 1:], np.zeros_like(self.stop[:, :1])])

    def per_unit(self, field: str) -> Floats:
        """A field of the units as a column, (G, 1)."""
        values = [getattr(unit, field) for unit in self.system.units]
        return np.array(values, dtype=float).reshape(-1, 1)

    def at_most(self, value: NDArray[Any], limit: Any, axes: str, constraint: str) -> None:
        """Require value ≤ limit in MW, and name the worst cell otherwise."""
        excess = value - limit
        if excess.size and excess.max() > TOLERANCE:
            place = self._place(excess, axes)
            raise VerificationError(f"{constraint} is broken by {excess.max():.6g} MW: {place}")

    def never(self, broken: NDArray[Any], axes: str, fault: str) -> None:
        """Require that no cell is `broken`, and name the first otherwise."""
        if broken.any():
            raise VerificationError(f"{fault}: {self._place(broken, axes)}")

    def _place(self, badness: NDArray[Any], axes: str) -> str:
        cell = np.unravel_index(badness.argmax(), badness.shape)
        index = dict(zip(axes, map(int, cell), strict=True))
        words = [f"unit {self.system.units[index['u']].name!r}"] if "u" in index else []
        counted = {"s": "scenario", "h": "hour", "d": "day"}
        words += [f"{word} {index[axis] + 1}" for axis, word in counted.items() if axis in index]
        return ", ".join(words)

    def _check_domains(self) -> None:
        size = {"s": self.system.scenarios, "u": len(self.system.units), "h": self.system.hours}
        for name, axes in _AXES.items():
            values, shape = getattr(self.plan, name), tuple(size[axis] for axis in axes)
            if values.shape != shape:
                raise VerificationError(f"{name} has the shape {values.shape}, not {shape}")
            self.never(~np.isfinite(values), axes, f"(12) {name} is not a finite number")
            if name in _BINARY:
                self.never((values != 0) & (values != 1), axes, f"(12) {name} is not 0 or 1")
            if name in _NON_NEGATIVE:
                self.at_most(-values, 0.0, axes, f"(12) {name} ≥ 0")
