"""Tables given in memory. They are saved beside the output, so that it can be verified later."""

import hashlib
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from chancegrid.api.arguments import ArgumentError
from chancegrid.files import atomic

FileName = str | os.PathLike[str]
Table = FileName | ArrayLike  # a file, a DataFrame laid out like one, or an array (N, T) or (T,)
Prices = FileName | Mapping[str, ArrayLike]  # a file, a DataFrame, or columns by name


def scenario_file(table: Table, role: str, out: Path) -> Path:
    if isinstance(table, str | os.PathLike):
        return Path(table)
    if hasattr(table, "columns") and not _has_default_columns(table):
        return _saved(_frame_columns(table), role, out)
    values = np.atleast_2d(_numbers(table, role))
    if values.ndim != 2 or not values.size:
        raise ArgumentError(role, f"must have the shape (scenarios, hours), not {values.shape}")
    hours = {f"t{hour}": column for hour, column in enumerate(values.T, start=1)}
    return _saved({"scenario": np.arange(1, len(values) + 1), **hours}, role, out)


def prices_file(prices: Prices, out: Path) -> Path:
    """One of the two columns may be a single number, which then holds in every hour."""
    if isinstance(prices, str | os.PathLike):
        return Path(prices)
    if hasattr(prices, "columns"):
        return _saved(_frame_columns(prices), "prices", out)
    if not (isinstance(prices, Mapping) and {"revenue", "backup_cost"} <= set(prices)):
        raise ArgumentError("prices", "must be a file, or have the keys revenue and backup_cost")
    columns = {name: _numbers(values, f"prices[{name!r}]") for name, values in prices.items()}
    shapes = {column.shape for column in columns.values() if column.ndim}
    if len(shapes) != 1 or len(shape := shapes.pop()) > 1:
        raise ArgumentError("prices", "must have one number per hour in each column")
    full = {name: np.broadcast_to(column, shape) for name, column in columns.items()}
    return _saved({"hour": np.arange(1, shape[0] + 1), **full}, "prices", out)


def _numbers(values: Any, name: str) -> Any:
    try:
        return np.ma.filled(np.ma.asarray(values, dtype=float), np.nan)
    except (TypeError, ValueError) as error:
        raise ArgumentError(name, f"must be a file or an array of numbers: {error}") from None


def _has_default_columns(frame: Any) -> bool:
    return list(frame.columns) == list(range(len(frame.columns)))


def _frame_columns(frame: Any) -> dict[str, Any]:
    if any(frame.index.names):  # a named index is data, such as `hour`
        frame = frame.reset_index()
    return {str(name): column for name, column in frame.items()}


def _saved(columns: Mapping[str, Any], role: str, out: Path) -> Path:
    """The file is named after its content, so it never replaces another result's input."""
    import pyarrow as pa
    import pyarrow.parquet as pq

    buffer = pa.BufferOutputStream()
    try:
        pq.write_table(pa.table(dict(columns)), buffer)
    except pa.ArrowException as error:
        raise ArgumentError(role, f"cannot be stored as a table: {error}") from None
    content = buffer.getvalue().to_pybytes()
    path = out.parent / f"{role}-{hashlib.sha256(content).hexdigest()[:12]}.parquet"
    with atomic(path) as scratch:
        scratch.write_bytes(content)
    return path
