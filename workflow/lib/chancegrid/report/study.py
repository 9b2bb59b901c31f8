"""A study's files as the workflow describes them, and the three steps that aggregate them.

Every `name` is any text for a person. Every `key` is safe as a file name and unique among its
kind within the study (a study's key, among the studies).
"""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from chancegrid.results.parameters import JccOptions, UcOptions

TalkSample = Literal["arma", "gaussian", "wecc", "rts"]
TABLE_SUFFIXES = (".csv", ".md", ".tex")
FIGURE_SUFFIXES = (".png", ".pdf")


@dataclass(frozen=True)
class CaseFiles:
    """One solve. Its scenarios and its dispatch are found through the result."""

    key: str
    parameters: JccOptions | UcOptions  # as asked for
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
    problem: Literal["jcc", "uc"]
    samples: tuple[Sample, ...]


@dataclass(frozen=True)
class Output:
    """A table or a figure, written once per suffix."""

    stem: str  # the file name without its suffix
    caption: str  # workflow/report/<caption>.rst describes it
    suffixes: tuple[str, ...]

    def paths(self, folder: Path) -> list[Path]:
        return [folder / f"{self.stem}{suffix}" for suffix in self.suffixes]


def table_outputs(study: Study) -> list[Output]:
    """What `write_tables` writes. No file is read."""
    if study.problem == "jcc":
        stems = {"profits": "profits"}
        for sample in study.samples:
            stems |= {bounds_stem(sample, case): "bounds" for case in _bounding(sample)}
    else:
        stems = {"costs": "costs"}
        if any(is_variant(case.parameters) for case in _cases(study)):
            stems["variants"] = "variants"
    if any(case.evaluation for case in _cases(study)):
        stems["out-of-sample"] = f"{study.problem}-out-of-sample"
    return [Output(stem, caption, TABLE_SUFFIXES) for stem, caption in stems.items()]


def figure_outputs(study: Study) -> list[Output]:
    """What `write_figures` writes. No file is read."""
    if study.problem == "jcc":
        stems = {"correlation": "correlation"}
        if any(_bounding(sample) for sample in study.samples):
            stems["bounds"] = "bounds-figure"
        if any(case.evaluation for case in _cases(study)):
            stems |= {stem: stem for stem in ("failure-rates", "profit-risk", "failing-hours")}
        stems |= {f"plans-{sample.key}": "jcc-plans" for sample in study.samples}
    else:
        stems = {"savings": "savings"}
        stems |= {f"plan-{case.key}": "uc-plan" for case in _cases(study)}
    if any(sample.fit or sample.moments for sample in study.samples):
        stems["sampler"] = "sampler"
    return [Output(stem, caption, FIGURE_SUFFIXES) for stem, caption in stems.items()]


def write_tables(study: Study, folder: Path) -> None:
    """Write `table_outputs(study)` into the study's own folder, such as results/tables/<key>."""
    from chancegrid.report.tables.write import write

    write(study, folder)


def write_figures(study: Study, folder: Path) -> None:
    """Write `figure_outputs(study)` into the study's own folder, such as results/figures/<key>."""
    from chancegrid.report.figures.write import write

    write(study, folder)


def write_page(studies: Sequence[Study], figures: Path, config: str, out: Path) -> None:
    """Write the page. Each study's figures are in `figures`/<key>; `config` is shown as it is."""
    from chancegrid.report.page.write import write

    write(studies, figures, config, out)


def bounds_stem(sample: Sample, case: CaseFiles) -> str:
    """The bounds table that holds a case: one per sample and number of scenarios."""
    return f"bounds-{sample.key}-{case.parameters.scenarios or 'all'}"


def is_variant(parameters: JccOptions | UcOptions) -> bool:
    """Whether a unit-commitment case is Limited or keeps some units nominal."""
    return isinstance(parameters, UcOptions) and bool(
        parameters.limited or parameters.no_nuclear or parameters.exclude
    )


def _cases(study: Study) -> list[CaseFiles]:
    return [case for sample in study.samples for case in sample.cases]


def _bounding(sample: Sample) -> list[CaseFiles]:
    return [
        case
        for case in sample.cases
        if isinstance(case.parameters, JccOptions)
        and case.parameters.model != "exact"
        and case.parameters.confidence is None
    ]
