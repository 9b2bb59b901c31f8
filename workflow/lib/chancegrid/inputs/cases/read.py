"""Any case format, with the user's wind and demand, as a system."""

import datetime
from pathlib import Path

from chancegrid.errors import InputError
from chancegrid.inputs.cases.combine import combine
from chancegrid.inputs.cases.pglib import read_pglib
from chancegrid.inputs.cases.pysp.read import pysp_files, read_pysp
from chancegrid.inputs.options import TableOptions
from chancegrid.inputs.system import System
from chancegrid.inputs.tables.scenarios import read_scenarios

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
    options: TableOptions = _DETECT,
) -> System:
    """Read a pglib-uc file, a PySP folder or file, or an RTS-GMLC folder from `date` on."""
    tables = [
        (table, read_scenarios(table, options, hours=hours)) if table else None
        for table in (wind, demand)
    ]
    if date or replace_wind:
        raise InputError("not RTS")
    if path.is_dir() or path.suffix == ".dat":
        system = read_pysp(path, scenarios, hours, options.encoding)
    else:
        system = read_pglib(path, hours, options.encoding)
    return combine(system, path, tables[0], tables[1], scenarios)


def case_files(path: Path) -> list[Path]:
    """The files that reading a case depends on."""
    return pysp_files(path) if path.is_dir() else [path]
