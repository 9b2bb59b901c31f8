"""All the tables of a study."""

from collections.abc import Sequence
from pathlib import Path

from chancegrid.files import write_text
from chancegrid.report.jcc.instances import RELAXATIONS, RESTRICTIONS, Instance, instances
from chancegrid.report.jcc.tables.bounds import bounds_table
from chancegrid.report.jcc.tables.profits import profits_table, trials_table
from chancegrid.report.runs import JccRun, jcc_runs, uc_runs
from chancegrid.report.study import Study, bounds_stem, is_variant, table_outputs
from chancegrid.report.tables.formats import to_csv, to_latex, to_markdown
from chancegrid.report.tables.model import Table
from chancegrid.report.uc.family import families
from chancegrid.report.uc.savings import Costing, costings
from chancegrid.report.uc.tables.costs import costs_table, fresh_table, variants_table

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
    tables = {"profits": profits_table(study_name, instances(runs))}
    bounded: dict[str, list[Instance]] = {}
    for problem in instances(runs):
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
