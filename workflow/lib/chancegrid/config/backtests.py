"""A study that backtests a producer's daily bids."""

import datetime
from typing import Literal, Self

from pydantic import ConfigDict, Field, model_validator

from chancegrid.bidding.options import BacktestFiles, BacktestOptions, Caching
from chancegrid.config.fields import Section, Several, Solver, TableReading, refusal
from chancegrid.options.base import File, Share


class BacktestStudy(Section, Caching, BacktestOptions, BacktestFiles):
    """Make each past day's bid from what was known then, and score it on the measured wind."""

    model_config = ConfigDict(serialize_by_alias=True)

    problem: Literal["backtest"]
    """The kind of study."""
    history: Several[File]  # type: ignore[assignment]
    """One or more tables of times with measured and forecast power; or rts-gmlc, or one of its
    farms, such as rts-gmlc/309_WIND_1."""
    epsilon: Several[Share]  # type: ignore[assignment]
    """ε, the share of days that may fail. Each value is backtested on each history."""
    from_: datetime.date | None = Field(None, alias="from")
    """The first day. Default: as early as the files allow."""
    cache: File | None = None
    """Where solved days are kept. Default: results/cache."""
    scores: bool = True
    """Whether to compare the samplers on the same days."""
    reading: TableReading = TableReading()
    """How to read the study's tables."""
    solver: Solver = Solver()
    """Solver settings for each day. Unless they are set, the gap is 0.02 and threads are 2."""

    @property
    def sampling(self) -> None:
        """Each day draws its own scenarios."""

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.capacity is None and self.plant is None:
            raise refusal("capacity", "is required, unless a plant is given")
        if self.from_ and self.to and self.to < self.from_:
            raise refusal("to", f"is before the first day, {self.from_}")
        return self
