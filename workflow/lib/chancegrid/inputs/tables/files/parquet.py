"""Parquet tables. Nothing here calls the parts of PyArrow that import pandas."""

from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from chancegrid.domain.arrays import Floats
from chancegrid.domain.errors import InputError
from chancegrid.inputs.tables.values.grid import TEXT, Grid, ShapeCheck, new_grid


def read_parquet(content: bytes, path: Path, check_shape: ShapeCheck) -> Grid:
    try:
        file = pq.ParquetFile(pa.BufferReader(content))
        check_shape(file.metadata.num_rows, file.metadata.num_columns)
        for column in file.schema_arrow:
            if pa.types.is_nested(column.type):
                raise InputError(
                    f"{path}: column {column.name!r} holds {column.type}, not one value in a cell"
                )
        table = file.read(use_threads=False)
        text = np.zeros(table.shape, dtype=TEXT)
        stored = np.full(table.shape, np.nan, order="F")
        for c, column in enumerate(table.columns if table.num_rows else ()):
            if pa.types.is_integer(column.type) or pa.types.is_float64(column.type):
                stored[:, c] = _floats(column)
            elif pa.types.is_floating(column.type) or pa.types.is_decimal(column.type):
                # By way of text, the single-precision 40.04 does not become 40.040000916.
                stored[:, c] = _floats(column.cast(pa.string()))
            else:
                text[:, c] = _texts(column)
    except (pa.ArrowException, OSError, UnicodeDecodeError) as error:
        raise InputError(f"{path}: is a damaged or unsupported Parquet file: {error}") from error
    names = tuple("" if n.startswith("__index_level_") else n.strip() for n in table.column_names)
    return new_grid(str(path), text, stored, names=names)


def _floats(column: Any) -> Floats:
    if not pa.types.is_float64(column.type):
        column = column.cast(pa.float64(), safe=False)
    array = column.combine_chunks()
    span = slice(array.offset, array.offset + len(array))
    validity, data = array.buffers()
    values = np.frombuffer(data, dtype=np.float64, count=span.stop)[span]
    if not array.null_count:
        return values
    valid = np.unpackbits(np.frombuffer(validity, dtype=np.uint8), bitorder="little")[span]
    return np.where(valid, values, np.nan)


def _texts(column: Any) -> list[str]:
    if pa.types.is_duration(column.type):
        minutes = _floats(column.cast(pa.duration("s"), safe=False).cast(pa.int64())) / 60
        return ["" if np.isnan(m) else f"{m // 60:.0f}:{m % 60:02.0f}" for m in minutes]
    return [(cell or "").strip() for cell in column.cast(pa.string()).to_pylist()]
