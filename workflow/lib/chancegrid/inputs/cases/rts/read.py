"""An RTS-GMLC folder on one date, as a system with one day-ahead scenario."""

import datetime
from pathlib import Path

import numpy as np

from chancegrid.domain import limits
from chancegrid.domain.errors import InputError
from chancegrid.domain.system import System
from chancegrid.domain.units import Renewable
from chancegrid.inputs.cases.fleet import build_fleet, some
from chancegrid.inputs.cases.renewables import check_range
from chancegrid.inputs.cases.rts.layout import (
    DAY_AHEAD,
    LOAD,
    MAXIMUM,
    MINIMUM,
    RENEWABLE_TYPES,
    Layout,
    locate,
    read_layout,
)
from chancegrid.inputs.cases.rts.series import SeriesFiles
from chancegrid.inputs.cases.rts.units import stated_unit
from chancegrid.inputs.cases.selection import first
from chancegrid.options.tables import TableOptions

_USUAL_HOURS = 48
_LACKING_TYPES = {
    "CSP": "concentrating solar power",
    "STORAGE": "storage",
    "SYNC_COND": "synchronous condensers",
}
_LACKING_FILES = {
    "branch.csv": "the model has no network, so all buses count as one",
    "initial_status.csv": "is not read; every unit begins in the usual state of its type",
}


def read_rts(
    folder: Path,
    date: datetime.date | None,
    hours: int | None,
    replace_wind: bool,
    options: TableOptions,
) -> System:
    """`hours` from the midnight that begins `date`; by default 48, or as many as are left."""
    layout = read_layout(folder, options)
    source = layout.generators.path
    load = layout.series(DAY_AHEAD, LOAD)
    if not load:
        raise InputError(f"{layout.pointer_file}: has no DAY_AHEAD row for MW Load")
    wind = {pointer.name for pointer in layout.wind(DAY_AHEAD)} if replace_wind else set()
    least, most = (
        [pointer for pointer in layout.series(DAY_AHEAD, limit) if pointer.name not in wind]
        for limit in (MINIMUM, MAXIMUM)
    )
    files = SeriesFiles([*load, *least, *most], options)
    if date is None:
        span = files.files[load[0].path]
        raise InputError(f"{folder}: needs --date, the first day, from {span.first} to {span.last}")
    left = min(file.hours_from(date) for file in files.files.values())
    notes = []
    if hours is None and left < _USUAL_HOURS:
        notes.append(
            f"{folder}: the series end {left} hours after {date} begins, so the case does too"
        )
    hours = first(
        min(left, _USUAL_HOURS) if hours is None else hours, left, f"hours from {date}", folder
    )
    limits.check_hours(hours, folder)
    demand, low, high = (files.total(group, date, hours) for group in (load, least, most))
    check_range(low, high, f"{layout.pointer_file}: the renewables from {date}")
    stated = [
        stated_unit(layout.generators, row, name, kind)
        for row, (name, kind) in enumerate(layout.unit_types.items())
        if kind not in RENEWABLE_TYPES and kind not in _LACKING_TYPES
    ]
    units, repairs = build_fleet(stated, source)
    for table in (layout.generators, *(file.table for file in files.files.values())):
        notes += table.warnings
    return System(
        units=units,
        demand=demand[np.newaxis],
        renewables=(Renewable("renewables", low[np.newaxis], high[np.newaxis]),),
        reserve=np.zeros((1, hours)),
        probability=np.ones(1),
        warnings=(*notes, *repairs, *_lacking(layout)),
    )


def _lacking(layout: Layout) -> list[str]:
    source, types = layout.generators.path, layout.unit_types
    warnings = [
        f"{source}: the model has no {feature}; left out: {some(names)}"
        for kind, feature in _LACKING_TYPES.items()
        if (names := [name for name in types if types[name] == kind])
    ]
    for name, consequence in _LACKING_FILES.items():
        if (path := locate(source.parent, name)).is_file():
            warnings.append(f"{path}: {consequence}")
    used = {p for kind in (LOAD, MINIMUM, MAXIMUM) for p in layout.series(DAY_AHEAD, kind)}
    unused = [p for p in layout.pointers if p.simulation == DAY_AHEAD and p not in used]
    for parameter in dict.fromkeys(pointer.parameter for pointer in unused):
        what = "reserve products" if parameter == "REQUIREMENT" else f"{parameter.lower()} series"
        names = [pointer.name for pointer in unused if pointer.parameter == parameter]
        warnings.append(f"{layout.pointer_file}: these {what} are not used: {some(names)}")
    supplied = {pointer.name for pointer in layout.series(DAY_AHEAD, MAXIMUM)}
    if names := [n for n, kind in types.items() if kind in RENEWABLE_TYPES and n not in supplied]:
        warnings.append(f"{source}: plants with no series of PMax MW give nothing: {some(names)}")
    return warnings
