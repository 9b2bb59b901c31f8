"""What the groups of constraints have in common."""

from collections.abc import Sequence
from typing import Any

import pyomo.environ as pyo

Cells = list[tuple[int, int, int]]  # (scenario, unit, hour)


def or_zero(variable: Any, *index: int) -> Any:
    """A variable's entry, or 0 where the model has none, as for w after the last hour."""
    return variable[index] if index in variable else 0  # noqa: SIM401 (a Var has no `get`)


def scenario_sums(scenarios: int, prices: Sequence[float], *variables: Any) -> Any:
    """An expression by scenario s: the sum of prices[i] × variable[s, i, t]."""
    terms: list[list[Any]] = [[] for _ in range(scenarios)]
    for variable in variables:
        for (s, i, _), entry in variable.items():
            terms[s].append(prices[i] * entry)
    return pyo.Expression(range(scenarios), rule=lambda _, s: pyo.quicksum(terms[s]))
