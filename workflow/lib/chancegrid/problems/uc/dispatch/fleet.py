"""The units of a case as arrays, with identical units merged into one kind."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace

import numpy as np

from chancegrid.domain.arrays import Bools, Floats, Ints
from chancegrid.domain.commitment import UcCase
from chancegrid.domain.timing import ROUNDING
from chancegrid.domain.units import ThermalUnit
from chancegrid.problems.uc.dispatch.forms import PointLayout
from chancegrid.problems.uc.dispatch.resources import Resources
from chancegrid.problems.uc.dispatch.transmission import Transmission


class Fleet:
    """K kinds of unit with S cost segments in all.

    Figures per kind or segment are columns, (K, 1) or (S, 1), so they broadcast over the hours.
    Power is per unit, in MW above Pmin unless its name says otherwise.
    """

    def __init__(
        self, case: UcCase, members: Sequence[Sequence[int]], firm: Bools | None = None
    ) -> None:
        self.case, system = case, case.system
        self.firm = firm  # (N,): under a limit on the loss of load, those that may not fall short
        self.members = members  # per kind: the positions of its units in the system
        self.units = units = [case.units_per_period[group[0]] for group in members]
        self.hours = case.system.hours
        self.layout = PointLayout(len(units), self.hours)
        self.day = case.day
        self.day_starts: Ints = np.unique(case.day, return_index=True)[1]
        self.grid = Transmission(system)
        self.resources = Resources(system, self.grid)
        self.bus = self.grid.at(unit.bus for unit in units)  # (K,)
        # Otherwise unserved energy could fill a battery, or relieve a line.
        self.sheds_load_only = case.shortfall_cost is not None and bool(
            system.network or system.storage
        )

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
    def single(cls, case: UcCase, firm: Bools | None = None) -> "Fleet":
        """Every unit is its own kind."""
        return cls(case, [[g] for g in range(len(case.system.units))], firm)

    @classmethod
    def merged(
        cls, case: UcCase, apart: Callable[[ThermalUnit], bool] = lambda _: False
    ) -> "Fleet":
        """Identical units form one kind, except those to be kept `apart`."""
        kinds: dict[Hashable, list[int]] = {}
        for g, unit in enumerate(case.system.units):
            remembered = max(unit.min_up, unit.min_down, unit.startup_lags[-1])
            hours = min(unit.initial_hours, remembered)
            bus = unit.bus if case.system.network else None
            key = replace(unit, name="", initial_hours=hours, bus=bus), unit.name in case.excluded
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
        return bool(self.slow.any() or self.limited or not self.plain)

    @property
    def plain(self) -> bool:
        """Whether the merit order knows all of an hour: one bus, free renewables and one price."""
        system = self.case.system
        others = system.network or system.storage or self.resources.pool_cost.any()
        return not others and self.case.loss_of_load is None

    @property
    def dearest_cost(self) -> float:
        """The largest cost of a MWh from a unit, whatever its sign; 1 if all are free."""
        return float(
            np.abs(
                np.vstack([self.segment_cost, self.non_nominal_cost, self.resources.pool_cost])
            ).max()
            or 1
        )

    @property
    def shortfall_cost(self) -> float:
        """The price that the method works with. A lower price than the user's only relaxes.

        For a hard balance it is so high that it is only paid for want. Far above that, HiGHS
        returns wrong bounds for the master.
        """
        if self.case.shortfall_cost is None:
            return 1e3 * self.dearest_cost
        return min(self._asked_cost, 1e4 * self.dearest_cost)

    @property
    def firm_cost(self) -> float:
        """The price of a shortfall in a scenario that may have none."""
        return max(self.shortfall_cost, 1e3 * self.dearest_cost)

    @property
    def reserve_cost(self) -> float:
        """Reserve is hard, so energy falls short first."""
        return 10 * (self.shortfall_cost or self.firm_cost)

    @property
    def _asked_cost(self) -> float:
        return (self.case.shortfall_cost or 0.0) * self.case.system.periods.hours

    @property
    def discount(self) -> float:
        """What the user pays for a MWh of shortfall beyond that price."""
        return max(self._asked_cost - self.shortfall_cost, 0.0) / self.case.system.periods.hours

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
    system, network = case.system, case.system.network
    if network:  # a limit that may be passed at no cost is none
        hard = (
            line if line.penalty is None else replace(line, penalty=0.0) for line in network.lines
        )
        network = replace(network, lines=tuple(hard))
    plants = tuple(replace(plant, cost=0.0) for plant in system.renewables)
    storage = tuple(replace(one, charge_cost=0.0, discharge_cost=0.0) for one in system.storage)
    free = replace(system, units=units, renewables=plants, storage=storage, network=network)
    return replace(case, system=free)


def is_slow(unit: ThermalUnit) -> bool:
    """Whether a ramp limit can bind."""
    return min(unit.ramp_up, unit.ramp_down) < unit.max_power - unit.min_power - ROUNDING


def _stack(parts: Sequence[Sequence[float] | Floats]) -> Floats:
    return np.concatenate([np.asarray(part, dtype=float) for part in parts])[:, None]
