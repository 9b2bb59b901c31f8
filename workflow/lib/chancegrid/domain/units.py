"""What produces and stores power. Power is in MW, and money in the case's currency."""

import math
from dataclasses import dataclass, replace
from itertools import accumulate, pairwise
from typing import Any

from chancegrid.domain.arrays import Floats
from chancegrid.domain.checks import require, require_within


@dataclass(frozen=True)
class ThermalUnit:
    """A unit that is switched on and off. Times count periods, and costs are per hour or MWh.

    Where its limits vary, `min_power` and `max_power` enclose those of every period, and the cost
    curve spans that whole range.
    """

    name: str
    min_power: float  # Pmin
    max_power: float  # Pmax
    ramp_up: float  # RU, per period
    ramp_down: float  # RD, per period
    startup_limit: float  # SU: the most it gives in the period in which it starts
    shutdown_limit: float  # SD: the most it gives in the period before it stops
    min_up: int  # UT
    min_down: int  # DT
    running_cost: float  # C^R: an hour at min_power
    segment_widths: tuple[float, ...]  # of the convex cost curve, from min_power to max_power
    segment_costs: tuple[float, ...]  # C^l, per MWh
    startup_lags: tuple[int, ...]  # periods off from which each category applies
    startup_costs: tuple[float, ...]  # C^s
    initially_on: bool
    initial_hours: int  # the periods for which it has been on, or off, before the first
    initial_power: float  # its whole output in the period before the first
    must_run: bool = False
    nuclear: bool = False
    bus: str | None = None
    holds_reserve: bool = True
    initial_ramp: bool = True  # False if the initial output is unknown, and so limits nothing
    min_power_series: tuple[float, ...] = ()  # Pmin in each period, where it varies
    max_power_series: tuple[float, ...] = ()  # Pmax in each period, where it varies
    # Per period: held on, held off (an outage, which overrules must_run), or None for free.
    fixed_status: tuple[bool | None, ...] = ()

    def __post_init__(self) -> None:
        subject, low, high = f"unit {self.name!r}", self.min_power, self.max_power
        require_within(subject, 0, min_power=low, ramp_up=self.ramp_up, ramp_down=self.ramp_down)
        require_within(subject, low, max_power=high)
        within = {"startup_limit": self.startup_limit, "shutdown_limit": self.shutdown_limit}
        for name in ("min_power_series", "max_power_series"):
            within |= {f"{name}[{t}]": value for t, value in enumerate(getattr(self, name))}
        require_within(subject, low, high, **within)
        for t, (least, most) in enumerate(zip(*self._series, strict=False), start=1):
            require(least <= most, subject, f"Pmin is above Pmax in period {t}")
        for name in ("min_up", "min_down", "initial_hours"):
            count = getattr(self, name)
            whole = isinstance(count, int) and count >= 1
            require(whole, subject, f"{name} is {count!r}, but must be a whole number from 1 on")
        initial = (low, high) if self.initially_on else (0, 0)
        require_within(subject, *initial, initial_power=self.initial_power)
        self._check_costs(subject)

    def changed(self, **changes: Any) -> "ThermalUnit":
        """A copy with these fields changed, and the others fitted to a new Pmin or Pmax.

        The cost curve is cut there, or its end segment goes on. Other MW move to the nearer limit.
        """
        low = changes.get("min_power", self.min_power)
        high = changes.get("max_power", self.max_power)
        fitted = self._curve(low, high) if (low, high) != (self.min_power, self.max_power) else {}
        for name in ("startup_limit", "shutdown_limit", "initial_power"):
            fitted[name] = min(max(getattr(self, name), low), high)
        if not changes.get("initially_on", self.initially_on):
            fitted["initial_power"] = 0.0
        for name in ("min_power_series", "max_power_series"):
            fitted[name] = tuple(min(max(value, low), high) for value in getattr(self, name))
        return replace(self, **(fitted | changes))

    def first_periods(self, count: int) -> "ThermalUnit":
        """A copy whose series end after so many periods."""
        (low, high), status = (row[:count] for row in self._series), self.fixed_status[:count]
        if not (low or high or status):
            return self
        return replace(self, min_power_series=low, max_power_series=high, fixed_status=status)

    @property
    def _series(self) -> tuple[tuple[float, ...], tuple[float, ...]]:
        return self.min_power_series, self.max_power_series

    def _curve(self, low: float, high: float) -> dict[str, Any]:
        costs = self.segment_costs or (self.running_cost / (self.max_power or 1),)
        corners = list(accumulate(self.segment_widths[:-1], initial=self.min_power))[1:]
        segments = list(zip(pairwise([-math.inf, *corners, math.inf]), costs, strict=True))

        def between(start: float, end: float) -> list[tuple[float, float]]:
            pieces = [(min(right, end) - max(left, start), c) for (left, right), c in segments]
            return [(width, cost) for width, cost in pieces if width > 0]

        moved = sum(width * cost for width, cost in between(*sorted((self.min_power, low))))
        return {
            "running_cost": self.running_cost + (moved if low > self.min_power else -moved),
            "segment_widths": tuple(width for width, _ in between(low, high)),
            "segment_costs": tuple(cost for _, cost in between(low, high)),
        }

    def _check_costs(self, subject: str) -> None:
        widths, costs, lags = self.segment_widths, self.segment_costs, self.startup_lags
        finite = all(map(math.isfinite, (self.running_cost, *costs, *self.startup_costs)))
        require(finite, subject, "a cost is not a finite number")
        require(len(widths) == len(costs), subject, "needs one cost for each segment")
        require(
            all(width > 0 for width in widths)
            and math.isclose(self.min_power + sum(widths), self.max_power, abs_tol=1e-9),
            subject,
            "its segments must be wider than 0, and lead from min_power to max_power",
        )
        require(list(costs) == sorted(costs), subject, "its segment costs must not fall")
        require(
            lags and len(lags) == len(self.startup_costs) and list(lags) == sorted(set(lags)),
            subject,
            "needs rising start-up lags, at least one, and a cost for each",
        )


@dataclass(frozen=True, eq=False)
class Renewable:
    """A plant with no commitment, whose output is free within limits that the scenario sets."""

    name: str
    minimum: Floats  # (N or 1, T), MW that must be taken
    maximum: Floats  # (N or 1, T), MW available
    cost: float = 0.0  # per MWh
    bus: str | None = None


@dataclass(frozen=True)
class Storage:
    """A battery. Its power and its costs count at the grid side."""

    name: str
    power: float  # MW, for charge plus discharge
    energy: float  # MWh, the highest level
    initial: float  # MWh before the first period
    final: float  # MWh, the least after the last period
    minimum: float = 0.0  # MWh, the lowest level
    charge_efficiency: float = 1.0
    discharge_efficiency: float = 1.0
    charge_cost: float = 0.0  # per MWh
    discharge_cost: float = 0.0  # per MWh
    cyclic: bool = False  # the first level is free and the last equals it, whatever is given above
    bus: str | None = None

    def __post_init__(self) -> None:
        subject = f"storage {self.name!r}"
        require_within(subject, 0, power=self.power, energy=self.energy)
        require_within(subject, 0, self.energy, minimum=self.minimum)
        require_within(subject, self.minimum, self.energy, initial=self.initial)
        require_within(subject, 0, self.energy, final=self.final)
        require_within(subject, charge_cost=self.charge_cost, discharge_cost=self.discharge_cost)
        for name in ("charge_efficiency", "discharge_efficiency"):
            share = getattr(self, name)
            require(0 < share <= 1, subject, f"{name} is {share:g}, but must lie in (0, 1]")
