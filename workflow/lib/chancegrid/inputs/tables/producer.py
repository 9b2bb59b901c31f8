"""The wind producer's scenarios and prices, paired period by period."""

import datetime
from dataclasses import replace
from pathlib import Path

import numpy as np

from chancegrid.domain.errors import InputError
from chancegrid.domain.history import Prices
from chancegrid.domain.periods import Periods
from chancegrid.domain.scenarios import ScenarioSet
from chancegrid.domain.timeline import Timeline
from chancegrid.inputs.tables.prices import read_prices
from chancegrid.inputs.tables.scenarios import read_scenarios
from chancegrid.inputs.tables.shapes.selection import idle_conditions
from chancegrid.inputs.tables.values.clock import STEPS
from chancegrid.inputs.tables.values.stamps import UnclearDateError
from chancegrid.options.tables import TableOptions

# So many numbered periods are likely to be a day or two of so many minutes each.
_PARTS_OF_A_DAY = {
    48: 30, 192: 15,
    **{hours * 60 // minutes: minutes for minutes in (5, 10, 15) for hours in (23, 24, 25)},
}  # fmt: skip


def read_producer(
    wind: Path,
    prices: Path,
    options: TableOptions,
    *,
    scenarios: int | None = None,
    date: datetime.date | None = None,
    minutes: int | None = None,
    backup_cost: float | None = None,
) -> tuple[ScenarioSet, Prices]:
    """Wind and prices for the same T periods. The wind has their length, and all the warnings."""

    def read(options: TableOptions) -> tuple[ScenarioSet, Prices]:
        given = read_prices(prices, options)
        settled = minutes or (given.periods.minutes if given.periods else None)
        table = _read_wind(wind, options, scenarios, date, minutes, settled, dated=True)
        idle = idle_conditions(options.where, table.facts | given.facts)
        table = replace(table, warnings=table.warnings + idle)
        return _pair(table, wind, with_backup_cost(given, backup_cost), date, minutes)

    try:
        return read(options)
    except UnclearDateError as error:
        unclear = error
    # A lone date such as 01/02/2024 needs no option if only one reading fits, or both agree.
    fitting, faults = {}, []
    for order in ("day-first", "month-first"):
        try:
            fitting[order] = read(options.model_copy(update={"dates": order}))
        except InputError as error:
            faults.append(error)
    if not fitting:
        raise faults[0] if str(faults[0]) == str(faults[1]) else unclear
    (order, (table, paired)), *other = fitting.items()
    if not other:
        note = f"dates were read {order}, as only then do {wind} and {prices} fit each other"
        return replace(table, warnings=(*table.warnings, note)), paired
    second, repaired = other[0][1]
    if np.array_equal(table.values, second.values) and np.array_equal(
        paired.revenue, repaired.revenue
    ):
        return replace(table, timeline=None), replace(paired, timeline=None)
    raise unclear


def read_wind(
    path: Path,
    options: TableOptions,
    *,
    scenarios: int | None = None,
    date: datetime.date | None = None,
    minutes: int | None = None,
) -> ScenarioSet:
    """Equally likely scenarios; of a dated table, those of `date` if one is given."""
    return _read_wind(path, options, scenarios, date, minutes, minutes, dated=date is not None)


def with_backup_cost(prices: Prices, cost: float | None) -> Prices:
    """With one cost of backup for all periods, if one is given."""
    if cost is None:
        return prices
    note = f"{prices.path}: its backup cost was replaced by --backup-cost {cost:g}"
    warnings = prices.warnings if prices.backup_cost is None else (*prices.warnings, note)
    return replace(prices, backup_cost=np.full(len(prices.revenue), cost, float), warnings=warnings)


def paired_prices(prices: Prices, timeline: Timeline) -> Prices:
    """The prices of the wind's periods, by time. Each period must have one."""
    paired, own, notes = prices.on(timeline), prices.timeline or timeline, []
    for what, values in (("price", paired.revenue), ("backup cost", paired.backup_cost)):
        if values is not None and len(missing := np.flatnonzero(np.isnan(values))):
            unzoned = own.offsets is None or timeline.offsets is None
            raise InputError(
                f"{prices.path}: has no {what} for {len(missing):,} of the wind's "
                f"{timeline.count:,} periods, the first at {timeline.label(int(missing[0]))}; its "
                f"prices run {own.span()}"
                + "; if the clocks differ or change, give --timezone"
                * unzoned
            )
    if own.step != timeline.step:
        done = "averaged over" if own.step < timeline.step else "repeated in"
        notes.append(
            f"prices for {own.step / 60:g} minutes were {done} periods of {timeline.step / 60:g}"
        )
    if (own.offsets is None) != (timeline.offsets is None):
        which = "the prices" if own.offsets is None else "the wind"
        notes.append(
            f"the times of {which} name no zone, and were taken to be on the other table's clock; "
            "--timezone gives their zone"
        )
    return replace(paired, warnings=(*prices.warnings, *(f"{prices.path}: {n}" for n in notes)))


def day_of(timeline: Timeline, date: datetime.date, path: Path) -> tuple[slice, tuple[str, ...]]:
    """The periods of --date, and a warning if the table has only some of them."""
    day = timeline.day(date)
    if day.start == day.stop:
        raise InputError(f"{path}: has nothing on {date}; it runs {timeline.span()}")
    if date in timeline.days():
        return day, ()
    return day, (f"{path}: has only part of {date}, {timeline.take(day).span()}",)


def _read_wind(
    path: Path,
    options: TableOptions,
    scenarios: int | None,
    date: datetime.date | None,
    minutes: int | None,
    numbered: float | None,
    dated: bool,
) -> ScenarioSet:
    """`numbered` is the length of periods whose labels do not tell it."""
    table = read_scenarios(path, options, scenarios=scenarios, minutes=numbered, dated=dated)
    if table.probability is not None:
        raise InputError(
            f"{path}: the scenarios have unequal probabilities, and the wind producer's models "
            "need equally likely ones; resample them, or remove the probability column"
        )
    if minutes and table.periods and table.periods.minutes != minutes:
        raise InputError(
            f"{path}: its times are {table.periods.minutes:g} minutes apart, "
            f"but periods of {minutes} are asked for (--minutes)"
        )
    if date and table.timeline:
        day, notes = day_of(table.timeline, date, path)
        values, line = np.ascontiguousarray(table.values[:, day]), table.timeline.take(day)
        return ScenarioSet(values, None, table.warnings + notes, {}, table.periods, line)
    return table


def _pair(
    table: ScenarioSet, path: Path, prices: Prices, date: datetime.date | None, minutes: int | None
) -> tuple[ScenarioSet, Prices]:
    count, notes = table.values.shape[1], table.warnings
    periods = table.periods or (Periods(minutes) if minutes else prices.periods)
    if date and not table.timeline and not prices.timeline:
        raise InputError(f"--date needs a dated table, but {path} and {prices.path} have no dates")
    if table.timeline and prices.timeline:
        prices = paired_prices(prices, table.timeline)
    elif line := prices.timeline:
        if date:
            day, partial = day_of(line, date, prices.path)
            line, notes = line.take(day), notes + partial
        prices = paired_prices(prices, line.at(periods.minutes) if periods else line)
    elif periods and prices.periods and prices.periods != periods:
        raise InputError(
            f"{prices.path}: its times are {prices.periods.minutes:g} minutes apart, but the "
            f"wind's periods last {periods.minutes:g}; only dated prices can be paired by time"
        )
    if periods and 60 * periods.minutes not in STEPS:
        raise InputError(
            f"{prices.path}: its times are {periods.minutes:g} minutes apart; "
            "give the length of the wind's periods as --minutes"
        )
    if count != len(prices.revenue):
        unit = "periods" if periods and periods.minutes != 60 else "hours"
        remedy = "; --date takes one day of the prices, and --minutes gives the wind's step"
        raise InputError(
            f"the horizons differ: {path} has {count} {unit}, but {prices.path} has "
            f"{len(prices.revenue)}{remedy if prices.timeline else ''}"
        )
    if periods is None and (likely := _PARTS_OF_A_DAY.get(count)):
        notes += (
            f"{path}: its {count} numbered periods were read as hours; if each lasts {likely} "
            f"minutes, give --minutes {likely}, or the profit is {60 // likely} times too high",
        )
    timeline = table.timeline or prices.timeline
    warnings = notes + prices.warnings
    return replace(
        table, warnings=warnings, periods=periods or Periods(), timeline=timeline
    ), prices
