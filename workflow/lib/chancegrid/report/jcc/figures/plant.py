"""A plant's promise over the fan of its scenarios, and how the plant runs to keep it."""

from collections.abc import Sequence

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from chancegrid.domain.arrays import Floats
from chancegrid.report.figures import style
from chancegrid.report.jcc.figures.wind import case_of, colour_of, period_name
from chancegrid.report.jcc.instances import Instance, plan_name
from chancegrid.report.jcc.runs import JccRun
from chancegrid.runner.audit import audit


def operation_figure(problems: Sequence[Instance]) -> Figure:
    """One row for each problem."""
    figure, axes = style.panels(2 * len(problems), 1.9, sharey="col")
    entries: dict[str, Artist] = {}
    for left, right, problem in zip(axes[::2], axes[1::2], problems, strict=True):
        wind, planned = case_of(problem.runs[0]).wind, [r for r in problem.runs if r.result.promise]
        entries |= _fan(left, wind)
        for run in planned:
            entries[f"Promise: {plan_name(run).lower()}"] = left.stairs(
                np.array(run.result.promise),
                _edges(wind),
                baseline=None,
                color=colour_of(run),
                lw=1.7,
            )
        left.set_title(style.short(problem.setting, 44) + " (plan missing)" * (not planned))
        left.set_ylabel("Wind and promise (MW)")
        if planned and problem.plant:
            _draw_plant(right, planned[0], wind.shape)
        else:
            right.set_axis_off()
        for panel in (left, right):
            style.hour_axis(panel.xaxis, period_name(problem))
    style.legend(figure, entries)
    return figure


def _draw_plant(panel: Axes, run: JccRun, shape: tuple[int, ...]) -> None:
    table = audit(run.result).result.to_dataframe()
    levels = table.filter(regex="^level:")
    stores = bool(levels.shape[1])
    total = (levels if stores else table.filter(regex="^output:")).sum(axis=1).to_numpy()
    kept = ~table["marked"].to_numpy().reshape(shape).any(axis=1)
    if kept.any():
        _fan(panel, total.reshape(shape)[kept])
    panel.set_ylabel("In store (MWh)" if stores else "Generated (MW)")
    panel.tick_params(labelleft=True)


def _fan(panel: Axes, values: Floats) -> dict[str, Artist]:
    edges, entries = _edges(values), dict[str, Artist]()
    for label, share, colour in (("All scenarios", 0, "#EDEFF2"), ("Middle 80%", 0.1, "#C9CED4")):
        low, high = np.quantile(values, [share, 1 - share], axis=0)
        entries[label] = panel.stairs(high, edges, baseline=low, fill=True, color=colour)
    entries["Median"] = panel.stairs(
        np.median(values, axis=0), edges, baseline=None, color=style.GREY
    )
    panel.set_xlim(edges[0], edges[-1])
    return entries


def _edges(values: Floats) -> Floats:
    return np.arange(values.shape[1] + 1) + 0.5
