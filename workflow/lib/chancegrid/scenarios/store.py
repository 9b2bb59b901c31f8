"""Samples as Parquet, and their moments."""

import csv
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from chancegrid.domain.arrays import Floats, Ints
from chancegrid.files import atomic
from chancegrid.scenarios.records import Fit, Moments, Sampler, versions_of

Columns = Mapping[str, Floats | Ints]


def wide(wind: Floats) -> Columns:
    """(N, T) MW, to the watt, in the columns scenario, t1, t2, …"""
    hours = {f"t{t}": hour.round(6) for t, hour in enumerate(wind.T, start=1)}
    return {"scenario": np.arange(1, len(wind) + 1), **hours}


def long(farms: Mapping[str, Floats]) -> Columns:
    """Each farm's (N, T) MW in a column of its name, beside scenario and hour."""
    scenario, hour = np.indices(next(iter(farms.values())).shape).reshape(2, -1) + 1
    return {"scenario": scenario, "hour": hour} | {name: w.ravel() for name, w in farms.items()}


def parquet_bytes(columns: Columns) -> bytes:
    table = pa.Table.from_arrays([_arrow(c) for c in columns.values()], names=list(columns))
    buffer = pa.BufferOutputStream()
    pq.write_table(table, buffer, use_dictionary=False, write_statistics=False)
    return bytes(buffer.getvalue())


def write_columns(columns: Columns, path: Path) -> None:
    """As Parquet if the name says so, and otherwise as CSV."""
    with atomic(path) as scratch:
        if path.suffix.lower() in (".parquet", ".pq"):
            scratch.write_bytes(parquet_bytes(columns))
            return
        with scratch.open("w", encoding="utf-8", newline="") as handle:
            writer = csv.writer(handle, lineterminator="\n")
            writer.writerow(columns)
            writer.writerows(zip(*(column.tolist() for column in columns.values()), strict=True))


def write_scenarios(wind: Floats, path: Path) -> None:
    write_columns(wide(wind), path)


def moments_of(
    wind: Floats, sampler: Sampler, target_mean: Floats, target_std: Floats, fit: Fit | None = None
) -> Moments:
    """What a (N, T) sample turned out to have."""
    mean, std = wind.mean(axis=0), wind.std(axis=0)
    varies = np.ptp(wind, axis=0) > 0
    correlations = [
        np.mean((wind[:, t] - mean[t]) * (wind[:, t + 1] - mean[t + 1])) / (std[t] * std[t + 1])
        for t in np.flatnonzero(varies[:-1] & varies[1:])
    ]
    return Moments(
        sampler=sampler,
        scenarios=len(wind),
        target_mean=target_mean.tolist(),
        target_std=target_std.tolist(),
        mean=mean.tolist(),
        std=std.tolist(),
        zero_share=float(np.mean(wind == 0)),
        next_hour_correlation=float(np.mean(correlations)) if correlations else None,
        notes=fit.notes if fit else (),
        versions=(fit.versions if fit else {}) | versions_of("numpy", "pyarrow", "scipy"),
    )


def _arrow(values: Floats | Ints) -> Any:
    """As pyarrow.array, which would import pandas."""
    buffer = pa.py_buffer(np.ascontiguousarray(values))
    return pa.Array.from_buffers(pa.from_numpy_dtype(values.dtype), len(values), [None, buffer])
