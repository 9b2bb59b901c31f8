"""Scenario tables."""

import csv
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from chancegrid.arrays import Floats
from chancegrid.errors import InputError
from chancegrid.inputs.options import TableOptions
from chancegrid.inputs.text import read_text


@dataclass(frozen=True, eq=False)
class ScenarioTable:
    values: Floats  # (N, T), MW
    probability: Floats | None  # (N,), sums to 1; None if all are equally likely
    warnings: tuple[str, ...] = ()


def read_scenarios(
    path: Path, options: TableOptions, *, scenarios: int | None = None, hours: int | None = None
) -> ScenarioTable:
    """The first `scenarios` and the first `hours` of a table."""
    if path.suffix == ".parquet":
        import pyarrow.parquet as pq

        table = pq.read_table(path)
        values = np.column_stack([table[n].to_numpy() for n in table.column_names[1:]])
    else:
        head, *rows = csv.reader(read_text(path, options.encoding).splitlines())
        first = 0 if head[0][-1:].isdigit() else 1
        values = np.array([row[first:] for row in rows], dtype=float)
    for asked, given, what in zip((scenarios, hours), values.shape, ("scenarios", "hours")):
        if asked is not None and asked > given:
            raise InputError(f"{path}: {asked} {what} were asked for, but it has {given}")
    return ScenarioTable(values[:scenarios, :hours], None)
