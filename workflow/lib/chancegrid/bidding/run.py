"""A backtest, from its files to its record."""

import datetime
import time
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from chancegrid.bidding.books import read_books
from chancegrid.bidding.cache import cache_folder
from chancegrid.bidding.options import BacktestOptions, DailySettings
from chancegrid.bidding.records import Backtest, BidDay
from chancegrid.bidding.replay import OnDay, Replay
from chancegrid.domain.errors import ArgumentError, InputError
from chancegrid.options.tables import TableOptions
from chancegrid.problems.jcc.problem import PROBLEM
from chancegrid.results.provenance import sources, versions
from chancegrid.results.store import write
from chancegrid.runner.destination import check_destination
from chancegrid.scenarios.outlook import day_ahead


def backtest(
    files: Mapping[str, Path],
    options: BacktestOptions,
    settings: DailySettings,
    reading: TableOptions,
    cache: str | None,
    out: Path | None = None,
    on_day: OnDay | None = None,
) -> Backtest:
    started = time.monotonic()
    if options.from_ and options.to and options.to < options.from_:
        raise ArgumentError("to", f"is {options.to}, before the first day, {options.from_}")
    books = read_books(files, options, reading)
    if out:
        check_destination(out, files.values(), PROBLEM.files_of)
    inputs, (folder, unkept) = sources(files, out, PROBLEM.files_of), cache_folder(cache)
    replay = Replay(books, settings, folder)
    dates = _dates(replay, options)
    replay.run(dates, on_day)
    daily = {str(date): _row(day, options.penalty) for date, day in replay.days.items()}
    if not (scored := {date: row for date, row in daily.items() if row["failed"] is not None}):
        raise InputError(
            f"{books.history.path}: no day from {dates[0]} to {dates[-1]} is measured without a "
            "gap, so none can be scored"
        )
    span = {"from_": options.from_ or dates[0], "to": options.to or dates[-1]}
    record = Backtest(
        **_totals(scored),
        promises={str(date): day.promise for date, day in replay.days.items()},
        daily=daily,
        solved_days=replay.solved,
        parameters=BacktestOptions.model_validate(dict(books.options) | span),
        solver=settings,
        reading=reading,
        seconds=round(time.monotonic() - started, 3),
        warnings=(*books.history.notes, *replay.notes, *unkept),
        inputs=inputs,
        versions=versions(),
    )
    if out:
        write(record, out)
    return record


def _dates(replay: Replay, options: BacktestOptions) -> list[datetime.date]:
    """The days to bid for. One that lacks a forecast is skipped, and one that lacks a price not."""
    books = replay.books
    for end in filter(None, (options.from_, options.to)):
        day_ahead(books.history, end)
    first, last = options.from_ or datetime.date.min, options.to or datetime.date.max
    dates, faults = replay.possible(
        [d for d in books.history.timeline.days() if first <= d <= last]
    )
    if not dates:
        cause = faults[max(faults)] if faults else f"{books.history.path}: has no whole day"
        raise InputError(f"no day can be bid for: {cause}")
    first, last = options.from_ or dates[0], options.to or dates[-1]
    faults = {date: fault for date, fault in faults.items() if first <= date <= last}
    for date in faults:
        if books.is_measured(date):
            books.prices_on(date)
    for date in filter(books.is_measured, dates):
        books.prices_on(date, settled=True)
    replay.note_skipped(faults)
    return dates


def _row(day: BidDay, penalty: float) -> dict[str, Any]:
    row = day.model_dump(include={"risk", "status", "gap"}) | {"failed": None}
    if settled := day.settled:
        row |= settled.model_dump() | {"profit": settled.profit - penalty * settled.missing}
    return row


def _totals(scored: dict[str, dict[str, Any]]) -> dict[str, Any]:
    from scipy.stats import binomtest

    def total(name: str) -> Any:
        return sum(row[name] for row in scored.values())

    return {
        "days": len(scored),
        "failed_days": [date for date, row in scored.items() if row["failed"]],
        "failure_rate": total("failed") / len(scored),
        "failure_interval": tuple(binomtest(total("failed"), len(scored)).proportion_ci()),
        "failure_rate_without_foresight": total("failed_without_foresight") / len(scored),
        **{name: total(name) for name in ("profit", "riskless_profit", "hindsight_profit")},
    }
