"""PyPSA's commitment on HiGHS, for one scenario with linear costs and no reserve."""

import numpy as np
import pypsa

from bench.contenders.driving import drive
from bench.instances import request_of
from bench.records import Task
from bench.trial import Trial
from chancegrid.domain.system import System


def run(task: Task, trial: Trial) -> None:
    request = request_of(task, trial.data)
    model = network_of(request.problem.read(request).case.system).optimize.create_model()
    highs = model.to_highspy()
    highs.setOptionValue("output_flag", True)  # HiGHS reports its bound as it logs
    drive(highs, task.gap, trial)


def network_of(system: System) -> pypsa.Network:
    network, units = pypsa.Network(), system.units
    network.set_snapshots(range(system.hours))
    network.add("Bus", "bus")
    network.add("Load", "load", bus="bus", p_set=system.demand[0])
    limits = {"p_min_pu": system.renewable_min[0], "p_max_pu": system.renewable_max[0]}
    network.add("Generator", "renewable", bus="bus", p_nom=1.0, **limits)

    def each(field: str) -> np.ndarray:
        return np.array([getattr(unit, field) for unit in units])

    size, on = each("max_power").clip(min=1e-9), each("initially_on")
    marginal = np.array([unit.segment_costs[0] if unit.segment_costs else 0.0 for unit in units])
    # PyPSA has no must-run flag, but holds a unit on for the rest of its minimum up time.
    held = each("must_run") * (system.hours + each("initial_hours"))
    network.add(
        "Generator",
        [f"unit{g}" for g in range(len(units))],
        bus="bus",
        committable=True,
        p_nom=size,
        p_min_pu=each("min_power") / size,
        marginal_cost=marginal,
        stand_by_cost=each("running_cost") - marginal * each("min_power"),
        start_up_cost=[unit.startup_costs[0] for unit in units],
        min_up_time=np.maximum(each("min_up"), held),
        min_down_time=each("min_down"),
        up_time_before=each("initial_hours") * on,
        down_time_before=each("initial_hours") * ~on,
        p_init=each("initial_power"),
        ramp_limit_up=each("ramp_up") / size,
        ramp_limit_down=each("ramp_down") / size,
        ramp_limit_start_up=each("startup_limit") / size,
        ramp_limit_shut_down=each("shutdown_limit") / size,
    )
    return network
