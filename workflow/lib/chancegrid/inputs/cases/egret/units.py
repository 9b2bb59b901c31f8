"""A thermal generator, as Egret's unit-commitment model reads it."""

from chancegrid.domain.errors import InputError
from chancegrid.inputs.cases.draft import Draft
from chancegrid.inputs.cases.egret.schema import EgretThermal
from chancegrid.inputs.records.curve import Point, chords
from chancegrid.inputs.records.fleet import StatedUnit, above_minimum, signed_state

_NUCLEAR_FUELS = ("n", "nuclear")


def stated_unit(name: str, unit: EgretThermal, draft: Draft) -> StatedUnit:
    place, low = f"{draft.notes.source}: elements, generator, {name}", min(unit.p_min)
    on, hours = signed_state(unit.initial_status, f"{place}, initial_status")
    if on and unit.initial_p_output is None:
        raise InputError(f"{place}, initial_p_output: is missing")
    by_fuel = unit.p_fuel or (unit.startup_fuel is not None and unit.startup_cost is None)
    if by_fuel and unit.fuel_cost is None:
        raise InputError(f"{place}, fuel_cost: is missing")
    fuel_cost = draft.steady(unit.fuel_cost, "fuel_cost", name) if by_fuel and unit.fuel_cost else 0

    def switching(key: str, ramp: float) -> float:
        limit = draft.steady(getattr(unit, key) or max(unit.p_min) + ramp / 2, key, name, "min")
        return above_minimum(limit, low, draft.periods)

    always = all(unit.fixed_commitment or [False])
    return StatedUnit(
        name=name,
        place=place,
        min_power=unit.p_min,
        max_power=unit.p_max,
        ramp_up=unit.ramp_up_60min,
        ramp_down=unit.ramp_down_60min,
        startup_limit=switching("startup_capacity", unit.ramp_up_60min),
        shutdown_limit=switching("shutdown_capacity", unit.ramp_down_60min),
        min_up=unit.min_up_time,
        min_down=unit.min_down_time,
        curve=_curve(name, unit, fuel_cost, draft, place),
        startups=_startups(unit, fuel_cost, draft.periods.hours),
        initially_on=on,
        initial_hours=hours,
        initial_power=unit.initial_p_output,
        must_run=always,
        nuclear=str((unit.model_extra or {}).get("fuel")).lower() in _NUCLEAR_FUELS,
        bus=unit.bus,
        fixed_status=() if always else unit.fixed_commitment or (),
    )


def _curve(
    name: str, unit: EgretThermal, fuel_cost: float, draft: Draft, place: str
) -> list[Point]:
    """A fuel curve overrules a cost curve, and a quadratic becomes two equal chords."""
    low, high = min(unit.p_min), max(unit.p_max)
    curve, price = (unit.p_fuel, fuel_cost) if unit.p_fuel else (unit.p_cost, 1.0)
    if curve is None:
        draft.notes.add("units with neither p_cost nor p_fuel run for nothing", name)
    elif unit.p_fuel and unit.p_cost:
        draft.notes.add("p_fuel overrules p_cost", name)
    values = curve.values if curve else {}
    if isinstance(values, dict):
        if any(value and degree not in range(3) for degree, value in values.items()):
            raise InputError(f"{place}: a polynomial cost may only have the degrees 0, 1 and 2")
        if values.get(2):
            draft.notes.add("a quadratic cost was replaced by 2 straight pieces", name)
        values = chords([values.get(degree, 0.0) for degree in range(3)], low, high, 2)
    no_load = draft.steady(unit.non_fuel_no_load_cost or 0.0, "non_fuel_no_load_cost", name)
    return [(power, cost * price + no_load) for power, cost in values]


def _startups(unit: EgretThermal, fuel_cost: float, period: float) -> list[tuple[float, float]]:
    """A cost overrules a fuel. Egret rounds each lag to the nearest period."""
    given, price = unit.startup_cost, 1.0
    if given is None:
        given, price = unit.startup_fuel, fuel_cost
    pairs = given if isinstance(given, list) else [(unit.min_down_time, given or 0.0)]
    fixed = unit.non_fuel_startup_cost or 0.0
    by_lag = {round(lag / period) * period: cost for lag, cost in sorted(pairs or [(0.0, 0.0)])}
    return [(lag, fixed + cost * price) for lag, cost in by_lag.items()]
