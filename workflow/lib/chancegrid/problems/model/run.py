"""From a user's function to a verified result."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from chancegrid.domain.arrays import Floats, as_written
from chancegrid.domain.collector import seldom_collecting
from chancegrid.domain.errors import VerificationError
from chancegrid.options.solver import SolverSettings
from chancegrid.problems.model.read import ModelReader
from chancegrid.problems.model.result import ModelResult
from chancegrid.problems.model.solve import solve
from chancegrid.problems.model.verify import verify
from chancegrid.solver.search import BOUND_ROUNDING, Progress, Search, relative_gap


def run(
    build: Callable[[Any], Any],
    scenarios: Sequence[Any],
    first_stage: Sequence[str],
    chance: Sequence[str],
    epsilon: float,
    settings: SolverSettings,
    on_progress: Callable[[Progress], None] | None,
) -> ModelResult:
    reader = ModelReader(first_stage, chance)
    budget = math.floor(as_written(epsilon) * len(scenarios))

    def signed(cost: float | None) -> float | None:
        return -cost + 0.0 if cost is not None and reader.maximise else cost

    def report(now: Progress) -> None:
        if on_progress:
            on_progress(replace(now, objective=signed(now.objective), bound=signed(now.bound)))

    search: Search[Floats] = Search(
        lambda plan: model.objective(plan),
        maximise=False,
        on_progress=report,
        **settings.model_dump(),
    )
    models = []
    with seldom_collecting():
        for number, scenario in enumerate(scenarios, 1):
            if search.done:
                late = f"the time was up after {number - 1} of the scenarios' models were built"
                return ModelResult("time_limit", None, None, None, search.seconds, warnings=[late])
            try:
                models.append(build(scenario))
            except Exception as error:
                error.add_note(f"This was raised by `build` in scenario {number}.")
                raise
            reader.add(models[-1])
        model = reader.two_stage(budget)

    solve(model, search)
    warnings = search.warnings
    status, plan, bound = search.status, search.plan, signed(search.bound)
    if plan is None:
        warnings += [search.infeasible] if search.infeasible else []
        return ModelResult(status, None, bound, None, search.seconds, warnings=warnings)
    shared = {
        name: {index: float(plan[0, column]) for index, column in columns.items()}
        for name, columns in reader.shared.items()
    }
    keys = list(reader.columns)[model.first :]
    reused = len(set(map(id, models))) < len(models)  # one model, whose parameters `build` changes
    objective, failed = verify(
        map(build, scenarios) if reused else models,
        shared,
        (dict(zip(keys, line.tolist(), strict=True)) for line in plan[:, model.first :]),
        chance,
        budget,
    )
    if relative_gap(objective, expected := signed(search.objective) or 0.0) > BOUND_ROUNDING:
        raise VerificationError(f"the models give the plan {objective}, not {expected}")
    recourse: dict[str, dict[Any, Floats]] = {}
    for (name, index), values in zip(keys, plan[:, model.first :].T, strict=True):
        recourse.setdefault(name, {})[index] = values
    if bound is not None:  # the two sums may differ in their last digits
        bound = (max if reader.maximise else min)(bound, objective)
    gap = None if bound is None else relative_gap(objective, bound)
    return ModelResult(
        status, objective, bound, gap, search.seconds, shared, failed, recourse, warnings
    )
