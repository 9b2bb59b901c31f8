"""A map of the network, with each bus's price and each line's congestion."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import Normalize
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from chancegrid.domain.arrays import Floats, Ints
from chancegrid.domain.network import Network
from chancegrid.problems.uc.records import UcResult
from chancegrid.report.figures import style

_MOST_LABELS = 6  # of congested lines
_NAMED_BUSES = 15  # in a network of at most this many, each bus is named
_PIVOTS = 50  # buses whose distances settle a layout

Mapped = tuple[str, Network, UcResult]  # with its title


def network_figure(plans: Sequence[Mapped]) -> Figure:
    """One map below another, on one scale of prices."""
    if not plans:
        return style.notice("No case has both a network and a plan.")
    figure, panels = style.panels(len(plans), 3.6, columns=1, extra=0.1)
    scale = price_scale([result for _, _, result in plans])
    for panel, (title, network, result) in zip(panels, plans, strict=True):
        draw_network(panel, network, result, scale)
        panel.set_title(title)
    return figure


def price_scale(results: Sequence[UcResult]) -> Normalize:
    means = [np.mean(p) for result in results for p in (result.expected_prices or {}).values()]
    low, high = min(means, default=0.0), max(means, default=0.0)
    margin = max(0.5 - (high - low) / 2, 0.0)  # equal prices get one colour, not their rounding's
    return Normalize(low - margin, high + margin)


def draw_network(panel: Axes, network: Network, result: UcResult, scale: Normalize) -> None:
    ends = np.array(
        [[network.index[one.source], network.index[one.target]] for one in network.lines]
    )
    ends = ends.astype(int).reshape(-1, 2)
    place = positions(network, ends)
    share = np.array([(result.congestion or {}).get(line.name, 0.0) for line in network.lines])
    panel.add_collection(
        LineCollection(
            list(place[ends]),
            colors=[style.VERMILION if part else style.PALE for part in share],
            linewidths=np.where(share > 0, 1.2 + 4 * share, 0.9).tolist(),
            linestyles=["solid" if line.reactance else "dashed" for line in network.lines] or "-",
            zorder=1,
        )
    )
    prices = result.expected_prices or {}
    price = np.array([np.mean(prices.get(bus.name, np.nan)) for bus in network.buses])
    order = np.argsort(np.abs(price - np.median(price)))  # where buses overlap, the odd one shows
    buses = panel.scatter(
        place[order, 0],
        place[order, 1],
        c=price[order],
        s=float(np.clip(2000 / len(place), 3, 70)),
        cmap="viridis",
        norm=scale,
        plotnonfinite=True,
        edgecolors="white",
        linewidths=0.3,
        zorder=2,
    )
    for bus, point in zip(network.buses, place, strict=True) if len(place) <= _NAMED_BUSES else ():
        name = style.short(bus.name, 14)
        panel.annotate(name, point, (5, 5), textcoords="offset points", fontsize=7)
    keys, labels = [], []
    for rank, i in enumerate(np.argsort(-share, kind="stable")[:_MOST_LABELS], start=1):
        if share[i]:
            box = {"boxstyle": "circle,pad=0.15", "fc": "white", "ec": style.VERMILION, "lw": 0.6}
            middle = place[ends[i]].mean(axis=0)
            panel.annotate(
                str(rank), middle, ha="center", va="center", fontsize=6, bbox=box, zorder=1.5
            )
            keys.append(Line2D([], [], color=style.VERMILION, linewidth=1.2 + 4 * share[i]))
            labels.append(
                f"{rank}. {style.short(network.lines[i].name, 12)}: {100 * share[i]:.3g}%"
            )
    title = "Time at the limit" if labels else "No line is at its limit"
    panel.legend(keys, labels, title=title, loc="upper left", bbox_to_anchor=(1, 1), fontsize=7.5)
    bar = panel.inset_axes((1.05, 0.02, 0.025, 0.42))
    panel.figure.colorbar(buses, cax=bar, label="Mean price\n($/MWh)")
    panel.set_aspect("equal", adjustable="datalim")
    panel.margins(0.06)
    panel.set_axis_off()


def positions(network: Network, ends: Ints) -> Floats:
    """(B, 2): the buses' own coordinates if all have them, or else a layout.

    The layout is multidimensional scaling of each bus's distance, in lines, from a few pivots.
    """
    if all(bus.position for bus in network.buses):
        return np.array([bus.position for bus in network.buses], dtype=float)
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import shortest_path

    count = len(network.buses)
    graph = csr_array((np.ones(len(ends)), ends.T.astype(np.int32)), shape=(count, count))
    pivots = np.unique(np.linspace(0, count - 1, _PIVOTS).astype(int))
    hops = shortest_path(graph, directed=False, unweighted=True, indices=pivots).T
    squares = np.minimum(hops, hops[np.isfinite(hops)].max() + 1) ** 2  # islands lie just apart
    squares = squares - squares.mean(axis=0)
    axes, sizes, _ = np.linalg.svd(squares - squares.mean(axis=1)[:, None], full_matrices=False)
    place = np.zeros((count, 2))
    place[:, :count] = (axes * np.sqrt(sizes))[:, :2]
    # Buses with the same neighbours would hide each other.
    turn = 2.4 * np.arange(count)
    nudge = np.column_stack([np.cos(turn), np.sin(turn)]) * np.ptp(place) * 0.12 / np.sqrt(count)
    laid_out: Floats = place + nudge
    return laid_out
