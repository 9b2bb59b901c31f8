"""Wind histories: times, measured wind and perhaps a forecast, made hourly."""

import datetime
import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from chancegrid.domain import limits
from chancegrid.domain.arrays import Floats, Ints
from chancegrid.domain.errors import InputError
from chancegrid.inputs.tables.files.load import load
from chancegrid.inputs.tables.shapes.history_columns import power_columns
from chancegrid.inputs.tables.shapes.layout import find_table, refuse_unnamed
from chancegrid.inputs.tables.values.cells import is_word
from chancegrid.inputs.tables.values.clock import steady_times
from chancegrid.inputs.tables.values.grid import Grid
from chancegrid.inputs.tables.values.names import power_unit
from chancegrid.inputs.tables.values.numbers import in_megawatts, read_numbers
from chancegrid.inputs.tables.values.stamps import EPOCH, HOUR, spell
from chancegrid.inputs.tables.values.timeline import is_time_name, read_timeline
from chancegrid.options.tables import HistoryOptions

_IDLE_DRAW = 0.01  # share of its peak that a still wind farm may draw from the grid
_ONE_HOUR = datetime.timedelta(hours=1)


@dataclass(frozen=True, eq=False)
class History:
    """H consecutive hours. A gap is NaN."""

    path: Path
    start: datetime.datetime
    wind: Floats  # (H,), MW
    forecast: Floats | None  # (H,), MW
    notes: tuple[str, ...] = ()  # what was done to make it so

    @property
    def peak(self) -> float:
        """The most MW measured or forecast."""
        return max(float(np.nanmax(s)) for s in (self.wind, self.forecast) if s is not None)

    def required_forecast(self) -> Floats:
        if self.forecast is None:
            raise InputError(f"{self.path}: has no forecast; set forecast_column if it has one")
        return self.forecast

    def forecast_from(self, date: datetime.date, hours: int) -> Floats:
        """(T,) MW, from the midnight that begins `date`."""
        forecast = self.required_forecast()
        first = (datetime.datetime.combine(date, datetime.time()) - self.start) // _ONE_HOUR
        for hour in range(first, first + hours):
            if not 0 <= hour < len(forecast) or np.isnan(forecast[hour]):
                raise InputError(
                    f"{self.path}: has no forecast for {self.start + hour * _ONE_HOUR:%F %H:%M}, "
                    f"which {hours} hours from {date} need; it runs from {self.start:%F %H:%M} "
                    f"to {self.start + (len(forecast) - 1) * _ONE_HOUR:%F %H:%M}"
                )
        return forecast[first : first + hours]


def read_history(path: Path, options: HistoryOptions) -> History:
    def check_shape(rows: int, _: int) -> None:
        limits.check_history_rows(rows, path)

    try:
        table = find_table(load(path, options, check_shape), _is_header)
        refuse_unnamed(table)
        stamps, time_columns = read_timeline(table, options.dates)
        block = table.take(columns=power_columns(table, time_columns, options))
        times, step = steady_times(table, time_columns, stamps, options.timezone)
        power = _power(block, step, options.decimal)
    except InputError as error:
        raise InputError(_as_config_keys(str(error))) from None
    hour = times // HOUR
    first = int(hour.min())
    limits.check_history_hours(int(hour.max()) - first + 1, path)
    if step < HOUR:
        table.note(f"steps of {step / 60:g} minutes were averaged to hours")
    wind, *forecast = (
        _hourly(block.take(columns=[c]), power[:, c], hour - first, first, step)
        for c in range(block.width)
    )
    if np.isnan(wind).all():
        raise table.error(f"{block.heading(0)} has no values")
    given = forecast[0] if forecast and not np.isnan(forecast[0]).all() else None
    notes = tuple(_as_config_keys(note.replace(str(path), path.name, 1)) for note in table.notes)
    return History(path, EPOCH + first * _ONE_HOUR, wind, given, notes)


def _as_config_keys(message: str) -> str:
    """A history is named in the config only, so its options are keys and not flags."""
    return re.sub(r"(?<= )--(encoding|decimal|sheet|dates)\b", r"\1:", message)


def _is_header(row: list[str]) -> bool:
    cells = [cell for cell in row if cell]
    return len(cells) > 1 and all(map(is_word, cells)) and any(map(is_time_name, cells))


def _power(block: Grid, step: int, decimal: str | None) -> Floats:
    """(R, C) MW, NaN where a reading is missing."""
    values = read_numbers(block, decimal, gaps=True)
    floor = -_IDLE_DRAW * np.nan_to_num(values).max(axis=0)
    block.refuse(values < floor, "is negative, by more than idle turbines draw; leave a gap empty")
    if drawn := int((values < 0).sum()):
        block.note(f"{drawn:,} slightly negative value(s), as idle turbines draw, were set to 0")
    values = in_megawatts(values.clip(0), block)
    for column, name in enumerate(block.names or ()):
        if step < HOUR and power_unit(name).endswith("h"):
            values[:, column] *= HOUR / step
            block.note(f"{block.heading(column)} is energy per step, and was converted to MW")
    return values


def _hourly(column: Grid, values: Floats, hour: Ints, first: int, step: int) -> Floats:
    """(H,) means of the readings in each hour."""
    known = ~np.isnan(values)
    counts = np.bincount(hour[known], minlength=hour.max() + 1)
    sums = np.bincount(hour[known], values[known], minlength=len(counts))
    if len(gaps := np.flatnonzero(counts == 0)):
        column.note(
            f"{column.heading(0)}: {len(gaps):,} of {len(counts):,} hours have no value and were "
            f"left as gaps, the first at {spell((first + gaps[0]) * HOUR)}"
        )
    if partial := int(((counts > 0) & (counts < HOUR // step)).sum()):
        column.note(f"{column.heading(0)}: {partial:,} hour(s) are the mean of only some steps")
    return sums / np.where(counts, counts, np.nan)
