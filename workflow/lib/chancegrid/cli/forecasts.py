"""The commands `scenarios`, `bid` and `backtest`."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, Any

from typer import Exit, Option

from chancegrid.bidding import options as declared
from chancegrid.cli import flags
from chancegrid.options.tables import TableOptions
from chancegrid.results.numbers import count, interval, money, percent

_SOLVING = declared.DailySettings, declared.Caching, TableOptions
_LINE_SECONDS = 10.0


@flags.offering(declared.SampleOptions, TableOptions, files=declared.HistoryFile)
def scenarios(
    out: Annotated[Path, Option(metavar="FILE", help="The CSV or Parquet file to write.")],
    **options: Any,
) -> None:
    """Draw a day's wind scenarios from a history of forecasts and measurements."""
    from chancegrid.api.forecasts import sample_scenarios

    drawn = sample_scenarios(out=out, **options)
    assert drawn.timeline
    (number, periods), minutes = drawn.values.shape, drawn.timeline.periods.minutes
    rows = [
        ("Scenarios", f"{number:,}"),
        ("Periods", f"{periods} of {minutes:g} minutes, from {drawn.timeline.label(0)}"),
        ("Mean", f"{drawn.values.mean():,.2f} MW"),
    ]
    _show(drawn.warnings, rows, f"Wrote {out}")


@flags.offering(declared.BidOptions, *_SOLVING, files=declared.BidFiles)
def bid(out: flags.Out, **options: Any) -> None:
    """Find one day's promise from a history, its forecast and prices."""
    from chancegrid.api import forecasts
    from chancegrid.bidding.bid import schedule_path
    from chancegrid.cli import summary

    with _counting("Earlier days") as on_day:
        result = forecasts.bid(out=out, on_day=on_day, **options)
    summary.show_result(result, f"Wrote {out}, and the times and MW to {schedule_path(out)}")


@flags.offering(declared.BacktestOptions, *_SOLVING, files=declared.BacktestFiles)
def backtest(
    out: Annotated[Path, Option(metavar="BACKTEST.json", help="Where to write the backtest.")],
    page: Annotated[bool, Option(help="Also write its report, with the ending .html.")] = True,
    scores: Annotated[bool, Option("--scores", help="Also compare the samplers.")] = False,
    **options: Any,
) -> None:
    """Make each past day's bid from what was known then, and score it on the measured wind."""
    from chancegrid.api import forecasts

    html = out.with_suffix(".html") if page and out.name else None
    with _counting("Days") as on_day:
        found = forecasts.backtest(out=out, page=html, scores=scores, on_day=on_day, **options)
    asked, rate = found.parameters, percent(found.failure_rate)
    rows = [
        ("Days", f"{found.days:,} scored, from {asked.from_} to {asked.to}"),
        (
            "Failed",
            f"{count(len(found.failed_days), 'day')}, {rate}{interval(found.failure_interval)}",
        ),
        ("Allowed", percent(asked.epsilon)),
        ("Profit", money(found.profit)),
        ("Riskless", money(found.riskless_profit)),
        ("Hindsight", money(found.hindsight_profit)),
        ("Time", f"{found.seconds:.1f} s, for {count(found.solved_days, 'day')} not in the cache"),
    ]
    if found.failure_rate_without_foresight != found.failure_rate:
        rows.insert(2, ("", f"{percent(found.failure_rate_without_foresight)} without foresight"))
    _show(found.warnings, rows, f"Wrote {out}" + (f" and {html}" if html else ""))


def _show(warnings: tuple[str, ...], rows: list[tuple[str, str]], closing: str) -> None:
    for warning in warnings:
        print(f"Warning: {warning}", file=sys.stderr)
    print(*(f"{label:<11}{text}" for label, text in rows), closing, sep="\n")


@contextmanager
def _counting(title: str) -> Iterator[Callable[[int, int], None]]:
    """A progress bar on a terminal, and otherwise a line now and then."""
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    live = sys.stderr.isatty()
    columns = *Progress.get_default_columns(), MofNCompleteColumn()
    bar = Progress(*columns, console=Console(stderr=True), transient=True, disable=not live)
    task = bar.add_task(title, total=None)
    said = time.monotonic()

    def on_day(done: int, total: int) -> None:
        nonlocal said
        bar.update(task, completed=done, total=total)
        if not live and time.monotonic() > said + _LINE_SECONDS:
            said = time.monotonic()
            print(f"{title}: {done} of {total}", file=sys.stderr, flush=True)

    try:
        with bar:
            yield on_day
    except KeyboardInterrupt:
        print("Interrupted. The same command goes on from the days that are done.", file=sys.stderr)
        raise Exit(130) from None
