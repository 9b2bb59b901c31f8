"""A UnitCommitment.jl file as a system. Its costs are per period, and become costs per hour."""

import math
from typing import Any, TypeVar

import numpy as np

from chancegrid.domain.arrays import Floats
from chancegrid.domain.errors import InputError
from chancegrid.domain.periods import Periods
from chancegrid.domain.system import System
from chancegrid.inputs.cases.base import CaseRequest, Format
from chancegrid.inputs.cases.draft import PENALTIES, Draft
from chancegrid.inputs.cases.ucjl import schema
from chancegrid.inputs.cases.ucjl.units import stated_unit
from chancegrid.inputs.records.schema import JsonObject, check_counts, validated

Kind = TypeVar("Kind", bound=JsonObject)
_OLD_PRODUCT = "Spinning (MW)"  # the one spinning reserve of version 0.2


def _read(request: CaseRequest) -> System:
    path, (content, decoding) = request.path, request.document
    file = validated(schema.UcjlOutline, _stated(content), path)
    check_counts(path, file.generators, file.buses, file.lines)
    clock = file.parameters
    horizon = (clock.minutes or 60 * (clock.hours or 0)) / clock.step
    if horizon < 1 or not math.isclose(horizon, round(horizon)):
        raise InputError(
            f"{path}: parameters: needs a time horizon of one or more whole time steps"
        )
    draft = Draft(request, round(horizon), Periods(clock.step))
    networked = draft.takes("network", file.lines)  # without lines it has one balance
    for name, bus in _records(schema.UcjlBus, file.buses, "buses", draft).items():
        draft.add_load(name, bus.load)
        if networked or len(file.buses) == 1:
            east, north = bus.longitude, bus.latitude
            draft.buses[name] = None if east is None or north is None else (east, north)
    reserve = _add_generators(file, draft)
    if networked:
        for name, line in _records(
            schema.UcjlLine, file.lines, "transmission lines", draft
        ).items():
            _add_line(name, line, draft)
    if draft.takes("storage", file.storage, *file.storage):
        for name, one in _records(schema.UcjlStorage, file.storage, "storage units", draft).items():
            _add_storage(name, one, draft)
    draft.notes.add(
        PENALTIES, "Power balance penalty", *["Shortfall penalty"][: int(reserve.any())]
    )
    file.note_unused(draft.notes)
    return draft.system(reserve=reserve, warnings=decoding)


def _stated(record: dict[str, Any]) -> dict[str, Any]:
    """A key that is null has its default."""
    return {key: value for key, value in record.items() if value is not None}


def _records(kind: type[Kind], block: dict[str, Any], title: str, draft: Draft) -> dict[str, Kind]:
    given = {name: _stated(one) if isinstance(one, dict) else one for name, one in block.items()}
    records = {}
    for name, one in given.items():
        records[name] = validated(
            kind, one, f"{draft.notes.source}: {title}, {name}", draft.horizon
        )
        records[name].note_unused(draft.notes, name)
    return records


def _add_generators(file: schema.UcjlOutline, draft: Draft) -> Floats:
    """Add the generators, and return the spinning reserve that the eligible ones must hold."""
    by_type: dict[str, dict[str, Any]] = {"thermal": {}, "profiled": {}}
    for name, one in file.generators.items():
        kind = str(one.get("Type") or one.get("type") or "thermal").lower()
        if kind not in by_type:
            cause = f"its type is {kind[:40]!r}, not Thermal or Profiled"
            raise InputError(f"{draft.notes.source}: generators, {name}: {cause}")
        by_type[kind][name] = one
    products = _spinning_products(file, draft)
    for name, unit in _records(schema.UcjlThermal, by_type["thermal"], "generators", draft).items():
        if unknown := set(unit.eligibility).difference(file.reserves):
            cause = f"there is no reserve {min(unknown)!r}"
            raise InputError(f"{draft.notes.source}: generators, {name}: {cause}")
        eligible = products.keys() & unit.eligibility
        if _OLD_PRODUCT in products and draft.steady(unit.spinning, "eligibility", name, "min"):
            eligible.add(_OLD_PRODUCT)
        if 0 < len(eligible) < len(products):
            draft.notes.add("the spinning reserves are summed, so these units may hold any", name)
        draft.units.append(stated_unit(name, unit, bool(eligible) or not products, draft))
    for name, plant in _records(
        schema.UcjlProfiled, by_type["profiled"], "generators", draft
    ).items():
        cost = draft.steady(plant.cost, "Cost ($/MW)", name) / draft.periods.hours
        place = f"{draft.notes.source}: generators, {name}"
        draft.add_plant(name, place, plant.minimum, plant.maximum, plant.bus, cost)
    return sum(map(np.array, products.values()), np.zeros(draft.horizon))


def _spinning_products(file: schema.UcjlOutline, draft: Draft) -> dict[str, list[float]]:
    given = {
        name: one
        if isinstance(one, dict)
        else {"type": "spinning" if name == _OLD_PRODUCT else name, "amount (mw)": one}
        for name, one in file.reserves.items()
    }
    products = {}
    for name, reserve in _records(schema.UcjlReserve, given, "reserves", draft).items():
        if reserve.type.lower() == "spinning":
            products[name] = reserve.amount
        else:
            draft.notes.add(f"the model has no reserve of type {reserve.type}; left out", name)
    return products


def _add_line(name: str, line: schema.UcjlLine, draft: Draft) -> None:
    if not line.susceptance:
        raise InputError(f"{draft.notes.source}: transmission lines, {name}: its susceptance is 0")
    limit = draft.steady(line.limit, "Normal flow limit", name, "min")
    penalty = draft.steady(line.penalty, "Flow limit penalty", name) / draft.periods.hours
    draft.add_line(name, line.source, line.target, 1 / line.susceptance, limit, penalty=penalty)


def _add_storage(name: str, one: schema.UcjlStorage, draft: Draft) -> None:
    energy, period = draft.steady(one.energy, "Maximum level", name, "min"), draft.periods.hours
    if one.highest_final is not None and one.highest_final < energy:
        draft.notes.unused("last period maximum level (mwh)", name)
    draft.add_storage(
        name,
        draft.steady(one.charge, "Maximum charge rate", name, "min"),
        draft.steady(one.discharge, "Maximum discharge rate", name, "min"),
        energy=energy,
        initial=one.initial,
        final=one.minimum[-1] if one.final is None else one.final,
        minimum=draft.steady(one.minimum, "Minimum level", name, "max"),
        charge_efficiency=draft.steady(one.charge_efficiency, "Charge efficiency", name),
        discharge_efficiency=draft.steady(one.discharge_efficiency, "Discharge efficiency", name),
        charge_cost=draft.steady(one.charge_cost, "Charge cost", name) / period,
        discharge_cost=draft.steady(one.discharge_cost, "Discharge cost", name) / period,
        bus=one.bus,
    )


FORMAT = Format(
    "UnitCommitment.jl",
    "a UnitCommitment.jl file, with Parameters and Generators",
    lambda request: request.has_key("generators") and not request.has_key("thermal_generators"),
    _read,
)
