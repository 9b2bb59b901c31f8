"""What the page says and shows of each study."""

from collections.abc import Sequence
from dataclasses import dataclass

from chancegrid.report.jcc.instances import instances, plan_name
from chancegrid.report.page.findings import jcc_findings, uc_findings
from chancegrid.report.runs import JccRun, UcRun, jcc_runs, uc_runs
from chancegrid.report.study import Study, figure_outputs
from chancegrid.report.tables.model import Table
from chancegrid.report.tables.sampler import sampler_tables
from chancegrid.report.tables.write import jcc_tables, uc_tables
from chancegrid.report.uc.family import families, is_nominal
from chancegrid.report.uc.savings import Costing, costings
from chancegrid.report.uc.settings import remarks, setting_name, variant_name
from chancegrid.report.wording import count, span

_MOST_VARIANTS = 3  # whose plans have a picture on the page


@dataclass(frozen=True)
class Picture:
    stem: str
    caption: str  # its name among the captions


@dataclass(frozen=True)
class Section:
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
    sections: Sequence[Section]
    runs: Sequence[JccRun] | Sequence[UcRun]


def chapter(study: Study) -> Chapter:
    return _jcc_chapter(study) if study.problem == "jcc" else _uc_chapter(study)


def _jcc_chapter(study: Study) -> Chapter:
    runs = jcc_runs(study)
    every, tables = instances(runs), jcc_tables(study.name, runs)
    bounds = [stem for stem in tables if stem.startswith("bounds-")]
    plans = _pictures(study, *(f"plans-{sample.key}" for sample in study.samples))
    risk = ("failure-rates", "profit-risk", "failing-hours")
    sections = [
        Section("Profit", [], _tables(tables, "profits")),
        Section("Bounds", _pictures(study, "bounds"), _tables(tables, *bounds)),
        Section("Is the promise kept?", _pictures(study, *risk), _tables(tables, "out-of-sample")),
        _scenarios(study, "correlation"),
        Section("Plans", plans[:1], folded=plans[1:]),
    ]
    troubles = [
        f"{problem.name}, {plan_name(run)}: {_explained(run, run.trouble)}"
        for problem in every
        for run in problem.runs
        if run.trouble
    ]
    summary = (
        "A wind producer with backup promises power for each hour, and may fall short in at most "
        f"a share ε of N scenarios. {count(len(runs), 'case')}."
    )
    return Chapter(study, summary, jcc_findings(every), troubles, _filled(sections), runs)


def _uc_chapter(study: Study) -> Chapter:
    runs = uc_runs(study)
    rows = costings(families(runs))
    tables = uc_tables(study.name, rows)
    plans = _pictures(study, *(f"plan-{run.files.key}" for run in _pictured_plans(rows)))
    others = f"Every plan has its picture among the figures, in the folder “{study.key}”."
    sections = [
        Section("Savings", _pictures(study, "savings"), _tables(tables, "costs", "variants")),
        Section("On fresh scenarios", [], _tables(tables, "out-of-sample")),
        _scenarios(study),
        Section("Plans", plans[:1], folded=plans[1:], notes=[others] * (len(plans) < len(runs))),
    ]
    troubles = [
        f"{setting_name(row.parameters)}: {_explained(row.run, '; '.join(remarks(row)))}"
        for row in rows
        if row.is_flagged
    ]
    scenarios = span((run.result.parameters.scenarios or 0 for run in runs), "{:,}".format)
    hours = span((run.result.parameters.hours or 0 for run in runs), "{:,}".format)
    summary = (
        f"Unit commitment with N = {scenarios} and T = {hours} h, where thermal units may "
        f"sometimes run past their limits. {count(len(runs), 'case')}."
    )
    return Chapter(study, summary, uc_findings(rows), troubles, _filled(sections), runs)


def _pictured_plans(rows: Sequence[Costing]) -> list[UcRun]:
    """The cheapest plan of each variant, cheapest first, and a nominal plan."""
    cheapest: dict[str | None, UcRun] = {}
    planned = [row.run for row in rows if row.run.objective is not None]
    for run in sorted(planned, key=lambda run: run.objective or 0.0):
        setting = run.result.parameters
        cheapest.setdefault(None if is_nominal(setting) else variant_name(setting), run)
    nominal = cheapest.pop(None, None)
    return list(cheapest.values())[:_MOST_VARIANTS] + ([nominal] if nominal else [])


def _scenarios(study: Study, *stems: str) -> Section:
    tables = sampler_tables(study)
    return Section("Scenarios", _pictures(study, *stems, "sampler"), tables)


def _pictures(study: Study, *stems: str) -> list[Picture]:
    """Those of the figures that the study has."""
    captions = {output.stem: output.caption for output in figure_outputs(study)}
    return [Picture(stem, captions[stem]) for stem in stems if stem in captions]


def _tables(tables: dict[str, Table], *stems: str) -> list[Table]:
    return [tables[stem] for stem in stems if stem in tables]


def _filled(sections: Sequence[Section]) -> list[Section]:
    return [section for section in sections if section.pictures or section.tables]


def _explained(run: JccRun | UcRun, trouble: str) -> str:
    return f"{trouble} ({run.result.message})" if run.result.message else trouble
