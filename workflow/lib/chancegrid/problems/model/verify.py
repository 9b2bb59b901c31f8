"""Check a plan in the user's own Pyomo models, which evaluate their own expressions."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from chancegrid.domain.errors import VerificationError

TOLERANCE = 1e-6  # times the limit, where that is above 1


def verify(
    models: Iterable[Any],
    first_stage: Mapping[str, Mapping[Any, float]],
    recourse: Iterable[Mapping[tuple[str, Any], float]],
    chance: Sequence[str],
    budget: int,
) -> tuple[float, list[int]]:
    """The mean objective, and the scenarios, from 1, that break a chance constraint.

    `recourse` gives each scenario's other variables by component name and index.
    """
    objectives, failed = [], []
    for number, (model, values) in enumerate(zip(models, recourse, strict=True), 1):
        shared = {
            id(variable): first_stage[name][index]
            for name in first_stage
            for index, variable in _members(model, name)
        }
        kinds = {kind.__name__: kind for kind in model.collect_ctypes(active=True)}
        for component in model.component_objects(kinds["Var"]):
            name = component.name
            for index, variable in component.items() if not component.is_reference() else ():
                value = shared[id(variable)] if id(variable) in shared else values[name, index]
                low, high = (variable.value,) * 2 if variable.fixed else variable.bounds
                if _outside(low, value, high) or (variable.is_integer() and value % 1):
                    raise VerificationError(f"scenario {number}: {variable.name} cannot be {value}")
                if not variable.fixed:
                    variable.set_value(value, skip_validation=True)
        may_break = {id(one) for name in chance for _, one in _members(model, name)}
        fails = False
        for one in model.component_data_objects(kinds.get("Constraint", ()), active=True):
            low, body, high = one.to_bounded_expression(evaluate_bounds=True)
            if _outside(low, _value(body), high):
                if id(one) not in may_break:
                    raise VerificationError(f"scenario {number}: the plan breaks {one.name}")
                fails = True
        failed += [number] * fails
        (goal,) = model.component_data_objects(kinds["Objective"], active=True)
        objectives.append(_value(goal.expr))
    if len(failed) > budget:
        raise VerificationError(f"the plan fails in {len(failed)} scenarios, and may in {budget}")
    return math.fsum(objectives) / len(objectives), failed


def _members(model: Any, name: str) -> Iterator[tuple[Any, Any]]:
    found = model.component(name)
    if (found := model.find_component(name) if found is None else found) is not None:
        yield from found.items() if found.is_indexed() else [(None, found)]


def _value(expression: Any) -> float:
    return float(expression() if callable(expression) else expression)


def _outside(low: float | None, value: float, high: float | None) -> bool:
    return not (
        (low is None or value >= low - TOLERANCE * max(1, abs(low)))
        and (high is None or value <= high + TOLERANCE * max(1, abs(high)))
    )
