"""A pglib-uc JSON file: one scenario, with spinning reserve and must-run units."""

from pathlib import Path

import numpy as np

from chancegrid.domain import limits
from chancegrid.domain.arrays import Floats
from chancegrid.domain.errors import InputError
from chancegrid.domain.system import System
from chancegrid.domain.units import Renewable
from chancegrid.inputs.cases.fleet import StatedUnit, build_fleet
from chancegrid.inputs.cases.pglib_schema import JsonObject, PglibCase, Thermal, parse
from chancegrid.inputs.cases.renewables import check_range
from chancegrid.inputs.cases.selection import first
from chancegrid.inputs.cases.text import case_text


def read_pglib(path: Path, hours: int | None, encoding: str | None) -> System:
    """The first `hours` of the case."""
    text, decoding = case_text(path, encoding)
    case = parse(text, path)
    horizon = first(hours, case.time_periods, "hours", path)
    limits.check_hours(horizon, path)

    def series(values: list[float], place: str) -> Floats:
        if len(values) != case.time_periods:
            cause = f"has {len(values)} values, but time_periods is {case.time_periods}"
            raise InputError(f"{path}: {place}: {cause}")
        return np.array([values[:horizon]])

    demand = series(case.demand, "demand")
    least, most = np.zeros_like(demand), np.zeros_like(demand)
    for name, plant in (case.renewable_generators or {}).items():
        place = f"renewable_generators, {name}"
        low = series(plant.power_output_minimum, f"{place}, power_output_minimum")
        high = series(plant.power_output_maximum, f"{place}, power_output_maximum")
        check_range(low, high, f"{path}: {place}")
        least += low
        most += high
    stated = [_stated(name, unit, path) for name, unit in case.thermal_generators.items()]
    units, repairs = build_fleet(stated, path)
    return System(
        units=units,
        demand=demand,
        renewables=(Renewable("renewables", least, most),),
        reserve=series(case.reserves, "reserves") if case.reserves else np.zeros_like(demand),
        probability=np.ones(1),
        warnings=(*decoding, *repairs, *_unused(case, path)),
    )


def _stated(name: str, unit: Thermal, path: Path) -> StatedUnit:
    return StatedUnit(
        name=name,
        place=f"{path}: thermal_generators, {name}",
        min_power=unit.power_output_minimum,
        max_power=unit.power_output_maximum,
        ramp_up=unit.ramp_up_limit,
        ramp_down=unit.ramp_down_limit,
        startup_limit=unit.ramp_startup_limit,
        shutdown_limit=unit.ramp_shutdown_limit,
        min_up=unit.time_up_minimum,
        min_down=unit.time_down_minimum,
        curve=[(point.mw, point.cost) for point in unit.piecewise_production],
        startups=[(category.lag, category.cost) for category in unit.startup],
        initially_on=unit.unit_on_t0,
        initial_hours=unit.time_up_t0 if unit.unit_on_t0 else unit.time_down_t0,
        initial_power=unit.power_output_t0,
        must_run=unit.must_run,
        nuclear="NUCLEAR" in name.upper(),
    )


def _unused(case: PglibCase, path: Path) -> list[str]:
    entries: list[JsonObject] = [case, *(case.renewable_generators or {}).values()]
    for unit in case.thermal_generators.values():
        entries += [unit, *unit.startup, *unit.piecewise_production]
    keys = sorted({key for entry in entries for key in entry.model_extra or ()})
    return [f"{path}: the model has no use for these keys: {', '.join(keys)}"] if keys else []
