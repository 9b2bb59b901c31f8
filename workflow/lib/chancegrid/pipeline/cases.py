"""One case of a study, as the build, solve and evaluate stages see it."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Literal

from chancegrid.config.fields import TableReading
from chancegrid.options.solver import SolverSettings
from chancegrid.pipeline import paths
from chancegrid.pipeline.draws import Draw
from chancegrid.results.parameters import JccOptions, UcOptions

Files = dict[str, str | Path]


@dataclass(frozen=True)
class Trial:
    """The scenarios on which a plan is evaluated."""

    scenarios: str | Path
    skip: int = 0  # leading scenarios that the solve has seen
    draw: Draw | None = None  # if they are drawn
    demand: Path | None = None
    shortfall_cost: float | None = None


@dataclass(frozen=True)
class Case:
    problem: Literal["jcc", "uc"]
    study: str  # its key
    stem: str
    parameters: JccOptions | UcOptions
    solver: SolverSettings
    reading: TableReading
    files: Files  # by role: wind and prices, or case, wind and demand
    draw: Draw | None  # of the wind, if it is drawn
    trial: Trial | None
    baseline: str | None = None  # the stem of the case with ε = 0

    @property
    def key(self) -> str:
        return f"{self.study}/{self.stem}"

    def path(self, pattern: str, **rest: str) -> str:
        """Its file among those in `paths`."""
        return pattern.format(problem=self.problem, case=self.key, **rest)

    def job_params(self) -> dict[str, Any]:
        """What its model depends on."""
        return {
            "parameters": self.parameters.model_dump(mode="json"),
            "reading": self.reading.model_dump(exclude_defaults=True),
        }

    def trial_inputs(self) -> Files:
        assert self.trial
        files = {"result": self.path(paths.RESULT), "scenarios": self.trial.scenarios}
        if self.trial.demand:
            files["demand"] = self.trial.demand
        if self.baseline:
            files["baseline"] = replace(self, stem=self.baseline).path(paths.EVALUATION)
        return files

    def trial_params(self) -> dict[str, Any]:
        assert self.trial
        return {
            "skip": self.trial.skip,
            "shortfall_cost": self.trial.shortfall_cost,
            "reading": self.reading.model_dump(exclude_defaults=True),
        }
