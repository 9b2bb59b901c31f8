"""Any case format, with the user's wind and demand, as a system."""

import datetime
from dataclasses import replace
from functools import partial
from pathlib import Path

from chancegrid.domain.checks import within
from chancegrid.domain.errors import InputError
from chancegrid.domain.system import System
from chancegrid.inputs.cases.base import CaseRequest, Listed
from chancegrid.inputs.cases.combine import combine, names_plants
from chancegrid.inputs.cases.formats import format_of
from chancegrid.inputs.cases.selection import first
from chancegrid.inputs.tables.scenarios import read_scenarios
from chancegrid.options.tables import TableOptions

_DETECT = TableOptions()


def read_system(
    path: Path,
    *,
    date: datetime.date | None = None,
    replace_wind: bool = False,
    wind: Path | None = None,
    demand: Path | None = None,
    scenarios: int | None = None,
    hours: int | None = None,
    network: bool | None = None,
    storage: bool | None = None,
    options: TableOptions = _DETECT,
    format_1: bool = False,
) -> System:
    """Read a case of any format. `network` and `storage` are left to the format if None.

    `format_1` gives the case that a stored result of that format was solved for. It lacks what
    has been honoured since: ramps at a start or stop, outages, derates and constant loads.
    """
    request = CaseRequest(
        path, date, replace_wind, scenarios, hours, network, storage, options, format_1
    )
    kind = format_of(request)
    if kind.dated and hours is None and (table := wind or demand):
        sizes = read_scenarios(table, options, plants=None, demand=not wind).values.shape
        request = replace(request, hours=sizes[1])
    if date and not kind.dated:
        raise InputError(f"{path}: --date is for RTS-GMLC folders, but this is {kind.name}")
    system = kind.read(request)
    read = partial(read_scenarios, options=options, hours=hours, minutes=system.periods.minutes)
    plants = [plant.name for plant in system.renewables]
    buses = system.network.index if system.network else {}
    wind_table = (wind, read(wind, plants=plants)) if wind else None
    if wind_table and format_1:
        wind_table = wind_table[0], replace(wind_table[1], parts={})
    demand_table = (demand, read(demand, plants=buses, demand=True)) if demand else None
    if replace_wind and not kind.dated and not (wind_table and names_plants(wind_table, system)):
        raise InputError(
            f"{path}: --replace-wind is for RTS-GMLC folders, but this is {kind.name}; "
            "a --wind table replaces the plants that its columns name"
        )
    with within(path):
        system = system.first_periods(first(hours, system.hours, "hours", path))
    idle = [
        f"{path}: has no {name}, so --{name} changes nothing"
        for name in ("network", "storage")
        if getattr(request, name) and not getattr(system, name)
    ]
    system = replace(system, warnings=(*system.warnings, *idle))
    return combine(system, path, wind_table, demand_table, scenarios)


def format_name(path: Path) -> str:
    return format_of(CaseRequest(path)).name


def case_files(path: Path) -> list[Path]:
    """The files that reading a case depends on."""
    return format_of(CaseRequest(path)).files(path) if _has_parts(path) else [path]


def case_listing(path: Path) -> Listed:
    """The same files: those that a checksum covers in a result of format 1, and the rest."""
    if not _has_parts(path):
        return [path], []
    kind = format_of(CaseRequest(path))
    return kind.listing(path) if kind.listing else (kind.files(path), [])


def _has_parts(path: Path) -> bool:
    """A document stands alone, which can be told without parsing it."""
    return not path.is_file() or path.suffix.lower() == ".dat"
