"""The case file: pglib-uc's layout, to which buses, lines and storage may be added."""

import math
import re
from typing import Any

import numpy as np
from pydantic import Field

from chancegrid.domain import limits
from chancegrid.domain.errors import InputError
from chancegrid.domain.periods import Periods
from chancegrid.domain.system import System
from chancegrid.inputs.cases.base import CaseRequest, Format
from chancegrid.inputs.cases.draft import Draft
from chancegrid.inputs.records.schema import (
    Amount,
    ByPeriod,
    JsonObject,
    Limit,
    Minutes,
    Number,
    Whole,
    check_counts,
    validated,
)
from chancegrid.inputs.records.units import StorageRecord, ThermalRecord

_SHARE_ROUNDING = 1.001e-3  # by which shares may miss 1, as three of 0.333 do
_PGLIB = ("time_periods", "demand", "reserves", "thermal_generators", "renewable_generators")
_PERIOD_LENGTH = re.compile(r"minutes|time.?step|period.?(length|duration)|resolution")


class RenewableRecord(JsonObject):
    power_output_minimum: ByPeriod[Amount]
    power_output_maximum: ByPeriod[Amount]
    cost: Number = 0.0
    bus: str | None = None


class BusRecord(JsonObject):
    refuses_slips = True

    load_share: Amount | None = None
    demand: ByPeriod[Number] | None = None
    position: tuple[Number, Number] | None = None


class LineRecord(JsonObject):
    refuses_slips = True

    source: str = Field(alias="from")
    target: str = Field(alias="to")
    reactance: Number | None = None
    limit: Limit | None = None
    one_way: bool = False
    penalty: Amount | None = None


class CaseClock(JsonObject):
    time_periods: Whole
    time_period_length_minutes: Minutes = 60


class CaseFile(CaseClock):
    demand: ByPeriod[Amount] | None = None
    reserves: ByPeriod[Amount] | None = None
    thermal_generators: dict[str, ThermalRecord]
    renewable_generators: dict[str, RenewableRecord] | None = None
    buses: dict[str, BusRecord] | None = None
    lines: dict[str, LineRecord] | None = None
    storage: dict[str, StorageRecord] | None = None


def _read(request: CaseRequest) -> System:
    path, (content, decoding) = request.path, request.document
    if request.format_1:
        content = {key: value for key, value in content.items() if key.strip().lower() in _PGLIB}
    clock = validated(CaseClock, content, path)
    periods = Periods(clock.time_period_length_minutes)
    draft = Draft(request, clock.time_periods, periods, default=False)
    blocks = _wanted_blocks(clock.model_extra or {}, draft)
    check_counts(path, blocks.get("thermal_generators"), blocks.get("buses"), blocks.get("lines"))
    case = validated(CaseFile, blocks | {"time_periods": draft.horizon}, path, draft.horizon)
    notes = draft.notes
    if periods.hours != 1:
        notes.add(f"periods last {periods.minutes:g} minutes; ramps and costs are read per hour")
    draft.units = [unit.stated(name, notes) for name, unit in case.thermal_generators.items()]
    draft.storage = [one.storage(name, notes) for name, one in (case.storage or {}).items()]
    for name, plant in (case.renewable_generators or {}).items():
        low, high = plant.power_output_minimum, plant.power_output_maximum
        place = f"{path}: renewable_generators, {name}"
        draft.add_plant(name, place, low, high, plant.bus, plant.cost)
    if case.lines and not case.buses:
        raise InputError(f"{path}: has lines, but no buses")
    draft.buses = {name: bus.position for name, bus in (case.buses or {}).items()}
    for name, line in (case.lines or {}).items():
        limit = math.inf if line.limit is None else line.limit
        draft.add_line(
            name, line.source, line.target, line.reactance, limit, line.one_way, line.penalty
        )
    if not (clock.model_extra or {}).get("buses"):
        members = case.thermal_generators | (case.renewable_generators or {}) | (case.storage or {})
        if placed := [name for name, member in members.items() if member.bus is not None]:
            notes.unused("bus", *placed)
    demand = _demand(case, draft)
    case.note_unused(notes)
    return draft.system(demand, case.reserves or 0.0, warnings=decoding)


def _wanted_blocks(given: dict[str, Any], draft: Draft) -> dict[str, Any]:
    """What is left out is not checked, save for buses that have a demand of their own."""
    blocks = {key: value for key, value in given.items() if (key, value) != ("reserves", [])}
    for key, value in blocks.items():
        if _PERIOD_LENGTH.search(key) and value not in (None, 1, 60, 3600):
            raise InputError(
                f"{draft.request.path}: {key} seems to give the length of a period, "
                "for which the key is time_period_length_minutes"
            )
    buses = blocks.get("buses")
    if isinstance(buses, dict):  # in YAML, a bus with no keys is null
        buses = blocks["buses"] = {name: bus or {} for name, bus in buses.items()}
    if not draft.takes("storage", blocks.get("storage")):
        blocks.pop("storage", None)
    if not draft.takes("network", buses or blocks.get("lines")):
        blocks.pop("lines", None)
        records = buses.values() if isinstance(buses, dict) else ()
        if not any(isinstance(bus, dict) and "demand" in bus for bus in records):
            blocks.pop("buses", None)
    return blocks


def _demand(case: CaseFile, draft: Draft) -> list[float] | None:
    """Place the loads, and return the demand, or None where it is their sum."""
    path, buses = draft.request.path, case.buses or {}
    shares = {name: bus.load_share for name, bus in buses.items() if bus.load_share}
    for name, bus in buses.items():
        if bus.demand is not None and name in shares:
            raise InputError(f"{path}: buses, {name}: has both load_share and demand")
        if bus.demand is not None:
            draft.add_load(name, bus.demand)
    if case.demand is None:
        if shares or not draft.loads:
            raise InputError(f"{path}: demand: is missing")
        return None
    if not buses:
        return case.demand
    demand, shared, own = draft.rows(case.demand), sum(shares.values()), bool(draft.loads)
    limits.check_cells(len(shares) * draft.horizon, f"{path}, buses × periods")
    for name, share in shares.items():
        draft.add_load(name, share * demand)
    if np.allclose(sum(draft.loads.values(), 0 * demand), demand, rtol=_SHARE_ROUNDING):
        return case.demand
    if not own or (shares and abs(shared - 1) > _SHARE_ROUNDING):
        raise InputError(
            f"{path}: buses: each load_share is a share of demand, but they sum to {shared:.10g}"
            + (", and the buses' own demand is not the rest" if own else ", not 1")
        )
    draft.notes.add("the buses' loads do not add up to demand; their sum is what is served")
    return None


FORMAT = Format(
    "pglib-uc",
    "a pglib-uc file, with thermal_generators",
    lambda request: request.has_key("thermal_generators"),
    _read,
)
