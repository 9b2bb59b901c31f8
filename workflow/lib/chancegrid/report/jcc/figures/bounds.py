"""All the bounds of each problem around its optimum."""

from collections.abc import Sequence
from typing import Any

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from chancegrid.report import talk
from chancegrid.report.figures import style
from chancegrid.report.jcc.instances import RELAXATIONS, RESTRICTIONS, Instance, proven

_MODELS = (*RESTRICTIONS, "4a", "4b", "3b", "2b")
_LINEAR = 5  # the axis is linear within this many percent of the optimum, then logarithmic
_TICKS = (-100, -20, -5, 0, 5, 20, 100, 500, 5000)
_OURS = {
    "Lower bound": {"marker": ">", "color": style.BLUE},
    "Upper bound": {"marker": "<", "color": style.VERMILION},
}
_TALK = {"marker": "o", "color": style.GREY, "markerfacecolor": "none"}


def bounds_figure(problems: Sequence[Instance]) -> Figure:
    """Distances are in percent of the optimum, or in money if a problem has no optimum."""
    bounded = [problem for problem in problems if problem.of(*_MODELS)]
    relative = all(problem.optimum for problem in bounded)
    figure, axes = style.panels(len(bounded), 1.75, extra=0.55, sharex=relative)
    entries: dict[str, Artist] = {}
    for panel, problem in zip(axes, bounded, strict=True):
        entries |= _draw(panel, problem, relative)
    for panel in axes[-2:]:
        panel.set_xlabel("Bound minus optimum (% of the optimum)" if relative else "Profit ($)")
    for panel in axes[::2]:
        panel.set_ylabel("Model")
    if relative:
        low, high = axes[0].get_xlim()
        axes[0].set_xticks(_TICKS)
        axes[0].set_xlim(min(low, -_LINEAR), max(high, _LINEAR))
    style.legend(figure, dict(sorted(entries.items(), key=lambda e: e[0][0] == "*")), columns=5)
    return figure


def _draw(panel: Axes, problem: Instance, relative: bool) -> dict[str, Artist]:
    entries: dict[str, Artist] = {}
    optimum = problem.optimum
    if relative:
        panel.set_xscale("symlog", linthresh=_LINEAR, linscale=0.8)
    if optimum is not None:
        entries["Optimum"] = panel.axvline(0 if relative else optimum, color=style.INK, lw=1)
    runs = [run for model in _MODELS for run in problem.of(model)]
    for row, run in enumerate(runs):
        asked = run.result.parameters
        upper = asked.model in RELAXATIONS
        theirs = talk.bounds(run.sample.talk, asked)
        their_optimum = talk.bounds(run.sample.talk, asked.model_copy(update={"model": "exact"}))
        their_value = theirs.upper if upper else theirs.lower
        if relative and their_value and their_optimum.lower:
            place = _distance(their_value, their_optimum.lower)
            entries["The talk's bound"] = _mark(panel, place, row, _TALK)
        if (value := proven(run)) is not None:
            place = _distance(value, optimum) if relative and optimum else value
            name = "Upper bound" if upper else "Lower bound"
            entries[name] = _mark(panel, place, row, _OURS[name])
        else:
            where = panel.get_yaxis_transform()
            panel.text(0.02, row, "none proven", transform=where, va="center", color=style.GREY)
    labels = [f"({run.result.parameters.model})" + "*" * bool(run.trouble) for run in runs]
    if any(run.trouble for run in runs):
        entries["* short of its gap"] = Line2D([], [], linestyle="")
    panel.set_yticks(range(len(runs)), labels)
    panel.set_ylim(len(runs) - 0.4, -0.6)
    panel.set_title(f"{style.short(problem.sample.name, 16)}, {problem.setting}")
    panel.grid()
    panel.minorticks_off()
    style.thousands(panel.xaxis)
    return entries


def _mark(panel: Axes, place: float, row: int, look: dict[str, Any]) -> Artist:
    return panel.plot([place], [row], linestyle="", markersize=6, **look)[0]


def _distance(value: float, optimum: float) -> float:
    return 100 * (value - optimum) / abs(optimum)
