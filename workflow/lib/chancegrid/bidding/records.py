"""A backtest, as stored in JSON."""

import datetime
from pathlib import Path
from typing import Any, Literal

from chancegrid.bidding.options import BacktestOptions, DailySettings
from chancegrid.options.base import Record
from chancegrid.options.tables import TableOptions
from chancegrid.results.records import StoredRecord
from chancegrid.results.store import read_fields, validated


class Settled(Record):
    """What a day's promise did under the measured wind."""

    failed: bool
    failed_without_foresight: bool  # if batteries look no further than the present period
    missing: float  # MWh promised and not delivered
    profit: float  # in a backtest, after the penalty
    riskless_profit: float
    hindsight_profit: float


class BidDay(Record):
    risk: float | None  # the ε that feedback left for this bid; null for a riskless one
    status: str  # of its solve
    gap: float | None
    promise: tuple[float, ...]  # MW per period
    settled: Settled | None = None  # null if the day has a gap in its measurements


class Backtest(StoredRecord):
    problem: Literal["backtest"] = "backtest"
    days: int  # that were scored
    failed_days: tuple[datetime.date, ...]
    failure_rate: float
    failure_interval: tuple[
        float, float
    ]  # exact (Clopper–Pearson), 95%, as if days were independent
    failure_rate_without_foresight: float  # if batteries look no further than the present period
    profit: float
    riskless_profit: float  # of promises that the plant can keep with no wind
    hindsight_profit: float  # of the best promises for the measured wind
    promises: dict[str, tuple[float, ...]]  # by day, MW per period
    daily: dict[str, dict[str, Any]]  # by day: its ε, its solve's status and gap, and its score
    solved_days: int  # that this run did not find in the cache
    parameters: BacktestOptions
    solver: DailySettings
    reading: TableOptions

    def to_dataframe(self) -> Any:
        """The days as a pandas DataFrame."""
        import pandas as pd

        return pd.DataFrame.from_dict(self.daily, orient="index").rename_axis("day")


def read_backtest(path: Path) -> Backtest:
    return validated(Backtest, read_fields(path, "a backtest", key="promises"), path)
