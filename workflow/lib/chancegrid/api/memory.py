"""Inputs given as objects. Each becomes a file in memory, and is read like any other.

With an `out` the files are saved beside it, so that the result can be verified later.
"""

import hashlib
import json
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from chancegrid.domain.errors import ArgumentError
from chancegrid.domain.system import System
from chancegrid.files import MemoryFile, atomic
from chancegrid.results.records import StoredRecord, whereabouts

FileName = str | os.PathLike[str]
Table = FileName | ArrayLike  # a file, a DataFrame laid out like one, or an array (N, T) or (T,)
Prices = FileName | Mapping[str, ArrayLike]  # a file, a DataFrame, or columns by name


def as_files(given: Mapping[str, Any], out: Path | None) -> dict[str, Path]:
    """The inputs that are not None, by role."""
    return {role: _as_file(value, role, out) for role, value in given.items() if value is not None}


def _as_file(value: Any, role: str, out: Path | None) -> Path:
    if isinstance(value, StoredRecord):
        value = whereabouts(value).file
    file = value if isinstance(value, Path) else _convert(value, role)
    if not (out and isinstance(file, MemoryFile)):
        return file
    # It is named after its content, so it never replaces another result's input.
    path = out.parent / f"{role}-{hashlib.sha256(file.content).hexdigest()[:12]}{file.suffix}"
    with atomic(path) as scratch:
        scratch.write_bytes(file.content)
    return path


def _convert(value: Any, role: str) -> Path:
    if isinstance(value, str | os.PathLike):
        return Path(value)
    if role == "case" and not isinstance(value, Mapping):
        return _case(value)
    if role == "prices":
        return _prices(value)
    if isinstance(value, Mapping):  # the content of a JSON file
        try:
            return MemoryFile.holding(f"{role}.json", json.dumps(value).encode())
        except (TypeError, ValueError) as error:
            raise ArgumentError(role, f"cannot be stored as JSON: {error}") from None
    return _scenarios(value, role)


def _case(case: Any) -> Path:
    from chancegrid.inputs.cases.write import case_text

    if type(case).__module__.startswith("pypsa."):
        from chancegrid.inputs.cases.pypsa.convert import system_from_pypsa

        case = system_from_pypsa(case)
    if not isinstance(case, System):
        raise ArgumentError("case", "must be a file, a case from read_case, or a pypsa.Network")
    return MemoryFile.holding("case.json", case_text(case).encode())


def _scenarios(table: Any, role: str) -> Path:
    if hasattr(table, "columns") and not _has_default_columns(table):
        return _parquet(_frame_columns(table), role)
    values = np.atleast_2d(_numbers(table, role))
    if values.ndim != 2 or not values.size:
        raise ArgumentError(role, f"must have the shape (scenarios, hours), not {values.shape}")
    hours = {f"t{hour}": column for hour, column in enumerate(values.T, start=1)}
    return _parquet({"scenario": np.arange(1, len(values) + 1), **hours}, role)


def _prices(prices: Any) -> Path:
    """One of the two columns may be a single number, which then holds in every hour."""
    if hasattr(prices, "columns"):
        return _parquet(_frame_columns(prices), "prices")
    if not (isinstance(prices, Mapping) and "revenue" in prices):
        raise ArgumentError("prices", "must be a file, or have the keys revenue and backup_cost")
    columns = {name: _numbers(values, f"prices[{name!r}]") for name, values in prices.items()}
    shapes = {column.shape for column in columns.values() if column.ndim}
    if len(shapes) != 1 or len(shape := shapes.pop()) > 1:
        raise ArgumentError("prices", "must have one number per hour in each column")
    full = {name: np.broadcast_to(column, shape) for name, column in columns.items()}
    return _parquet({"hour": np.arange(1, shape[0] + 1), **full}, "prices")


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


def _parquet(columns: Mapping[str, Any], role: str) -> Path:
    import pyarrow as pa
    import pyarrow.parquet as pq

    buffer = pa.BufferOutputStream()
    try:
        pq.write_table(pa.table(dict(columns)), buffer)
    except pa.ArrowException as error:
        raise ArgumentError(role, f"cannot be stored as a table: {error}") from None
    return MemoryFile.holding(f"{role}.parquet", bytes(buffer.getvalue()))
