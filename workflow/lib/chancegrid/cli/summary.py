"""The few lines with which a command ends. They are plain text, so a name is never markup."""

import sys
from collections.abc import Iterable

import typer

from chancegrid.domain.errors import InputError
from chancegrid.problems.registry import problem_named
from chancegrid.results.numbers import money, percent
from chancegrid.results.records import Evaluation, Result

NO_PLAN = 3  # exit status

_STATUS = {
    "optimal": "optimal: the gap asked for is proven",
    "time_limit": "time_limit: stopped short of the gap asked for",
    "stalled": "stalled: this method can prove no smaller gap",
    "calibrated": "calibrated: a plan with a guarantee, not the sample's optimum",
}


def show_result(result: Result, closing: str) -> None:
    """Print the summary, and exit with status 3 if there is no plan."""
    _warn(result.warnings)
    if result.objective is None:
        cause = "Infeasible" if result.status == "infeasible" else "No plan"
        print(f"{cause}: {result.message}", file=sys.stderr)
        _print([("Status", result.status), ("Time", f"{result.seconds:.1f} s")], closing)
        raise typer.Exit(NO_PLAN)
    rows = [("Status", _STATUS[result.status])]
    rows += problem_named(result.problem).summarise(result)
    if result.status != "calibrated":
        rows.append(("Bound", f"{money(result.bound)} (gap {percent(result.gap)})"))
    rows += [("Time", f"{result.seconds:.1f} s"), ("Plan", "verified")]
    _print(rows, closing)


def show_evaluation(evaluation: Evaluation, result: Result, closing: str) -> None:
    """Print the summary, or fail if there are no figures."""
    _warn(evaluation.warnings)
    if result.objective is None:
        print(f"Nothing to evaluate: {evaluation.message}", file=sys.stderr)
        raise typer.Exit(NO_PLAN)
    if not evaluation.scenarios:
        raise InputError(evaluation.message)
    rows = [("Scenarios", f"{evaluation.scenarios:,}")]
    rows += problem_named(result.problem).summarise_trial(evaluation, result)
    _print(rows, closing)


def _warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        print(f"Warning: {warning}", file=sys.stderr)


def _print(rows: list[tuple[str, str]], closing: str) -> None:
    width = max(len(label) for label, _ in rows) + 2
    print(*(f"{label:<{width}}{text}" for label, text in rows), closing, sep="\n")
