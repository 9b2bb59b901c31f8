"""Our textbook model or extensive form, written to a model file and solved by SCIP."""

from pathlib import Path
from typing import Any

import pyscipopt

from bench.contenders.ours import write_model
from bench.records import Task
from bench.trial import Trial


def run(task: Task, trial: Trial) -> None:
    path = trial.scratch / "model.mps"
    write_model(task, trial, path)
    solve(path, task.gap, trial)


def solve(path: Path, gap: float, trial: Trial) -> None:
    model = pyscipopt.Model()
    model.readProblem(str(path))
    options = {
        # SCIP divides by the smaller of plan and bound; a result divides by the plan.
        "limits/gap": gap if model.getObjectiveSense() == "maximize" else gap / (1 - gap),
        "limits/time": trial.remaining,
        "lp/threads": 1,
    }
    for name, value in options.items():
        model.setParam(name, value)
        if model.getParam(name) != value:
            raise RuntimeError(f"SCIP did not take {name} = {value}")

    def report(*_: Any) -> None:
        plan = model.getSolObjVal(model.getBestSol()) if model.getNSols() else None
        bound = model.getDualbound()
        trial.report(plan, None if model.isInfinity(abs(bound)) else bound)

    # Not DUALBOUNDIMPROVED: it also fires as SCIP frees its tree, with the plan for a bound.
    events = pyscipopt.SCIP_EVENTTYPE
    model.attachEventHandlerCallback(report, [events.BESTSOLFOUND, events.NODESOLVED])
    trial.report(build_seconds=trial.seconds)
    model.optimize()
    if model.getStatus() not in ("optimal", "gaplimit", "timelimit"):
        raise RuntimeError(f"SCIP ended with the status {model.getStatus()}")
    report()
