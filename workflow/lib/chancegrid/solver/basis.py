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
        """The statuses for the program as it is now, with new rows slack, or None if none fit."""
        if columns == self.columns and np.array_equal(rows, self.rows):
            return self.statuses
        status, kept = highspy.HighsBasisStatus, np.isin(self.rows, rows)
        if any(row != status.kBasic for row in compress(self.statuses.row_status, ~kept)):
            return None
        old, start = list(compress(self.statuses.row_status, kept)), highspy.HighsBasis()
        start.col_status = self.statuses.col_status + [status.kNonbasic] * (columns - self.columns)
        start.row_status = old + [status.kBasic] * (len(rows) - len(old))
        start.valid, start.alien = True, False
        return start
