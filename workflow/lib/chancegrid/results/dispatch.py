"""The Parquet file beside a result. Each problem chooses its columns."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from chancegrid.domain.errors import VerificationError

_MARK = {b"chancegrid": b"dispatch"}


def dispatch_path(result: Path) -> Path:
    return result.with_name(result.name.removesuffix(".json") + ".parquet")


def dispatch_bytes(columns: Mapping[str, Any]) -> bytes:
    """The file for columns of equal length: numpy or Arrow arrays."""
    import pyarrow as pa
    import pyarrow.parquet as pq

    buffer = pa.BufferOutputStream()
    pq.write_table(pa.table(dict(columns), metadata=_MARK), buffer, compression="zstd")
    return bytes(buffer.getvalue())


def read_dispatch(path: Path) -> Any:
    """The file as an Arrow table."""
    import pyarrow as pa
    import pyarrow.parquet as pq

    try:
        return pq.ParquetFile(pa.BufferReader(path.read_bytes())).read(use_threads=False)
    except (OSError, pa.ArrowException) as error:
        raise VerificationError(f"{path}: not a readable dispatch file: {error}") from error


def is_dispatch(path: Path) -> bool:
    """Whether a solve wrote this file, so that another solve may replace it."""
    import pyarrow as pa
    import pyarrow.parquet as pq

    try:
        with path.open("rb") as handle:
            return bool(pq.read_schema(handle).metadata == _MARK)
    except (OSError, pa.ArrowException):
        return False
