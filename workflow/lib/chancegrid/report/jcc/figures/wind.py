"""The wind producer's scenarios: how their hours correlate, and what each plan promises."""

from bisect import bisect_right
from collections.abc import Sequence

import matplotlib
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from chancegrid.domain.arrays import Floats
from chancegrid.domain.producer import JccCase
from chancegrid.problems.jcc.reading import read
from chancegrid.report.figures import style
from chancegrid.report.jcc.instances import RELAXATIONS, Instance, is_calibrated, plan_name
from chancegrid.report.jcc.runs import JccRun
from chancegrid.report.wording import count
from chancegrid.runner.stored import stored_request

_MOST_HOURS = 168  # in a correlation matrix; a week shows the structure
_GREENS = ("#7FCEB9", style.GREEN, "#004F39")
_MODEL_COLOURS = {
    "exact": style.BLUE,
    "2a": style.ORANGE,
    "3a": style.SKY,
    "2b": style.GREY,
    "3b": style.PURPLE,
    "4a": style.VERMILION,
    "4b": style.INK,
}


def read_wind(run: JccRun) -> Floats:
    """The (N, T) scenarios that a run was solved on, MW."""
    return case_of(run).wind


def case_of(run: JccRun) -> JccCase:
    return read(stored_request(run.result)).case


def period_name(problem: Instance) -> str:
    minutes = problem.parameters.minutes
    return "Hour" if minutes in (None, 60) else f"Period of {minutes} minutes"


def colour_of(run: JccRun) -> str:
    """Calibrated plans are green, and darker the higher their confidence."""
    asked = run.result.parameters
    if asked.confidence is None:
        return _MODEL_COLOURS[asked.model]
    return _GREENS[bisect_right((0.95, 0.99), asked.confidence)]


def correlation_figure(winds: Sequence[tuple[str, Floats]]) -> Figure:
    """One matrix for each named sample of (N, T) scenarios."""
    figure, axes = style.panels(len(winds), 3.1, extra=0)
    colours = matplotlib.colormaps["RdBu_r"].with_extremes(bad=style.PALE)
    for panel, (name, wind) in zip(axes, winds, strict=True):
        matrix = correlation(wind[:, :_MOST_HOURS])
        edge = len(matrix) + 0.5
        image = panel.imshow(matrix, colours, vmin=-1, vmax=1, extent=(0.5, edge, edge, 0.5))
        panel.set_title(f"{style.short(name, 20)}, {count(len(wind), 'scenario')}")
        style.hour_axis(panel.xaxis)
        style.hour_axis(panel.yaxis)
    figure.set_layout_engine("compressed")
    figure.colorbar(image, ax=axes, label="Correlation of wind between hours")
    return figure


def correlation(wind: Floats) -> Floats:
    """(T, T), and NaN for an hour whose wind never varies."""
    centred = wind - wind.mean(axis=0)
    length = np.where(np.ptp(wind, axis=0) > 0, np.linalg.norm(centred, axis=0), np.nan)
    return np.asarray(centred.T @ centred / np.outer(length, length))


def plans_figure(problems: Sequence[Instance], wind: Floats) -> Figure:
    """One panel per problem of a sample. A problem with N scenarios has the first N of `wind`."""
    figure, axes = style.panels(len(problems), 2.5, sharey=True)
    entries: dict[str, Artist] = {}
    for panel, problem in zip(axes, problems, strict=True):
        entries |= _draw_plans(panel, problem, wind[: problem.parameters.scenarios])
    for panel in axes[::2]:
        panel.set_ylabel("Promised power (MW)")
    style.thousands(axes[0].yaxis)
    style.legend(figure, entries)
    return figure


def _draw_plans(panel: Axes, problem: Instance, wind: Floats) -> dict[str, Artist]:
    edges = np.arange(wind.shape[1] + 1) + 0.5
    backup = problem.parameters.capacity or 0.0
    entries: dict[str, Artist] = {
        "Backup Δ": panel.stairs(np.full(wind.shape[1], backup), edges, fill=True, color="#F0F2F4"),
        "Δ + lowest wind": panel.stairs(
            backup + wind.min(axis=0), edges, baseline=backup, fill=True, color=style.PALE
        ),
    }
    for run in problem.runs:
        if run.result.promise is None:
            continue
        relaxed = run.result.parameters.model in RELAXATIONS and not is_calibrated(run)
        leading = run.result.parameters.model == "exact" or is_calibrated(run)
        entries[plan_name(run)] = panel.stairs(
            run.result.promise,
            edges,
            baseline=None,
            color=colour_of(run),
            linewidth=1.7 if leading else 0.9,
            linestyle=(0, (2, 1.5)) if relaxed else "-",
            zorder=3 if leading else 2,
        )
    missing = any(run.result.promise is None for run in problem.runs)
    panel.set_title(
        f"{style.short(problem.sample.name, 16)}, {problem.setting}" + " (plan missing)" * missing
    )
    panel.set_xlim(edges[0], edges[-1])
    style.hour_axis(panel.xaxis, period_name(problem))
    return entries
