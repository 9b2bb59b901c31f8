"""A PySP folder, or one of its files, as a system."""

import re
from dataclasses import fields
from pathlib import Path

import numpy as np

from chancegrid.domain import limits
from chancegrid.domain.errors import InputError
from chancegrid.domain.system import System
from chancegrid.domain.units import Renewable, ThermalUnit
from chancegrid.inputs.cases.fleet import some
from chancegrid.inputs.cases.pysp.data import Data
from chancegrid.inputs.cases.pysp.folder import list_scenarios, structure_file
from chancegrid.inputs.cases.pysp.names import FLEET, INDICES, LABELS, LACKING
from chancegrid.inputs.cases.pysp.series import horizon, read_series
from chancegrid.inputs.cases.pysp.units import read_units
from chancegrid.inputs.cases.selection import first, renormalised


def pysp_files(path: Path) -> list[Path]:
    """The files of every scenario, and the tree."""
    structure = structure_file(path)
    files = [file for scenario in list_scenarios(path, None)[0] for file in scenario.files]
    return list(dict.fromkeys([structure, *files] if structure else files))


def read_pysp(path: Path, scenarios: int | None, hours: int | None, encoding: str | None) -> System:
    """The first `scenarios` and `hours`. A single scenario is read whatever `scenarios` is."""
    listed, warnings = list_scenarios(path, encoding)
    if len(listed) > 1:
        listed = listed[: first(scenarios, len(listed), "scenarios", path)]
    base = Data(listed[0].files, encoding)
    units, repairs = read_units(base)
    taken = first(hours, horizon(base), "hours", base.path)
    limits.check_sample(len(listed), taken, path)
    series = np.empty((4, len(listed), taken))
    unused: set[str] = set()
    for row, scenario in enumerate(listed):
        data = Data(scenario.files, encoding) if row else base
        if not all(data.same(base, name) for name in FLEET):
            _check_same_units(read_units(data)[0], units, data.path, base.path)
        if horizon(data) < taken or (hours is None and horizon(data) > taken):
            cause = f"is {horizon(data)}, but {base.path.name} has {horizon(base)}"
            raise InputError(f"{data.place('NumTimePeriods')}: {cause}")
        series[:, row] = np.array(read_series(data))[:, :taken]
        unused |= _unused(data)
        warnings += scenario.warnings
    return System(
        units=units,
        demand=series[0],
        renewables=(Renewable("renewables", series[1], series[2]),),
        reserve=series[3],
        probability=renormalised(np.array([scenario.probability for scenario in listed]), path),
        warnings=(*base.warnings, *warnings, *repairs, *_lacking(unused, path)),
    )


def _check_same_units(
    units: tuple[ThermalUnit, ...], expected: tuple[ThermalUnit, ...], path: Path, base: Path
) -> None:
    rule = "only demand, renewables and reserve may differ between scenarios"
    named = {unit.name: unit for unit in units}
    if odd := named.keys() ^ {unit.name for unit in expected}:
        raise InputError(f"{path}: it and {base.name} do not share {some(sorted(odd))}; {rule}")
    for unit in expected:
        for field in fields(ThermalUnit):
            here, there = getattr(named[unit.name], field.name), getattr(unit, field.name)
            if here != there:
                raise InputError(
                    f"{path}: unit {unit.name}: {field.name} is {here}, "
                    f"but {there} in {base.name}; {rule}"
                )


def _unused(data: Data) -> set[str]:
    """The names that hold something and are not read."""
    others = data.entries.keys() - {*INDICES, *FLEET, *LABELS}
    return {name for name in others if any(e.tokens for e in data.entries[name].values())}


def _lacking(unused: set[str], path: Path) -> list[str]:
    warnings = []
    for feature, pattern in {**LACKING, "use for the following": ""}.items():
        if names := sorted(name for name in unused if re.search(pattern, name)):
            warnings.append(f"{path}: the model has no {feature}; not used: {', '.join(names)}")
            unused = unused.difference(names)
    return warnings
