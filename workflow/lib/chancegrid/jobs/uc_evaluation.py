"""A stored commitment, tried on other scenarios."""

import time
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from chancegrid.domain.arrays import Bools, Floats
from chancegrid.domain.commitment import UcCase
from chancegrid.domain.errors import InputError
from chancegrid.domain.system import System
from chancegrid.jobs.destination import check_destination
from chancegrid.jobs.provenance import checksum, sources, versions
from chancegrid.jobs.uc_case import UcJob, read
from chancegrid.jobs.uc_plan import reopen, stored_job
from chancegrid.options.tables import TableOptions
from chancegrid.problems.uc import evaluation
from chancegrid.results import store
from chancegrid.results.dispatch import dispatch_path
from chancegrid.results.evaluation import UcEvaluation
from chancegrid.results.solution import UcResult

SHORTFALL_COST = 10_000.0  # per MWh, unless the user or the result gives one
_FIGURES = (
    "expected_cost",
    "shortfall_rate",
    "unserved_energy",
    "surplus_energy",
    "non_nominal_rate",
)


def evaluate(
    result_path: Path,
    scenarios: Path,
    out: Path,
    *,
    skip: int = 0,
    demand: Path | None = None,
    shortfall_cost: float | None = None,
    baseline: Path | None = None,
    reading: TableOptions | None = None,
) -> UcEvaluation:
    """Dispatch the commitment on a wind table or a PySP folder, less its first `skip` scenarios.

    `baseline` is the evaluation of another plan on the same scenarios, to find the saving over.
    """
    started = time.monotonic()
    result = store.read_result(result_path)
    if not isinstance(result, UcResult):
        raise InputError(f"{result_path}: is a wind producer's result, not a commitment")
    solved = stored_job(result, result_path)
    inputs = {"result": result_path, "scenarios": scenarios, "demand": demand, "baseline": baseline}
    check_destination(out, [*inputs.values(), *solved.inputs.values(), dispatch_path(result_path)])
    case, plan = reopen(result, result_path)

    system, warnings = _read_trial(solved, scenarios, demand, skip, reading)
    if system.units != case.system.units:
        raise InputError(f"{scenarios}: its units are not those of {solved.case}")
    record = UcEvaluation(
        scenarios=system.scenarios - skip if system.probability[skip:].any() else 0,
        skip=skip,
        seconds=0,
        shortfall_cost=shortfall_cost or case.shortfall_cost or SHORTFALL_COST,
        inputs=sources(inputs, out),
        versions=versions(),
    )
    other = _baseline_costs(baseline, record, warnings) if baseline else None

    fields: dict[str, Any]
    if plan is None:
        fields = {"message": f"the result has no plan: {result.message}"}
    elif not record.scenarios:
        fields = {"message": f"{scenarios}: no scenario is left after the first {skip}"}
    else:
        trial = replace(
            case, system=system.subset(slice(skip, None)), shortfall_cost=record.shortfall_cost
        )
        fields = _figures(trial, plan.commitment, other)
        if other is not None:
            costs, probability = np.array(fields["scenario_costs"]), trial.system.probability
            if (one := evaluation.dominant_scenario(costs, other, probability)) is not None:
                warnings.append(
                    f"scenario {skip + one + 1} of {scenarios} makes up most of the difference "
                    "from the baseline, so the saving and its interval are rough"
                )
    fields |= {"warnings": warnings, "seconds": round(time.monotonic() - started, 3)}
    record = UcEvaluation(**{**dict(record), **fields})
    store.write(record, out)
    return record


def _figures(case: UcCase, commitment: Bools, baseline: Floats | None) -> dict[str, Any]:
    performance = evaluation.evaluate(case, commitment)
    figures = {name: getattr(performance, name) for name in _FIGURES}
    figures["scenario_costs"] = performance.scenario_costs.tolist()
    if baseline is not None:
        figures["saving"], figures["saving_interval"] = evaluation.paired_saving(
            performance.scenario_costs, baseline, case.system.probability
        )
    return figures


def _read_trial(
    solved: UcJob, scenarios: Path, demand: Path | None, skip: int, reading: TableOptions | None
) -> tuple[System, list[str]]:
    """The system with all the new scenarios, and what the user should know about it."""
    job, warnings = _on_scenarios(solved, scenarios, demand)
    own = checksum(scenarios) in {checksum(path) for path in solved.inputs.values() if path}
    fitted = solved.parameters.scenarios or 0
    if own and skip < fitted:
        warnings.append(
            f"the plan was fitted to the first {fitted} scenarios of {scenarios}; "
            f"--skip {fitted} leaves them out"
        )
    # The options of the solve are for its own tables, and could misread another.
    rereads = own or {job.wind, job.demand} & {solved.wind, solved.demand} - {None}
    system = read(replace(job, reading=reading or (solved.reading if rereads else TableOptions())))
    return system, [*system.warnings, *warnings]


def _on_scenarios(solved: UcJob, scenarios: Path, demand: Path | None) -> tuple[UcJob, list[str]]:
    """The job with all of `scenarios` in the place of those that it was solved on."""
    job = replace(
        solved,
        parameters=solved.parameters.model_copy(update={"scenarios": None}),
        demand=demand or solved.demand,
    )
    if scenarios.is_dir():
        return replace(job, case=scenarios), []
    if solved.wind:
        return replace(job, wind=scenarios), []
    if solved.demand and not demand and (solved.parameters.scenarios or 1) > 1:
        note = f"{scenarios} was read as demand, since the plan has demand scenarios and no wind"
        return replace(job, demand=scenarios), [note]
    note = f"the plan was made without a wind table; {scenarios} adds to the case's own renewables"
    return replace(job, wind=scenarios), [note]


def _baseline_costs(path: Path, record: UcEvaluation, warnings: list[str]) -> Floats | None:
    other = store.read_evaluation(path)
    if not isinstance(other, UcEvaluation) or _trial(other) != _trial(record):
        raise InputError(
            f"{path}: a baseline must be the evaluation of a commitment on the same scenarios "
            "and demand, with the same shortfall cost"
        )
    if other.scenario_costs is None:
        warnings.append(f"{path} has no plan, so there is no saving")
        return None
    return np.array(other.scenario_costs)


def _trial(record: UcEvaluation) -> tuple[object, ...]:
    """What two evaluations must share to be paired."""
    files = [
        record.inputs[role].sha256 for role in ("scenarios", "demand") if role in record.inputs
    ]
    return record.scenarios, record.shortfall_cost, files
