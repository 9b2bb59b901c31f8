"""Egret's tight model as mpi-sppy's extensive form, on HiGHS."""

from mpisppy.opt.ef import ExtensiveForm
from pyomo.contrib.appsi.solvers import Highs

from bench.contenders.driving import drive
from bench.contenders.egret_model import Scenarios, scenarios_of_request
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
    drive(interface._solver_model, gap, trial)
