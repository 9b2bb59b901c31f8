"""When units are on, equations (7), checked on the lengths of their spells on and off."""

from collections.abc import Sequence

import numpy as np

from chancegrid.domain.arrays import Bools, Floats
from chancegrid.domain.units import ThermalUnit
from chancegrid.problems.components.verify.checker import TOLERANCE, Checker, column


class UnitStatus:
    """What follows from a commitment of the shape (G, T) or, one per scenario, (N, G, T)."""

    def __init__(self, units: Sequence[ThermalUnit], commitment: Bools) -> None:
        self.units, self.on = units, commitment.astype(bool)
        self.was_on = _shifted(self.on, self.field("initially_on") > 0)
        self.start, self.stop = self.on & ~self.was_on, self.was_on & ~self.on
        self.stops_next = np.zeros_like(self.stop)
        self.stops_next[..., :-1] = self.stop[..., 1:]
        hour, began = np.arange(self.on.shape[-1]), -self.field("initial_hours")
        switched = np.maximum.accumulate(np.where(self.start | self.stop, hour, began), axis=-1)
        self.spell: Floats = hour - _shifted(switched, began)  # periods on, or off, so far
        self.low, self.high = self._by_period("min_power"), self._by_period("max_power")

    def field(self, name: str) -> Floats:
        return column(self.units, name)

    def _by_period(self, name: str) -> Floats:
        values = self.field(name) + np.zeros(self.on.shape[-1])
        for g, unit in enumerate(self.units):
            values[g] = getattr(unit, f"{name}_series") or values[g]
        return values


def check_commitment(checker: Checker, status: UnitStatus) -> None:
    unit, on = status.field, status.on
    early = status.stop & (status.spell < unit("min_up"))
    checker.never(early, "suh", "(7b) a stop within the minimum up time")
    early = status.start & (status.spell < unit("min_down"))
    checker.never(early, "suh", "(7c) a start within the minimum down time")
    too_high = unit("initial_power") * unit("initial_ramp") > unit("shutdown_limit") + TOLERANCE
    checker.never(
        status.stop[..., :1] & too_high,
        "suh",
        "a stop from an initial output above the shut-down limit",
    )

    fixed = np.full(on.shape[-2:], np.nan)
    for g, one in enumerate(status.units):
        fixed[g] = np.array(one.fixed_status or None, dtype=float)
    checker.never((fixed == 1) & ~on, "suh", "a unit that is held on is off")
    checker.never((fixed == 0) & on, "suh", "a unit is on during its outage")
    out, hour = fixed == 0, np.arange(on.shape[-1])
    began = np.maximum.accumulate(np.where(out & ~_shifted(out, False), hour, -np.inf), axis=-1)
    excused = out | (hour - began < unit("min_down"))
    checker.never((unit("must_run") > on) & ~excused, "suh", "a must-run unit is off")


def _shifted(values: np.ndarray, first: np.ndarray | bool) -> np.ndarray:
    """Each period's value of the period before."""
    return np.concatenate([np.broadcast_to(first, values[..., :1].shape), values[..., :-1]], -1)
