"""The wind producer's prices."""

import csv
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from chancegrid.arrays import Floats
from chancegrid.inputs.options import TableOptions
from chancegrid.inputs.text import read_text


@dataclass(frozen=True, eq=False)
class Prices:
    revenue: Floats  # R, (T,), per MWh
    backup_cost: Floats  # B, (T,), per MWh
    warnings: tuple[str, ...] = ()


def read_prices(path: Path, options: TableOptions) -> Prices:
    """A table with the columns hour, revenue and backup_cost."""
    rows = list(csv.DictReader(read_text(path, options.encoding).splitlines()))
    revenue, cost = (np.array([r[n] for r in rows], float) for n in ("revenue", "backup_cost"))
    return Prices(revenue, cost)
