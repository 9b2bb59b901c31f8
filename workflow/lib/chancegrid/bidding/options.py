"""What a bid, a backtest and a day's sample are given."""

import datetime
from typing import Annotated, Literal

from pydantic import Field

from chancegrid.options.base import Count, File, Flag, NonNegative, Options, Positive, Share
from chancegrid.options.solver import SOLVER, SolverSettings
from chancegrid.scenarios.records import Sampler

_PLANT, _SCENARIOS = "Plant", "Scenarios"
SCENARIOS, PLANT_SCENARIOS = 300, 100  # a day, by default; a plant's take longer to solve
MOST_GIVEN_UP = 30  # εN, by default: a solve takes much longer as it grows


class HistoryFile(Options):
    history: Annotated[File, Flag("HISTORY")]
    """A table of times with measured and forecast power."""


class BidFiles(HistoryFile):
    prices: Annotated[File, Flag("FILE")]
    """Dated prices, or one day's prices that hold on every day."""
    plant: Annotated[File | None, Flag("PLANT.yaml", _PLANT)] = None
    """The plant's batteries and generators."""


class BacktestFiles(BidFiles):
    settlement: Annotated[File | None, Flag("FILE")] = None
    """Score the days at these prices, and not at those bid on."""


class Drawing(Options):
    sampler: Annotated[Sampler, Flag("NAME", _SCENARIOS)] = "copula"
    """copula (errors that depend on the forecast), past-days, forecast, arma or gaussian."""
    seed: Annotated[int, Field(ge=0), Flag("S", _SCENARIOS)] = 0
    """With the date, this fixes a day's scenarios."""
    minutes: Annotated[Literal[5, 10, 15, 20, 30, 60] | None, Flag("M", _SCENARIOS)] = None
    """The length of a period. Default: the history's step."""


class OneDay(Options):
    date: Annotated[datetime.date, Flag("DAY")]
    """The day, as in 2021-07-10. The history must have its forecast."""


class SampleOptions(Drawing, OneDay):
    scenarios: Annotated[Count, Flag("N", _SCENARIOS)] = SCENARIOS
    """How many to draw."""
    by_farm: Annotated[bool, Flag("", _SCENARIOS)] = False
    """Draw each of several wind columns, jointly, into a long table."""


class Bidding(Drawing):
    epsilon: Annotated[Share, Flag("E")]
    """ε, the share of days that may fail."""
    capacity: Annotated[NonNegative | None, Flag("MW", _PLANT)] = None
    """Δ, the backup capacity."""
    backup_cost: Annotated[NonNegative | None, Flag("PRICE", _PLANT)] = None
    """The cost of backup per MWh, in place of the prices' column."""
    scenarios: Annotated[Count | None, Flag("N", _SCENARIOS)] = None
    """How many to draw for each day. Default: 300, or 100 with a plant, and at most 30/ε."""
    from_: Annotated[datetime.date | None, Flag("DAY")] = None
    """The first day whose bid feeds back into later ones. Default: as early as the files allow."""


class BidOptions(Bidding, OneDay):
    pass


class BacktestOptions(Bidding):
    to: Annotated[datetime.date | None, Flag("DAY")] = None
    """The last day. Default: as late as the files allow."""
    penalty: Annotated[NonNegative, Flag("PRICE")] = 0
    """The charge for each MWh that is promised and not delivered."""


class DailySettings(SolverSettings):
    gap: Annotated[NonNegative, Flag("G", SOLVER)] = 0.02
    """Stop each day's solve at this proven relative gap, or after a fixed amount of work."""
    time_limit: Annotated[Positive | None, Flag("S", SOLVER)] = None
    """Stop each day's solve after this many seconds, with its best verified plan."""
    threads: Annotated[int, Field(ge=1, le=1024), Flag("K", SOLVER)] = 2
    """Cores to work on. Feedback lets at most two days be solved at once."""


class Caching(Options):
    cache: Annotated[File | None, Flag("FOLDER", SOLVER)] = None
    """Where solved days are kept. Default: chancegrid in the user's cache folder."""
