"""A stored promise, tried on other scenarios."""

from dataclasses import replace
from typing import Any

from chancegrid.domain.arrays import Floats
from chancegrid.domain.producer import JccCase, JccSolution
from chancegrid.files import sha256
from chancegrid.options.tables import TableOptions
from chancegrid.problems.interface import Trial, Verified
from chancegrid.problems.jcc import evaluation
from chancegrid.problems.jcc.options import JccOptions
from chancegrid.problems.jcc.outcome import riskless_promise, true_profit
from chancegrid.problems.jcc.reading import check_horizon, read_wind
from chancegrid.results.records import whereabouts


def evaluate(plan: Verified[JccCase, JccSolution, JccOptions], trial: Trial) -> dict[str, Any]:
    assert plan.solution is not None
    result, fitted, scenarios = plan.result, plan.case, trial.files["scenarios"]
    # The options of the solve are for its own table, and could misread another.
    own = scenarios.is_file() and sha256(scenarios) == result.inputs["wind"].sha256
    reading = trial.reading or (result.reading if own else TableOptions())
    wind, warnings = read_wind(scenarios, reading)
    check_horizon(wind, scenarios, fitted.hours, whereabouts(result).file)
    fields = {"message": f"{scenarios}: no scenario is left after the first {trial.skip}"}
    if len(wind := wind[trial.skip :]):
        problem = replace(fitted, wind=wind)
        fields = _figures(fitted, problem, plan.solution.promise)
        if seen := evaluation.shared_scenarios(fitted, problem):
            advice = f"--skip {fitted.scenarios} leaves them out" if own else "use fresh ones"
            warnings += (
                f"{seen} of the {len(wind)} scenarios are among those that the plan was fitted "
                f"to, so the figures flatter it; {advice}",
            )
    return {"scenarios": len(wind), "warnings": warnings, **fields}


def _figures(fitted: JccCase, problem: JccCase, promise: Floats) -> dict[str, Any]:
    performance = evaluation.evaluate(problem, promise)
    return {
        "failure_rate": performance.failure_rate,
        "failure_interval": performance.failure_interval,
        "expected_profit": performance.expected_profit,
        "riskless_profit": true_profit(problem, riskless_promise(fitted)),
        "hourly_failure_rate": performance.hourly_failure_rate.tolist(),
    }
