"""The thermal units of a scenario's data."""

from chancegrid.domain import limits
from chancegrid.domain.errors import InputError
from chancegrid.domain.periods import Periods
from chancegrid.inputs.cases.pysp.data import Data
from chancegrid.inputs.cases.pysp.names import UNIT_PARAMETERS, UNIT_SETS
from chancegrid.inputs.records.curve import Point, chords
from chancegrid.inputs.records.fleet import StatedUnit, above_minimum, signed_state
from chancegrid.inputs.records.notes import Notes

_MOST_PIECES = 1000


def stated_units(data: Data, periods: Periods, notes: Notes) -> list[StatedUnit]:
    """The units of the set ThermalGenerators."""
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
    for kind in data.words("PiecewiseType"):
        if kind not in ("Absolute", "NoPiecewise"):
            cause = f"is {kind}, but only Absolute and NoPiecewise are read"
            raise InputError(f"{data.place('PiecewiseType')}: {cause}")
    return [_stated(data, name, name in must_run, periods, notes) for name in names]


def _stated(data: Data, name: str, must_run: bool, periods: Periods, notes: Notes) -> StatedUnit:
    """What a file leaves out has the default of Prescient's reference model."""
    low = data.number("MinimumPowerOutput", name, default=0.0)
    high = data.number("MaximumPowerOutput", name)
    ramp_up = data.number("NominalRampUpLimit", name)
    ramp_down = data.number("NominalRampDownLimit", name)
    state = data.number("UnitOnT0State", name, signed=True)
    on, hours = signed_state(state, data.place("UnitOnT0State", name))
    curve = _curve(data, name, low, high, notes)
    startup = data.number("StartupRampLimit", name, default=low + ramp_up / 2)
    shutdown = data.number("ShutdownRampLimit", name, default=low + ramp_down / 2)
    fuel_cost = data.number("FuelCost", name, default=1.0, signed=True)
    return StatedUnit(
        name=name,
        place=f"{data.entries['ThermalGenerators'][()].path}: unit {name}",
        min_power=[low],
        max_power=[high],
        ramp_up=ramp_up,
        ramp_down=ramp_down,
        startup_limit=above_minimum(startup, low, periods),
        shutdown_limit=above_minimum(shutdown, low, periods),
        min_up=data.number("MinimumUpTime", name, default=0.0),
        min_down=data.number("MinimumDownTime", name, default=0.0),
        curve=[(power, fuel * fuel_cost) for power, fuel in curve],
        startups=_startups(data, name),
        initially_on=on,
        initial_hours=hours,
        initial_power=data.number("PowerGeneratedT0", name, default=None if on else 0.0),
        must_run=must_run or data.flag("MustRun", name),
        nuclear=[kind.upper() for kind in data.words("ThermalGeneratorType", name)] == ["N"],
    )


def _curve(data: Data, name: str, low: float, high: float, notes: Notes) -> list[Point]:
    """The points before FuelCost, from a piecewise or else a polynomial curve."""
    if points := _pairs(data, "CostPiecewisePoints", "CostPiecewiseValues", name, signed=True):
        return points
    terms = [data.numbers(f"ProductionCostA{degree}", name, signed=True) for degree in range(3)]
    if not any(terms):
        raise InputError(f"{data.place('CostPiecewisePoints', name)}: is missing")
    coefficients = [term[0] if term else 0.0 for term in terms]
    pieces = data.number("NumGeneratorCostCurvePieces", default=2)
    if pieces not in range(1, _MOST_PIECES + 1):
        cause = f"{pieces:g} is not a whole number from 1 to {_MOST_PIECES}"
        raise InputError(f"{data.place('NumGeneratorCostCurvePieces')}: {cause}")
    if coefficients[2]:
        notes.add(f"a quadratic cost was replaced by {pieces:g} straight pieces", name)
    return chords(coefficients, low, high, int(pieces))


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
