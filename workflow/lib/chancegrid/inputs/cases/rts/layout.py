"""Where an RTS-GMLC folder keeps its tables, and which series belongs to what."""

import os
from dataclasses import dataclass
from pathlib import Path

from chancegrid.domain.errors import InputError
from chancegrid.inputs.cases.rts.table import NamedTable
from chancegrid.inputs.text import read_bytes
from chancegrid.options.tables import TableOptions

DAY_AHEAD, REAL_TIME = "DAY_AHEAD", "REAL_TIME"
MAXIMUM, MINIMUM, LOAD = "PMAX MW", "PMIN MW", "MW LOAD"
ALL_REGIONS = "Load"  # what older pointer tables call the whole load file

_SOURCE_FOLDERS = (".", "SourceData", "RTS_Data/SourceData")
# The usual file of each kind of plant, and whether its power must be taken.
_USUAL = {
    "WIND": ("WIND/{}_wind.csv", False),
    "PV": ("PV/{}_pv.csv", False),
    "RTPV": ("RTPV/{}_rtpv.csv", True),
    "HYDRO": ("Hydro/{}_hydro.csv", True),
    "ROR": ("Hydro/{}_hydro.csv", True),
}
RENEWABLE_TYPES = frozenset(_USUAL)
LACKING_TYPES = {"CSP": "concentrating solar power", "SYNC_COND": "synchronous condensers"}
STORAGE = "STORAGE"
_OTHER_TABLES = (
    "bus.csv",
    "branch.csv",
    "dc_branch.csv",
    "storage.csv",
    "reserves.csv",
    "initial_status.csv",
    "simulation_objects.csv",
)


@dataclass(frozen=True)
class Pointer:
    simulation: str  # DAY_AHEAD or REAL_TIME
    name: str  # of the plant or region, and so of its column
    parameter: str  # MAXIMUM, MINIMUM, LOAD, or one that the model lacks
    path: Path
    category: str = ""  # AREA, ZONE or BUS for a load


@dataclass(frozen=True)
class Layout:
    generators: NamedTable
    unit_types: dict[str, str]  # by name, in upper case
    pointer_file: Path | None
    pointers: tuple[Pointer, ...]
    options: TableOptions
    format_1: bool = False  # only gen.csv, the pointers, and the series of load and renewables

    def file(self, name: str) -> Path | None:
        """A table beside gen.csv, if it is there."""
        path = locate(self.generators.path.parent, name)
        return path if path.is_file() and not self.format_1 else None

    def table(self, name: str, *keys: str) -> NamedTable | None:
        """That table, unless it is absent or has no more than a header."""
        path = self.file(name)
        if path is None or len(read_bytes(path).strip().splitlines()) < 2:
            return None
        return NamedTable(path, self.options, *keys)

    def is_thermal(self, name: str) -> bool:
        kind = self.unit_types.get(name, STORAGE)
        return kind != STORAGE and kind not in RENEWABLE_TYPES and kind not in LACKING_TYPES

    def thermal_series(self) -> list[Pointer]:
        """The day-ahead limits of thermal units."""
        limits = (DAY_AHEAD, MINIMUM), (DAY_AHEAD, MAXIMUM)
        return [
            pointer
            for pointer in (() if self.format_1 else self.pointers)
            if (pointer.simulation, pointer.parameter) in limits and self.is_thermal(pointer.name)
        ]

    def series(self, simulation: str, parameter: str) -> list[Pointer]:
        """The load's series, or those of the renewable plants in gen.csv."""
        return [
            pointer
            for pointer in self.pointers
            if (pointer.simulation, pointer.parameter) == (simulation, parameter)
            and (parameter == LOAD or self.unit_types.get(pointer.name) in RENEWABLE_TYPES)
        ]

    def wind(self, simulation: str) -> list[Pointer]:
        """The series of the wind farms."""
        return [p for p in self.series(simulation, MAXIMUM) if self.unit_types[p.name] == "WIND"]

    def files(self) -> list[Path]:
        """The files behind a day-ahead case."""
        series = [p for kind in (LOAD, MAXIMUM, MINIMUM) for p in self.series(DAY_AHEAD, kind)]
        paths = [self.generators.path, self.pointer_file, *map(self.file, _OTHER_TABLES)]
        paths += [pointer.path for pointer in (*series, *self.thermal_series())]
        return [path for path in dict.fromkeys(paths) if path and path.is_file()]


def generator_file(folder: Path) -> Path | None:
    """gen.csv, from the repository's root, from RTS_Data or from SourceData."""
    candidates = (locate(folder, f"{inner}/gen.csv") for inner in _SOURCE_FOLDERS)
    return next(filter(Path.is_file, candidates), None)


def locate(folder: Path, relative: str) -> Path:
    """A path in any letter case: the public pointers say HYDRO where the folder is Hydro."""
    path = folder
    for part in Path(relative.replace("\\", "/")).parts:
        if path.is_dir() and not (path / part).exists():
            part = min(
                (p.name for p in path.iterdir() if p.name.lower() == part.lower()), default=part
            )
        path /= part
    short = Path(os.path.normpath(path))
    return short if short.resolve() == path.resolve() else path


def read_layout(folder: Path, options: TableOptions) -> Layout:
    """Without timeseries_pointers.csv, the series are looked for under their usual names."""
    path = generator_file(folder)
    if path is None:
        raise InputError(f"{folder}: is not an RTS-GMLC folder: it has no SourceData/gen.csv")
    generators = NamedTable(path, options, "GEN UID")
    unit_types: dict[str, str] = {}
    kinds = generators.texts("Unit Type")
    for row, name in enumerate(generators.texts("GEN UID")):
        if name in unit_types:
            raise InputError(f"{generators.place(row, 'GEN UID')}: {name} is listed twice")
        unit_types[name] = kinds[row].upper()
    pointer_file = locate(path.parent, "timeseries_pointers.csv")
    if pointer_file.is_file():
        return Layout(generators, unit_types, pointer_file, _stated(pointer_file, options), options)
    return Layout(generators, unit_types, None, _usual(path.parent, unit_types), options)


def _stated(path: Path, options: TableOptions) -> tuple[Pointer, ...]:
    table = NamedTable(path, options, "Data File")
    files = {text: locate(path.parent, text) for text in set(table.texts("Data File"))}
    pointers: dict[tuple[str, str, str], Pointer] = {}
    categories = table.labels("Category")
    columns = map(table.texts, ("Simulation", "Object", "Parameter", "Data File"))
    for row, (simulation, name, parameter, file) in enumerate(zip(*columns, strict=True)):
        key = (simulation.upper(), name, LOAD if name == ALL_REGIONS else parameter.upper())
        if (
            pointers.setdefault(key, Pointer(*key, files[file], categories[row].upper())).path
            != files[file]
        ):
            cause = f"{parameter} of {name} already comes from {pointers[key].path}"
            raise InputError(f"{table.place(row, 'Data File')}: {cause}")
    return tuple(pointers.values())


def _usual(source: Path, unit_types: dict[str, str]) -> tuple[Pointer, ...]:
    entries = [(ALL_REGIONS, LOAD, "Load/{}_regional_Load.csv")]
    for name, kind in unit_types.items():
        if kind in _USUAL:
            file, must_take = _USUAL[kind]
            entries += [(name, limit, file) for limit in (MAXIMUM, MINIMUM)[: 1 + must_take]]
    return tuple(
        Pointer(
            run, name, parameter, locate(source, f"../timeseries_data_files/{file.format(run)}")
        )
        for run in (DAY_AHEAD, REAL_TIME)
        for name, parameter, file in entries
    )
