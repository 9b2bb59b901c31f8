"""Where the simplex method stood, so that a later LP can start there."""

from dataclasses import dataclass
from itertools import compress
from typing import Any

import highspy
import numpy as np

from chancegrid.domain.arrays import Ints


@dataclass(frozen=True, eq=False)
class Basis:
    statuses: Any  # HiGHS's own record
    columns: int
    rows: Ints  # each row's place among all that the program ever had

    def fitted(self, columns: int, rows: Ints) -> Any:
        """The statuses for the program as it is now. New rows are slack."""
        if columns == self.columns and np.array_equal(rows, self.rows):
            return self.statuses
        status, kept = highspy.HighsBasisStatus, np.isin(self.rows, rows)
        old, start = list(compress(self.statuses.row_status, kept)), highspy.HighsBasis()
        start.col_status = self.statuses.col_status + [status.kNonbasic] * (columns - self.columns)
        start.row_status = old + [status.kBasic] * (len(rows) - len(old))
        start.valid = True
        start.alien = not kept.all() or columns > self.columns  # then HiGHS mends it
        return start
