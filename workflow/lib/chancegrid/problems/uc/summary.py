"""What a command prints of a commitment."""

from collections.abc import Iterator

from chancegrid.problems.uc.records import UcEvaluation, UcResult
from chancegrid.results.numbers import count, interval, money, percent


def of_result(result: UcResult) -> Iterator[tuple[str, str]]:
    parameters, units = result.parameters, len(result.commitment or {})
    sizes = ((units, "unit"), (parameters.hours, "hour"), (parameters.scenarios, "scenario"))
    cells = units * (parameters.hours or 0) * (parameters.scenarios or 0)
    yield "Case", ", ".join(count(*size) for size in sizes)
    yield "Non-nominal", f"{len(result.non_nominal or ()):,} of {count(cells, 'unit-hour')}"
    yield "Expected cost", money(result.objective)


def of_evaluation(evaluation: UcEvaluation, result: UcResult) -> Iterator[tuple[str, str]]:
    epsilon = f"; ε is {percent(result.parameters.epsilon)}"
    price = f"with shortfall at {money(evaluation.shortfall_cost)} per MWh"
    yield "Expected cost", f"{money(evaluation.expected_cost)}, {price}"
    yield "Shortfall", f"in {percent(evaluation.shortfall_rate)} of the scenarios"
    yield "Unserved", f"{evaluation.unserved_energy:,.2f} MWh on average"
    yield "Surplus", f"{evaluation.surplus_energy:,.2f} MWh on average"
    yield "Non-nominal", f"{percent(evaluation.non_nominal_rate)} of unit-hours{epsilon}"
    if evaluation.saving is not None:
        yield "Saving", percent(evaluation.saving) + interval(evaluation.saving_interval)
