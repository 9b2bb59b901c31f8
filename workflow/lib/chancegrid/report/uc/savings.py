"""Unit-commitment costs and savings, using all that the runs prove about each other.

A plan for a tighter setting is feasible for a looser one and costs no more there. So the looser
setting may take that plan, and the tighter one may take the looser one's bound.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from chancegrid.problems.uc.options import UcOptions
from chancegrid.report.uc.family import Family, is_nominal
from chancegrid.report.uc.runs import UcRun
from chancegrid.report.wording import Interval

_ROUNDING = 1e-6  # relative; a bound may pass a plan by the solver's tolerance


@dataclass(frozen=True)
class Costing:
    """What is known of one setting's optimal cost."""

    run: UcRun
    cost: float | None
    bound: float | None
    plan_from: UcRun  # the run itself, or the tighter one whose plan is cheaper
    bound_from: UcRun  # the run itself, or the looser one whose bound is higher
    conflict: UcRun | None  # a tighter run whose plan this one claims to be impossible
    nominal: UcRun | None = None  # the run for ε = 0 that the saving is over
    saving: float | None = None  # share of the nominal cost
    saving_interval: Interval | None = None  # holds the saving between the two optima

    @property
    def parameters(self) -> UcOptions:
        return self.run.result.parameters

    @property
    def is_flagged(self) -> bool:
        return bool(self.run.trouble or self.conflict)

    @property
    def gap(self) -> float | None:
        if self.cost is None or self.bound is None:
            return None
        return (self.cost - self.bound) / max(abs(self.cost), 1.0)


def costings(families: Sequence[Family]) -> list[Costing]:
    """One per run."""
    found = []
    for family in families:
        rows = [_costing(run, family) for run in family.runs]
        nominal = next((row for row in rows if is_nominal(row.parameters)), None)
        found += [_with_saving(row, nominal) for row in rows] if nominal else rows
    return found


def _costing(run: UcRun, family: Family) -> Costing:
    lenders = [run, *family.runs]  # the run itself wins a tie
    plans = {
        other: other.objective
        for other in lenders
        if other.objective is not None and family.is_tighter(other, run)
    }
    bounds = {
        other: other.result.bound
        for other in lenders
        if other.result.bound is not None
        and family.is_tighter(run, other)
        and not _refutation(other, family)
    }
    plan_from = min(plans, key=plans.__getitem__, default=run)
    bound_from = max(bounds, key=bounds.__getitem__, default=run)
    cost, bound = plans.get(plan_from), bounds.get(bound_from)
    if cost is not None and bound is not None:
        bound = min(bound, cost)
    return Costing(run, cost, bound, plan_from, bound_from, _refutation(run, family))


def _refutation(run: UcRun, family: Family) -> UcRun | None:
    """A tighter run whose verified plan refutes this run's bound, or its infeasibility."""
    claim = float("inf") if run.result.status == "infeasible" else run.result.bound
    for other in family.runs:
        if (
            claim is not None
            and other.objective is not None
            and claim > other.objective + _ROUNDING * max(abs(other.objective), 1.0)
            and family.is_tighter(other, run)
        ):
            return other
    return None


def _with_saving(row: Costing, nominal: Costing) -> Costing:
    """A saving is a share of the nominal cost, so that cost has to be positive."""
    if row.cost is None or nominal.cost is None or nominal.cost <= 0:
        return row
    saved = replace(row, nominal=nominal.run, saving=1 - row.cost / nominal.cost)
    if is_nominal(row.parameters) or row.bound is None or (nominal.bound or 0) <= 0:
        return saved
    bases = (nominal.cost, nominal.bound or 0)
    corners = [1 - cost / base for cost in (row.cost, row.bound) for base in bases]
    return replace(saved, saving_interval=(max(min(corners), 0.0), max(corners)))
