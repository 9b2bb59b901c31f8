"""One scenario's dispatch, equations (8)–(10), under a fixed or a free first stage."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from chancegrid.domain.arrays import Floats, Ints
from chancegrid.domain.timing import ROUNDING
from chancegrid.problems.uc.dispatch.balance import Balance, Injection
from chancegrid.problems.uc.dispatch.envelope import Envelope
from chancegrid.problems.uc.dispatch.forms import Form
from chancegrid.solver.program import ABSENT, Program, Term


@dataclass(frozen=True, eq=False)
class FirstStage:
    """A point (the first stage is fixed) or the master's columns (it is free)."""

    point: Floats | None = None
    columns: Ints | None = None

    def range(self, form: Form) -> tuple[Floats, Floats]:
        """The least and the most that a quantity can be."""
        if self.point is not None:
            value = form.at(self.point)
            return value, value
        unknown = np.full(form.positions.shape[:2], math.inf)
        return -unknown, unknown

    def split(self, form: Form, weight: Floats | float) -> tuple[list[Term], Floats]:
        """weight × quantity, as terms plus a constant."""
        if self.columns is not None:
            return [form.term(self.columns, weight)], np.zeros(form.positions.shape[:2])
        return [], self.range(form)[0] * weight


class Block:
    """Columns and rows for one scenario, with its costs in `cost`. `load` says which scenario.

    With `soft`, energy and reserve may fall short even where the case forbids it.
    """

    def __init__(self, program: Program, envelope: Envelope, stage: FirstStage, soft: bool):
        self._program, self._stage = program, stage
        fleet = self._fleet = envelope.fleet
        hourly, shape = (fleet.hours,), (len(fleet.units), fleet.hours)

        self.segment = self._up_to(envelope.cap, lower=envelope.floor)
        self.y = self._up_to(envelope.eligible, where=fleet.above > 0)
        self.above, self.below = self._beyond(fleet.above), self._beyond(fleet.below)
        self.balance = Balance(program, fleet, soft or fleet.case.shortfall_cost is not None)
        needs_reserve = fleet.case.system.reserve.any(axis=0)
        can_spin = (stage.range(envelope.headroom)[1] > ROUNDING) & needs_reserve
        self.reserve = program.add_columns(None, shape, where=can_spin)
        self.reserve_lacking = program.add_columns(None, hourly, where=soft & needs_reserve)
        self._cost: list[tuple[Floats | float, Ints]] = [
            (fleet.segment_cost, self.segment),
            (fleet.non_nominal_cost, self.above),
            (fleet.non_nominal_cost, self.below),
            (fleet.reserve_cost, self.reserve_lacking),
        ]

        output = self._by_kind()
        previous = np.concatenate([np.full_like(output[:, :1], ABSENT), output[:, :-1]], axis=1)
        reach = stage.range(envelope.headroom)[1]
        reached = np.column_stack([np.zeros(len(reach)), reach[:, :-1]])
        rising: list[Term] = [(1, output), (1, self.reserve)]
        self._limit(rising, envelope.headroom, can_spin)  # (8a)–(8c)
        binds = fleet.slow & (reach > stage.range(envelope.rise)[0] + ROUNDING)
        self.rise_rows = self._limit([*rising, (-1, previous)], envelope.rise, binds)  # (8d)
        binds = fleet.slow & (reached > stage.range(envelope.fall)[0] + ROUNDING)
        self.fall_rows = self._limit([(1, previous), (-1, output)], envelope.fall, binds)  # (8e)
        self.daily_rows = self._daily(envelope)
        spinning: list[Term] = [(1, self.reserve.T), (1, self.reserve_lacking)]
        self.reserve_rows = program.add_rows(hourly, spinning, where=needs_reserve)

        supply: list[Injection] = [(1, self.segment, fleet.bus[fleet.owner])]
        supply += [(1, self.above, fleet.bus), (-1, self.below, fleet.bus)]
        if stage.columns is not None:
            supply.append((fleet.min_power, fleet.layout.planes(stage.columns)[0], fleet.bus))
        self.balance.connect(supply, stage.split(envelope.on, fleet.min_power)[1])

    @property
    def cost(self) -> list[tuple[Floats | float, Ints]]:
        return self._cost + self.balance.cost

    def load(self, scenario: int) -> None:
        reserve = self._fleet.case.system.reserve[scenario]
        self._program.set_row_limits(self.reserve_rows, reserve, math.inf)
        self.balance.load(scenario)

    def _limit(self, terms: list[Term], form: Form, where: ArrayLike) -> Ints:
        """Rows Σ terms ≤ quantity."""
        moved, constant = self._stage.split(form, -1.0)
        shape = constant.shape
        return self._program.add_rows(shape, terms + moved, upper=-constant, where=where)

    def _up_to(self, form: Form, lower: ArrayLike = 0.0, where: ArrayLike = True) -> Ints:
        """Columns of at most the quantity."""
        most = np.maximum(self._stage.range(form)[1], lower)
        present = (most > ROUNDING) & np.asarray(where)
        columns = self._program.add_columns(
            None, most.shape, lower=lower, upper=most, where=present
        )
        self._limit([(1, columns)], form, present & np.isinf(most))
        return columns

    def _beyond(self, size: Floats) -> Ints:
        """(9d), (9e): columns of at most size × y."""
        present = (self.y != ABSENT) & (size > 0)
        columns = self._program.add_columns(None, present.shape, where=present)
        terms: list[Term] = [(1, columns), (-size, self.y)]
        self._program.add_rows(present.shape, terms, upper=0, where=present)
        return columns

    def _by_kind(self) -> Ints:
        """The segments' columns, (K, T, most segments)."""
        owner = self._fleet.owner
        rank = np.arange(len(owner)) - np.searchsorted(owner, owner)
        columns = np.full((*self.y.shape, rank.max(initial=0) + 1), ABSENT)
        columns[owner, :, rank] = self.segment
        return columns

    def _daily(self, envelope: Envelope) -> Ints:
        """Limited: one row per kind and day, repeated for each of its hours, (K, T)."""
        fleet = self._fleet
        if not fleet.limited:
            return np.full_like(self.y, ABSENT)
        rows = np.full_like(self.y, ABSENT)
        for first in fleet.day_starts:
            today = fleet.day == fleet.day[first]
            used = np.where(today, self.y, ABSENT)[:, None, today]
            where = (np.arange(fleet.hours) == first) & (used != ABSENT).any(axis=2)
            rows[:, today] = self._limit([(1, used)], envelope.active, where)[:, [first]]
        return rows
