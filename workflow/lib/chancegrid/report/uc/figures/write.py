"""All the figures of a unit-commitment study."""

from functools import partial

from matplotlib.figure import Figure

from chancegrid.problems.uc.table import from_table
from chancegrid.report.figures import style
from chancegrid.report.figures.style import Drawings
from chancegrid.report.study import Study
from chancegrid.report.uc.family import Family, families
from chancegrid.report.uc.figures.dispatch import plan_figure
from chancegrid.report.uc.figures.savings import savings_figure
from chancegrid.report.uc.runs import UcRun, uc_runs
from chancegrid.report.uc.savings import costings
from chancegrid.report.uc.settings import setting_name
from chancegrid.runner.stored import stored_dispatch


def drawings(study: Study) -> Drawings:
    every = families(uc_runs(study))
    plans: Drawings = {
        f"plan-{run.files.key}": partial(_plan, study, family, run)
        for family in every
        for run in family.runs
    }
    return plans | {"savings": partial(savings_figure, costings(every))}


def _plan(study: Study, family: Family, run: UcRun) -> Figure:
    setting = style.short(setting_name(run.result.parameters), 52)
    title = f"{style.short(study.name, 28)}: {setting}"
    if run.objective is None:
        return style.notice(f"{title}\n{(run.trouble or '').capitalize()}.")
    plan = from_table(stored_dispatch(run.result))
    return plan_figure(title + " (short of its gap)" * bool(run.trouble), family.system, plan)
