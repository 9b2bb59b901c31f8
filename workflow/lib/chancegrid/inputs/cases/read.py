"""Any case format, with the user's wind and demand, as a system."""

import datetime
from pathlib import Path
from typing import Literal

from chancegrid.domain.errors import InputError
from chancegrid.domain.system import System
from chancegrid.inputs.cases.combine import combine
from chancegrid.inputs.cases.pglib import read_pglib
from chancegrid.inputs.cases.pysp.folder import dat_files
from chancegrid.inputs.cases.pysp.read import pysp_files, read_pysp
from chancegrid.inputs.cases.rts.layout import generator_file, read_layout
from chancegrid.inputs.cases.rts.read import read_rts
from chancegrid.inputs.tables.scenarios import read_scenarios
from chancegrid.options.tables import TableOptions

_DETECT = TableOptions()
_TABLE_SUFFIXES = (".csv", ".tsv", ".xlsx", ".xls", ".parquet")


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
    wind_table, demand_table = (
        (table, read_scenarios(table, options, hours=hours)) if table else None
        for table in (wind, demand)
    )
    if _format(path) == "RTS-GMLC":
        if hours is None and (table := wind_table or demand_table):
            hours = table[1].values.shape[1]  # the folder has no horizon of its own
        system = read_rts(path, date, hours, replace_wind, options)
    elif date or replace_wind:
        option = "--date" if date else "--replace-wind"
        raise InputError(f"{path}: {option} is for RTS-GMLC folders, but this is {_format(path)}")
    elif _format(path) == "PySP":
        system = read_pysp(path, scenarios, hours, options.encoding)
    else:
        system = read_pglib(path, hours, options.encoding)
    return combine(system, path, wind_table, demand_table, scenarios)


def case_files(path: Path) -> list[Path]:
    """The files that reading a case depends on."""
    match _format(path):
        case "RTS-GMLC":
            return read_layout(path, _DETECT).files()
        case "PySP":
            return pysp_files(path)
        case "pglib-uc":
            return [path]


def _format(path: Path) -> Literal["pglib-uc", "PySP", "RTS-GMLC"]:
    try:
        if path.is_dir():
            if generator_file(path):
                return "RTS-GMLC"
            if dat_files(path):
                return "PySP"
        elif not path.exists():
            raise InputError(f"{path}: no such file or folder")
        elif path.suffix.lower() not in _TABLE_SUFFIXES:
            return "PySP" if path.suffix.lower() == ".dat" else "pglib-uc"
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from error
    raise InputError(
        f"{path}: is not a case. A case is a pglib-uc JSON file, a folder of PySP .dat files, "
        "or an RTS-GMLC folder with SourceData/gen.csv"
    )
