"""Wind histories: times, measured wind, and perhaps a forecast with its quantiles."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from chancegrid.domain import limits
from chancegrid.domain.arrays import Floats
from chancegrid.domain.history import Farm, History
from chancegrid.domain.timeline import HOUR
from chancegrid.inputs.tables.files.load import load
from chancegrid.inputs.tables.shapes.dated import dated_table, is_dated_header, place_rows
from chancegrid.inputs.tables.shapes.history_columns import has_wind, power_columns
from chancegrid.inputs.tables.shapes.times import read_times
from chancegrid.inputs.tables.values.grid import Grid
from chancegrid.inputs.tables.values.numbers import read_numbers
from chancegrid.inputs.tables.values.power import in_megawatts, stated_unit
from chancegrid.options.tables import TableOptions

_IDLE_DRAW = 0.01  # share of its peak that a still wind farm may draw from the grid
_CROSSING = 0.05  # share of periods in which fitted quantiles may be out of order


def read_history(path: Path, options: TableOptions, *, own_step: bool = False) -> History:
    """Hourly means on standard time; or with `own_step`, on the file's own step and clock."""
    grid = load(path, options, lambda rows, _: limits.check_history_rows(rows, path))
    table = dated_table(grid, is_dated_header, lambda one: has_wind(one, options), options)
    # Hourly fits keep the clock that the file shows, unless the user gives a zone.
    if (times := read_times(table, options, zoned=own_step or bool(options.timezone))) is None:
        raise table.error(
            f"has no column of dates and times; row {table.rows[0]} begins {table.row(0)[:4]}"
        )
    columns = power_columns(table, times[1], options, strict=own_step)
    levels = columns.quantiles if own_step else {}
    used = list(dict.fromkeys([*columns.wind, *columns.forecast, *levels.values()]))
    block = table.take(columns=used)
    table.facts["Wind"] = table.headings(columns.wind, " plus ")
    table.facts["Forecast"] = table.headings(columns.forecast, " plus ") or "none"
    if levels:
        table.facts["Quantiles"] = table.headings(list(levels.values()))
    values = read_numbers(block, options.decimal, gaps=True)
    if (empty := np.isnan(values[:, : len(columns.wind)]).all(axis=0)).any():
        raise table.error(f"{block.heading(int(empty.argmax()))} has no values")
    filled = np.asarray(~np.isnan(values).all(axis=1))
    placed = place_rows(table, times, used, filled, options, hourly=not own_step)
    values = in_megawatts(_without_draw(values, block), block, options, placed.lengths / HOUR)
    _note_doubts(block, values, options)
    if placed.doubled.any():
        table.note("the two readings of an hour that comes twice were averaged")
    if placed.timeline.step > (step := placed.lengths.min()):
        table.note(f"steps of {step / 60:g} minutes were averaged to hours")
    series = {column: placed.series(values[:, c]) for c, column in enumerate(used)}
    for column in (*columns.wind, *columns.forecast):
        placed.note_gaps(table, column, values[:, used.index(column)])

    quantiles = _ordered(table, {level: series[column] for level, column in levels.items()})
    winds, forecasts = ([series[c] for c in some] for some in (columns.wind, columns.forecast))
    forecast = np.sum(forecasts, axis=0) if forecasts else quantiles.get(0.5)
    if not forecasts and forecast is not None:
        table.note("the median of the quantiles was taken as the forecast")
    farms = {
        table.names[column] if table.names else table.heading(column): Farm(winds[f])
        for f, column in enumerate(columns.wind if len(winds) > 1 else ())
    }
    if len(forecasts) == len(farms):
        farms = {n: replace(farms[n], forecast=f) for n, f in zip(farms, forecasts, strict=True)}
    return History(
        placed.timeline,
        np.sum(winds, axis=0),
        None if forecast is None or np.isnan(forecast).all() else forecast,
        quantiles,
        farms,
        options.nameplate,
        path,
        tuple(note.replace(str(path), path.name, 1) for note in table.notes),
        table.facts,
    )


def _without_draw(values: Floats, block: Grid) -> Floats:
    floor = -_IDLE_DRAW * np.nan_to_num(values).max(axis=0)
    block.refuse(values < floor, "is negative, by more than idle turbines draw; leave a gap empty")
    if drawn := int((values < 0).sum()):
        block.note(f"{drawn:,} slightly negative value(s), as idle turbines draw, were set to 0")
    return values.clip(0)


def _note_doubts(block: Grid, values: Floats, options: TableOptions) -> None:
    peak = float(np.nanmax(values))
    stated = options.unit or block.above or stated_unit(block.names[0] if block.names else "")
    if 0 < peak <= 1 and not stated:
        block.note(
            "no value is above 1, but all were read as MW; if they are shares of the plant's size, "
            "give --unit per-unit and --nameplate"
        )
    if options.nameplate and peak > 1.1 * options.nameplate:
        block.note(f"has {peak:g} MW, well above --nameplate {options.nameplate:g}; check --unit")


def _ordered(table: Grid, quantiles: dict[float, Floats]) -> dict[float, Floats]:
    """By rising level. In the trade, P90 may also be what is exceeded nine times in ten."""
    if len(quantiles) < 2:
        return {}
    steps = np.diff(np.column_stack(list(quantiles.values())), axis=1)
    rising, falling = (steps > 0).any(axis=1).sum(), (steps < 0).any(axis=1).sum()
    if min(rising, falling) >= _CROSSING * (rising + falling):
        table.note("the columns named like quantiles are not in order, and were left out")
        return {}
    if falling > rising:
        table.note("its quantiles fall as their level rises, so they were read as exceedances")
        quantiles = {round(1 - level, 6): quantiles[level] for level in reversed(quantiles)}
    table.note(f"the forecast has quantiles at {', '.join(f'{q:g}' for q in quantiles)}")
    return quantiles
