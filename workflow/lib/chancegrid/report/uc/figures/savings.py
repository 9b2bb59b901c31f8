"""Savings over ε, β and γ, each with its proven interval."""

from collections.abc import Sequence
from itertools import cycle

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from chancegrid.report import talk
from chancegrid.report.figures import style
from chancegrid.report.uc.family import is_nominal
from chancegrid.report.uc.savings import Costing
from chancegrid.report.uc.settings import size_name, variant_name

_Setting = tuple[float, float, float]  # ε, β, γ


def savings_figure(rows: Sequence[Costing]) -> Figure:
    """One row per setting, one mark per variant. Without savings it shows the costs."""
    saved = [row for row in rows if row.saving is not None and not is_nominal(row.parameters)]
    shown = saved or [row for row in rows if row.cost is not None]
    if not shown:
        return style.notice("No case has a plan.")
    settings = sorted({_setting(row) for row in shown})
    several = len({size_name(row.run) for row in shown}) > 1
    series: dict[str, list[Costing]] = {}
    for row in shown:
        name = variant_name(row.parameters) + f", {size_name(row.run)}" * several
        series.setdefault(name, []).append(row)
    figure, [panel] = style.panels(1, len(settings) * (0.2 + 0.1 * len(series)) + 0.7, extra=0.4)
    entries: dict[str, Artist] = {}
    offsets = np.linspace(-0.55, 0.55, len(series) + 2)[1:-1]
    looks = zip(offsets, cycle(style.PALETTE), cycle(style.MARKERS), strict=False)
    extras: dict[str, Artist] = {}
    for (name, members), (offset, colour, marker) in zip(series.items(), looks, strict=True):
        entries[style.short(name, 40)] = Line2D([], [], color=colour, marker=marker)
        for row in members:
            height = settings.index(_setting(row)) + offset
            extras |= _draw(panel, row, height, colour, marker, as_saving=bool(saved))
    for stripe in range(0, len(settings), 2):
        panel.axhspan(stripe - 0.5, stripe + 0.5, color="#F6F7F9", zorder=0)
    panel.set_yticks(range(len(settings)), [_label(setting) for setting in settings])
    panel.set_ylim(len(settings) - 0.5, -0.5)
    panel.set_ylabel("Setting")
    if saved:
        panel.set_xlim(left=min(0, *(100 * (row.saving or 0) for row in saved)))
        panel.set_xlabel("Saving over ε = 0 (%), with proven interval")
    else:
        panel.set_xlabel("Expected cost ($), from the bound to the plan")
        panel.locator_params(axis="x", nbins=5)
    style.thousands(panel.xaxis)
    panel.grid(axis="x")
    style.legend(figure, entries | extras, columns=2 if max(map(len, entries)) > 20 else 4)
    return figure


def _draw(
    panel: Axes, row: Costing, height: float, colour: str, marker: str, *, as_saving: bool
) -> dict[str, Artist]:
    """Draw one case, and return the legend entries that it needs."""
    entries: dict[str, Artist] = {}
    if as_saving:
        value, ends = 100 * (row.saving or 0), [100 * end for end in row.saving_interval or ()]
    else:
        value, ends = row.cost or 0, [end for end in (row.bound, row.cost) if end is not None]
    panel.plot(ends, [height] * len(ends), color=colour, linewidth=2, solid_capstyle="butt")
    face = "white" if row.is_flagged else colour
    panel.plot(value, height, marker, color=colour, markerfacecolor=face, clip_on=False)
    if row.is_flagged:
        entries["Short of its gap"] = Line2D([], [], color=style.INK, marker="o", mfc="w", ls="")
    theirs = talk.cost(row.run.sample.talk, row.parameters).saving
    if as_saving and theirs is not None:
        panel.plot(100 * theirs, height, "x", color=colour)
        entries["The talk's saving"] = Line2D([], [], color=style.INK, marker="x", ls="")
    return entries


def _setting(row: Costing) -> _Setting:
    return row.parameters.epsilon, row.parameters.beta, row.parameters.gamma


def _label(setting: _Setting) -> str:
    return "ε = {:g}, β = {:g}, γ = {:g}".format(*setting) if setting[0] else "ε = 0"
