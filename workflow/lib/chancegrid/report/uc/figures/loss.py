"""Cost against the probability of losing load, on the plan's own scenarios and on fresh ones."""

from collections.abc import Sequence
from itertools import cycle

from matplotlib.artist import Artist
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from chancegrid.problems.uc.table import from_table
from chancegrid.problems.uc.verify.calibration import SHORTFALL
from chancegrid.report.figures import style
from chancegrid.report.uc.family import Family
from chancegrid.report.uc.runs import UcRun
from chancegrid.report.uc.settings import limit_name, setting_name
from chancegrid.runner.stored import stored_dispatch

Point = tuple[float, float]  # the probability of a shortfall, and the expected cost


def points(family: Family, run: UcRun) -> list[Point | None]:
    """In sample, and out of sample."""
    if run.objective is None:
        return [None, None]
    plan, system, seen = from_table(stored_dispatch(run.result)), family.system, run.evaluation
    short = system.periods.hours * (plan.unserved + plan.surplus).sum(axis=1) > SHORTFALL
    own = float(system.probability @ short), run.objective
    if seen is None or seen.shortfall_rate is None or seen.expected_cost is None:
        return [own, None]
    return [own, (seen.shortfall_rate, seen.expected_cost)]


def loss_figure(families: Sequence[Family]) -> Figure:
    """One colour per setting of ε, β and γ, and one mark per limit on the loss of load."""
    found = {run: points(family, run) for family in families for run in family.runs}
    titles = ["On the plan's own scenarios", "On fresh scenarios"]
    titles = [title for i, title in enumerate(titles) if any(pair[i] for pair in found.values())]
    if not titles:
        return style.notice("No case has a plan.")
    several = len({(run.sample.key, run.result.parameters.scenarios) for run in found}) > 1

    def series(run: UcRun) -> str:
        size = f", {run.sample.name}, N = {run.result.parameters.scenarios:,}" * several
        return style.short(setting_name(run.result.parameters) + size, 48)

    def limit(run: UcRun) -> str:
        return limit_name(run.result.parameters).capitalize() or "No limit"

    colours = dict(zip(dict.fromkeys(map(series, found)), cycle(style.PALETTE), strict=False))
    marks = dict(zip(dict.fromkeys(map(limit, found)), cycle(style.MARKERS), strict=False))
    figure, panels = style.panels(len(titles), 2.6, extra=0.3 + 0.1 * (len(colours) + len(marks)))
    for i, (panel, title) in enumerate(zip(panels, titles, strict=True)):
        for run, pair in found.items():
            if point := pair[i]:
                colour, mark = colours[series(run)], marks[limit(run)]
                panel.plot(100 * point[0], point[1], mark, color=colour, mfc="none", clip_on=False)
        panel.set(title=title, xlabel="Scenarios that fall short (%)", ylabel="Expected cost ($)")
        panel.set_xlim(0, max(panel.get_xlim()[1], 1))
        style.thousands(panel.yaxis)
        panel.grid()
    entries: dict[str, Artist] = {name: Line2D([], [], color=c) for name, c in colours.items()}
    for name, mark in marks.items():
        entries[name] = Line2D([], [], color=style.INK, marker=mark, mfc="none", ls="")
    style.legend(figure, entries, columns=2)
    return figure
