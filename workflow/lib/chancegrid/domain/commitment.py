"""A unit-commitment case: a system, how far its units may run past their limits, and a solution."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from chancegrid.domain.arrays import Bools, Floats, as_written
from chancegrid.domain.system import System
from chancegrid.domain.units import ThermalUnit

HOURS_PER_DAY = 24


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

    def non_nominal_cost(self, unit: ThermalUnit) -> float:
        """The price of a MWh above Pmax or below Pmin."""
        if unit.segment_costs:
            return (1 + self.gamma) * unit.segment_costs[-1]
        return (1 + self.gamma) * unit.running_cost / unit.max_power if unit.max_power else 0.0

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
    """Values for the variables of (6)–(12). Starts and stops follow from the commitment."""

    commitment: Bools  # u, (G, T)
    power: Floats  # p, (N, G, T), MW above Pmin within the nominal range
    above: Floats  # p̄, (N, G, T), MW past Pmax
    below: Floats  # p̲, (N, G, T), MW short of Pmin
    non_nominal: Bools  # y, (N, G, T)
    reserve: Floats  # (N, G, T), MW of spinning reserve
    renewable: Floats  # (N, T), MW used
    unserved: Floats  # (N, T), MW; 0 without a shortfall cost
    surplus: Floats  # (N, T), MW; 0 without a shortfall cost
