"""What the page says and shows of a study, and the pieces that it is made from."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from chancegrid.report.parts import outputs
from chancegrid.report.runs import Run
from chancegrid.report.study import Study
from chancegrid.report.tables.model import Table
from chancegrid.report.tables.sampler import sampler_tables


@dataclass(frozen=True)
class Picture:
    stem: str
    caption: str  # its name among the captions


@dataclass(frozen=True)
class PageSection:
    title: str
    pictures: Sequence[Picture]
    tables: Sequence[Table] = ()
    folded: Sequence[Picture] = ()  # shown on request
    notes: Sequence[str] = ()


@dataclass(frozen=True)
class Chapter:
    study: Study
    summary: str
    findings: Sequence[str]
    troubles: Sequence[str]  # one for each case that fell short
    sections: Sequence[PageSection]
    runs: Sequence[Run[Any, Any]]
    notes: Sequence[str] = ()  # said once, at the top of the page


def scenario_section(study: Study, *stems: str) -> PageSection:
    tables = sampler_tables(study)
    return PageSection("Scenarios", pictures(study, *stems, "sampler"), tables)


def pictures(study: Study, *stems: str) -> list[Picture]:
    """Those of the figures that the study has."""
    captions = {output.stem: output.caption for output in outputs(study, "figures")}
    return [Picture(stem, captions[stem]) for stem in stems if stem in captions]


def picked(tables: dict[str, Table], *stems: str) -> list[Table]:
    return [tables[stem] for stem in stems if stem in tables]


def filled(sections: Sequence[PageSection]) -> list[PageSection]:
    return [section for section in sections if section.pictures or section.tables]


def explained(run: Run[Any, Any], trouble: str) -> str:
    return f"{trouble} ({run.result.message})" if run.result.message else trouble
