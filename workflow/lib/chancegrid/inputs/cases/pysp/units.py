"""The thermal units of a scenario's data."""

import numpy as np

from chancegrid.domain import limits
from chancegrid.domain.errors import InputError
from chancegrid.domain.units import ThermalUnit
from chancegrid.inputs.cases.curve import Point
from chancegrid.inputs.cases.fleet import StatedUnit, build_fleet
from chancegrid.inputs.cases.pysp.data import Data
from chancegrid.inputs.cases.pysp.names import UNIT_PARAMETERS, UNIT_SETS

_MOST_PIECES = 1000


def read_units(data: Data) -> tuple[tuple[ThermalUnit, ...], list[str]]:
    """The units of the set ThermalGenerators, and warnings."""
    names = data.words("ThermalGenerators")
    if not names:
        raise InputError(f"{data.place('ThermalGenerators')}: is missing or empty")
    limits.check_units(len(names), data.path)
    known = {(name,) for name in names}
    for field in (*UNIT_PARAMETERS, *UNIT_SETS):
        for key in data.keys(field):
            if key not in known:
                raise InputError(f"{data.place(field, *key)}: is not one of the ThermalGenerators")
    must_run = set(data.words("MustRunGenerators"))
    if strangers := must_run.difference(names):
        cause = f"{min(strangers)} is not one of the ThermalGenerators"
        raise InputError(f"{data.place('MustRunGenerators')}: {cause}")
    stated = [_stated(data, name, name in must_run) for name in names]
    return build_fleet(stated, data.entries["ThermalGenerators"][()].path)


def _stated(data: Data, name: str, must_run: bool) -> StatedUnit:
    """What a file leaves out has the default of Prescient's reference model."""
    low = data.number("MinimumPowerOutput", name, default=0.0)
    high = data.number("MaximumPowerOutput", name)
    ramp_up = data.number("NominalRampUpLimit", name)
    ramp_down = data.number("NominalRampDownLimit", name)
    state = data.number("UnitOnT0State", name, signed=True)
    if state == 0:
        cause = "0 says neither on (hours above 0) nor off (hours below 0)"
        raise InputError(f"{data.place('UnitOnT0State', name)}: {cause}")
    curve, assumptions = _curve(data, name, low, high)
    fuel_cost = data.number("FuelCost", name, default=1.0, signed=True)
    return StatedUnit(
        name=name,
        place=f"{data.entries['ThermalGenerators'][()].path}: unit {name}",
        min_power=low,
        max_power=high,
        ramp_up=ramp_up,
        ramp_down=ramp_down,
        startup_limit=data.number("StartupRampLimit", name, default=low + ramp_up / 2),
        shutdown_limit=data.number("ShutdownRampLimit", name, default=low + ramp_down / 2),
        min_up=data.number("MinimumUpTime", name, default=0.0),
        min_down=data.number("MinimumDownTime", name, default=0.0),
        curve=[(power, fuel * fuel_cost) for power, fuel in curve],
        startups=_startups(data, name),
        initially_on=state > 0,
        initial_hours=abs(state),
        initial_power=data.number("PowerGeneratedT0", name, default=None if state > 0 else 0.0),
        must_run=must_run or _flag(data, "MustRun", name),
        nuclear=[kind.upper() for kind in data.words("ThermalGeneratorType", name)] == ["N"],
        assumptions=assumptions,
    )


def _curve(data: Data, name: str, low: float, high: float) -> tuple[list[Point], tuple[str, ...]]:
    """The points before FuelCost, from a piecewise or else a polynomial curve."""
    if points := _pairs(data, "CostPiecewisePoints", "CostPiecewiseValues", name, signed=True):
        return points, ()
    terms = [data.numbers(f"ProductionCostA{degree}", name, signed=True) for degree in (2, 1, 0)]
    if not any(terms):
        raise InputError(f"{data.place('CostPiecewisePoints', name)}: is missing")
    coefficients = [term[0] if term else 0.0 for term in terms]
    pieces = data.number("NumGeneratorCostCurvePieces", default=2)
    if pieces not in range(1, _MOST_PIECES + 1):
        cause = f"{pieces:g} is not a whole number from 1 to {_MOST_PIECES}"
        raise InputError(f"{data.place('NumGeneratorCostCurvePieces')}: {cause}")
    power = np.linspace(low, high, int(pieces) + 1)
    points = list(zip(power.tolist(), np.polyval(coefficients, power).tolist(), strict=True))
    note = f"a quadratic cost was replaced by {pieces:g} straight pieces"
    return points, (note,) if coefficients[0] else ()


def _startups(data: Data, name: str) -> list[tuple[float, float]]:
    costs = data.numbers("StartupCosts", name)
    if len(costs) <= 1 and len(data.words("StartupLags", name)) <= 1:
        lags = data.numbers("StartupLags", name) or data.numbers("MinimumDownTime", name) or [1]
        return [(lags[0], sum(costs))]
    return _pairs(data, "StartupLags", "StartupCosts", name, signed=False)


def _pairs(data: Data, left: str, right: str, name: str, signed: bool) -> list[tuple[float, float]]:
    firsts, seconds = data.numbers(left, name), data.numbers(right, name, signed=signed)
    if len(firsts) != len(seconds):
        raise InputError(
            f"{data.place(right, name)}: has {len(seconds)} values, but {left} has {len(firsts)}"
        )
    return list(zip(firsts, seconds, strict=True))


def _flag(data: Data, field: str, name: str) -> bool:
    word = "".join(data.words(field, name))
    if word.lower() not in ("", "0", "1", "false", "true"):
        raise InputError(f"{data.place(field, name)}: {word!r} is not 0, 1, False or True")
    return word.lower() in ("1", "true")
