"""A unit-commitment plan: its dispatch stack, and which units run past their limits, and when."""

import matplotlib
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap, ListedColormap
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from chancegrid.domain.arrays import Floats, Ints
from chancegrid.domain.system import System
from chancegrid.problems.uc.records import UcResult
from chancegrid.problems.uc.table import UcDispatch
from chancegrid.report.figures import style
from chancegrid.report.uc.figures.network import draw_network, price_scale

_FEWEST_UNITS, _MOST_UNITS = 8, 24  # rows of the map
_NOTHING = 1e-6  # MW
_ROW = 0.135  # inches per unit
_GAP = 0.54  # inches above each panel
_LEFT, _RIGHT = 1.65, 1.65  # inches for the units' names and for the legends


def plan_figure(title: str, system: System, plan: UcDispatch, mapped: UcResult | None) -> Figure:
    """The layout is fixed, not fitted: a study draws dozens of these.

    With `mapped`, the result of the plan, a map of the network comes last.
    """
    share = _expected(system, plan.non_nominal.astype(float))
    units = notable_units(system, plan)
    heights = [2.0, *[0.8] * bool(share.any()), *[1.0] * bool(system.storage), _map_height(units)]
    below = 3.2 if mapped and system.network else 0.0
    total = sum(heights) + _GAP * len(heights) + 0.5 + below
    figure = Figure(figsize=(style.WIDTH, total))
    figure.text(_LEFT / style.WIDTH, 1 - 0.1 / total, title, va="top", color=style.GREY)
    axes, top = [], total - 0.04
    for height in heights:
        top -= height + _GAP
        box = (_LEFT / style.WIDTH, top / total, 1 - (_LEFT + _RIGHT) / style.WIDTH, height / total)
        axes.append(figure.add_axes(box, xlim=(0.5, system.hours + 0.5)))
        style.hour_axis(axes[-1].xaxis, "")
        axes[-1].xaxis.set_label_coords(0.5, -0.27 / height)  # a set place is not measured
        axes[-1].yaxis.set_label_coords(-0.19, 0.5)
    _draw_stack(axes[0], system, plan)
    if share.any():
        _draw_excess(axes[1], system, plan)
    if system.storage:
        _draw_levels(axes[-2], system, plan)
    _draw_map(axes[-1], system, plan, share, units)
    minutes = system.periods.minutes
    axes[-1].set_xlabel("Hour" if minutes == 60 else f"Period of {minutes:g} minutes")
    if mapped and system.network:
        panel = figure.add_axes((box[0], 0.1 / total, box[2], (below - 0.5) / total))
        draw_network(panel, system.network, mapped, price_scale([mapped]))
        panel.set_title("Prices and congestion")
    return figure


def stack(system: System, plan: UcDispatch) -> dict[str, Floats]:
    """Expected MW by source, (T,) each. They add up to demand, charging and surplus."""
    output = _expected(system, plan.output)
    nuclear = np.array([unit.nuclear for unit in system.units])
    always = plan.on[0].all(axis=1)
    return {
        "Nuclear": output[nuclear].sum(axis=0),
        "Thermal, always on": output[always & ~nuclear].sum(axis=0),
        "Thermal, cycled": output[~always & ~nuclear].sum(axis=0),
        "Renewables used": _expected(system, plan.renewable),
        "Storage": _expected(system, plan.discharge).sum(axis=0),
        "Unserved": _expected(system, plan.unserved),
    }


def notable_units(system: System, plan: UcDispatch) -> Ints:
    """Those with the most energy past their limits, then the most switches, then the largest."""
    excess = _expected(system, plan.above + plan.below).sum(axis=1).round(6)
    switches = np.diff(plan.on[0], axis=1).sum(axis=1)
    capacity = np.array([unit.max_power for unit in system.units]) * plan.on[0].any(axis=1)
    notable = np.count_nonzero(excess + switches)
    return np.lexsort((-capacity, -switches, -excess))[
        : np.clip(notable, _FEWEST_UNITS, _MOST_UNITS)
    ]


def _draw_stack(panel: Axes, system: System, plan: UcDispatch) -> None:
    edges = np.arange(system.hours + 1) + 0.5
    colours = (style.PURPLE, style.BLUE, style.SKY, style.GREEN, style.ORANGE, style.VERMILION)
    layers = dict(zip(colours, stack(system, plan).items(), strict=True))
    unused = _expected(system, system.renewable_max - plan.renewable)
    layers["#BFE6DB"] = ("Curtailed", unused)
    entries: dict[str, Artist] = {}
    floor = np.zeros(system.hours)
    for colour, (name, power) in layers.items():
        if power.max() > _NOTHING:
            entries[name] = panel.stairs(
                floor + power, edges, baseline=floor, fill=True, color=colour, linewidth=0
            )
            floor = floor + power
    demand = _expected(system, system.demand)
    entries["Demand"] = panel.stairs(demand, edges, baseline=None, color=style.INK, linewidth=1.1)
    if (charging := _expected(system, plan.charge).sum(axis=0)).any():
        entries["With charging"] = panel.stairs(
            demand + charging, edges, baseline=None, color=style.INK, linewidth=0.7, linestyle=":"
        )
    _finish(panel, "Expected dispatch", dict(reversed(entries.items())))


