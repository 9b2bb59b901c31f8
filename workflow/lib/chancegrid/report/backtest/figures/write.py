"""A backtest's figures: a panel for each backtest, or for each history's scores."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from chancegrid.bidding.feedback import SLACK
from chancegrid.report.backtest.runs import BacktestRun, backtests, scored_days, scores, title
from chancegrid.report.figures import style
from chancegrid.report.study import Study
from chancegrid.scenarios.records import SAMPLER_NAMES, Scores


def drawings(study: Study) -> style.Drawings:
    runs, scored = [(title(run), run) for run in backtests(study)], scores(study)
    return {
        "failure-rate": partial(_panels, _failure_rate, runs),
        "profit": partial(_panels, _profit, runs),
        "reliability": partial(_panels, _reliability, scored),
        "fan": partial(_panels, _fan, scored),
    }


def _panels(draw: Callable[[Axes, Any], None], items: Sequence[tuple[str, Any]]) -> Figure:
    figure, axes = style.panels(len(items), 2.4 if len(items) > 1 else 2.9, extra=0.4)
    entries: dict[str, Any] = {}
    for panel, (name, item) in zip(axes, items, strict=True):
        panel.set_title(style.short(name, 40))
        panel.grid(axis="y")
        draw(panel, item)
        entries |= dict(zip(*panel.get_legend_handles_labels()[::-1], strict=True))
    style.legend(figure, entries, columns=6)
    return figure


def _series(panel: Axes, run: BacktestRun, *fields: str) -> list[Any]:
    """The scored days as the panel's axis, and these fields on them."""
    days = scored_days(run)
    locator = AutoDateLocator(minticks=2, maxticks=7)  # type: ignore[no-untyped-call]
    panel.xaxis.set_major_locator(locator)
    panel.xaxis.set_major_formatter(ConciseDateFormatter(locator))  # type: ignore[no-untyped-call]
    columns = (np.array([day[field] for day in days.values()]) for field in fields)
    return [np.array(list(days), dtype="M8[D]"), *columns]


def _failure_rate(panel: Axes, run: BacktestRun) -> None:
    dates, failed = _series(panel, run, "failed")
    epsilon, days = run.result.parameters.epsilon, np.arange(1, len(dates) + 1)
    rate = failed.cumsum() / days
    panel.plot(dates, rate, color=style.BLUE, label="Failure rate so far")
    panel.plot(dates[failed], rate[failed], "x", color=style.VERMILION, label="A day that failed")
    panel.axhline(epsilon, color=style.INK, linewidth=1, label="ε")
    panel.plot(dates, epsilon + SLACK / days, ":", color=style.GREY, label="Guaranteed limit")
    top = min(1, max(2.5 * epsilon, 1.1 * rate.max(), 0.02))
    panel.set_ylim(-0.03 * top, 1.03 * top)
    panel.yaxis.set_major_formatter(PercentFormatter(1))
    panel.set_ylabel("Days that failed")


def _profit(panel: Axes, run: BacktestRun) -> None:
    dates, *profits = _series(panel, run, "hindsight_profit", "profit", "riskless_profit")
    looks = (
        ("Hindsight", style.GREY, "--"),
        ("Bids", style.BLUE, "-"),
        ("Riskless", style.ORANGE, "-."),
    )
    for profit, (name, colour, line) in zip(profits, looks, strict=True):
        panel.plot(dates, profit.cumsum(), line, color=colour, label=name)
    style.thousands(panel.yaxis)
    panel.set_ylabel("Profit so far")


def _reliability(panel: Axes, scored: Scores) -> None:
    panel.plot([0, 1], [0, 1], color=style.INK, linewidth=1)
    for sampler, colour, marker in zip(SAMPLER_NAMES, style.PALETTE, style.MARKERS, strict=False):
        if score := scored.samplers.get(sampler):  # type: ignore[call-overload]
            look: Any = {"color": colour, "marker": marker, "markersize": 3, "linewidth": 1}
            panel.plot(scored.levels, score.below, label=SAMPLER_NAMES[sampler], **look)
    for axis, label in (
        (panel.xaxis, "Quantile of the scenarios"),
        (panel.yaxis, "Hours below it"),
    ):
        axis.set_major_formatter(PercentFormatter(1))
        axis.set_label_text(label)


def _fan(panel: Axes, scored: Scores) -> None:
    fan, hours = scored.fan, np.arange(1, len(scored.fan.measured) + 1)
    for low, shade in ((0, "#DCEBF5"), (2, "#B0D2E8"), (3, "#7DB5D9")):
        label = f"{1 - 2 * scored.levels[low]:.0%} of scenarios"
        bounds = fan.quantiles[low], fan.quantiles[-1 - low]
        panel.fill_between(hours, *bounds, color=shade, linewidth=0, label=label)
    panel.plot(hours, fan.forecast, "--", color=style.VERMILION, label="Forecast")
    panel.plot(hours, fan.measured, color=style.INK, label="Measured")
    style.hour_axis(panel.xaxis, f"Hour of {fan.date}")
    style.thousands(panel.yaxis)
    panel.set_ylabel("Wind (MW)")
