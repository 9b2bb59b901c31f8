"""The wind producer's runs, grouped by the problem they solve and set against its optimum."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

from chancegrid.problems.jcc.options import JccOptions
from chancegrid.report.jcc.runs import JccRun, plant_name
from chancegrid.report.study import Sample
from chancegrid.report.wording import Interval, exact_percent

RESTRICTIONS = ("2a", "3a")  # their plans meet the chance constraint
RELAXATIONS = ("2b", "3b", "4a", "4b")  # their plans need not


@dataclass(frozen=True, eq=False)
class Instance:
    """The runs on one sample with one N, one ε and one plant."""

    runs: tuple[JccRun, ...]

    @property
    def sample(self) -> Sample:
        return self.runs[0].sample

    @property
    def parameters(self) -> JccOptions:
        return self.runs[0].result.parameters

    @property
    def setting(self) -> str:
        sizes = f"N = {self.parameters.scenarios:,}, ε = {self.parameters.epsilon:g}"
        return f"{sizes}, {self.plant}" if self.plant else sizes

    @property
    def plant(self) -> str:
        return plant_name(self.runs[0])

    @property
    def name(self) -> str:
        return f"{self.sample.name}, {self.setting}"

    def of(self, *models: str) -> list[JccRun]:
        """The runs of these models that were not calibrated."""
        return [
            run
            for run in self.runs
            if run.result.parameters.model in models and not is_calibrated(run)
        ]

    @property
    def optimum(self) -> float | None:
        """The best profit found, once the exact model or (3a), which equals it, is at its gap."""
        if all(run.trouble for run in self.of("exact", "3a")):
            return None
        profits = (run.objective for run in self.of("exact", *RESTRICTIONS))
        return max(profit for profit in profits if profit is not None)

    @property
    def tightest_lower(self) -> JccRun | None:
        runs = [run for run in self.of(*RESTRICTIONS) if proven(run) is not None]
        return max(runs, key=lambda run: proven(run) or 0.0, default=None)

    @property
    def tightest_upper(self) -> JccRun | None:
        runs = [run for run in self.of(*RELAXATIONS) if proven(run) is not None]
        return min(runs, key=lambda run: proven(run) or 0.0, default=None)


@dataclass(frozen=True)
class TriedPlan:
    """A plan, and how it fared on fresh scenarios."""

    run: JccRun
    failure_rate: float
    failure_interval: Interval
    profit: float
    riskless_profit: float | None  # a plant may have no riskless plan
    hourly_failure_rate: tuple[float, ...]
    myopic_failure_rate: float | None

    @property
    def verdict(self) -> str:
        """Whether the failure rate is at most ε, as far as its 95% interval can tell."""
        low, high = self.failure_interval
        epsilon = self.run.result.parameters.epsilon
        if low > epsilon:
            return "broken"
        return "kept" if high <= epsilon else "undecided"


def instances(runs: Sequence[JccRun]) -> list[Instance]:
    def key(run: JccRun) -> tuple[object, ...]:
        asked = run.result.parameters
        return run.sample.key, asked.scenarios, asked.epsilon, run.result.inputs.get("plant")

    return [Instance(tuple(group)) for _, group in groupby(runs, key)]


def proven(run: JccRun | None) -> float | None:
    """What a run proves of the true optimum: a relaxation's bound, or another model's profit."""
    if run is None:
        return None
    return run.result.bound if run.result.parameters.model in RELAXATIONS else run.objective


def talk_gap(first: float | None, second: float | None) -> float | None:
    """The talk's gap, which divides by the larger value."""
    if first is None or second is None:
        return None
    return abs(first - second) / (max(abs(first), abs(second)) or 1.0)


def is_calibrated(run: JccRun) -> bool:
    return run.result.parameters.confidence is not None


def plan_name(run: JccRun) -> str:
    asked = run.result.parameters
    name = "Exact" if asked.model == "exact" else f"({asked.model})"
    if asked.confidence is not None:
        calibrated = f"Calibrated {exact_percent(asked.confidence)}"
        name = calibrated if asked.model == "exact" else f"{calibrated} {name}"
    return name if asked.method == "fast" else f"{name}, {asked.method}"


def trials(runs: Sequence[JccRun]) -> list[TriedPlan]:
    """The evaluated plans."""
    return [
        TriedPlan(
            run,
            seen.failure_rate,
            seen.failure_interval,
            seen.expected_profit,
            seen.riskless_profit,
            seen.hourly_failure_rate or (),
            seen.myopic_failure_rate,
        )
        for run in runs
        if (seen := run.evaluation)
        and seen.failure_rate is not None
        and seen.failure_interval is not None
        and seen.expected_profit is not None
    ]


def offers(problem: Instance) -> list[JccRun]:
    """The plans that a producer might bid: exact (or else (3a)), (2a) and calibrated.

    A problem with none of them falls back on the plans that it has.
    """
    chosen = (problem.of("exact") or problem.of("3a")) + problem.of("2a")
    return chosen + [run for run in problem.runs if is_calibrated(run)] or list(problem.runs)
