"""Each kind of study has its part of the report in the package of its name, in four modules.

`outputs` has `tables(study)` and `figures(study)`: each file's stem with its caption, found without
reading anything. `tables.write` has `tables(study)` and `figures.write` has `drawings(study)`,
both by stem. `chapter` has `chapter(study)`, for the page. They are loaded by name, so that a
change to one kind of study draws no other again.
"""

from importlib import import_module
from typing import Any

from chancegrid.report.study import FIGURE_SUFFIXES, TABLE_SUFFIXES, Output, Study

_MODULES = {"tables": "tables.write", "figures": "figures.write"}


def module_of(problem: str, part: str) -> str:
    return f"chancegrid.report.{problem}.{_MODULES.get(part, part)}"


def part_of(study: Study, part: str) -> Any:
    return import_module(module_of(study.problem, part))


def outputs(study: Study, kind: str) -> list[Output]:
    """The study's `tables`, or its `figures`."""
    stems = getattr(part_of(study, "outputs"), kind)(study)
    if kind == "figures" and any(sample.fit or sample.moments for sample in study.samples):
        stems["sampler"] = "sampler"
    suffixes = TABLE_SUFFIXES if kind == "tables" else FIGURE_SUFFIXES
    return [Output(stem, caption, suffixes) for stem, caption in stems.items()]
