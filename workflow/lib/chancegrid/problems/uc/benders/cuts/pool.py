"""The cuts in the master: rows that come last, and can be dropped again."""

import math
from itertools import compress

import numpy as np

from chancegrid.domain.arrays import Bools, Floats
from chancegrid.solver.program import Program, Term


class Pool:
    def __init__(self, program: Program) -> None:
        self._program = program
        self._first = program.row_count
        self._rows: list[tuple[float, object]] = []

    def add(
        self,
        terms: list[Term],
        lower: Floats | float,
        *,
        far: float = math.inf,
        owner: object = None,
        where: Bools | bool = True,
    ) -> None:
        """Add rows Σ terms ≥ lower, to be dropped once their slack passes `far`."""
        before = self._program.row_count
        self._program.add_rows(np.shape(lower), terms, lower=lower, where=where)
        self._rows += [(far, owner)] * (self._program.row_count - before)

    def first_row(self, owner: object) -> int:
        return self._first + next(i for i, (_, one) in enumerate(self._rows) if one is owner)

    def drop_slack(self) -> None:
        """Drop the rows that the LP's last solution is far from."""
        self._drop(self._program.slack()[self._first :] > [far for far, _ in self._rows])

    def drop_owned(self, owner: object) -> None:
        self._drop(np.array([one is owner for _, one in self._rows]))

    def _drop(self, gone: Bools) -> None:
        self._program.delete_rows(self._first + np.flatnonzero(gone))
        self._rows = list(compress(self._rows, ~gone))
