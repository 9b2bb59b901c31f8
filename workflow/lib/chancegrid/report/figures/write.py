"""All the figures of a study."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from matplotlib.figure import Figure

from chancegrid.jobs.audit import stored_dispatch
from chancegrid.report.figures import style
from chancegrid.report.figures.sampler import sampler_figure
from chancegrid.report.jcc.figures import risk, wind
from chancegrid.report.jcc.figures.bounds import bounds_figure
from chancegrid.report.jcc.instances import instances
from chancegrid.report.runs import UcRun, jcc_runs, uc_runs
from chancegrid.report.study import Study, figure_outputs
from chancegrid.report.uc.family import Family, families
from chancegrid.report.uc.figures.dispatch import plan_figure
from chancegrid.report.uc.figures.savings import savings_figure
from chancegrid.report.uc.savings import costings
from chancegrid.report.uc.settings import setting_name
from chancegrid.results.uc_dispatch import from_table

Drawings = dict[str, Callable[[], Figure]]  # by file stem


def write(study: Study, folder: Path) -> None:
    drawings = _jcc_drawings(study) if study.problem == "jcc" else _uc_drawings(study)
    drawings["sampler"] = partial(sampler_figure, study)
    with style.house_style():
        for output in figure_outputs(study):
            style.save(drawings[output.stem](), output.paths(folder))


def _jcc_drawings(study: Study) -> Drawings:
    every = instances(jcc_runs(study))
    drawings: Drawings = {
        "bounds": partial(bounds_figure, every),
        "failure-rates": partial(risk.failure_rates_figure, every),
        "profit-risk": partial(risk.profit_risk_figure, every),
        "failing-hours": partial(risk.failing_hours_figure, every),
    }
    winds = []
    for sample in study.samples:
        own = [problem for problem in every if problem.sample is sample]
        largest = wind.read_wind(own[-1].runs[0])
        winds.append((sample.name, largest))
        drawings[f"plans-{sample.key}"] = partial(wind.plans_figure, own, largest)
    return drawings | {"correlation": partial(wind.correlation_figure, winds)}


def _uc_drawings(study: Study) -> Drawings:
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
    plan = from_table(stored_dispatch(run.result, run.files.result), run.files.result)
    return plan_figure(title + " (short of its gap)" * bool(run.trouble), family.system, plan)
