"""Rows that keep every scenario within reach of the committed units."""

from dataclasses import dataclass

import numpy as np

from chancegrid.domain.arrays import Floats, Ints
from chancegrid.problems.uc.dispatch.envelope import Envelope
from chancegrid.problems.uc.dispatch.forms import Form
from chancegrid.solver.program import Program, Term


@dataclass(frozen=True, eq=False)
class Requirement:
    """Σ weight × quantity + Σ stretch × y ≥ need, in every scenario and hour."""

    nominal: list[tuple[Floats | float, Form]]
    stretch: Floats  # (K, 1), MW that one y adds
    need: Floats  # (N, T), MW; −∞ where there is none

    def terms(self, envelope: Envelope, columns: Ints) -> list[Term]:
        """The left side of T rows, with every y at 1 that can be."""
        parts = [*self.nominal, (self.stretch, envelope.eligible)]
        return [form.hourly(columns, weight) for weight, form in parts]

    def in_hour(self, envelope: Envelope, columns: Ints, hour: int) -> list[Term]:
        """The left side of one of those rows."""
        parts = [*self.nominal, (self.stretch, envelope.eligible)]
        return [
            (weight * form.coefficients[:, hour], columns[form.positions[:, hour]])
            for weight, form in parts
        ]


def requirements(envelope: Envelope) -> list[Requirement]:
    """Those that no scenario may miss."""
    fleet = envelope.fleet
    found = [Requirement([(1, envelope.headroom)], 0 * fleet.above, _reserve(envelope))]
    found = [one for one in found if np.isfinite(one.need).any()]
    return found + (balance_requirements(envelope) if fleet.case.shortfall_cost is None else [])


def balance_requirements(envelope: Envelope) -> list[Requirement]:
    """Those that a scenario misses only by as much as its energy falls short."""
    fleet = envelope.fleet
    system, battery = fleet.case.system, fleet.resources.power.sum()
    load, minimum = system.demand - system.renewable_max - battery, (fleet.min_power, envelope.on)
    glut = system.renewable_min - system.demand + envelope.floor.sum(axis=0) - battery
    found = [
        Requirement([minimum, (1, envelope.cap)], fleet.above, load),
        Requirement([minimum, (1, envelope.headroom)], fleet.above, load + _reserve(envelope)),
        Requirement([(-fleet.min_power, envelope.on)], fleet.below, glut),
    ]
    return [one for one in found if np.isfinite(one.need).any()]


def _reserve(envelope: Envelope) -> Floats:
    reserve = envelope.fleet.case.system.reserve
    return np.where(reserve > 0, reserve, -np.inf)


def add_capacity(program: Program, envelope: Envelope, columns: Ints) -> None:
    """Each hour's worst scenario must be covered."""
    # MW that the rationing rows keep in hand each hour. Only a search for plans raises it.
    program.add_columns("margin", (), upper=0, where=envelope.fleet.limited)
    for requirement in requirements(envelope):
        worst = requirement.need.max(axis=0)
        terms = requirement.terms(envelope, columns)
        program.add_rows(worst.shape, terms, lower=worst, where=np.isfinite(worst))
        if envelope.fleet.limited and requirement.stretch.any():
            _add_rationing(program, envelope, columns, requirement)


def _add_rationing(
    program: Program, envelope: Envelope, columns: Ints, requirement: Requirement
) -> None:
    """Limited: what a scenario lacks over a day is at most one stretch of each active unit."""
    fleet, need = envelope.fleet, requirement.need
    near = need > need.max(axis=0) - (requirement.stretch * fleet.count).sum()
    need, near = need[near.any(axis=1)], near[near.any(axis=1)]
    nominal = program.add_columns(None, (fleet.hours,), lower=-np.inf)
    terms = [form.hourly(columns, weight) for weight, form in requirement.nominal]
    terms += [(-1, nominal), (-1, np.broadcast_to(program.columns("margin", ()), nominal.shape))]
    program.add_rows(nominal.shape, terms, lower=0, upper=0)
    lacking = program.add_columns(None, need.shape, where=near)
    program.add_rows(need.shape, [(1, lacking), (1, nominal[None])], lower=need, where=near)
    stretch, active = envelope.active.hourly(columns, requirement.stretch)
    for first in fleet.day_starts:
        today = fleet.day == fleet.day[first]
        terms = [(-1, lacking[:, today]), (np.asarray(stretch)[[first]], active[[first]])]
        program.add_rows(need.shape[:1], terms, lower=0, where=near[:, today].any(axis=1))
