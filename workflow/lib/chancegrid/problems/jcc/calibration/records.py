"""How a calibrated plan was made, as stored in its result."""

from typing import Literal

from chancegrid.options.base import Count, NonNegative, Record


class FirstSolve(Record):
    """The model asked for, solved on the fitting scenarios alone."""

    status: Literal["optimal", "time_limit", "stalled", "infeasible"]
    objective: float
    bound: float | None
    gap: float | None
    promise: tuple[float, ...]
    failures: tuple[tuple[int, int], ...]  # the marked cells, [scenario, hour]


class Calibration(Record):
    """Each profit is over all the scenarios, with backup run as far as it goes."""

    fit_scenarios: Count  # the first ones
    holdout_scenarios: int  # the rest
    allowed_failures: int  # among the holdout scenarios
    step: NonNegative  # along the path: 2.5 is halfway from its third promise to its fourth
    uncalibrated_profit: float  # of the first solve's promise
    riskless_profit: float  # of the best promise that backup alone can keep
    profit_cost: float  # of the guarantee: `uncalibrated_profit` − `objective`
    first_solve: FirstSolve
    path: tuple[tuple[float, ...], ...]  # promises, from the first solve's to a riskless one
