"""A PySP folder, or one of its files, as a system."""

import re
from dataclasses import fields, replace
from pathlib import Path

import numpy as np

from chancegrid.domain import limits
from chancegrid.domain.arrays import Floats
from chancegrid.domain.errors import InputError
from chancegrid.domain.system import System
from chancegrid.domain.units import ThermalUnit
from chancegrid.inputs.cases.base import CaseRequest, Format
from chancegrid.inputs.cases.draft import Draft
from chancegrid.inputs.cases.pysp import network
from chancegrid.inputs.cases.pysp.data import Data
from chancegrid.inputs.cases.pysp.folder import dat_files, list_scenarios, structure_file
from chancegrid.inputs.cases.pysp.names import FLEET, INDICES, LABELS, LACKING, NETWORK, STORAGE
from chancegrid.inputs.cases.pysp.series import horizon, outages, period_length, read_series
from chancegrid.inputs.cases.pysp.units import stated_units
from chancegrid.inputs.cases.selection import first, renormalised
from chancegrid.inputs.records.fleet import build_fleet
from chancegrid.inputs.records.notes import Notes, some

_RULE = "only demand, renewables and reserve may differ between scenarios"


def _read(request: CaseRequest) -> System:
    """The first scenarios and hours. A single scenario is read however many are asked for."""
    path, encoding = request.path, request.options.encoding
    listed, warnings = list_scenarios(path, encoding)
    if len(listed) > 1:
        listed = listed[: first(request.scenarios, len(listed), "scenarios", path)]
    base = Data(listed[0].files, encoding)
    taken = first(request.hours, horizon(base), "hours", base.path)
    limits.check_sample(len(listed), taken, path)
    draft = Draft(request, taken, period_length(base), default=False)
    draft.units = stated_units(base, draft.periods, draft.notes)
    networked = draft.takes(
        "network", network.line_names(base) or (request.network and base.words("Buses")[1:])
    )
    stored = draft.takes("storage", network.storage_names(base), *network.storage_names(base))
    common = [*(NETWORK if networked else ()), *(STORAGE if stored else ())]
    series, outage_sets, unused = [], [], set()
    for row, scenario in enumerate(listed):
        data = Data(scenario.files, encoding) if row else base
        _check_same(data, base, common, draft)
        series.append(read_series(data))
        owners = len(series[-1].loads) + len(series[-1].maxima)
        limits.check_cells(len(listed) * owners * horizon(data), f"{path}, all series together")
        outage_sets.append(outages(data))
        unused |= _unused(data)
        warnings += scenario.warnings
    unit_bus, plant_bus, storage_bus = (
        network.buses_of(base, f"{kind}AtBus") if networked else {}
        for kind in ("ThermalGenerators", "NondispatchableGenerators", "Storage")
    )
    out = set.intersection(*outage_sets)
    if differing := sorted(set.union(*outage_sets) - out):
        note = "GeneratorForcedOutage is not used where it differs between scenarios"
        draft.notes.add(note, *(name for name, _ in differing))
    for g, unit in enumerate(draft.units):
        status = [False if (unit.name, t) in out else None for t in range(taken if out else 0)]
        draft.units[g] = replace(unit, bus=unit_bus.get(unit.name), fixed_status=status)
    for bus, load in _stacked([one.loads for one in series], taken).items():
        draft.add_load(bus, load)
    minima = _stacked([one.minima for one in series], taken)
    for name, high in _stacked([one.maxima for one in series], taken).items():
        draft.add_plant(name, str(path), minima[name], high, plant_bus.get(name))
    if networked:
        network.add_network(base, draft)
    if stored:
        network.add_storage(base, storage_bus, draft)
    _note_lacking(unused, draft.notes)
    return draft.system(
        reserve=np.array([one.reserve[:taken] for one in series]),
        probability=renormalised(np.array([scenario.probability for scenario in listed]), path),
        warnings=(*base.warnings, *warnings),
    )


def _stacked(scenarios: list[dict[str, Floats]], hours: int) -> dict[str, Floats]:
    """(N, T) for each bus or plant, which is 0 in a scenario that lacks it."""
    names, nothing = sorted(set().union(*scenarios)), np.zeros(hours)
    return {name: np.array([one.get(name, nothing)[:hours] for one in scenarios]) for name in names}


def _check_same(data: Data, base: Data, common: list[str], draft: Draft) -> None:
    path, other = data.path, base.path.name
    if horizon(data) < draft.horizon or (not draft.request.hours and horizon(data) > draft.horizon):
        cause = f"is {horizon(data)}, but {other} has {horizon(base)}"
        raise InputError(f"{data.place('NumTimePeriods')}: {cause}")
    if period_length(data) != draft.periods:
        raise InputError(f"{path}: the length of its periods is not that of {other}")
    for name in common:
        if data.values(name) != base.values(name):
            raise InputError(f"{data.place(name)}: is not as in {other}; {_RULE}")
    if all(data.same(base, name) for name in FLEET):
        return
    units, expected = (_units(one, draft) for one in (data, base))
    if odd := units.keys() ^ expected.keys():
        raise InputError(f"{path}: it and {other} do not share {some(sorted(odd))}; {_RULE}")
    for name, unit in expected.items():
        for field in fields(ThermalUnit):
            here, there = getattr(units[name], field.name), getattr(unit, field.name)
            if here != there:
                cause = f"{field.name} is {here}, but {there} in {other}"
                raise InputError(f"{path}: unit {name}: {cause}; {_RULE}")


def _units(data: Data, draft: Draft) -> dict[str, ThermalUnit]:
    notes, periods = Notes(data.path), draft.periods
    units = build_fleet(stated_units(data, periods, notes), periods, draft.horizon, notes)
    return {unit.name: unit for unit in units}


def _unused(data: Data) -> set[str]:
    """The names that hold something and are not read."""
    others = data.entries.keys() - {*INDICES, *FLEET, *NETWORK, *STORAGE, *LABELS}
    return {name for name in others if any(e.tokens for e in data.entries[name].values())}


def _note_lacking(unused: set[str], notes: Notes) -> None:
    for feature, pattern in {**LACKING, "use for the following": ""}.items():
        if names := sorted(name for name in unused if re.search(pattern, name)):
            notes.add(f"the model has no {feature}; not used: {', '.join(names)}")
            unused = unused.difference(names)


def _files(path: Path) -> list[Path]:
    """The files of every scenario, and the tree."""
    structure = structure_file(path)
    files = [file for scenario in list_scenarios(path, None)[0] for file in scenario.files]
    return list(dict.fromkeys([structure, *files] if structure else files))


def _recognises(request: CaseRequest) -> bool:
    path = request.path
    return bool(dat_files(path)) if path.is_dir() else path.suffix.lower() == ".dat"


FORMAT = Format("PySP", "a PySP folder, or one of its .dat files", _recognises, _read, _files)