def _draw_excess(panel: Axes, system: System, plan: UcDispatch) -> None:
    edges = np.arange(system.hours + 1) + 0.5
    above = _expected(system, plan.above).sum(axis=0)
    below = _expected(system, plan.below).sum(axis=0)
    sides = (("Above Pmax", above, style.VERMILION), ("Below Pmin", -below, style.INK))
    entries: dict[str, Artist] = {
        name: panel.stairs(power, edges, fill=True, color=colour)
        for name, power, colour in sides
        if np.abs(power).max() > _NOTHING
    }
    panel.locator_params(axis="y", nbins=4)
    _finish(panel, "Expected output past the limits", entries)


def _draw_levels(panel: Axes, system: System, plan: UcDispatch) -> None:
    """Of the largest batteries, from before the first period on."""
    edges, entries = np.arange(system.hours + 1) + 0.5, dict[str, Artist]()
    largest = np.argsort([-one.energy for one in system.storage], kind="stable")
    for k, colour in zip(largest, style.PALETTE, strict=False):
        one = system.storage[k]
        first = plan.level[:, k, -1] if one.cyclic else np.full(system.scenarios, one.initial)
        level = np.column_stack([first, plan.level[:, k]])
        panel.fill_between(edges, level.min(0), level.max(0), color=colour, alpha=0.2, linewidth=0)
        [entries[style.short(one.name, 16)]] = panel.plot(edges, _expected(system, level), colour)
    panel.set_ylim(0, 1.05 * system.storage[largest[0]].energy or 1)
    shown = f" ({len(entries)} of {len(largest):,} shown)" * (len(largest) > len(style.PALETTE))
    _finish(panel, f"Storage levels: mean and range{shown}", entries)
    panel.set_ylabel("Energy (MWh)")


def _draw_map(panel: Axes, system: System, plan: UcDispatch, share: Floats, units: Ints) -> None:
    extent = (0.5, system.hours + 0.5, len(units) - 0.5, -0.5)
    state = ListedColormap(["white", style.PALE])
    panel.imshow(plan.on[0, units], state, vmin=0, vmax=1, aspect="auto", extent=extent)
    panel.hlines(np.arange(len(units) - 1) + 0.5, *extent[:2], color="white", linewidth=0.8)
    names = [style.short(system.units[unit].name, 20) for unit in units]
    panel.set_yticks(range(len(units)), names, fontsize=7)
    panel.tick_params(axis="y", length=0)
    panel.set_ylabel("Unit")
    panel.yaxis.set_label_coords(-0.37, 0.5)
    title = "Units past their limits" if share.any() else "Commitment"
    hidden = len(units) < len(system.units)
    panel.set_title(title + f" ({len(units)} of {len(system.units):,} units shown)" * hidden)
    keys = [Patch(facecolor=style.PALE), Patch(facecolor="white", edgecolor=style.PALE)]
    panel.legend(keys, ["On, within limits", "Off"], loc="upper left", bbox_to_anchor=(1, 1))
    if share.any():
        warm = matplotlib.colormaps["YlOrBr"](np.linspace(0.3, 1, 8))
        image = panel.imshow(
            np.where(share[units] > 0, 100 * share[units], np.nan),
            LinearSegmentedColormap.from_list("share", warm),
            vmin=0,
            vmax=100,
            aspect="auto",
            extent=extent,
        )
        height = _map_height(units)
        bar = panel.inset_axes((1.04, 0, 0.035, min(1.4, height - 0.6) / height))
        panel.figure.colorbar(image, cax=bar, label="Scenarios past\nthe limits (%)")


def _map_height(units: Ints) -> float:
    """In inches, with room for the legend and the colour bar."""
    return max(_ROW * len(units), 1.5)


def _finish(panel: Axes, title: str, entries: dict[str, Artist]) -> None:
    panel.set_title(title)
    panel.set_ylabel("Power (MW)")
    style.thousands(panel.yaxis)
    if entries:
        panel.legend(entries.values(), entries.keys(), loc="upper left", bbox_to_anchor=(1, 1.04))


def _expected(system: System, by_scenario: Floats) -> Floats:
    return np.asarray(np.einsum("n,n...->...", system.probability, by_scenario))
