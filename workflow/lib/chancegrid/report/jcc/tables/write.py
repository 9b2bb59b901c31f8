"""All the tables of a producer's study, by file stem."""

from collections.abc import Sequence

from chancegrid.report.jcc.instances import RELAXATIONS, RESTRICTIONS, Instance, instances
from chancegrid.report.jcc.outputs import bounds_stem
from chancegrid.report.jcc.runs import JccRun, jcc_runs
from chancegrid.report.jcc.tables.bounds import bounds_table
from chancegrid.report.jcc.tables.profits import profits_table, trials_table
from chancegrid.report.study import Study
from chancegrid.report.tables.model import Table


def tables(study: Study) -> dict[str, Table]:
    return jcc_tables(study.name, jcc_runs(study))


def jcc_tables(study_name: str, runs: Sequence[JccRun]) -> dict[str, Table]:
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
