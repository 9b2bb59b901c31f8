"""The few lines with which a command ends. They are plain text, so a name is never markup."""

import sys
from collections.abc import Iterable, Iterator

import typer

from chancegrid.cli.numbers import count, interval, money, percent
from chancegrid.domain.errors import InputError
from chancegrid.results.evaluation import JccEvaluation, UcEvaluation
from chancegrid.results.solution import JccResult, UcResult

NO_PLAN = 3  # exit status
Rows = Iterator[tuple[str, str]]

_STATUS = {
    "optimal": "optimal: the gap asked for is proven",
    "time_limit": "time_limit: stopped short of the gap asked for",
    "stalled": "stalled: this method can prove no smaller gap",
    "calibrated": "calibrated: a plan with a guarantee, not the sample's optimum",
}


def show_result(result: JccResult | UcResult, closing: str) -> None:
    """Print the summary, and exit with status 3 if there is no plan."""
    _warn(result.warnings)
    if result.objective is None:
        cause = "Infeasible" if result.status == "infeasible" else "No plan"
        print(f"{cause}: {result.message}", file=sys.stderr)
        _print([("Status", result.status), ("Time", f"{result.seconds:.1f} s")], closing)
        raise typer.Exit(NO_PLAN)
    rows = [("Status", _STATUS[result.status])]
    rows += _producer(result) if isinstance(result, JccResult) else _commitment(result)
    if result.status != "calibrated":
        rows.append(("Bound", f"{money(result.bound)} (gap {percent(result.gap)})"))
    rows += [("Time", f"{result.seconds:.1f} s"), ("Plan", "verified")]
    _print(rows, closing)


def show_evaluation(
    evaluation: JccEvaluation | UcEvaluation, result: JccResult | UcResult, closing: str
) -> None:
    """Print the summary, or fail if there are no figures."""
    _warn(evaluation.warnings)
    if result.objective is None:
        print(f"Nothing to evaluate: {evaluation.message}", file=sys.stderr)
        raise typer.Exit(NO_PLAN)
    if not evaluation.scenarios:
        raise InputError(evaluation.message)
    epsilon = f"; ε is {percent(result.parameters.epsilon)}"
    rows = [("Scenarios", f"{evaluation.scenarios:,}")]
    if isinstance(evaluation, JccEvaluation):
        rows += _producer_on_trial(evaluation, epsilon)
    else:
        rows += _commitment_on_trial(evaluation, epsilon)
    _print(rows, closing)


def _producer(result: JccResult) -> Rows:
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
    else:
        yield "Given up", f"{count(len(cells), 'hour')} in {scenarios}"
    if parameters.model in ("2b", "3b", "4a", "4b") and not result.calibration:
        yield "Model", f"{parameters.model}, an upper bound: its plan may fail more often than ε"


def _commitment(result: UcResult) -> Rows:
    parameters, units = result.parameters, len(result.commitment or {})
    sizes = ((units, "unit"), (parameters.hours, "hour"), (parameters.scenarios, "scenario"))
    cells = units * (parameters.hours or 0) * (parameters.scenarios or 0)
    yield "Case", ", ".join(count(*size) for size in sizes)
    yield "Non-nominal", f"{len(result.non_nominal or ()):,} of {count(cells, 'unit-hour')}"
    yield "Expected cost", money(result.objective)


def _producer_on_trial(evaluation: JccEvaluation, epsilon: str) -> Rows:
    rate = percent(evaluation.failure_rate) + interval(evaluation.failure_interval)
    yield "Failure rate", rate + epsilon
    hourly = enumerate(evaluation.hourly_failure_rate or (), start=1)
    worst = [entry for entry in sorted(hourly, key=lambda entry: -entry[1])[:3] if entry[1]]
    if worst:
        yield "Worst hours", ", ".join(f"{hour} ({percent(share)})" for hour, share in worst)
    yield "Expected profit", money(evaluation.expected_profit)
    yield "Riskless profit", money(evaluation.riskless_profit)


def _commitment_on_trial(evaluation: UcEvaluation, epsilon: str) -> Rows:
    price = f"with shortfall at {money(evaluation.shortfall_cost)} per MWh"
    yield "Expected cost", f"{money(evaluation.expected_cost)}, {price}"
    yield "Shortfall", f"in {percent(evaluation.shortfall_rate)} of the scenarios"
    yield "Unserved", f"{evaluation.unserved_energy:,.2f} MWh on average"
    yield "Surplus", f"{evaluation.surplus_energy:,.2f} MWh on average"
    yield "Non-nominal", f"{percent(evaluation.non_nominal_rate)} of unit-hours{epsilon}"
    if evaluation.saving is not None:
        yield "Saving", percent(evaluation.saving) + interval(evaluation.saving_interval)


def _warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        print(f"Warning: {warning}", file=sys.stderr)


def _print(rows: list[tuple[str, str]], closing: str) -> None:
    width = max(len(label) for label, _ in rows) + 2
    print(*(f"{label:<{width}}{text}" for label, text in rows), closing, sep="\n")
