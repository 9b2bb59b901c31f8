"""Small seeded plants, and their optima by brute force."""

from dataclasses import replace
from itertools import combinations

import numpy as np

from chancegrid.domain.periods import Periods
from chancegrid.domain.plant import Plant
from chancegrid.domain.producer import JccCase
from chancegrid.domain.units import Storage, ThermalUnit
from chancegrid.problems.jcc.methods import extensive

BATTERY = Storage("battery", power=4, energy=6, initial=3, final=3)
ENGINE = ThermalUnit(
    "engine", 2, 8, 3, 3, 4, 4, 2, 2, 60, (6,), (30,), (2,), (10,), False, 2, 0
)  # fmt: skip


def random_battery(rng, name):
    energy, minimum = float(rng.uniform(4, 25)), float(rng.choice([0, 2]))
    initial = float(rng.uniform(minimum, energy))
    final = float(rng.choice([0, initial, min(initial + 1, energy)]))
    efficiencies, costs = rng.choice([1, 0.9, 0.7], 2), rng.choice([0, 0, 5, 25], 2)
    power = float(rng.uniform(2, 10))
    return Storage(name, power, energy, initial, final, minimum, *efficiencies, *costs.tolist())


def random_unit(rng, name):
    low, widths = float(rng.choice([0, 2, 5])), tuple(rng.uniform(2, 6, rng.integers(1, 3)))
    high, on = low + sum(widths), bool(rng.random() < 0.5)
    return ThermalUnit(
        name, low, high, *rng.uniform(1, 8, 2), *rng.uniform(low, high, 2),
        *rng.integers(1, 4, 2).tolist(), float(rng.uniform(0, 40) * low), widths,
        tuple(sorted(rng.uniform(5, 60, len(widths)))), (1, 3), tuple(rng.choice([0, 20, 70], 2)),
        on, int(rng.integers(1, 4)), float(rng.uniform(low, high)) * on,
        must_run=bool(on and rng.random() < 0.1),
    )  # fmt: skip


def random_plant(seed, batteries, generators, *, scenarios=6, hours=5):
    """With and without backup, and often with calm periods and revenue that is ≤ 0."""
    rng = np.random.default_rng(seed)
    wind = np.maximum(rng.normal(9, 6, (scenarios, hours)) + rng.normal(0, 3, (scenarios, 1)), 0)
    revenue = rng.uniform(5, 70, hours) * rng.choice([1, 0, -1], hours, p=[0.9, 0.05, 0.05])
    plant = Plant(
        tuple(random_battery(rng, f"b{k}") for k in range(batteries)),
        tuple(random_unit(rng, f"g{g}") for g in range(generators)),
    )
    return JccCase(
        wind.round(2), revenue, rng.choice([50.0, 30.0, 0.0], hours, p=[0.7, 0.25, 0.05]),
        float(rng.choice([0, 0, 3])), float(rng.choice([0, 0.2, 0.35])),
        plant=plant, periods=Periods(int(rng.choice([60, 60, 15]))),
    )  # fmt: skip


def textbook_optimum(case):
    return extensive.textbook(case).solve().objective


def brute_force(case):
    """The best choice of scenarios to give up, each solved with no big M and no chance row."""

    def profit(days, share):
        if not days:
            return 0.0
        part = replace(case, wind=case.wind[days], epsilon=0.0)
        part = replace(part, revenue=share * case.revenue * case.scenarios / len(days))
        return textbook_optimum(part) * len(days) / case.scenarios

    everyone = set(range(case.scenarios))
    return max(
        profit(sorted(everyone - set(failed)), 1) + profit(list(failed), 0)
        for failed in combinations(everyone, case.allowed_failures)
    )
