"""A producer's files, read and brought to one timeline."""

import datetime
import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from chancegrid.bidding.options import MOST_GIVEN_UP, PLANT_SCENARIOS, SCENARIOS, Bidding, Drawing
from chancegrid.domain.errors import ArgumentError, InputError
from chancegrid.domain.history import History, Prices
from chancegrid.domain.timeline import DAY, Timeline
from chancegrid.inputs.tables.history import read_history
from chancegrid.inputs.tables.prices import read_prices
from chancegrid.inputs.tables.producer import paired_prices, with_backup_cost
from chancegrid.options.tables import TableOptions

_MINUTES = (5, 10, 15, 20, 30, 60)


@dataclass(frozen=True, eq=False)
class Books:
    history: History
    prices: Prices
    settlement: Prices | None
    plant: Path | None
    options: Bidding  # with the length of a period and the number of scenarios

    def is_measured(self, date: datetime.date) -> bool:
        return bool(np.isfinite(self.history.wind[self.history.timeline.day(date)]).all())

    def prices_on(self, date: datetime.date, settled: bool = False) -> Prices:
        """A day's prices with no gap: those bid on, or those that it is scored at."""
        line = self.history.timeline.take(self.history.timeline.day(date))
        bid_on = _paired(self.prices, line)
        if bid_on.backup_cost is None:
            bid_on = replace(bid_on, backup_cost=np.zeros(line.count))
        if not (settled and self.settlement):
            return bid_on
        own = _paired(self.settlement, line)
        return replace(own, backup_cost=bid_on.backup_cost) if own.backup_cost is None else own


def read_books(files: Mapping[str, Path], options: Bidding, reading: TableOptions) -> Books:
    if options.capacity is None and "plant" not in files:
        raise ArgumentError("capacity", "is required, unless a plant is given")
    history = replace(read_periods(files["history"], options, reading), farms={})
    prices, settlement = (
        with_backup_cost(read_prices(files[role], reading), options.backup_cost)
        if role in files
        else None
        for role in ("prices", "settlement")
    )
    assert prices
    if options.capacity and prices.backup_cost is None:
        raise ArgumentError("backup_cost", f"is required, as {prices.path} has no such column")
    usual = PLANT_SCENARIOS if "plant" in files else SCENARIOS
    if usual * options.epsilon > MOST_GIVEN_UP:
        usual = math.ceil(MOST_GIVEN_UP / options.epsilon)
    settled = {"minutes": history.timeline.step // 60, "scenarios": options.scenarios or usual}
    return Books(
        history, prices, settlement, files.get("plant"), options.model_copy(update=settled)
    )


def read_periods(path: Path, options: Drawing, reading: TableOptions) -> History:
    """A history in periods of the length asked for, or else of its own."""
    history = read_history(path, reading, own_step=True)
    own = history.timeline.step / 60
    fitting = [minutes for minutes in _MINUTES if minutes >= own]
    if options.sampler not in ("copula", "past-days"):  # the ARMA samplers draw whole hours
        fitting = fitting[-1:]
    minutes = options.minutes or (fitting or [60])[0]
    if minutes < own:
        raise InputError(
            f"{path}: its times are {own:g} minutes apart, which says nothing of the wind in "
            f"periods of {minutes}"
        )
    if minutes == own:
        return history
    note = f"{path}: steps of {own:g} minutes were averaged to periods of {minutes}"
    return replace(history.on(history.timeline.at(minutes)), notes=(*history.notes, note))


def _paired(prices: Prices, day: Timeline) -> Prices:
    """Prices without dates are those of any day, by its clock."""
    if prices.timeline:
        return paired_prices(prices, day)
    count = len(prices.revenue)
    step = 60 * prices.periods.minutes if prices.periods else DAY / count
    if step * count != DAY or step / 60 not in _MINUTES:
        raise InputError(
            f"{prices.path}: has no dates, so it must hold one whole day, such as 24 hours; "
            f"it has {count} periods"
        )
    minute = (day.local.astype(np.int64) % DAY)[:, None] + np.arange(0, day.step, 60)
    own, cost = (minute // step).astype(np.int64), prices.backup_cost
    return Prices(
        prices.revenue[own].mean(axis=1),
        None if cost is None else cost[own].mean(axis=1),
        day,
        path=prices.path,
        warnings=(*prices.warnings, f"{prices.path}: has no dates, so it holds on every day"),
    )
