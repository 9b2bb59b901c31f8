"""Check a stored result of either problem: against its inputs, or on other scenarios."""

from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any

from pydantic import Field

from chancegrid.api.arguments import ArgumentError, checked
from chancegrid.api.tables import FileName, Table, scenario_file
from chancegrid.options.base import Positive, Record
from chancegrid.options.tables import TableOptions
from chancegrid.results.evaluation import JccEvaluation, UcEvaluation
from chancegrid.results.solution import JccResult, UcResult
from chancegrid.results.store import read_result


class _Trial(Record):
    skip: Annotated[int, Field(ge=0)]
    shortfall_cost: Positive | None


def verify(result: FileName) -> JccResult | UcResult:
    """Read a result, check it against its inputs, and return it. Raises VerificationError."""
    path = Path(result)
    stored = read_result(path)
    if isinstance(stored, JccResult):
        from chancegrid.jobs import jcc_audit

        jcc_audit.verify(stored, path)
    else:
        from chancegrid.jobs import uc_plan

        uc_plan.verify(stored, path)
    return stored


def evaluate(
    result: FileName,
    scenarios: Table,
    *,
    out: FileName,
    skip: int = 0,
    demand: Table | None = None,
    shortfall_cost: float | None = None,
    baseline: FileName | None = None,
    reading: Mapping[str, Any] | None = None,
) -> JccEvaluation | UcEvaluation:
    """Try a stored plan on other scenarios, and store the evaluation at `out`.

    The arguments are those of `chancegrid evaluate`. `reading` holds its table options by name.
    """
    trial = checked(_Trial, skip=skip, shortfall_cost=shortfall_cost)
    path, out = Path(result), Path(out)
    stored = read_result(path)
    given = {name: value for name, value in (reading or {}).items() if value is not None}
    options = checked(TableOptions, **given) if given else None
    if isinstance(stored, UcResult):
        from chancegrid.jobs import uc_evaluation

        return uc_evaluation.evaluate(
            path,
            scenario_file(scenarios, "scenarios", out),
            out,
            skip=trial.skip,
            demand=None if demand is None else scenario_file(demand, "demand", out),
            shortfall_cost=trial.shortfall_cost,
            baseline=None if baseline is None else Path(baseline),
            reading=options,
        )
    of_uc = {"demand": demand, "shortfall_cost": shortfall_cost, "baseline": baseline}
    for name, value in of_uc.items():
        if value is not None:
            raise ArgumentError(name, f"is for unit commitment, and {path} is a wind producer's")
    from chancegrid.jobs import jcc_evaluation

    table = scenario_file(scenarios, "scenarios", out)
    return jcc_evaluation.evaluate(path, table, out, skip=trial.skip, reading=options)
