"""A row over the first stage, seen as a knapsack.

In any hour a unit is in one of five states. An *item* is a kind in an hour, or a kind's `active`
count in a day, and its states' counts are integers that add up to the size of the kind.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from chancegrid.domain.arrays import Floats, Ints
from chancegrid.problems.uc.dispatch.envelope import Envelope
from chancegrid.problems.uc.dispatch.forms import PLANES
from chancegrid.solver.program import Term

#                         off, steady, starting, stopping next, both
COUNTED = {
    "on": (0, 1, 1, 1, 1),
    "start": (0, 0, 1, 0, 1),
    "stop": (0, 0, 0, 1, 1),
    "brief": (0, 0, 0, 0, 1),
    "active": (0, 1, 0, 0, 0),
}


@dataclass(frozen=True, eq=False)
class Knapsack:
    """Σ weight × the count of each state of each item + relief × a continuous amount ≥ need."""

    items: Ints  # (I,)
    weight: Floats  # (I, 5)
    need: float
    relief: float = 0.0


class States:
    """Converts between rows over a point and knapsacks."""

    def __init__(self, envelope: Envelope) -> None:
        self._fleet = fleet = envelope.fleet
        form, kinds, quick = fleet.layout.form, np.arange(len(fleet.units)), envelope.quick
        hourly = [
            form(kinds, [("one", 0, fleet.count), ("on", 0, -1)]),
            envelope.eligible,
            form(kinds, [("start", 0, 1), ("brief", 0, -1.0 * quick)]),
            form(kinds, [("stop", 1, 1), ("brief", 0, -1.0 * quick)]),
            form(kinds, [("brief", 0, quick)]),
        ]
        daily = [form(kinds, [("one", 0, fleet.count), ("active", 0, -1)]), envelope.active]
        shape = (2, len(kinds), fleet.hours, len(hourly), 4)
        coefficients, positions = np.zeros(shape), np.zeros(shape, dtype=int)
        for half, forms in enumerate((hourly, daily)):
            for state, one in enumerate(forms):
                terms = one.positions.shape[2]
                coefficients[half, :, :, state, :terms] = one.coefficients
                positions[half, :, :, state, :terms] = one.positions
        self._coefficients = coefficients.reshape(-1, *shape[3:])
        self._positions = positions.reshape(-1, *shape[3:])

    def at(self, point: Floats) -> Floats:
        """The counts, (all items, 5)."""
        counts: Floats = (self._coefficients * point[self._positions]).sum(axis=2)
        return counts

    def knapsack(self, terms: Sequence[Term], need: float) -> Knapsack:
        """The row Σ terms ≥ need, whose terms hold positions in a point."""
        fleet = self._fleet
        coefficient = np.concatenate([np.ravel(c) for c, _ in terms])
        position = np.concatenate([np.ravel(p) for _, p in terms])
        cells = len(fleet.units) * fleet.hours
        constant = position == len(PLANES) * cells
        need -= coefficient[constant].sum()
        used = ~constant & (coefficient != 0)
        plane, item = np.divmod(position[used], cells)
        counted = np.array([COUNTED[name] for name in PLANES], dtype=float)[plane]
        # A stop belongs to the hour before it; one in the first hour is a unit that is off.
        stop, first = plane == PLANES.index("stop"), item % fleet.hours == 0
        counted[stop & first] = fleet.initially_on[item[stop & first] // fleet.hours] * np.eye(5)[0]
        item += cells * (plane == PLANES.index("active")) - (stop & ~first)
        items, slot = np.unique(item, return_inverse=True)
        weight = np.zeros((len(items), 5))
        np.add.at(weight, slot, coefficient[used, None] * counted)
        return Knapsack(items, weight, need)

    def least(self, knapsack: Knapsack) -> float:
        """The left side is never below this."""
        count = self._fleet.count[knapsack.items // self._fleet.hours % len(self._fleet.units), 0]
        return float(count @ knapsack.weight.min(axis=1))

    def term(self, knapsack: Knapsack, columns: Ints) -> Term:
        """The left side, for one row."""
        coefficients = knapsack.weight[..., None] * self._coefficients[knapsack.items]
        return coefficients, columns[self._positions[knapsack.items]]
