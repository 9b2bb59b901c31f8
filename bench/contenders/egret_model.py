"""Egret's tight unit-commitment model of a case, with a hard balance and a hard reserve."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import accumulate, groupby
from typing import Any

from egret.data.model_data import ModelData
from egret.model_library.unit_commitment.uc_utils import SlackType
from egret.models.unit_commitment import create_tight_unit_commitment_model
from egret.parsers import pglib_uc_parser
from mpisppy.utils.sputils import attach_root_node
from pyomo.environ import Var

from chancegrid.domain.arrays import Floats
from chancegrid.domain.system import System
from chancegrid.domain.units import ThermalUnit
from chancegrid.problems.interface import Request

BUS = "bus"


@dataclass(frozen=True)
class Scenarios:
    """The arguments that mpi-sppy's methods start from."""

    names: list[str]
    create: Callable[[str], Any]


def scenarios_of_request(request: Request[Any]) -> Scenarios:
    """A lone pglib-uc file goes through Egret's reader, which then checks ours as well."""
    if request.options.epsilon:
        raise ValueError("Egret has no non-nominal operation, so ε must be 0")
    if request.files["case"].suffix != ".json" or "wind" in request.files:
        return scenarios_of_system(request.problem.read(request).case.system)
    data = pglib_uc_parser.create_ModelData(str(request.files["case"]))
    if request.options.hours:
        data = data.clone_at_time_indices(list(range(request.options.hours)))
    return Scenarios(["scenario0"], lambda name: _model(data, 1.0))


def scenarios_of_system(system: System) -> Scenarios:
    index = {f"scenario{scenario}": scenario for scenario in range(system.scenarios)}

    def create(name: str) -> Any:
        return _model(_data(system, index[name]), float(system.probability[index[name]]))

    return Scenarios(list(index), create)


def _model(data: Any, probability: float) -> Any:
    # Not copperplate_power_flow: in Egret 0.6.2 it lets generation exceed demand at no cost.
    model = create_tight_unit_commitment_model(
        data, network_constraints="power_balance_constraints", slack_type=SlackType.NONE
    )
    if model.ReserveShortfall.ctype is Var:
        model.ReserveShortfall.fix(0)
    model._mpisppy_probability = probability
    attach_root_node(
        model,
        sum(model.CommitmentStageCost.values()),
        [model.UnitOn],
        # These follow from UnitOn. Tying them too lets presolve merge the scenarios' copies.
        nonant_ef_suppl_list=[model.UnitStart, model.UnitStop, model.StartupIndicator],
    )
    return model


def _data(system: System, scenario: int) -> Any:
    generators = {f"unit{g}": _thermal(unit) for g, unit in enumerate(system.units)}
    generators["renewable"] = {
        "generator_type": "renewable",
        "bus": BUS,
        "p_min": _series(system.renewable_min[scenario]),
        "p_max": _series(system.renewable_max[scenario]),
    }
    load = {"bus": BUS, "p_load": _series(system.demand[scenario])}
    elements = {"bus": {BUS: {}}, "load": {"load": load}, "generator": generators, "branch": {}}
    settings = {
        "time_keys": list(range(1, system.hours + 1)),
        "time_period_length_minutes": 60,
        "baseMVA": 1.0,
        "reference_bus": BUS,
        "reference_bus_angle": 0.0,
    }
    if system.reserve.any():  # a requirement of 0 would still cost Egret a variable per unit-hour
        settings["reserve_requirement"] = _series(system.reserve[scenario])
    return ModelData({"system": settings, "elements": elements})


def _thermal(unit: ThermalUnit) -> dict[str, Any]:
    costs = (w * c for w, c in zip(unit.segment_widths, unit.segment_costs, strict=True))
    powers = list(accumulate(unit.segment_widths, initial=unit.min_power))
    powers[-1] = unit.max_power  # without the rounding of the sum
    curve = list(zip(powers, accumulate(costs, initial=unit.running_cost), strict=True))
    return {
        "generator_type": "thermal",
        "bus": BUS,
        "p_min": unit.min_power,
        "p_max": unit.max_power,
        "ramp_up_60min": unit.ramp_up,
        "ramp_down_60min": unit.ramp_down,
        "startup_capacity": unit.startup_limit,
        "shutdown_capacity": unit.shutdown_limit,
        "min_up_time": unit.min_up,
        "min_down_time": unit.min_down,
        "initial_status": unit.initial_hours if unit.initially_on else -unit.initial_hours,
        "initial_p_output": unit.initial_power,
        "fixed_commitment": 1 if unit.must_run else None,
        "startup_cost": _startups(unit),
        "p_cost": {"data_type": "cost_curve", "cost_curve_type": "piecewise", "values": curve},
    }


def _startups(unit: ThermalUnit) -> list[tuple[int, float]]:
    """The same costs, as Egret wants them: from the minimum down time, and none twice."""
    categories = list(zip(unit.startup_lags, unit.startup_costs, strict=True))
    reached = [cost for lag, cost in categories if lag <= unit.min_down] or [unit.startup_costs[0]]
    later = [(lag, cost) for lag, cost in categories if lag > unit.min_down]
    runs = groupby([(unit.min_down, reached[-1]), *later], key=lambda category: category[1])
    return [next(run) for _, run in runs]


def _series(values: Floats) -> dict[str, Any]:
    return {"data_type": "time_series", "values": values.tolist()}
