"""The result of a solve, as stored in JSON. Scenarios and hours count from 1."""

from typing import Literal

from chancegrid.options.base import Record
from chancegrid.options.solver import SolverSettings
from chancegrid.options.tables import TableOptions
from chancegrid.results.calibration import Calibration
from chancegrid.results.parameters import JccOptions, UcOptions


class Source(Record):
    """A file or folder that a result rests on."""

    path: str  # relative to the folder of the result
    sha256: str
    origin: str | None = None  # where it was when the result was written


class Result(Record):
    format_version: Literal[1] = 1
    status: Literal["optimal", "time_limit", "stalled", "infeasible", "calibrated"]
    objective: float | None
    bound: float | None
    gap: float | None
    seconds: float
    verified: bool
    message: str | None = None  # why there is no plan
    warnings: tuple[str, ...] = ()
    solver: SolverSettings
    inputs: dict[str, Source]  # by role: wind and prices, or case, wind and demand
    reading: TableOptions = TableOptions()
    versions: dict[str, str]
    dispatch: Source | None = None  # the Parquet file beside the result
    seal: str | None = None  # the checksum of the fields that a bound depends on


class JccResult(Result):
    problem: Literal["jcc"] = "jcc"
    parameters: JccOptions
    promise: tuple[float, ...] | None
    failures: tuple[tuple[int, int], ...] | None  # [scenario, hour]
    calibration: Calibration | None = None  # with `confidence`


class UcResult(Result):
    problem: Literal["uc"] = "uc"
    parameters: UcOptions
    commitment: dict[str, tuple[int, ...]] | None
    non_nominal: tuple[tuple[str, int, int], ...] | None  # [unit, scenario, hour]
