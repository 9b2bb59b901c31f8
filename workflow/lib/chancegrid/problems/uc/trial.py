"""A stored commitment, tried on other scenarios."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from chancegrid.domain.arrays import Floats
from chancegrid.domain.commitment import UcCase, UcSolution
from chancegrid.domain.errors import InputError
from chancegrid.domain.system import System
from chancegrid.options.tables import TableOptions
from chancegrid.problems.interface import Request, Trial, Verified
from chancegrid.problems.uc import evaluation
from chancegrid.problems.uc.options import UcOptions
from chancegrid.problems.uc.reading import system_of
from chancegrid.problems.uc.records import UcEvaluation
from chancegrid.results.provenance import checksum
from chancegrid.results.store import read_fields, validated

SHORTFALL_COST = 10_000.0  # per MWh, unless the user or the result gives one


def evaluate(plan: Verified[UcCase, UcSolution, UcOptions], trial: Trial) -> dict[str, Any]:
    """Dispatch the commitment on a wind table or a PySP folder, less its first scenarios."""
    case, scenarios, skip = plan.case, trial.files["scenarios"], trial.skip
    digests = {
        role: checksum(path, plan.request.problem.files_of)
        for role, path in trial.files.items()
        if role != "baseline"
    }
    own = digests["scenarios"] in {source.sha256 for source in plan.result.inputs.values()}
    system, warnings = _read(plan.request, trial, own)
    if system.units != case.system.units:
        raise InputError(f"{scenarios}: its units are not those of {plan.request.files['case']}")
    count = system.scenarios - skip if system.probability[skip:].any() else 0
    price = trial.options.shortfall_cost or case.shortfall_cost or SHORTFALL_COST
    fields = {"scenarios": count, "shortfall_cost": price, "warnings": warnings}
    other = None
    if baseline := trial.files.get("baseline"):
        other = _baseline_costs(baseline, (count, price, digests), warnings)
    if plan.solution is None:
        return fields | {"message": f"the result has no plan: {plan.result.message}"}
    if not count:
        return fields | {"message": f"{scenarios}: no scenario is left after the first {skip}"}
    fresh = replace(case, system=system.subset(slice(skip, None)), shortfall_cost=price)
    performance = evaluation.evaluate(fresh, plan.solution.commitment, trial.threads)
    costs, probability = performance.scenario_costs, fresh.system.probability
    fields |= vars(performance) | {"scenario_costs": costs.tolist()}
    if other is not None:
        saving = evaluation.paired_saving(costs, other, probability)
        fields["saving"], fields["saving_interval"] = saving
        if (one := evaluation.dominant_scenario(costs, other, probability)) is not None:
            warnings.append(
                f"scenario {skip + one + 1} of {scenarios} makes up most of the difference "
                "from the baseline, so the saving and its interval are rough"
            )
    return fields


def _read(solved: Request[UcOptions], trial: Trial, own: bool) -> tuple[System, list[str]]:
    """The system with all the new scenarios, and what the user should know about it."""
    scenarios, fitted = trial.files["scenarios"], solved.options.scenarios or 0
    role, warnings = _role(solved, trial)
    files = {**solved.files, "demand": trial.files.get("demand") or solved.files.get("demand")}
    given = {name: path for name, path in (files | {role: scenarios}).items() if path}
    if own and trial.skip < fitted:
        warnings.append(
            f"the plan was fitted to the first {fitted} scenarios of {scenarios}; "
            f"--skip {fitted} leaves them out"
        )
    # The options of the solve are for its own tables, and could misread another.
    rereads = own or (set(given.values()) & set(solved.files.values())) - {given["case"]}
    reading = trial.reading or (solved.reading if rereads else TableOptions())
    options = solved.options.model_copy(update={"scenarios": None})
    system = system_of(replace(solved, files=given, options=options, reading=reading))
    return system, [*system.warnings, *warnings]


def _role(solved: Request[UcOptions], trial: Trial) -> tuple[str, list[str]]:
    """The input whose place the new scenarios take, and a note if that is not obvious."""
    scenarios = trial.files["scenarios"]
    if scenarios.is_dir():
        return "case", []
    if "wind" in solved.files:
        return "wind", []
    if "demand" in solved.files.keys() - trial.files and (solved.options.scenarios or 1) > 1:
        note = f"{scenarios} was read as demand, since the plan has demand scenarios and no wind"
        return "demand", [note]
    note = f"the plan was made without a wind table; {scenarios} adds to the case's own renewables"
    return "wind", [note]


def _baseline_costs(path: Path, shared: tuple[object, ...], warnings: list[str]) -> Floats | None:
    """`shared` is what two evaluations need in common to be paired."""
    fields = read_fields(path, "an evaluation", key="scenarios")
    other = validated(UcEvaluation, fields, path) if fields["problem"] == "uc" else None
    roles = {"scenarios", "demand"}.intersection(other.inputs if other else ())
    if other is None or shared != (
        other.scenarios,
        other.shortfall_cost,
        {role: other.inputs[role].sha256 for role in roles},
    ):
        raise InputError(
            f"{path}: a baseline must be the evaluation of a commitment on the same scenarios "
            "and demand, with the same shortfall cost"
        )
    if other.scenario_costs is None:
        warnings.append(f"{path} has no plan, so there is no saving")
        return None
    return np.array(other.scenario_costs)
