"""Samples as Parquet, and their moments."""

from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from chancegrid.domain.arrays import Floats, Ints
from chancegrid.files import atomic
from chancegrid.scenarios.records import Moments, Sampler


def write_scenarios(wind: Floats, path: Path) -> None:
    """Write (N, T) MW, to the watt, in the columns scenario, t1, t2, …"""
    columns = {"scenario": _arrow(np.arange(1, len(wind) + 1))}
    columns |= {f"t{t}": _arrow(hour.round(6)) for t, hour in enumerate(wind.T, start=1)}
    table = pa.Table.from_arrays(list(columns.values()), names=list(columns))
    with atomic(path) as scratch, scratch.open("wb") as handle:
        pq.write_table(table, handle, use_dictionary=False, write_statistics=False)


def moments_of(wind: Floats, sampler: Sampler, target_mean: Floats, target_std: Floats) -> Moments:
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
    )


def _arrow(values: Floats | Ints) -> Any:
    """As pyarrow.array, which would import pandas."""
    buffer = pa.py_buffer(np.ascontiguousarray(values))
    return pa.Array.from_buffers(pa.from_numpy_dtype(values.dtype), len(values), [None, buffer])
