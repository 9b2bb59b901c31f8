"""All the tables of a unit-commitment study, by file stem."""

from collections.abc import Sequence

from chancegrid.report.study import Study
from chancegrid.report.tables.model import Table
from chancegrid.report.uc.family import families
from chancegrid.report.uc.outputs import is_variant
from chancegrid.report.uc.runs import uc_runs
from chancegrid.report.uc.savings import Costing, costings
from chancegrid.report.uc.tables.costs import costs_table, fresh_table, variants_table


def tables(study: Study) -> dict[str, Table]:
    return uc_tables(study.name, costings(families(uc_runs(study))))


def uc_tables(study_name: str, rows: Sequence[Costing]) -> dict[str, Table]:
    tables = {"costs": costs_table(study_name, rows)}
    if any(is_variant(row.parameters) for row in rows):
        tables["variants"] = variants_table(study_name, rows)
    if any(row.run.evaluation for row in rows):
        tables["out-of-sample"] = fresh_table(study_name, rows)
    return tables
