"""One case of a study, as the build, solve and evaluate stages see it."""

from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from chancegrid.config.fields import TableReading
from chancegrid.options.solver import SolverSettings
from chancegrid.pipeline import paths
from chancegrid.pipeline.draws import Draw
from chancegrid.problems.interface import Problem
from chancegrid.problems.registry import problem_named

Files = dict[str, str | Path]  # by role


@dataclass(frozen=True)
class StudyTrial:
    """The scenarios on which a plan is evaluated."""

    scenarios: str | Path
    skip: int = 0  # leading scenarios that the solve has seen
    draw: Draw | None = None  # if they are drawn
    files: Files = field(default_factory=dict)  # the problem's own
    options: dict[str, Any] = field(default_factory=dict)  # likewise


@dataclass(frozen=True)
class StudyCase:
    problem: str
    study: str  # its key
    stem: str
    parameters: Any  # the problem's options
    solver: SolverSettings
    reading: TableReading
    files: Files
    draw: Draw | None  # of the wind, if it is drawn
    trial: StudyTrial | None
    baseline: str | None = None  # the stem of the case that its saving is measured against

    @property
    def kind(self) -> Problem[Any, Any, Any]:
        return problem_named(self.problem)

    @property
    def key(self) -> str:
        return f"{self.study}/{self.stem}"

    def path(self, pattern: str, **rest: str) -> str:
        """Its file among those in `paths`."""
        return pattern.format(problem=self.problem, case=self.key, **rest)

    def job_params(self) -> dict[str, Any]:
        """What its model depends on."""
        parameters = self.parameters.model_dump(mode="json")
        return {"problem": self.problem, "parameters": parameters, "reading": self._reading()}

    def trial_inputs(self) -> Files:
        assert self.trial
        files = {"result": self.path(paths.RESULT), "scenarios": self.trial.scenarios}
        if self.baseline:
            files["baseline"] = replace(self, stem=self.baseline).path(paths.EVALUATION)
        return files | self.trial.files

    def trial_params(self) -> dict[str, Any]:
        assert self.trial
        return {"skip": self.trial.skip, "options": self.trial.options, "reading": self._reading()}

    def _reading(self) -> dict[str, Any]:
        return self.reading.model_dump(mode="json", exclude_defaults=True)
