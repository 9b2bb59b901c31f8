"""All the tables of a study."""

from collections.abc import Sequence
from pathlib import Path

from chancegrid.files import write_text
from chancegrid.report.family import families
from chancegrid.report.producer import RELAXATIONS, RESTRICTIONS, Problem, problems
from chancegrid.report.runs import JccRun, jcc_runs, uc_runs
from chancegrid.report.savings import Costing, costings
from chancegrid.report.study import Study, bounds_stem, is_variant, table_outputs
from chancegrid.report.tables.bounds import bounds_table
from chancegrid.report.tables.costs import costs_table, fresh_table, variants_table
from chancegrid.report.tables.formats import to_csv, to_latex, to_markdown
from chancegrid.report.tables.model import Table
from chancegrid.report.tables.profits import profits_table, trials_table

_WRITERS = {".csv": to_csv, ".md": to_markdown, ".tex": to_latex}


def write(study: Study, folder: Path) -> None:
    if study.problem == "jcc":
        tables = jcc_tables(study.name, jcc_runs(study))
    else:
        tables = uc_tables(study.name, costings(families(uc_runs(study))))
    for output in table_outputs(study):
        for path in output.paths(folder):
            write_text(path, _WRITERS[path.suffix](tables[output.stem]))


def jcc_tables(study_name: str, runs: Sequence[JccRun]) -> dict[str, Table]:
    """By file stem."""
    tables = {"profits": profits_table(study_name, problems(runs))}
    bounded: dict[str, list[Problem]] = {}
    for problem in problems(runs):
        bounding = problem.of(*RESTRICTIONS, *RELAXATIONS)
        for stem in dict.fromkeys(bounds_stem(run.sample, run.files) for run in bounding):
            bounded.setdefault(stem, []).append(problem)
    tables |= {stem: bounds_table(study_name, group) for stem, group in bounded.items()}
    if any(run.evaluation for run in runs):
        tables["out-of-sample"] = trials_table(study_name, runs)
    return tables


def uc_tables(study_name: str, rows: Sequence[Costing]) -> dict[str, Table]:
    """By file stem."""
    tables = {"costs": costs_table(study_name, rows)}
    if any(is_variant(row.parameters) for row in rows):
        tables["variants"] = variants_table(study_name, rows)
    if any(row.run.evaluation for row in rows):
        tables["out-of-sample"] = fresh_table(study_name, rows)
    return tables
