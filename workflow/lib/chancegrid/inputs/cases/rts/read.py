"""An RTS-GMLC folder on one date, as a system with one day-ahead scenario."""

import datetime
from dataclasses import replace
from pathlib import Path

import numpy as np

from chancegrid.domain.arrays import Floats
from chancegrid.domain.errors import InputError
from chancegrid.domain.periods import Periods
from chancegrid.domain.system import System
from chancegrid.inputs.cases.base import CaseRequest, Format, Listed
from chancegrid.inputs.cases.draft import Draft, check_range
from chancegrid.inputs.cases.rts.layout import (
    DAY_AHEAD,
    LOAD,
    MAXIMUM,
    MINIMUM,
    RENEWABLE_TYPES,
    STORAGE,
    Layout,
    generator_file,
    read_layout,
)
from chancegrid.inputs.cases.rts.network import add_network, add_storage, share_load
from chancegrid.inputs.cases.rts.series import SeriesFiles
from chancegrid.inputs.cases.rts.units import stated_unit, with_initial_status
from chancegrid.inputs.cases.rts.unused import unused
from chancegrid.inputs.cases.selection import first
from chancegrid.options.tables import TableOptions

_USUAL_HOURS = 48
Limits = dict[str, dict[str, Floats]]  # MINIMUM or MAXIMUM, then the name, to (T,) MW


def _read(request: CaseRequest) -> System:
    """The hours from the midnight that begins the date; by default 48, or as many as are left."""
    layout = replace(read_layout(request.path, request.options), format_1=request.format_1)
    load = layout.series(DAY_AHEAD, LOAD)
    if not load:
        raise InputError(f"{layout.pointer_file}: has no DAY_AHEAD row for MW Load")
    stated = [*layout.series(DAY_AHEAD, MINIMUM), *layout.series(DAY_AHEAD, MAXIMUM)]
    stated += layout.thermal_series()
    read = [p for p in stated if not (request.replace_wind and layout.unit_types[p.name] == "WIND")]
    files = SeriesFiles([*load, *read], request.options, _periods_per_day(layout))
    date, hours, warnings = _span(request, files)
    draft = Draft(request, hours, Periods(), default=False, source=layout.generators.path)
    limits = {
        limit: files.each([p for p in read if p.parameter == limit], date, hours)
        for limit in (MINIMUM, MAXIMUM)
    }
    _add_units(layout, limits, draft)
    _add_plants(layout, limits, draft)
    demand, tables = files.total(load, date, hours), [layout.generators]
    buses = layout.table("bus.csv", "Bus ID", "MW Load")
    networked = draft.takes("network", layout.file("branch.csv") or (request.network and buses))
    if networked and not buses:
        raise InputError(f"{request.path}: --network needs bus.csv, beside gen.csv")
    if buses:
        tables += [buses, *add_network(layout, buses, draft)] if networked else [buses]
        if networked or buses.has("MW Load"):
            demand += share_load(layout, buses, files.each(load, date, hours), draft)
    batteries = [name for name, kind in layout.unit_types.items() if kind == STORAGE]
    if draft.takes("storage", batteries, *batteries):
        add_storage(layout, draft)
    for table in (*tables, *(file.table for file in files.files.values())):
        warnings += table.warnings
    warnings += unused(layout, tables, {*load, *stated})
    return draft.system(demand, warnings=warnings)


def _periods_per_day(layout: Layout) -> int:
    """What simulation_objects.csv states. A series may show that its own periods are shorter."""
    table = layout.table("simulation_objects.csv", "Simulation_Parameters")
    rows = table.labels("Simulation_Parameters") if table else []
    if not table or "Period_Resolution" not in rows:
        return 24
    row = rows.index("Period_Resolution")
    seconds = float(table.numbers(DAY_AHEAD, np.array([row]))[0])
    if seconds < 1 or 3600 % seconds:
        cause = f"periods of {seconds:g} seconds do not divide an hour"
        raise InputError(f"{table.place(row, DAY_AHEAD)}: {cause}")
    return round(86_400 / seconds)


