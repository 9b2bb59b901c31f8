"""The result and the evaluation of unit commitment, as stored in JSON."""

from typing import Literal

from chancegrid.options.base import Record
from chancegrid.problems.uc.options import UcOptions
from chancegrid.results.records import Evaluation, Result


class WalkStep(Record):
    """A commitment that the calibration tried."""

    stretch: float  # how far its fitting scenarios were moved from their mean; 1 leaves them
    fit_shortfalls: int  # among the fitting scenarios as they are
    holdout_shortfalls: int
    cost: float  # expected, over all the scenarios


class UcCalibration(Record):
    """How a plan with a confidence was chosen."""

    guaranteed: bool  # false if not even the most cautious commitment passed the test
    fit_scenarios: int  # the first ones
    holdout_scenarios: int  # the rest
    allowed_shortfalls: int  # among the holdout scenarios
    steps: tuple[WalkStep, ...]  # from the most cautious; the plan is the cheapest that passed


class UcResult(Result):
    problem: Literal["uc"] = "uc"
    parameters: UcOptions
    commitment: dict[str, tuple[int, ...]] | None
    non_nominal: tuple[tuple[str, int, int], ...] | None  # [unit, scenario, hour]
    lost_scenarios: tuple[int, ...] | None = None  # with `loss_of_load`: those that may fall short
    # By bus, or `system` without a network: per MWh in each hour, the mean over the scenarios.
    expected_prices: dict[str, tuple[float, ...]] | None = None
    congestion: dict[str, float] | None = None  # by line: the share of scenario-hours at its limit
    calibration: UcCalibration | None = None  # with `confidence`


class UcEvaluation(Evaluation):
    problem: Literal["uc"] = "uc"
    shortfall_cost: float  # per MWh unserved or surplus
    expected_cost: float | None = None  # with the shortfall cost in it
    shortfall_rate: float | None = None  # share of scenarios with unserved or surplus energy
    unserved_energy: float | None = None  # expected MWh
    surplus_energy: float | None = None  # expected MWh
    non_nominal_rate: float | None = None  # share of unit-hours
    scenario_costs: tuple[float, ...] | None = None
    saving: float | None = None  # share of the baseline plan's expected cost
    saving_interval: tuple[float, float] | None = None  # paired
