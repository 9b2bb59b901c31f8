"""The units of a case as arrays, with identical units merged into one kind."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace

import numpy as np

from chancegrid.domain.arrays import Bools, Floats, Ints
from chancegrid.domain.commitment import HOURS_PER_DAY, UcCase
from chancegrid.domain.timing import ROUNDING
from chancegrid.domain.units import ThermalUnit
from chancegrid.problems.uc.dispatch.forms import PointLayout


class Fleet:
    """K kinds of unit with S cost segments in all.

    Figures per kind or segment are columns, (K, 1) or (S, 1), so they broadcast over the hours.
    Power is per unit, in MW above Pmin unless its name says otherwise.
    """

    def __init__(self, case: UcCase, members: Sequence[Sequence[int]]) -> None:
        self.case = case
        self.members = members  # per kind: the positions of its units in the system
        self.units = units = [case.system.units[group[0]] for group in members]
        self.hours = case.system.hours
        self.layout = PointLayout(len(units), self.hours)
        self.day: Ints = np.arange(self.hours) // HOURS_PER_DAY
        self.day_starts: Ints = np.arange(0, self.hours, HOURS_PER_DAY)

        self.count = np.array([[float(len(group))] for group in members])
        self.min_power = self.column(lambda u: u.min_power)
        self.span = self.column(lambda u: u.max_power - u.min_power)
        self.ramp_up = np.minimum(self.column(lambda u: u.ramp_up), self.span)
        self.ramp_down = np.minimum(self.column(lambda u: u.ramp_down), self.span)
        self.startup_limit = self.column(lambda u: u.startup_limit - u.min_power)
        self.shutdown_limit = self.column(lambda u: u.shutdown_limit - u.min_power)
        self.min_up = self.column(lambda u: u.min_up)
        self.initially_on = self.column(lambda u: u.initially_on)
        self.initial_power = self.column(lambda u: (u.initial_power - u.min_power) * u.initially_on)
        self.slow: Bools = self.column(is_slow) > 0

        allowed = self.column(lambda u: u.name not in case.excluded and case.budget > 0)
        self.above = case.beta * allowed * (self.min_power + self.span)  # MW that one y adds
        self.below = case.beta * allowed * self.min_power  # MW that one y takes away
        self.non_nominal_cost = self.column(case.non_nominal_cost)

        self.owner: Ints = np.repeat(np.arange(len(units)), [len(u.segment_costs) for u in units])
        self.segment_cost = _stack([u.segment_costs for u in units])
        self.segment_width = _stack([u.segment_widths for u in units])
        self.segment_start = _stack([np.cumsum((0, *u.segment_widths))[:-1] for u in units])

    @classmethod
    def single(cls, case: UcCase) -> "Fleet":
        """Every unit is its own kind."""
        return cls(case, [[g] for g in range(len(case.system.units))])

    @classmethod
    def merged(
        cls, case: UcCase, apart: Callable[[ThermalUnit], bool] = lambda _: False
    ) -> "Fleet":
        """Identical units form one kind, except those to be kept `apart`."""
        kinds: dict[Hashable, list[int]] = {}
        for g, unit in enumerate(case.system.units):
            remembered = max(unit.min_up, unit.min_down, unit.startup_lags[-1])
            hours = min(unit.initial_hours, remembered)
            key = replace(unit, name="", initial_hours=hours), unit.name in case.excluded
            kinds.setdefault(g if apart(unit) else key, []).append(g)
        return cls(case, list(kinds.values()))

    def column(self, figure: Callable[[ThermalUnit], float]) -> Floats:
        return np.array([[float(figure(unit))] for unit in self.units])

    def by_kind(self, per_segment: Floats) -> Floats:
        """Sum (S, T) to (K, T)."""
        total = np.zeros((len(self.units), self.hours))
        np.add.at(total, self.owner, per_segment)
        return total

    @property
    def flexible(self) -> bool:
        """Whether any unit can be non-nominal."""
        return bool(self.above.any())

    @property
    def limited(self) -> bool:
        return self.case.limited and self.flexible

    @property
    def coupled(self) -> bool:
        """Whether anything but the merit order shapes the dispatch."""
        return bool(self.slow.any() or self.limited)

    @property
    def dearest_cost(self) -> float:
        """The largest cost of a MWh from a unit, whatever its sign; 1 if all are free."""
        return float(np.abs(np.append(self.segment_cost, self.non_nominal_cost)).max() or 1)

    @property
    def shortfall_cost(self) -> float:
        """The price that the method works with. A lower price than the user's only relaxes.

        For a hard balance it is so high that it is only paid for want. Far above that, HiGHS
        returns wrong bounds for the master.
        """
        if self.case.shortfall_cost is None:
            return 1e3 * self.dearest_cost
        return min(self.case.shortfall_cost, 1e4 * self.dearest_cost)

    @property
    def discount(self) -> float:
        """What the user pays for a MWh of shortfall beyond that price."""
        return max((self.case.shortfall_cost or 0.0) - self.shortfall_cost, 0.0)

    @property
    def dearest_y(self) -> float:
        """A price of y at which a shortfall would be cheaper."""
        return self.shortfall_cost * float(self.above.max())


def free_of_charge(case: UcCase) -> UcCase:
    units = tuple(
        replace(
            unit,
            running_cost=0.0,
            segment_costs=(0.0,) * len(unit.segment_costs),
            startup_costs=(0.0,) * len(unit.startup_costs),
        )
        for unit in case.system.units
    )
    return replace(case, system=replace(case.system, units=units))


def is_slow(unit: ThermalUnit) -> bool:
    """Whether a ramp limit can bind."""
    return min(unit.ramp_up, unit.ramp_down) < unit.max_power - unit.min_power - ROUNDING


def _stack(parts: Sequence[Sequence[float] | Floats]) -> Floats:
    return np.concatenate([np.asarray(part, dtype=float) for part in parts])[:, None]
