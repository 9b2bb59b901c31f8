"""Thermal units from gen.csv, converted as the authors of pglib-uc did."""

import itertools
import math
from dataclasses import replace

from chancegrid.domain.errors import InputError
from chancegrid.inputs.cases.rts.table import NamedTable
from chancegrid.inputs.records.curve import Point
from chancegrid.inputs.records.fleet import StatedUnit, signed_state
from chancegrid.inputs.records.notes import Notes

_SMALL_STEAM_MW = 12  # steam units up to this size begin off, as combustion turbines do
_WEEK = 168
_FUEL_PRICE = "Fuel Price $/MMBTU"


def stated_unit(table: NamedTable, row: int, name: str, unit_type: str, notes: Notes) -> StatedUnit:
    """gen.csv has no initial state, so each unit is taken to have rested or run for long."""
    low, high = table.number(row, "PMin MW"), table.number(row, "PMax MW")
    min_up, min_down = table.number(row, "Min Up Time Hr"), table.number(row, "Min Down Time Hr")
    ramp = 60 * table.number(row, "Ramp Rate MW/Min")
    curve = _curve(table, row, high, name, notes)
    startups = _startups(table, row, min_down)
    if table.optional(row, "Non Fuel Shutdown Cost $"):
        notes.add("the model has no shut-down cost", name)
    on = not (unit_type == "CT" or (unit_type == "STEAM" and high <= _SMALL_STEAM_MW))
    return StatedUnit(
        name=name,
        place=f"{table.place(row, 'GEN UID')}, {name}",
        min_power=[low],
        max_power=[high],
        ramp_up=ramp,
        ramp_down=ramp,
        startup_limit=low,
        shutdown_limit=low,
        min_up=min_up,
        min_down=min_down,
        curve=_snapped(curve, low, high),
        startups=startups,
        initially_on=on,
        initial_hours=math.ceil(max(_WEEK, min_up, min_down, *(lag for lag, _ in startups))),
        initial_power=low if on else 0.0,
        must_run=unit_type == "NUCLEAR",
        nuclear=unit_type == "NUCLEAR",
    )


def with_initial_status(unit: StatedUnit, table: NamedTable) -> StatedUnit:
    """Row 1 has the hours on (above 0) or off (below 0), and row 2, if any, the output."""
    status = table.optional(0, unit.name, signed=True) or 0.0
    on, hours = signed_state(status, table.place(0, unit.name))
    power = table.optional(1, unit.name) if table.height > 1 else None
    usual = unit.min_power[0] if on else 0.0
    return replace(
        unit,
        initially_on=on,
        initial_hours=hours,
        initial_power=usual if power is None else power,
    )


def _curve(table: NamedTable, row: int, high: float, name: str, notes: Notes) -> list[Point]:
    """Points at 0.01 MW and whole cents. Heat rates are in BTU/kWh, a thousandth of MMBTU/MWh."""
    price, variable = table.number(row, _FUEL_PRICE), table.optional(row, "VOM", signed=True) or 0.0
    average = table.number(row, "HR_avg_0")
    power = [round(table.number(row, "Output_pct_0") * high, 2)]
    fuel = [power[0] * average / 1000]
    for step in itertools.count(1):
        share = table.optional(row, f"Output_pct_{step}")
        if not share:
            break
        output, rate = round(share * high, 2), table.number(row, f"HR_incr_{step}")
        if output < power[-1]:
            cause = f"{share:g} is below Output_pct_{step - 1}"
            raise InputError(f"{table.place(row, f'Output_pct_{step}')}: {cause}")
        if rate == 0 and average > 0 and output > power[-1]:  # no unit gives more for no more fuel
            rate = average
            notes.add("an incremental heat rate of 0 was replaced by the average heat rate", name)
        fuel.append(fuel[-1] + (output - power[-1]) * rate / 1000)
        power.append(output)
    costs = [round(heat * price + mw * variable, 2) for mw, heat in zip(power, fuel, strict=True)]
    return list(zip(power, costs, strict=True))


def _snapped(curve: list[Point], low: float, high: float) -> list[Point]:
    """Undo the rounding of the points that stand for Pmin and Pmax."""
    exact = {round(low, 2): low, round(high, 2): high}
    return [(exact.get(power, power), cost) for power, cost in curve]


def _startups(table: NamedTable, row: int, min_down: float) -> list[tuple[float, float]]:
    """No start comes before the minimum down time. Of two with the same lag, the colder counts."""
    price = table.number(row, _FUEL_PRICE)
    fixed = table.optional(row, "Non Fuel Start Cost $") or 0.0
    heat_by_lag = {}
    for state in ("Hot", "Warm", "Cold"):
        time, heat = f"Start Time {state} Hr", f"Start Heat {state} MBTU"
        table.require(time, heat)
        if table.optional(row, heat) is not None:
            heat_by_lag[max(table.number(row, time), min_down)] = table.number(row, heat)
    ordered = sorted(heat_by_lag.items()) or [(min_down, 0.0)]
    ordered[0] = (min_down, ordered[0][1])
    return [(lag, round(heat * price + fixed, 2)) for lag, heat in ordered]
