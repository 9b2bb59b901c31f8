"""Batteries, on a Pyomo model or a Block.

The plants of Ritter and Singh (doi 10.1007/978-3-031-47859-8_26) are of this kind. Charge and
discharge share one power limit, so no binary variable is needed.
"""

from collections.abc import Sequence
from itertools import product
from typing import Any

import pyomo.environ as pyo

from chancegrid.domain.periods import Periods
from chancegrid.domain.units import Storage


def add_storage(
    model: Any, storage: Sequence[Storage], hours: int, periods: Periods, scenarios: int = 1
) -> None:
    """Add `charge`, `discharge` (MW) and `level` (MWh) by [s, k, t], and `storage_cost[s]`."""
    cells = list(product(range(scenarios), range(len(storage)), range(hours)))

    def allowed(_: Any, s: int, k: int, t: int) -> tuple[float, float]:
        one = storage[k]
        ends = t == hours - 1 and not one.cyclic
        return max(one.minimum, one.final if ends else 0.0), one.energy

    model.charge = charge = pyo.Var(cells, domain=pyo.NonNegativeReals)
    model.discharge = discharge = pyo.Var(cells, domain=pyo.NonNegativeReals)
    model.level = level = pyo.Var(cells, bounds=allowed)

    def storage_power(_: Any, s: int, k: int, t: int) -> Any:
        return charge[s, k, t] + discharge[s, k, t] <= storage[k].power

    def storage_balance(_: Any, s: int, k: int, t: int) -> Any:
        one = storage[k]
        before = level[s, k, (t - 1) % hours] if t or one.cyclic else one.initial
        gain = one.charge_efficiency * charge[s, k, t]
        loss = discharge[s, k, t] / one.discharge_efficiency
        return level[s, k, t] == before + periods.hours * (gain - loss)

    def storage_cost(_: Any, s: int) -> Any:
        return periods.hours * pyo.quicksum(
            one.charge_cost * charge[s, k, t] + one.discharge_cost * discharge[s, k, t]
            for k, one in enumerate(storage)
            for t in range(hours)
        )

    model.storage_power = pyo.Constraint(cells, rule=storage_power)
    model.storage_balance = pyo.Constraint(cells, rule=storage_balance)
    model.storage_cost = pyo.Expression(range(scenarios), rule=storage_cost)