def _span(request: CaseRequest, files: SeriesFiles) -> tuple[datetime.date, int, list[str]]:
    folder, date, hours = request.path, request.date, request.hours
    if date is None:
        span = next(iter(files.files.values()))
        raise InputError(f"{folder}: needs --date, the first day, from {span.first} to {span.last}")
    left = min(file.hours_from(date) for file in files.files.values())
    notes = [
        f"{path}: its periods of {60 / file.per_hour:g} minutes were averaged to hours"
        for path, file in files.files.items()
        if file.per_hour > 1
    ]
    if hours is None and left < _USUAL_HOURS:
        notes.append(
            f"{folder}: the series end {left} hours after {date} begins, so the case does too"
        )
    asked = min(left, _USUAL_HOURS) if hours is None else hours
    return date, first(asked, left, f"hours from {date}", folder), notes


def _add_units(layout: Layout, limits: Limits, draft: Draft) -> None:
    table, names = layout.generators, list(filter(layout.is_thermal, layout.unit_types))
    status = layout.table("initial_status.csv", *names) if names else None
    status_file, buses = layout.file("initial_status.csv"), table.labels("Bus ID")
    for row, (name, kind) in enumerate(layout.unit_types.items()):
        if not layout.is_thermal(name):
            continue
        unit = stated_unit(table, row, name, kind, draft.notes)
        if status and status.optional(0, name, signed=True) is not None:
            unit = with_initial_status(unit, status)
        elif status_file:
            draft.notes.add("units that initial_status.csv lacks begin in the usual state", name)
        low = np.asarray(limits[MINIMUM].get(name, unit.min_power)).tolist()
        high = np.asarray(limits[MAXIMUM].get(name, unit.max_power)).tolist()
        draft.units.append(replace(unit, min_power=low, max_power=high, bus=buses[row] or None))
    if status and (strangers := status.columns_except(list(layout.unit_types))):
        draft.notes.add("initial_status.csv names units that are not here", *strangers)


def _add_plants(layout: Layout, limits: Limits, draft: Draft) -> None:
    """Where a plant has no series, its limit in gen.csv holds in every hour, as in Egret."""
    table, buses = layout.generators, layout.generators.labels("Bus ID")
    plants, rows = [], []
    for row, (name, kind) in enumerate(layout.unit_types.items()):
        if kind not in RENEWABLE_TYPES:
            continue
        high = limits[MAXIMUM].get(name)
        if (draft.request.replace_wind and kind == "WIND") or (high is None and layout.format_1):
            high = np.zeros(draft.horizon)
        elif high is None:
            draft.notes.add("plants with no series of PMax MW have that of gen.csv", name)
            high = np.full(draft.horizon, table.number(row, "PMax MW"))
        constant = 0.0 if layout.format_1 else table.optional(row, "PMin MW") or 0.0
        low = limits[MINIMUM].get(name, np.minimum(constant, high))
        check_range(low, high, f"{layout.pointer_file}: {name} from {draft.request.date}")
        plants.append((name, buses[row] or None, table.optional(row, "VOM", signed=True)))
        rows.append((low, high))
    if costly := [name for name, _, cost in plants if cost]:
        draft.notes.add("the VOM of renewable plants is not counted", *costly)
    for (name, bus, _), (low, high) in zip(plants, _rounded(np.array(rows)), strict=True):
        draft.add_plant(name, str(table.path), low, high, bus)


def _rounded(limits: Floats) -> Floats:
    """(plants, 2, T) minima and maxima, scaled so that their totals are multiples of 0.01 MW."""
    totals = limits.sum(axis=0)
    if np.allclose(totals, totals.round(2), rtol=0, atol=1e-9):
        return limits
    parts, wanted = np.diff(limits, axis=1, prepend=0), np.diff(totals.round(2), axis=0, prepend=0)
    given = parts.sum(axis=0)
    scaled: Floats = np.cumsum(parts * wanted / np.where(given > 0, given, 1), axis=1)
    return scaled


def _listing(folder: Path) -> Listed:
    layout = read_layout(folder, TableOptions())
    first = replace(layout, format_1=True).files()
    return first, [file for file in layout.files() if file not in first]


FORMAT = Format(
    "RTS-GMLC",
    "an RTS-GMLC folder, with gen.csv",
    lambda request: request.path.is_dir() and generator_file(request.path) is not None,
    _read,
    files=lambda path: read_layout(path, TableOptions()).files(),
    listing=_listing,
    dated=True,
)
