"""What a command prints of a commitment."""

from collections.abc import Iterator

from chancegrid.problems.uc.records import UcEvaluation, UcResult
from chancegrid.results.numbers import count, interval, money, percent


def of_result(result: UcResult) -> Iterator[tuple[str, str]]:
    parameters, units = result.parameters, len(result.commitment or {})
    period = "hour" if parameters.minutes in (None, 60) else f"{parameters.minutes:g}-minute period"
    sizes = ((units, "unit"), (parameters.hours, period), (parameters.scenarios, "scenario"))
    cells = units * (parameters.hours or 0) * (parameters.scenarios or 0)
    yield "Case", ", ".join(count(*size) for size in sizes)
    yield "Non-nominal", f"{len(result.non_nominal or ()):,} of {count(cells, 'unit-hour')}"
    yield "Expected cost", money(result.objective)
    if result.expected_prices:
        prices = [price for hourly in result.expected_prices.values() for price in hourly]
        yield "Prices", f"{money(min(prices))} to {money(max(prices))} per MWh, expected"
    if result.congestion:
        binding = sum(share > 0 for share in result.congestion.values())
        worst = max(result.congestion, key=result.congestion.__getitem__)
        most = f"; {worst!r} for {percent(result.congestion[worst])} of the time" * bool(binding)
        yield "Congestion", f"{binding:,} of {count(len(result.congestion), 'line')} bind{most}"
    if result.lost_scenarios is not None:
        lost = len(result.lost_scenarios)
        yield "Shortfall", f"in {lost:,} of {count(parameters.scenarios, 'scenario')}"
    if result.calibration:
        rate = f"a true shortfall rate of at most {percent(parameters.loss_of_load)}"
        promise = f"{rate}, with {percent(parameters.confidence)} confidence"
        yield "Guarantee", promise if result.calibration.guaranteed else "none"


def of_evaluation(evaluation: UcEvaluation, result: UcResult) -> Iterator[tuple[str, str]]:
    epsilon = f"; ε is {percent(result.parameters.epsilon)}"
    price = f"with shortfall at {money(evaluation.shortfall_cost)} per MWh"
    yield "Expected cost", f"{money(evaluation.expected_cost)}, {price}"
    limit = result.parameters.loss_of_load
    asked = "" if limit is None else f"; the limit asked for is {percent(limit)}"
    yield "Shortfall", f"in {percent(evaluation.shortfall_rate)} of the scenarios{asked}"
    yield "Unserved", f"{evaluation.unserved_energy:,.2f} MWh on average"
    yield "Surplus", f"{evaluation.surplus_energy:,.2f} MWh on average"
    yield "Non-nominal", f"{percent(evaluation.non_nominal_rate)} of unit-hours{epsilon}"
    if evaluation.saving is not None:
        yield "Saving", percent(evaluation.saving) + interval(evaluation.saving_interval)
