"""The extensive form under a given commitment, for a few scenarios at a time."""

from collections.abc import Iterator
from dataclasses import fields, replace

import numpy as np

from chancegrid.domain.arrays import Bools, Floats, Ints
from chancegrid.domain.commitment import UcCase, UcSolution
from chancegrid.domain.errors import InputError, SolverError
from chancegrid.problems.uc.formulation.balance import plants
from chancegrid.problems.uc.formulation.columns import SolutionColumns
from chancegrid.problems.uc.formulation.diagnosis import why_infeasible
from chancegrid.problems.uc.formulation.model import variable_count
from chancegrid.problems.uc.formulation.solve import build
from chancegrid.solver.program import ABSENT, Option

BATCH_VARIABLES = 60_000  # scenarios share their budget (11) in models of about this size
GAP = 1e-4  # of the choice of y
_LIMITS: dict[str, Option] = {"mip_max_nodes": 50}  # the root all but settles that choice


class _Batch:
    """One program that takes `size` scenarios after another, from its last basis."""

    def __init__(self, case: UcCase, commitment: Bools, size: int) -> None:
        self._case = case = replace(case, loss_of_load=None)
        weights = case.system.probability if size == case.system.scenarios else np.ones(size)
        system = case.system.subset(np.zeros(size, dtype=int), weights)
        reserve = system.reserve * 0 + case.system.reserve.max(axis=0)
        template = replace(case, system=replace(system, reserve=reserve))
        self.program = program = build(template)
        self.columns = SolutionColumns(template, program)
        first_stage, values = self.columns.commitment(commitment)
        program.set_bounds(first_stage, values, values)
        program.set_integer(first_stage, False)
        # The model ends with the balance and the reserve requirement.
        shape = self.columns["unserved"].shape
        rows = np.arange(program.row_count)[-(np.prod(shape) + np.count_nonzero(reserve)) :]
        self.balance: Ints = rows[: np.prod(shape)].reshape(shape)
        self._reserve = np.full(reserve.shape, ABSENT)
        self._reserve[reserve > 0] = rows[self.balance.size :]

    def load(self, scenarios: Ints) -> None:
        program, system = self.program, self._case.system.subset(scenarios, np.ones(len(scenarios)))
        demand = np.stack([system.bus_demand(s) for s in range(system.scenarios)])
        program.set_row_limits(self.balance, demand, demand)
        program.set_row_limits(self._reserve, system.reserve, np.inf)
        for r, plant in enumerate(plants(system)):
            program.set_bounds(self.columns["renewable"][:, r], plant.minimum, plant.maximum)
        if system.network or system.storage:
            program.set_bounds(self.columns["unserved"], 0, demand.clip(0))


def dispatch(case: UcCase, commitment: Bools) -> UcSolution:
    """The solution of a case with a shortfall cost and no limit on the loss of load."""
    batches: dict[int, _Batch] = {}
    groups, plans = list(_groups(case)), []
    for scenarios in groups:
        if (size := len(scenarios)) not in batches:
            batches[size] = _Batch(case, commitment, size)
        batch = batches[size]
        batch.load(scenarios)
        outcome = batch.program.solve(gap=GAP, options=_LIMITS)
        if outcome.values is None:
            part = replace(case, system=case.system.subset(scenarios, np.ones(size)))
            reason = why_infeasible(part, np.inf, 1, commitment, scenarios)
            raise InputError(f"{reason}, and only energy has a shortfall cost")
        values = outcome.values
        if case.budget:  # once more with whole y, or HiGHS's tolerance would upset the balance
            columns, whole = batch.columns.choices(batch.columns.plan(values))
            batch.program.set_bounds(columns, whole, whole)
            values = batch.program.solve(relax=True).solution
            batch.program.set_bounds(columns, 0, 1)
        plans.append(batch.columns.plan(values))
    order = np.argsort(np.concatenate(groups))
    joined = {
        field.name: np.concatenate([getattr(plan, field.name) for plan in plans])[order]
        for field in fields(UcSolution)
        if field.name != "commitment" and getattr(plans[0], field.name).size
    }
    return replace(plans[0], **joined)


def _groups(case: UcCase) -> Iterator[Ints]:
    """The scenarios that share their budget: all if they are few, or else equally likely ones."""
    probability = case.system.probability
    size = BATCH_VARIABLES * len(probability) // variable_count(case) if case.budget else 1
    if size >= len(probability) and probability.all():
        yield np.arange(len(probability))
        return
    for weight in np.unique(probability):
        alike = np.flatnonzero(probability == weight)
        yield from np.split(alike, range(max(size, 1), len(alike), max(size, 1)))


def balance_duals(case: UcCase, plan: UcSolution, seconds: float = np.inf) -> Floats:
    """(N, B, T), per MWh, with the commitment, the y and the lost scenarios as in the plan."""
    # Every y that the plan uses must exist in the model of one scenario, whatever its share.
    loose = replace(case, epsilon=1.0 if plan.non_nominal.any() else 0.0)
    batch, duals = _Batch(loose, plan.commitment, 1), []
    for s in range(case.system.scenarios):
        batch.load(np.array([s]))
        one = replace(plan, non_nominal=plan.non_nominal[[s]], below=plan.below[[s]])
        columns, values = batch.columns.choices(one)
        batch.program.set_bounds(columns, values, values)
        hard = case.loss_of_load is not None and not plan.lost[s]
        batch.program.set_bounds(batch.columns["surplus"], 0, 0 if hard else np.inf)
        if hard or not (case.system.network or case.system.storage):
            batch.program.set_bounds(batch.columns["unserved"], 0, 0 if hard else np.inf)
        outcome = batch.program.solve(seconds=seconds, relax=True)
        if outcome.values is None:  # the plan holds to the verifier's tolerance, but not to HiGHS's
            outcome = batch.program.solve(
                seconds=seconds, relax=True, options={"primal_feasibility_tolerance": 1e-4}
            )
        if outcome.values is None:
            raise SolverError(f"HiGHS found no prices for scenario {s + 1}")
        duals.append(outcome.duals[batch.balance[0]])
    prices: Floats = np.array(duals) / case.system.periods.hours
    return prices
