"""The result and the evaluation of unit commitment, as stored in JSON."""

from typing import Literal

from chancegrid.problems.uc.options import UcOptions
from chancegrid.results.records import Evaluation, Result


class UcResult(Result):
    problem: Literal["uc"] = "uc"
    parameters: UcOptions
    commitment: dict[str, tuple[int, ...]] | None
    non_nominal: tuple[tuple[str, int, int], ...] | None  # [unit, scenario, hour]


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
