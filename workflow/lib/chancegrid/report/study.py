"""A study's files as the workflow describes them.

Every `name` is any text for a person. Every `key` is safe as a file name and unique among its
kind within the study (a study's key, among the studies).
"""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Literal

from pydantic import TypeAdapter

from chancegrid.problems.registry import PROBLEMS, problem_named

TalkSample = Literal["arma", "gaussian", "wecc", "rts"]
TABLE_SUFFIXES = (".csv", ".md", ".tex")
FIGURE_SUFFIXES = (".png", ".pdf")


@dataclass(frozen=True)
class CaseFiles:
    """One solve. Its scenarios and its dispatch are found through the result."""

    key: str
    parameters: Any  # the problem's options, as asked for
    result: Path
    evaluation: Path | None = None


@dataclass(frozen=True)
class Sample:
    """The cases that draw on one source of scenarios, whatever number of them they take."""

    name: str  # such as "ARMA" or "Gaussian"
    key: str
    cases: tuple[CaseFiles, ...]
    fit: Path | None = None  # the sampler's Fit; None for scenarios that were given
    moments: Path | None = None  # its Moments, of the largest sample drawn
    talk: TalkSample | None = None  # whose figures in the talk stand beside these


@dataclass(frozen=True)
class Study:
    name: str
    key: str
    problem: str
    samples: tuple[Sample, ...]

    @property
    def cases(self) -> list[CaseFiles]:
        return [case for sample in self.samples for case in sample.cases]

    @property
    def is_evaluated(self) -> bool:
        return any(case.evaluation for case in self.cases)


@dataclass(frozen=True)
class Output:
    """A table or a figure, written once per suffix."""

    stem: str  # the file name without its suffix
    caption: str  # workflow/report/<caption>.rst describes it
    suffixes: tuple[str, ...]

    def paths(self, folder: Path) -> list[Path]:
        return [folder / f"{self.stem}{suffix}" for suffix in self.suffixes]


def study_from(values: Any) -> Study:
    """A study from the plain values that a rule holds as its param."""
    study = TypeAdapter(Study).validate_python(values)
    if study.problem not in PROBLEMS:  # a backtest
        return study

    def typed(case: CaseFiles) -> CaseFiles:
        return replace(case, parameters=problem_named(study.problem).options(**case.parameters))

    samples = (replace(sample, cases=tuple(map(typed, sample.cases))) for sample in study.samples)
    return replace(study, samples=tuple(samples))
