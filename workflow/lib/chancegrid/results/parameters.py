"""What a solve is asked: the same models serve the commands, the config and the results."""

import datetime
from typing import Annotated, Literal

from pydantic import Field

from chancegrid.options.base import Confidence, Count, NonNegative, Positive, Record, Share

Beta = Annotated[float, Field(ge=0, le=1)]
JccModel = Literal["exact", "2a", "2b", "3a", "3b", "4a", "4b"]
JccMethod = Literal["fast", "textbook"]
UcMethod = Literal["fast", "extensive"]


class JccOptions(Record):
    capacity: NonNegative  # Δ, MW of backup
    epsilon: Share
    model: JccModel = "exact"
    scenarios: Count | None = None  # the first N; a result holds the number used
    confidence: Confidence | None = None
    method: JccMethod = "fast"


class UcOptions(Record):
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
