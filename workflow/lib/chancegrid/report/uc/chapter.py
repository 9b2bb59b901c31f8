"""What the page says and shows of a unit-commitment study."""

from collections.abc import Sequence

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
from chancegrid.report.uc.family import families, is_nominal
from chancegrid.report.uc.findings import uc_findings
from chancegrid.report.uc.runs import UcRun, uc_runs
from chancegrid.report.uc.savings import Costing, costings
from chancegrid.report.uc.settings import (
    SETTING_NOTE,
    case_name,
    period_unit,
    remarks,
    variant_name,
)
from chancegrid.report.uc.tables.write import uc_tables
from chancegrid.report.wording import count, span

_MOST_VARIANTS = 3  # whose plans have a picture on the page


def chapter(study: Study) -> Chapter:
    runs = uc_runs(study)
    rows = costings(families(runs))
    tables = uc_tables(study.name, rows)
    plans = pictures(study, *(f"plan-{run.files.key}" for run in _pictured_plans(rows)))
    others = f"Every plan has its picture among the figures, in the folder “{study.key}”."
    sections = [
        PageSection("Savings", pictures(study, "savings"), picked(tables, "costs", "variants")),
        PageSection("On fresh scenarios", [], picked(tables, "out-of-sample")),
        PageSection("Loss of load", pictures(study, "loss-of-load")),
        PageSection("The network", pictures(study, "network")),
        scenario_section(study),
        PageSection(
            "Plans", plans[:1], folded=plans[1:], notes=[others] * (len(plans) < len(runs))
        ),
    ]
    troubles = [
        f"{case_name(row.parameters)}: {explained(row.run, '; '.join(remarks(row)))}"
        for row in rows
        if row.is_flagged
    ]
    scenarios = span((run.result.parameters.scenarios or 0 for run in runs), "{:,}".format)
    hours = span((run.result.parameters.hours or 0 for run in runs), "{:,}".format)
    hours += f" {period_unit(runs[0].result.parameters)}"
    summary = (
        "A grid decides which thermal units to run before the wind is known. It plans "
        f"T = {hours} on N = {scenarios} scenarios, each one possible course of the wind. "
        f"The study has {count(len(runs), 'case')}."
    )
    return Chapter(
        study, summary, uc_findings(rows), troubles, filled(sections), runs, [SETTING_NOTE]
    )


def _pictured_plans(rows: Sequence[Costing]) -> list[UcRun]:
    """The cheapest plan of each variant, cheapest first, and a nominal plan."""
    cheapest: dict[str | None, UcRun] = {}
    planned = [row.run for row in rows if row.run.objective is not None]
    for run in sorted(planned, key=lambda run: run.objective or 0.0):
        setting = run.result.parameters
        cheapest.setdefault(None if is_nominal(setting) else variant_name(setting), run)
    nominal = cheapest.pop(None, None)
    return list(cheapest.values())[:_MOST_VARIANTS] + ([nominal] if nominal else [])
