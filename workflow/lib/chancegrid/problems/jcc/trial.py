"""A stored promise, tried on other scenarios."""

from dataclasses import replace
from typing import Any

from chancegrid.domain.arrays import Floats
from chancegrid.domain.errors import InputError
from chancegrid.domain.producer import JccCase, JccSolution
from chancegrid.files import sha256
from chancegrid.inputs.tables.producer import read_wind
from chancegrid.options.tables import TableOptions
from chancegrid.problems.interface import Trial, Verified
from chancegrid.problems.jcc import evaluation
from chancegrid.problems.jcc.options import JccOptions
from chancegrid.problems.jcc.outcome import true_profit
from chancegrid.problems.jcc.promises import riskless_promise
from chancegrid.results.records import whereabouts


def evaluate(plan: Verified[JccCase, JccSolution, JccOptions], trial: Trial) -> dict[str, Any]:
    if plan.solution is None:
        raise InputError(f"{whereabouts(plan.result).file}: has no plan to evaluate")
    result, fitted, scenarios = plan.result, plan.case, trial.files["scenarios"]
    # The options of the solve are for its own table, and could misread another.
    own = scenarios.is_file() and sha256(scenarios) == result.inputs["wind"].sha256
    reading = trial.reading or (result.reading if own else TableOptions())
    date = result.parameters.date if own else None
    table = read_wind(scenarios, reading, date=date, minutes=int(fitted.periods.minutes))
    wind, warnings = table.values, table.warnings
    if wind.shape[1] != fitted.hours:
        raise InputError(
            f"the horizons differ: {scenarios} has {wind.shape[1]} hours, "
            f"but {whereabouts(result).file} has {fitted.hours}"
        )
    fields = {"message": f"{scenarios}: no scenario is left after the first {trial.skip}"}
    if len(wind := wind[trial.skip :]):
        case = replace(fitted, wind=wind)
        fields = _figures(fitted, case, plan.solution.promise)
        if seen := evaluation.shared_scenarios(fitted, case):
            advice = f"--skip {fitted.scenarios} leaves them out" if own else "use fresh ones"
            warnings += (
                f"{seen} of the {len(wind)} scenarios are among those that the plan was fitted "
                f"to, so the figures flatter it; {advice}",
            )
    return {"scenarios": len(wind), "warnings": warnings, **fields}


def _figures(fitted: JccCase, case: JccCase, promise: Floats) -> dict[str, Any]:
    performance = evaluation.evaluate(case, promise)
    riskless = riskless_promise(fitted)
    figures = {
        "failure_rate": performance.failure_rate,
        "failure_interval": performance.failure_interval,
        "expected_profit": performance.expected_profit,
        "riskless_profit": None if riskless is None else true_profit(case, riskless),
        "hourly_failure_rate": performance.hourly_failure_rate.tolist(),
    }
    if case.plant:
        myopic = evaluation.evaluate(case, promise, foresight=False)
        figures["myopic_failure_rate"] = myopic.failure_rate
        figures["myopic_failure_interval"] = myopic.failure_interval
        figures["myopic_profit"] = myopic.expected_profit
    return figures
