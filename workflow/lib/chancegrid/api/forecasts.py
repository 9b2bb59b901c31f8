"""From a history of forecasts to scenarios, to a day's bid, and to a backtest of such bids."""

import os
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from chancegrid.api.memory import FileName, Prices, Table, as_files
from chancegrid.api.signature import offering
from chancegrid.bidding.options import (
    BacktestFiles,
    BacktestOptions,
    BidFiles,
    BidOptions,
    Caching,
    DailySettings,
    SampleOptions,
)
from chancegrid.bidding.records import Backtest
from chancegrid.domain.errors import ArgumentError
from chancegrid.domain.scenarios import ScenarioSet
from chancegrid.options.base import Options
from chancegrid.options.checking import checked, sorted_out
from chancegrid.options.tables import TableOptions
from chancegrid.problems.jcc.records import JccResult

OnDay = Callable[[int, int], None]  # days done, and days in all


@offering(SampleOptions, TableOptions)
def sample_scenarios(history: Table, *, out: FileName | None = None, **options: Any) -> ScenarioSet:
    """Draw a day's scenarios from what its bid may know, as `chancegrid scenarios` does.

    `values` has them as (scenarios, periods) in MW. `out` is a CSV or Parquet file.
    """
    from chancegrid.bidding.sample import sample

    asked, tables = sorted_out(options, SampleOptions, TableOptions)
    file, path = _files({"history": history}, None)["history"], _path(out)
    return sample(file, checked(SampleOptions, **asked), checked(TableOptions, **tables), path)


@offering(BidFiles, BidOptions, DailySettings, Caching, TableOptions)
def bid(
    history: Table,
    prices: Prices,
    *,
    out: FileName | None = None,
    on_day: OnDay | None = None,
    **options: Any,
) -> JccResult:
    """Find a day's promise, as `chancegrid bid` does. With `out` it is also stored, with a CSV."""
    from chancegrid.bidding.bid import bid

    given = {"history": history, "prices": prices, **options}
    return bid(*_arguments(given, BidFiles, BidOptions, _path(out)), _path(out), on_day)


@offering(BacktestFiles, BacktestOptions, DailySettings, Caching, TableOptions)
def backtest(
    history: Table,
    prices: Prices,
    *,
    out: FileName | None = None,
    page: FileName | None = None,
    scores: bool = False,
    on_day: OnDay | None = None,
    **options: Any,
) -> Backtest:
    """Make each day's bid again and score it, as `chancegrid backtest` does.

    With `out` it is also stored, and `page` is then its report in HTML. `scores` compares the
    samplers on the same days, for the page and in a JSON file beside `out`.
    """
    from chancegrid.bidding import run, sample
    from chancegrid.runner.destination import check_destination

    path, html = _path(out), _path(page)
    if path is None and (html or scores):
        raise ArgumentError("out", "is required for a page or for scores")
    given = {"history": history, "prices": prices, **options}
    files, asked, settings, reading, cache = _arguments(given, BacktestFiles, BacktestOptions, path)
    scored = path.with_suffix(".scores.json") if path and scores else None
    if html and html == path:
        raise ArgumentError("out", "needs a name like backtest.json, since its page ends in .html")
    for beside in filter(None, (html, scored)):
        check_destination(beside, files.values(), lambda _: ([], []))
    record = run.backtest(files, asked, settings, reading, cache, path, on_day)
    if scored:
        sample.write_scores(files["history"], reading, asked.from_, asked.to, scored)
    if path and html:
        from chancegrid.report.backtest.alone import write_backtest_page

        write_backtest_page(path, scored, html)
    return record


def _path(name: FileName | None) -> Path | None:
    return None if name is None else Path(name)


def _files(given: Mapping[str, Any], out: Path | None) -> dict[str, Path]:
    """A DataFrame's index of times is its column of times, even without a name."""

    def dated(table: Any) -> Any:
        index = getattr(table, "index", None)
        return table.rename_axis("time") if hasattr(index, "tz") and not table.index.name else table

    return as_files({role: dated(table) for role, table in given.items()}, out)


def _arguments(
    given: Mapping[str, Any], files: type[Options], options: type[Options], out: Path | None
) -> tuple[dict[str, Path], Any, DailySettings, TableOptions, str | None]:
    groups = files, options, DailySettings, TableOptions, Caching
    inputs, asked, settings, tables, caching = sorted_out(given, *groups)
    valid = checked(options, **asked), checked(DailySettings, **settings)
    cache = os.fspath(caching["cache"]) if caching.get("cache") else None
    return _files(inputs, out), *valid, checked(TableOptions, **tables), cache
