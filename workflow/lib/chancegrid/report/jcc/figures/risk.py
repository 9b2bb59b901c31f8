"""The wind producer's plans on fresh scenarios: how often they fail, when, and for what profit."""

from collections.abc import Sequence
from itertools import cycle, groupby

import numpy as np
from matplotlib.artist import Artist
from matplotlib.colors import PowerNorm
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from chancegrid.report.figures import style
from chancegrid.report.jcc.figures.wind import colour_of
from chancegrid.report.jcc.instances import (
    Instance,
    TriedPlan,
    is_calibrated,
    offers,
    plan_name,
    trials,
)
from chancegrid.report.jcc.runs import plant_name

_NOTHING = "No plan was evaluated."


def failure_rates_figure(problems: Sequence[Instance]) -> Figure:
    """Promised against observed, one row per problem."""
    rows = _tried(problems)
    if not rows:
        return style.notice(_NOTHING)
    figure, [panel] = style.panels(1, 0.34 * len(rows) + 0.7, extra=0.4)
    markers = _markers([plan_name(trial.run) for _, tried in rows for trial in tried])
    entries: dict[str, Artist] = {}
    for row, (problem, tried) in enumerate(rows):
        promised = 100 * problem.parameters.epsilon
        ends = [row - 0.42, row + 0.42]
        panel.fill_betweenx(ends, 0, promised, color=style.PALE, alpha=0.6, linewidth=0)
        entries["Promised limit ε"] = panel.plot([promised] * 2, ends, color=style.INK)[0]
        for trial, offset in zip(tried, np.linspace(-0.45, 0.45, len(tried) + 2)[1:], strict=False):
            name, colour = plan_name(trial.run), colour_of(trial.run)
            panel.plot(100 * np.array(trial.failure_interval), [row + offset] * 2, color=colour)
            entries[name] = panel.plot(
                100 * trial.failure_rate, row + offset, markers[name], color=colour, clip_on=False
            )[0]
    panel.set_yticks(range(len(rows)), [_label(problem) for problem, _ in rows])
    panel.set_ylim(len(rows) - 0.5, -0.5)
    panel.set_xlim(left=0)
    panel.set_xlabel("Fresh scenarios that fail (%), with 95% interval")
    panel.set_ylabel("Problem")
    panel.grid(axis="x")
    style.legend(figure, entries)
    return figure


def profit_risk_figure(problems: Sequence[Instance]) -> Figure:
    """One panel per sample. A line joins the plans that differ only in ε."""
    every = [trial for _, tried in _tried(problems) for trial in tried]
    if not every:
        return style.notice(_NOTHING)
    samples = [list(group) for _, group in groupby(every, lambda trial: trial.run.sample.key)]
    figure, axes = style.panels(len(samples), 2.9, sharex=True, sharey=True)
    plants = dict.fromkeys(plant_name(trial.run) for trial in every)
    colours = dict(zip(plants, cycle(style.PALETTE), strict=False))
    markers = _markers([_size(trial) for trial in every])
    entries: dict[str, Artist] = {}
    for panel, tried in zip(axes, samples, strict=True):
        lines: dict[tuple[str, str, str], list[TriedPlan]] = {}
        for trial in tried:
            lines.setdefault(
                (plan_name(trial.run), plant_name(trial.run), _size(trial)), []
            ).append(trial)
        for (name, plant, size), line in lines.items():
            colour, dashed = colour_of(line[0].run), False
            if len(colours) > 1:  # then colour tells the plants apart
                colour, dashed = colours[plant], is_calibrated(line[0].run)
                name = f"{style.short(plant) or 'No plant'}, {name.lower()}"
            rates, profits = [100 * t.failure_rate for t in line], [t.profit for t in line]
            panel.plot(
                rates,
                profits,
                marker=markers[size],
                color=colour,
                lw=1,
                clip_on=False,
                linestyle=":" if dashed else "-",
            )
            entries[name] = Line2D(
                [], [], color=colour, linewidth=3, linestyle=":" if dashed else "-"
            )
        for plant, riskless in {plant_name(t.run): t.riskless_profit for t in tried[::-1]}.items():
            if riskless is not None:
                colour = colours[plant] if len(colours) > 1 else style.GREY
                panel.axhline(riskless, color=colour, linestyle="--", lw=1)
        entries["Riskless plan"] = Line2D([], [], color=style.GREY, linestyle="--", lw=1)
        panel.set_title(style.short(tried[0].run.sample.name))
        panel.set_xlabel("Fresh scenarios that fail (%)")
        panel.grid()
    for panel in axes[::2]:
        panel.set_ylabel("Profit on fresh scenarios ($)")
    axes[0].set_xlim(left=0)
    style.thousands(axes[0].yaxis)
    for size, marker in markers.items():
        entries[size] = Line2D([], [], marker=marker, linestyle="", color=style.INK)
    style.legend(figure, entries)
    return figure


def failing_hours_figure(problems: Sequence[Instance]) -> Figure:
    """Each problem's first plan, which is the exact one where there is one."""
    rows = [(problem, tried[0]) for problem, tried in _tried(problems)]
    if not rows:
        return style.notice(_NOTHING)
    hours = max(len(trial.hourly_failure_rate) for _, trial in rows)
    rates = np.full((len(rows), hours), np.nan)
    for line, (_, trial) in zip(rates, rows, strict=True):
        line[: len(trial.hourly_failure_rate)] = 100 * np.array(trial.hourly_failure_rate)
    figure, [panel] = style.panels(1, max(0.22 * len(rows), 1.3), extra=0.6)
    image = panel.imshow(
        rates,
        "Blues",
        norm=PowerNorm(0.5, vmin=0, vmax=np.nanmax(rates) or 1),  # so that rare failures show
        aspect="auto",
        extent=(0.5, hours + 0.5, len(rows) - 0.5, -0.5),
    )
    labels = [f"{_label(problem)}: {plan_name(trial.run)}" for problem, trial in rows]
    panel.set_yticks(range(len(rows)), labels)
    panel.hlines(np.arange(len(rows) - 1) + 0.5, 0.5, hours + 0.5, color="white")
    panel.set_ylabel("Plan")
    style.hour_axis(panel.xaxis)
    figure.colorbar(image, label="Failure rate (%)", aspect=14)
    return figure


def _tried(problems: Sequence[Instance]) -> list[tuple[Instance, list[TriedPlan]]]:
    found = [(problem, trials(offers(problem)) or trials(problem.runs)) for problem in problems]
    return [(problem, tried) for problem, tried in found if tried]


def _markers(names: Sequence[str]) -> dict[str, str]:
    return dict(zip(dict.fromkeys(names), cycle(style.MARKERS), strict=False))


def _label(problem: Instance) -> str:
    return f"{style.short(problem.sample.name, 16)}, {problem.setting}"


def _size(trial: TriedPlan) -> str:
    return f"N = {trial.run.result.parameters.scenarios:,}"
