"""What a command prints of a promise."""

from collections.abc import Iterator

from chancegrid.problems.jcc.records import JccEvaluation, JccResult
from chancegrid.results.numbers import count, interval, money, percent


def of_result(result: JccResult) -> Iterator[tuple[str, str]]:
    parameters, cells = result.parameters, result.failures or ()
    scenarios = (
        f"{len({scenario for scenario, _ in cells}):,} of {parameters.scenarios:,} scenarios"
    )
    yield "Profit", money(result.objective)
    if result.calibration:
        promise = f"fails at most {percent(parameters.epsilon)} of the time"
        yield "Guarantee", f"{promise}, with {percent(parameters.confidence)} confidence"
        yield "Its cost", f"{money(result.calibration.profit_cost)} of profit"
        yield "Fails in", scenarios
    elif "plant" in result.inputs:
        yield "Given up", scenarios
    else:
        yield "Given up", f"{count(len(cells), _period(result))} in {scenarios}"
    if parameters.model in ("2b", "3b", "4a", "4b") and not result.calibration:
        yield "Model", f"{parameters.model}, an upper bound: its plan may fail more often than ε"


def of_evaluation(evaluation: JccEvaluation, result: JccResult) -> Iterator[tuple[str, str]]:
    epsilon = f"; ε is {percent(result.parameters.epsilon)}"
    rate = percent(evaluation.failure_rate) + interval(evaluation.failure_interval)
    yield "Failure rate", rate + epsilon
    if evaluation.myopic_failure_rate is not None:
        rate = percent(evaluation.myopic_failure_rate) + interval(
            evaluation.myopic_failure_interval
        )
        yield "Without foresight", f"{rate}, for a profit of {money(evaluation.myopic_profit)}"
    hourly = enumerate(evaluation.hourly_failure_rate or (), start=1)
    worst = [entry for entry in sorted(hourly, key=lambda entry: -entry[1])[:3] if entry[1]]
    if worst:
        listed = ", ".join(f"{hour} ({percent(share)})" for hour, share in worst)
        yield f"Worst {_period(result)}s", listed
    yield "Expected profit", money(evaluation.expected_profit)
    yield "Riskless profit", money(evaluation.riskless_profit)


def _period(result: JccResult) -> str:
    return "hour" if result.parameters.minutes in (None, 60) else "period"
