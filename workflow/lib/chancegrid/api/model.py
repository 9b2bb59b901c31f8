"""Solve a user's own Pyomo model under a joint chance constraint."""

import sys
from collections.abc import Callable, Iterable
from typing import Any

from chancegrid.api.signature import offering
from chancegrid.domain.errors import ArgumentError
from chancegrid.options.base import Options, Share
from chancegrid.options.checking import checked, sorted_out
from chancegrid.options.solver import SolverSettings
from chancegrid.problems.model.result import ModelResult
from chancegrid.solver.search import Progress


class ModelOptions(Options):
    epsilon: Share
    """The share ε of the scenarios that may break chance constraints."""


@offering(ModelOptions, SolverSettings)
def solve_model(
    build: Callable[[Any], Any],
    scenarios: Iterable[Any],
    first_stage: str | Iterable[str],
    chance: str | Iterable[str],
    epsilon: float,
    *,
    on_progress: Callable[[Progress], None] | None = None,
    **options: Any,
) -> ModelResult:
    """Optimise the mean objective of equally likely scenarios, all but ⌊εN⌋ of which must hold.

    `build(scenario)` returns a linear Pyomo ConcreteModel for one element of `scenarios`.
    `first_stage` names the variables that all scenarios share, and `chance` the constraints that a
    failed scenario may break. The plan is verified in the models that `build` returns.
    """
    settings = checked(SolverSettings, **sorted_out(options, SolverSettings)[0])
    epsilon = checked(ModelOptions, epsilon=epsilon).epsilon
    if not callable(build):
        raise ArgumentError("build", "must be a function from a scenario to a Pyomo model")
    names = _names("first_stage", first_stage), _names("chance", chance)
    from chancegrid.problems.model.run import run

    return run(build, _listed(scenarios), *names, epsilon, settings, on_progress)


def _names(argument: str, given: str | Iterable[str]) -> list[str]:
    names = list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    if not names or not all(isinstance(name, str) for name in names):
        raise ArgumentError(argument, "must be a list of one or more names")
    return list(dict.fromkeys(names))


def _listed(scenarios: Iterable[Any]) -> list[Any]:
    if isinstance(scenarios, getattr(sys.modules.get("pandas"), "DataFrame", ())):
        scenarios = (row for _, row in scenarios.iterrows())  # type: ignore[attr-defined]
    if isinstance(scenarios, str) or not isinstance(scenarios, Iterable):
        raise ArgumentError("scenarios", "must be a list, with one element for each scenario")
    if not (listed := list(scenarios)):
        raise ArgumentError("scenarios", "is empty")
    return listed
