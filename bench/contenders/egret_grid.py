"""Egret's tight model on a network with storage, as mpi-sppy's extensive form, on HiGHS.

It has angles, and not Egret's lazy shift factors, which only Egret's own solve loop adds.
"""

from typing import Any

from egret.model_library.unit_commitment.uc_utils import SlackType
from egret.models.unit_commitment import create_tight_unit_commitment_model
from mpisppy.utils.sputils import attach_root_node

from bench.contenders.egret import solve
from bench.contenders.egret_model import Scenarios, _data, _series
from bench.instances import request_of
from bench.records import Task
from bench.trial import Trial
from chancegrid.domain.commitment import UcCase
from chancegrid.domain.network import Line
from chancegrid.domain.units import Storage


def run(task: Task, trial: Trial) -> None:
    request = request_of(task, trial.data)
    case = request.problem.read(request).case
    index = {f"scenario{s}": s for s in range(case.system.scenarios)}
    solve(Scenarios(list(index), lambda name: _model(case, index[name])), task.gap, trial)


def _model(case: UcCase, scenario: int) -> Any:
    model = create_tight_unit_commitment_model(
        _on_network(case, scenario),
        network_constraints="btheta_power_flow",
        slack_type=SlackType.BUS_BALANCE,
    )
    model._mpisppy_probability = float(case.system.probability[scenario])
    tied = [model.UnitStart, model.UnitStop, model.StartupIndicator]
    cost = sum(model.CommitmentStageCost.values())
    attach_root_node(model, cost, [model.UnitOn], nonant_ef_suppl_list=tied)
    return model


def _on_network(case: UcCase, s: int) -> Any:
    system, network = case.system, case.system.network
    assert network is not None
    data = _data(system, s)
    elements = data.data["elements"]
    generators = elements["generator"]
    del generators["renewable"]
    for unit, record in zip(system.units, generators.values(), strict=True):
        record["bus"] = unit.bus
    for plant in system.renewables:
        low, high = (_series(x[s % len(x)]) for x in (plant.minimum, plant.maximum))
        kind = {"generator_type": "renewable", "bus": plant.bus}
        generators[plant.name] = {**kind, "p_min": low, "p_max": high}
    loads = zip(network.index, system.bus_demand(s), strict=True)
    elements["bus"] = {name: {"base_kv": 1.0} for name in network.index}
    elements["load"] = {name: {"bus": name, "p_load": _series(load)} for name, load in loads}
    elements["branch"] = {one.name: _line(one) for one in network.lines if one.reactance}
    elements["dc_branch"] = {one.name: _line(one) for one in network.lines if not one.reactance}
    elements["storage"] = {one.name: _storage(one) for one in system.storage}
    settings = {"reference_bus": network.buses[0].name, "load_mismatch_cost": case.shortfall_cost}
    data.data["system"] |= {**settings, "baseMVA": 100.0}
    return data


def _line(line: Line) -> dict[str, Any]:
    ends = {"from_bus": line.source, "to_bus": line.target, "rating_long_term": line.limit}
    if line.reactance is None:
        return ends
    angles = {"angle_diff_min": -180.0, "angle_diff_max": 180.0}
    return {**ends, **angles, "branch_type": "line", "reactance": line.reactance, "resistance": 0.0}


def _storage(one: Storage) -> dict[str, Any]:
    ramps = (f"ramp_{way}_{side}_60min" for way in ("up", "down") for side in ("input", "output"))
    return {
        "bus": one.bus,
        "energy_capacity": one.energy,
        "initial_state_of_charge": one.initial / one.energy,
        "end_state_of_charge": one.final / one.energy,
        "minimum_state_of_charge": one.minimum / one.energy,
        "charge_efficiency": one.charge_efficiency,
        "discharge_efficienty": one.discharge_efficiency,  # as Egret 0.6.2 spells it
        **dict.fromkeys(("max_charge_rate", "max_discharge_rate", *ramps), one.power),
    }
