"""Egret's tight model under mpi-sppy's progressive hedging, on HiGHS.

Hedging alone gives neither a plan nor a bound. mpi-sppy gets them from further processes; on one
thread the extension below does that work between the iterations.
"""

from contextlib import suppress
from itertools import pairwise
from typing import Any

import numpy as np
import pyomo.environ as pyo
from mpisppy.extensions.extension import Extension
from mpisppy.opt.ph import PH

from bench.contenders.driving import check_options
from bench.contenders.egret_model import Scenarios, scenarios_of_request
from bench.instances import request_of
from bench.records import Task
from bench.trial import Trial
from chancegrid.domain.arrays import Bools

RHO_SCALE = 0.1  # of a unit's hourly cost at mid-range
FIRST_GAP = 0.01  # of the subproblems; it halves with each iteration
BOUND_EVERY = 2  # iterations


class Finished(BaseException):
    """The gap is proven, or the time is up. mpi-sppy would take an Exception for a fault."""


class Bounds(Extension):  # type: ignore[misc]
    def __init__(self, hedging: Any, gap: float, trial: Trial) -> None:
        super().__init__(hedging)
        self._gap, self._trial = gap, trial
        self._models = list(hedging.local_scenarios.values())
        self._options: dict[str, float] = {}
        self._tried: set[bytes] = set()

    def pre_solve(self, model: Any) -> None:
        if self._trial.done:
            raise Finished
        gap = max(FIRST_GAP * 0.5**self.opt._PHIter, self._gap / 4)
        self._options = {"mip_rel_gap": gap, "threads": 1, "time_limit": self._trial.remaining}
        model._solver_plugin.options.update(self._options)

    def post_solve(self, model: Any, results: Any) -> Any:
        check_options(model._solver_plugin._solver_model, self._options)
        if results.solver.termination_condition == pyo.TerminationCondition.maxTimeLimit:
            raise Finished
        return results

    def post_iter0(self) -> None:
        self._trial.report(bound=self.opt.Ebound())
        for model in self._models:
            _skip_constraint_updates(model._solver_plugin)
        self.enditer()

    def miditer(self) -> None:
        """The Lagrangian bound for the new weights, from the subproblems' proven bounds."""
        if self.opt._PHIter % BOUND_EVERY == 0:
            self.opt.solve_loop(dis_prox=True, warmstart=True)
            if self._all_solved():
                self._trial.report(bound=self.opt.Ebound())

    def enditer(self) -> None:
        """Try the plan that runs a unit whenever any scenario does: the balance is hard."""
        self._trial.report(iterations=self.opt._PHIter)
        first = self._models[0]
        on = np.max([[u.value for u in model.UnitOn.values()] for model in self._models], axis=0)
        commitment = on.reshape(len(first.ThermalGenerators), -1) > 0.5
        for row, unit in zip(commitment, first.ThermalGenerators, strict=True):
            was_on = bool(pyo.value(first.UnitOnT0[unit]))
            close_short_stops(row, was_on, pyo.value(first.ScaledMinimumDownTime[unit]))
        if commitment.tobytes() not in self._tried:
            self._tried.add(commitment.tobytes())
            self._evaluate(commitment)

    def _evaluate(self, commitment: Bools) -> None:
        self.opt._save_nonants()
        for model in self._models:
            for variable, on in zip(model.UnitOn.values(), commitment.flat, strict=True):
                variable.bounds = (int(on), int(on))
        hedged = self.opt._PHIter > 0  # before that, the objective has no terms to switch off
        self.opt.solve_loop(dis_W=hedged, dis_prox=hedged)
        if self._all_solved():
            costs = (m._mpisppy_probability * m._mpisppy_data.inner_bound for m in self._models)
            self._trial.report(objective=sum(costs))
        for model in self._models:
            for variable in model.UnitOn.values():
                variable.bounds = (None, None)
        self.opt._restore_nonants()

    def _all_solved(self) -> bool:
        return all(model._mpisppy_data.solution_available for model in self._models)


def run(task: Task, trial: Trial) -> None:
    solve(scenarios_of_request(request_of(task, trial.data)), task.gap, trial)


def solve(scenarios: Scenarios, gap: float, trial: Trial) -> None:
    options = {
        "solver_name": "appsi_highs",
        "PHIterLimit": 10**6,
        "convthresh": -1.0,  # only the proven gap or the clock ends the run
        "defaultPHrho": 1.0,
        "linearize_binary_proximal_terms": True,  # exact; HiGHS has no quadratic MIP
        "warmstart_subproblems": True,
        "verbose": False,
        "display_progress": True,
    }
    hedging = PH(
        options,
        scenarios.names,
        scenarios.create,
        rho_setter=_rho,
        extensions=Bounds,
        extension_kwargs={"gap": gap, "trial": trial},
    )
    trial.report(build_seconds=trial.seconds)
    with suppress(Finished):
        hedging.ph_main(finalize=False)
    trial.report()


def close_short_stops(on: Bools, was_on: bool, min_down: int) -> None:
    """Keep a unit on, (T,), through each stop that is shorter than its minimum down time."""
    hours = np.flatnonzero(np.append(was_on, on)) - 1
    for last, following in pairwise(hours):
        if following - last - 1 < min_down:
            on[last + 1 : following] = True


def _skip_constraint_updates(interface: Any) -> None:
    """Only costs and bounds change from here on, yet Pyomo would pass every row to HiGHS again."""
    interface._mutable_helpers.clear()
    interface.update_config.check_for_new_or_removed_constraints = False
    interface.update_config.update_constraints = False
    interface.update_config.update_named_expressions = False


def _rho(model: Any) -> list[tuple[int, float]]:
    penalties = []
    for (unit, hour), variable in model.UnitOn.items():
        span = pyo.value(
            model.MaximumPowerOutput[unit, hour] - model.MinimumPowerOutput[unit, hour]
        )
        cost = model.ComputeProductionCosts(model, unit, hour, span / 2)
        cost += model.MinimumProductionCost[unit, hour]
        penalties.append((id(variable), max(RHO_SCALE * pyo.value(cost), 1e-3)))
    return penalties
