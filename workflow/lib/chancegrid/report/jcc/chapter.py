"""What the page says and shows of a producer's study."""

from chancegrid.report.jcc.findings import jcc_findings
from chancegrid.report.jcc.instances import instances, plan_name
from chancegrid.report.jcc.runs import jcc_runs
from chancegrid.report.jcc.tables.write import jcc_tables
from chancegrid.report.page.chapters import (
    Chapter,
    PageSection,
    explained,
    filled,
    picked,
    pictures,
    scenario_section,
)
from chancegrid.report.study import Study
from chancegrid.report.wording import count


def chapter(study: Study) -> Chapter:
    runs = jcc_runs(study)
    every, tables = instances(runs), jcc_tables(study.name, runs)
    bounds = [stem for stem in tables if stem.startswith("bounds-")]
    plans = pictures(study, *(f"plans-{sample.key}" for sample in study.samples))
    risk = ("failure-rates", "profit-risk", "failing-hours")
    sections = [
        PageSection("Profit", [], picked(tables, "profits")),
        PageSection("Bounds", pictures(study, "bounds"), picked(tables, *bounds)),
        PageSection(
            "Is the promise kept?", pictures(study, *risk), picked(tables, "out-of-sample")
        ),
        scenario_section(study, "correlation"),
        PageSection("Plans", plans[:1], folded=plans[1:]),
    ]
    troubles = [
        f"{problem.name}, {plan_name(run)}: {explained(run, run.trouble)}"
        for problem in every
        for run in problem.runs
        if run.trouble
    ]
    summary = (
        "A producer promises tomorrow's power before the wind is known. It plans on N scenarios, "
        "each one possible day, and may fall short in at most a share ε of them: ε = 0.01 is one "
        "day in a hundred. Fresh scenarios, which the plan has not seen, show whether it keeps "
        f"that promise. The study has {count(len(runs), 'case')}."
    )
    return Chapter(study, summary, jcc_findings(every), troubles, filled(sections), runs)
