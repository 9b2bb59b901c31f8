"""Which columns of a history hold the measured wind, its forecast and the forecast's quantiles."""

import re
from dataclasses import dataclass

from chancegrid.inputs.tables.shapes.selection import asked_columns, columns_called
from chancegrid.inputs.tables.shapes.times import is_time_name
from chancegrid.inputs.tables.values import names
from chancegrid.inputs.tables.values.cells import mostly_numbers
from chancegrid.inputs.tables.values.grid import Grid
from chancegrid.inputs.tables.values.power import stated_unit
from chancegrid.options.tables import TableOptions

_FORECAST = re.compile(
    r"forecast|day ?ahead|predict\w*|progno\w*|vorhersage|previs\w*|\b(da|fc|fcst)\b"
)
_MEASURED = r"actual|measure\w*|observed|metered|real ?time|\b(rt|ist)\b"
_NOT_POWER = re.compile(
    r"speed|direction|geschwindigkeit|richtung|error|capacity(?! factor)|temperature|pressure"
    r"|humidity|density|gust|irradia|theoretical|reactive|price|lb?mp\b"
    r"|\b(m s|km h|mph|knots|deg|h?pa|atm|ws|wd|[uv]\d+|id|ptid|zoneid)\b"
)
_NOT_WIND = re.compile(
    r"solar|\bpv\b|photovolt|load(?! factor)|demand|consum|hydro|nuclear|biomass"
)
# From the most telling name to the least.
_WIND = (
    re.compile(r"^wind$"),
    re.compile(rf"(?=.*wind).*({_MEASURED})"),
    re.compile(r"wind"),
    re.compile(_MEASURED),
    re.compile(r"power|generation|output|production|electricity|leistung|\b(value|[kmg]wh?)\b"),
)
_QUANTILE = re.compile(
    r"(?<![a-z])(?:[pq]|quantile|percentile)[ _]?(0?\.\d+|\d\d(?:\.\d)?|5)(?!\d)"
    r"|(\d\d?(?:\.\d)?) ?%"
)
_WIND_FLAG = "--wind-column (wind_column in a config)"


@dataclass(frozen=True)
class PowerColumns:
    wind: list[int]  # to be summed
    forecast: list[int]  # likewise; as many as of wind if each farm has its own
    quantiles: dict[float, int]  # level → column


def has_wind(table: Grid, options: TableOptions) -> bool:
    if options.wind_column:
        return all(columns_called(table, name) for name in options.wind_column)
    return any("wind" in name.casefold() for name in table.names or ())


def power_columns(
    table: Grid, time: list[int], options: TableOptions, *, strict: bool
) -> PowerColumns:
    """Unless `strict`, the one column that is left beside others is the wind, whatever its name."""
    wind = asked_columns(table, options.wind_column, "--wind-column")
    forecast = asked_columns(table, options.forecast_column, "--forecast-column")
    rest = [c for c in range(table.width) if c not in (*time, *wind, *forecast)]
    if (header := table.names) is None:
        return PowerColumns(wind or _one(table, rest), forecast, {})

    said = [" ".join(names.words(re.sub(r"[()\[\]]", " ", name))) for name in header]
    numeric = [
        c for c in rest
        if said[c] and mostly_numbers(table.sample(c))
        and (_FORECAST.search(said[c]) or "wind" in said[c] or not is_time_name(header[c]))
    ]  # fmt: skip
    rest = [c for c in numeric if not _NOT_POWER.search(said[c])]
    levels = {c: level for c in rest if (level := _level(header[c]))}
    if len(levels) < 2 or (not wind and len(levels) == len(rest)):
        levels = {}
    forecasts = [c for c in rest if _FORECAST.search(said[c]) and c not in levels]
    if not wind:
        rest = [c for c in rest if c not in forecasts and c not in levels]
        alone = len(rest) + len(forecasts) + len(levels) == len(numeric)
        if len(rest) > 1:
            rest, alone = (
                [c for c in rest if "wind" in said[c] or not _NOT_WIND.search(said[c])],
                False,
            )
        tiers = [[c for c in rest if pattern.search(said[c])] for pattern in _WIND]
        tiers.append([c for c in rest if stated_unit(header[c])])
        wind = _one(table, next(filter(None, tiers), rest if alone or not strict else []))
    if not forecast:
        others = [_subject(said[c]) for c in numeric if c not in (*wind, *forecasts)]
        forecast = _forecasts(table, wind, forecasts, said, others)
    columns = PowerColumns(wind, forecast, _quantiles(table, levels, forecast))
    if table.width > len(time) + len(wind) + len(forecast) or len(wind) > 1:
        read = (("wind", wind), ("forecast", forecast))
        table.note(
            ", ".join(f"the {what} is {table.headings(c, ' plus ')}" for what, c in read if c)
        )
    return columns


def _one(table: Grid, found: list[int]) -> list[int]:
    if not found:
        raise table.error(
            f"has no column that is clearly wind power among {table.headings()}; "
            f"name it with {_WIND_FLAG}"
        )
    return [names.only(table, found, "wind", f"name one, or several to sum, with {_WIND_FLAG}")]


def _subject(said: str) -> str:
    """What a column measures or forecasts: 'north' of 'north forecast'."""
    return " ".join(re.sub(f"{_FORECAST.pattern}|{_MEASURED}", " ", said).split())


def _forecasts(
    table: Grid, wind: list[int], found: list[int], said: list[str], others: list[str]
) -> list[int]:
    """One for each farm, or else one for all. The forecast of another column is neither."""
    own = [[c for c in found if _subject(said[c]) == _subject(said[farm])] for farm in wind]
    if all(len(columns) == 1 for columns in own):
        return [columns[0] for columns in own]
    plain = [c for c in found if said[c] in ("forecast", "wind forecast")]
    foreign = not _NOT_WIND.search(said[wind[0]])
    found = plain or [
        c for c in found
        if _subject(said[c]) not in filter(None, others)
        and not (foreign and "wind" not in said[c] and _NOT_WIND.search(said[c]))
    ]  # fmt: skip
    remedy = "name it with --forecast-column (forecast_column in a config)"
    if len(wind) > 1 and len(found) == 1 and not plain:
        raise table.error(f"{table.heading(found[0])} may forecast one farm or all; {remedy}")
    return [names.only(table, found, "forecast", remedy)] if found else []


def _level(name: str) -> float | None:
    """0.1 for p10, q0.1 or 10%."""
    if not (match := _QUANTILE.search(name.lower())):
        return None
    number = float(match[1] or match[2])
    return number if number < 1 and match[1] else round(number / 100, 6)


def _quantiles(table: Grid, levels: dict[int, float], forecast: list[int]) -> dict[float, int]:
    """Of several sets of quantiles, the one whose names begin most like the forecast's."""
    header = table.names or ()
    sets: dict[frozenset[str], dict[float, int]] = {}
    for column, level in levels.items():
        stem = frozenset(names.words(_QUANTILE.sub(" ", header[column].lower())))
        sets.setdefault(stem, {})[level] = column
    if len(sets) > 1:
        own = set(names.words(header[forecast[0]].lower())) if len(forecast) == 1 else set()
        sets = {stem: columns for stem, columns in sets.items() if stem and stem <= own}
        if len(sets) != 1:
            table.note("has several sets of quantiles, none clearly the forecast's; all left out")
            return {}
    return dict(sorted(next(iter(sets.values()), {}).items()))
