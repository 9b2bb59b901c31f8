"""All the figures of a unit-commitment study."""

from functools import partial

from matplotlib.figure import Figure

from chancegrid.problems.uc.table import from_table
from chancegrid.report.figures import style
from chancegrid.report.figures.style import Drawings
from chancegrid.report.study import Study
from chancegrid.report.uc.family import Family, families
from chancegrid.report.uc.figures.dispatch import plan_figure
from chancegrid.report.uc.figures.loss import loss_figure
from chancegrid.report.uc.figures.network import network_figure
from chancegrid.report.uc.figures.savings import savings_figure
from chancegrid.report.uc.runs import UcRun, uc_runs
from chancegrid.report.uc.savings import costings
from chancegrid.report.uc.settings import case_name
from chancegrid.runner.stored import stored_dispatch


def drawings(study: Study) -> Drawings:
    every = families(uc_runs(study))
    plans: Drawings = {
        f"plan-{run.files.key}": partial(_plan, study, family, run)
        for family in every
        for run in family.runs
    }
    return plans | {
        "savings": partial(savings_figure, costings(every)),
        "network": partial(_network, every),
        "loss-of-load": partial(loss_figure, every),
    }


def _network(every: list[Family]) -> Figure:
    """The first plan, which is nominal, and the cheapest."""
    mapped = [
        (case_name(run.result.parameters), family.system.network, run.result)
        for family in every
        for run in family.runs
        if family.system.network and run.objective is not None
    ]
    cheapest = min(mapped, key=lambda plan: plan[2].objective or 0.0, default=None)
    return network_figure([plan for plan in mapped if plan is mapped[0] or plan is cheapest])


def _plan(study: Study, family: Family, run: UcRun) -> Figure:
    setting = style.short(case_name(run.result.parameters), 64)
    title = f"{style.short(study.name, 28)}: {setting}"
    if run.objective is None:
        return style.notice(f"{title}\n{(run.trouble or '').capitalize()}.")
    plan = from_table(stored_dispatch(run.result))
    title += " (short of its gap)" * bool(run.trouble)
    # Only reading a case shows the network that it has by default, too late for a file of its own.
    mapped = None if run.result.parameters.network else run.result
    return plan_figure(title, family.system, plan, mapped)
