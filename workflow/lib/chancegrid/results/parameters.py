"""What a solve is asked: the same models serve the commands, the config and the results."""

import datetime
from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, Field

Share = Annotated[float, Field(ge=0, lt=1)]
NonNegative = Annotated[float, Field(ge=0)]
Positive = Annotated[float, Field(gt=0)]
Count = Annotated[int, Field(ge=1)]
Confidence = Annotated[float, Field(gt=0, lt=1)]
Beta = Annotated[float, Field(ge=0, le=1)]
JccModel = Literal["exact", "2a", "2b", "3a", "3b", "4a", "4b"]
JccMethod = Literal["fast", "textbook"]
UcMethod = Literal["fast", "extensive"]


class Record(BaseModel):
    """Frozen, with no unknown keys and no NaN."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)


class SolverSettings(Record):
    gap: NonNegative = 0.001
    time_limit: Positive | None = None  # seconds
    threads: Annotated[int, Field(ge=1, le=1024)] = 1


class JccParameters(Record):
    capacity: NonNegative  # Δ, MW of backup
    epsilon: Share
    model: JccModel = "exact"
    scenarios: Count | None = None  # the first N; a result holds the number used
    confidence: Confidence | None = None
    method: JccMethod = "fast"


class UcParameters(Record):
    date: datetime.date | None = None  # first day, for an RTS-GMLC folder
    replace_wind: bool = False  # leave out an RTS-GMLC folder's own day-ahead wind
    scenarios: Count | None = None  # the first N; a result holds the number used
    hours: Count | None = None  # the first T; likewise
    shortfall_cost: Positive | None = None
    epsilon: Share = 0.0
    beta: Beta = 0.1
    gamma: NonNegative = 0.1
    limited: bool = False
    no_nuclear: bool = False
    exclude: tuple[str, ...] = ()
    method: UcMethod = "fast"
