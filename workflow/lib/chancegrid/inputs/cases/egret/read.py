"""An Egret file as a system. Its power is in MW, whatever baseMVA is."""

import math
from typing import Any

import numpy as np

from chancegrid.domain.periods import Periods
from chancegrid.domain.system import System
from chancegrid.inputs.cases.base import CaseRequest, Format
from chancegrid.inputs.cases.draft import PENALTIES, Draft
from chancegrid.inputs.cases.egret.schema import (
    EgretBranch,
    EgretElements,
    EgretFile,
    EgretOutline,
    EgretStorage,
    EgretThermal,
)
from chancegrid.inputs.cases.egret.units import stated_unit
from chancegrid.inputs.records.schema import check_counts, validated


def _read(request: CaseRequest) -> System:
    path, (content, decoding) = request.path, request.document
    outline = validated(EgretOutline, content, path)
    periods = Periods(outline.system.time_period_length_minutes)
    draft = Draft(request, len(outline.system.time_keys), periods)
    given = _wanted(outline.elements, draft)
    check_counts(path, given.get("generator"), given.get("bus"), given.get("branch"))
    file = validated(
        EgretFile,
        {**dict(outline), "elements": given, "system": dict(outline.system)},
        path,
        draft.horizon,
    )
    elements, system = file.elements, file.system
    draft.buses = dict.fromkeys(elements.bus)
    for name, one in elements.generator.items():
        if isinstance(one, EgretThermal):
            draft.units.append(stated_unit(name, one, draft))
        else:
            place = f"{path}: elements, generator, {name}"
            cost = draft.steady(one.p_cost or 0.0, "p_cost", name)
            draft.add_plant(name, place, one.p_min or 0.0, one.p_max, one.bus, cost)
    _add_loads(elements, draft)
    _add_lines(elements, draft)
    for name, storage in elements.storage.items():
        _add_storage(name, storage, draft)
    penalties = ("load_mismatch_cost", "reserve_shortfall_cost")
    if stated := [key for key in penalties if getattr(system, key) is not None]:
        draft.notes.add(PENALTIES, *stated)
    file.note_unused(draft.notes)
    return draft.system(reserve=system.reserve_requirement or 0.0, warnings=decoding)


def _wanted(elements: dict[str, dict[str, dict[str, Any]]], draft: Draft) -> dict[str, Any]:
    """The elements that are in service, and not left out by the user."""
    given = {
        kind: {
            name: one
            for name, one in members.items()
            if one.get("in_service", True)
            and not ("branch" in kind and one.get("planned_outage") is True)
        }
        for kind, members in elements.items()
    }
    if not draft.takes("network", len(given.get("bus", ())) > 1):
        given |= {"branch": {}, "dc_branch": {}}
    if not draft.takes("storage", given.get("storage"), *given.get("storage", ())):
        given["storage"] = {}
    return given


def _add_loads(elements: EgretElements, draft: Draft) -> None:
    for name, load in elements.load.items():
        if load.p_price is not None:
            draft.notes.add("the model has no price-sensitive load (p_price); left out", name)
            continue
        for bus, share in (load.bus if isinstance(load.bus, dict) else {load.bus: 1.0}).items():
            draft.add_load(bus, share * np.array(load.p_load))


def _add_lines(elements: EgretElements, draft: Draft) -> None:
    for name, line in (*elements.branch.items(), *elements.dc_branch.items()):
        limit = draft.steady(line.rating_long_term or math.inf, "rating_long_term", name, "min")
        if isinstance(line, EgretBranch):
            tap = line.transformer_tap_ratio or 1.0
            if line.branch_type == "line" and tap != 1:
                draft.notes.add("transformer_tap_ratio is not used where branch_type is line", name)
                tap = 1.0
            ends, reactance = (line.from_bus, line.to_bus), line.reactance * tap
            draft.add_line(name, *ends, reactance, limit, penalty=line.violation_penalty)
        else:
            label = f"{name} (DC)" if name in elements.branch else name
            draft.add_line(label, line.from_bus, line.to_bus, None, limit)


def _add_storage(name: str, one: EgretStorage, draft: Draft) -> None:
    """Levels are stated as shares of the energy."""
    ramps = (
        (one.max_charge_rate, one.ramp_up_input_60min),
        (one.max_charge_rate, one.ramp_down_input_60min),
        (one.max_discharge_rate, one.ramp_up_output_60min),
        (one.max_discharge_rate, one.ramp_down_output_60min),
    )
    efficiency = one.discharge_efficienty
    if efficiency is None:
        efficiency = 1.0 if one.discharge_efficiency is None else one.discharge_efficiency
        if efficiency != 1:
            draft.notes.add("discharge_efficiency is used, though Egret 0.6.2 overlooks it", name)
    for power, ramp in ramps:
        if ramp is not None and ramp * draft.periods.hours < power:
            draft.notes.add("the model has no ramps for storage", name)
    initial, final = one.initial_state_of_charge, one.end_state_of_charge
    draft.add_storage(
        name,
        one.max_charge_rate,
        one.max_discharge_rate,
        energy=one.energy_capacity,
        initial=one.energy_capacity * initial,
        final=one.energy_capacity * (initial if final is None else final),
        minimum=one.energy_capacity * one.minimum_state_of_charge,
        charge_efficiency=one.charge_efficiency,
        discharge_efficiency=efficiency,
        charge_cost=one.charge_cost,
        discharge_cost=one.discharge_cost,
        bus=one.bus,
    )


FORMAT = Format(
    "Egret",
    "an Egret file, with elements",
    lambda request: request.has_key("elements") and not request.has_key("thermal_generators"),
    _read,
)
