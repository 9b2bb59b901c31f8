"""A plan's performance on scenarios it has not seen, as stored in JSON. Intervals are 95%."""

from typing import Literal

from chancegrid.options.base import Record
from chancegrid.results.solution import Source


class Evaluation(Record):
    """The figures are null, and `message` says why, where the result has no plan."""

    format_version: Literal[1] = 1
    scenarios: int
    skip: int = 0  # leading scenarios of the file that were left out
    seconds: float
    message: str | None = None
    warnings: tuple[str, ...] = ()
    inputs: dict[str, Source]  # by role: result, scenarios, and for uc demand and baseline
    versions: dict[str, str]


class JccEvaluation(Evaluation):
    problem: Literal["jcc"] = "jcc"
    failure_rate: float | None = None
    failure_interval: tuple[float, float] | None = None
    expected_profit: float | None = None  # with backup run as far as it goes
    riskless_profit: float | None = None  # likewise, of the best plan with x ≤ Δ
    hourly_failure_rate: tuple[float, ...] | None = None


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
