"""What every result and evaluation stores in JSON. Scenarios and hours count from 1."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal

from pydantic import PrivateAttr

from chancegrid.domain.errors import InputError
from chancegrid.options.base import Record
from chancegrid.options.solver import SolverSettings
from chancegrid.options.tables import TableOptions
from chancegrid.results.dispatch import read_dispatch


class Source(Record):
    """A file or folder that a record rests on."""

    path: str  # relative to the folder of the record
    sha256: str
    origin: str | None = None  # where it was when the record was written
    further: dict[str, str] | None = None  # a folder's files that `sha256` leaves out, with theirs


@dataclass
class Whereabouts:
    """Where a record is. That is no part of its value, so any two of these are equal."""

    file: Path = field(default=Path(), compare=False)
    held: dict[str, Path] = field(default_factory=dict, compare=False)  # files in memory, by role


class StoredRecord(Record):
    format_version: Literal[1] = 1
    problem: str
    seconds: float
    message: str | None = None  # why there is no plan, or there are no figures
    warnings: tuple[str, ...] = ()
    inputs: dict[str, Source]  # by role
    versions: dict[str, str]
    _at: Whereabouts = PrivateAttr(default_factory=Whereabouts)


class Result(StoredRecord):
    status: Literal["optimal", "time_limit", "stalled", "infeasible", "calibrated"]
    objective: float | None
    bound: float | None
    gap: float | None
    verified: bool
    parameters: Any  # the problem's options
    solver: SolverSettings
    reading: TableOptions = TableOptions()
    dispatch: Source | None = None  # the Parquet file beside the result
    seal: str | None = None  # the checksum of the fields that a bound depends on

    def to_dataframe(self) -> Any:
        """The dispatch as a pandas DataFrame, with the rows and columns of its Parquet file."""
        if "dispatch" not in self._at.held:
            raise InputError("this result has no dispatch at hand; chancegrid.verify loads one")
        return read_dispatch(self._at.held["dispatch"]).to_pandas()


class Evaluation(StoredRecord):
    """A plan's performance on scenarios that it has not seen. Intervals are at 95%."""

    scenarios: int
    skip: int = 0  # leading scenarios of the file that were left out


def whereabouts(record: StoredRecord) -> Whereabouts:
    return record._at
