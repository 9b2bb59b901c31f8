"""A unit-commitment case: a system, how far its units may run past their limits, and a solution."""

import math
from dataclasses import dataclass, field
from functools import cached_property, partial

import numpy as np

from chancegrid.domain.arrays import Bools, Floats, Ints, as_written
from chancegrid.domain.system import System
from chancegrid.domain.timing import per_period
from chancegrid.domain.units import ThermalUnit

HOURS_PER_DAY = 24
FIT_SHARE, MOST_FIT_SCENARIOS = 4, 100  # one in four, since the test gains most from scenarios
_empty = partial(np.zeros, 0)


@dataclass(frozen=True, eq=False)
class UcCase:
    """The data of equations (6)–(12)."""

    system: System
    epsilon: float = 0.0  # ε: the share of unit-hours that may be non-nominal
    beta: float = 0.1  # β: how far past Pmax and Pmin
    gamma: float = 0.1  # γ: the surcharge on such power
    limited: bool = False  # at most one non-nominal hour per unit, scenario and day
    excluded: frozenset[str] = frozenset()  # names of the units that are never non-nominal
    shortfall_cost: float | None = None  # per MWh unserved or surplus; None keeps (10) hard
    loss_of_load: float | None = None  # the most probability of the scenarios that pay that cost
    confidence: float | None = (
        None  # with it, `loss_of_load` limits the true rate, not the sample's
    )

    def non_nominal_cost(self, unit: ThermalUnit) -> float:
        """The price of a MWh above Pmax or below Pmin."""
        if unit.segment_costs:
            return (1 + self.gamma) * unit.segment_costs[-1]
        return (1 + self.gamma) * unit.running_cost / unit.max_power if unit.max_power else 0.0

    def gains_by_overlap(self, unit: ThermalUnit) -> bool:
        """Whether a unit would earn money by being below Pmin and making up for it at once."""
        price = self.non_nominal_cost(unit)
        return price + min((price, *unit.segment_costs)) < 0

    @cached_property
    def units_per_period(self) -> tuple[ThermalUnit, ...]:
        """The units with costs per period. A shortfall costs `periods.hours` times its price."""
        return tuple(per_period(unit, self.system.periods) for unit in self.system.units)

    @cached_property
    def day(self) -> Ints:
        """(T,): the day, counted from 0, in which each period begins."""
        begins = np.arange(self.system.hours) * self.system.periods.hours
        return (begins.round(9) // HOURS_PER_DAY).astype(np.int64)

    @cached_property
    def loss_budget(self) -> float:
        """The right side of Σ probability·lost ≤ budget; 1 without a limit on the loss of load."""
        if self.loss_of_load is None:
            return 1.0
        count = self.system.scenarios
        whole = int(as_written(self.loss_of_load) * count) / count
        return whole if self.equally_likely else self.loss_of_load

    @property
    def fewest_holdout(self) -> int:
        """The fewest scenarios that, with no shortfall among them, give the confidence."""
        return math.ceil(
            math.log1p(-(self.confidence or 0)) / math.log1p(-(self.loss_of_load or 0))
        )

    @property
    def fit_scenarios(self) -> int:
        """With a confidence: the first so many give commitments, and the others test them."""
        count = self.system.scenarios
        return min(math.ceil(count / FIT_SHARE), MOST_FIT_SCENARIOS, count - self.fewest_holdout)

    @cached_property
    def budget(self) -> float:
        """The right side of (11), written as Σ probability·y ≤ budget."""
        system = self.system
        per_scenario = as_written(self.epsilon) * len(system.units) * system.hours
        if self.equally_likely:
            return int(per_scenario * system.scenarios) / system.scenarios
        return float(per_scenario)

    @cached_property
    def equally_likely(self) -> bool:
        probability: Floats = self.system.probability
        return bool(np.ptp(probability) <= 1e-12)


@dataclass(frozen=True, eq=False)
class UcSolution:
    """Values for the model's variables. Starts, stops and the flows on AC lines follow from them.

    The fields with a default are empty where the case has nothing of the kind.
    """

    commitment: Bools  # u, (G, T)
    power: Floats  # p, (N, G, T), MW above Pmin within the nominal range
    above: Floats  # p̄, (N, G, T), MW past Pmax
    below: Floats  # p̲, (N, G, T), MW short of Pmin
    non_nominal: Bools  # y, (N, G, T)
    reserve: Floats  # (N, G, T), MW of spinning reserve
    renewable: Floats  # (N, T), MW used
    unserved: Floats  # (N, T), MW; 0 without a shortfall cost
    surplus: Floats  # (N, T), MW; 0 without a shortfall cost
    # (N, R, T), MW: `renewable` by plant. Needed where plants have a cost or stand on a network.
    plant_output: Floats = field(default_factory=_empty)
    bus_unserved: Floats = field(default_factory=_empty)  # (N, B, T), MW: `unserved` by bus
    bus_surplus: Floats = field(default_factory=_empty)  # (N, B, T), MW: `surplus` by bus
    link_flow: Floats = field(default_factory=_empty)  # (N, K, T), MW on lines without a reactance
    charge: Floats = field(default_factory=_empty)  # (N, S, T), MW
    discharge: Floats = field(default_factory=_empty)  # (N, S, T), MW
    level: Floats = field(default_factory=_empty)  # (N, S, T), MWh at the end of the period
    lost: Bools | Floats = field(default_factory=_empty)  # (N,), 0 or 1: it may fall short
    # (N, B or 1, T), per MWh: the duals of the balance, where the method has them at hand.
    prices: Floats = field(default_factory=_empty)
    # (steps, 4), with a confidence: each step's stretch, its shortfalls among the fitting and among
    # the holdout scenarios, and its cost.
    walk: Floats = field(default_factory=_empty)


def net_out(above: Floats, below: Floats) -> tuple[Floats, Floats]:
    """The same output with each unit past one limit at most."""
    overlap = np.minimum(above, below)
    return above - overlap, below - overlap
