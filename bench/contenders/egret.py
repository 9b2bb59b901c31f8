"""Egret's tight model as mpi-sppy's extensive form, on HiGHS."""

from typing import Any

import highspy
from mpisppy.opt.ef import ExtensiveForm
from pyomo.contrib.appsi.solvers import Highs

from bench.contenders.egret_model import Scenarios, check_options, scenarios_of_request
from bench.instances import request_of
from bench.records import Task
from bench.trial import Trial


def run(task: Task, trial: Trial) -> None:
    solve(scenarios_of_request(request_of(task, trial.data)), task.gap, trial)


def solve(scenarios: Scenarios, gap: float, trial: Trial) -> None:
    form = ExtensiveForm({"solver": "appsi_highs"}, scenarios.names, scenarios.create)
    interface = Highs()
    interface.set_instance(form.ef)
    # Driving HiGHS from here spares the peer Pyomo's second pass over the model.
    highs = interface._solver_model
    options = {"mip_rel_gap": gap, "threads": 1, "time_limit": trial.remaining}
    for name, value in options.items():
        highs.setOptionValue(name, value)
    check_options(highs, options)

    def report(event: Any) -> None:
        trial.report(event.data_out.mip_primal_bound, event.data_out.mip_dual_bound)

    highs.cbMipImprovingSolution.subscribe(report)
    highs.cbMipLogging.subscribe(report)
    trial.report(build_seconds=trial.seconds)
    highs.run()
    ending = highs.getModelStatus().name
    if ending not in ("kOptimal", "kTimeLimit"):
        raise RuntimeError(f"HiGHS ended with the status {ending[1:]}")
    info = highs.getInfo()
    feasible = info.primal_solution_status == highspy.kSolutionStatusFeasible
    trial.report(info.objective_function_value if feasible else None, info.mip_dual_bound)
