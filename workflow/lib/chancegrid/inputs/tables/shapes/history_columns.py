"""Which columns of a history hold the measured wind and its forecast."""

import re

from chancegrid.inputs.tables.values import names
from chancegrid.inputs.tables.values.cells import mostly_numbers
from chancegrid.inputs.tables.values.grid import Grid
from chancegrid.inputs.tables.values.timeline import is_time_name
from chancegrid.options.tables import HistoryOptions

_FORECAST = re.compile(r"forecast|day ?ahead|predict|progno|vorhersage|previs|\b(da|fc|fcst)\b")
_NOT_POWER = re.compile(r"speed|direction|m s\b|geschwindigkeit|error|capacity|temperature")
_BY_NUMBER = "set wind_column and forecast_column to their numbers"
# From the most telling name to the least.
_WIND = (
    re.compile(r"^wind$"),
    re.compile(r"(?=.*wind).*(actual|measured|observed|metered|real ?time|\brt\b)"),
    re.compile(r"wind"),
    re.compile(r"actual|measured|observed|metered|real ?time|\b(rt|ist)\b"),
    re.compile(r"power|generation|output|production|leistung|\b(value|[kmg]wh?)\b"),
)


def power_columns(table: Grid, time: list[int], options: HistoryOptions) -> list[int]:
    """The wind's column, and then the forecast's if there is one."""
    wind = _asked(table, options.wind_column, "wind_column")
    forecast = _asked(table, options.forecast_column, "forecast_column")
    rest = [c for c in range(table.width) if c not in (*time, wind, forecast)]
    if table.names is None:
        if wind is None:
            wind = names.only(table, rest or _none(table), "wind", _BY_NUMBER)
        return [wind] if forecast is None else [wind, forecast]

    header = table.names
    said = {c: " ".join(names.words(re.sub(r"[()\[\]]", " ", header[c]))) for c in rest}
    rest = [
        c for c in rest
        if said[c] and not _NOT_POWER.search(said[c]) and mostly_numbers(table.sample(c))
        and (_FORECAST.search(said[c]) or _WIND[2].search(said[c]) or not is_time_name(header[c]))
    ]  # fmt: skip
    forecasts = [c for c in rest if _FORECAST.search(said[c])]
    if wind is None:
        rest = [c for c in rest if c not in forecasts]
        tiers = ([c for c in rest if pattern.search(said[c])] for pattern in _WIND)
        found = next(filter(None, tiers), rest) or _none(table)
        wind = names.only(table, found, "wind", "set wind_column")
    if forecast is None and forecasts:
        plain = [c for c in forecasts if said[c] in ("forecast", "wind forecast")]
        forecast = names.only(table, plain or forecasts, "forecast", "set forecast_column")
    columns = [wind] if forecast is None else [wind, forecast]
    if table.width > len(time) + len(columns):
        read = zip(("wind", "forecast"), map(table.heading, columns), strict=False)
        table.note(", ".join(f"the {what} is {heading}" for what, heading in read))
    return columns


def _none(table: Grid) -> list[int]:
    listed = ", ".join(map(table.heading, range(min(table.width, 8))))
    raise table.error(f"has no column of measured wind in MW among {listed}; set wind_column")


def _asked(table: Grid, name: str | None, option: str) -> int | None:
    """The column with this name, or else this number."""
    if name is None:
        return None
    header = table.names or ()
    found = (
        [c for c, other in enumerate(header) if other.casefold() == name.strip().casefold()]
        or [c for c, other in enumerate(header) if names.key(other) == names.key(name)]
        or [c for c, number in enumerate(table.columns) if str(number) == name]
    )
    if not found:
        listed = ", ".join(map(table.heading, range(min(table.width, 12))))
        raise table.error(f"{option} is {name!r}, but it has only {listed}")
    return names.only(table, found, option, "give its number")
