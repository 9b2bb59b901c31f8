"""The producer's result and evaluation, as stored in JSON."""

from typing import Literal

from chancegrid.problems.jcc.calibration.records import Calibration
from chancegrid.problems.jcc.options import JccOptions
from chancegrid.results.records import Evaluation, Result


class JccResult(Result):
    problem: Literal["jcc"] = "jcc"
    parameters: JccOptions
    promise: tuple[float, ...] | None
    failures: tuple[tuple[int, int], ...] | None  # [scenario, hour]
    calibration: Calibration | None = None  # with `confidence`


class JccEvaluation(Evaluation):
    problem: Literal["jcc"] = "jcc"
    failure_rate: float | None = None
    failure_interval: tuple[float, float] | None = None
    expected_profit: float | None = None  # with backup run as far as it goes
    riskless_profit: float | None = None  # likewise, of the best promise that needs no wind
    hourly_failure_rate: tuple[float, ...] | None = None
    # With a plant: the same under the rule that looks no further than the present period.
    myopic_failure_rate: float | None = None
    myopic_failure_interval: tuple[float, float] | None = None  # exact, at 95%
    myopic_profit: float | None = None  # the expected profit under that rule
