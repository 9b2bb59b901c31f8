"""The scaling curves: time and memory over the number of scenarios. And the times over the year."""

import calendar
from collections.abc import Mapping, Sequence
from pathlib import Path

from bench.records import Measurement, Task

TITLES = {
    "jcc-scaling": "Wind producer, exact model, ε = 0.01",
    "uc-scaling": "Unit commitment, RTS-GMLC, ε = 0.05",
}
LABELS = {"fast": "fast method", "highs": "textbook, HiGHS", "scip": "textbook, SCIP"}


def write_figures(
    suites: Mapping[str, Sequence[Task]], measurements: Mapping[str, Measurement], out: Path
) -> list[str]:
    """Draw each curve that has a point, and return the files' names."""
    names = []
    for suite, title in TITLES.items():
        found = [measurements[task.name] for task in suites[suite] if task.name in measurements]
        if points := [m for m in found if m.status != "failed"]:
            names.append(f"{suite}.png")
            _draw(points, title, out / names[-1])
    year = [measurements[task.name] for task in suites["uc-year"] if task.name in measurements]
    if points := [m for m in year if m.status != "failed"]:
        names.append("uc-year.png")
        _draw_year(points, out / names[-1])
    return names


def _draw_year(points: Sequence[Measurement], path: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(9, 3.8), layout="constrained")
    axes = figure.subplots()

    def mark(some: Sequence[Measurement], seconds: Sequence[float], style: str, label: str) -> None:
        if some:
            axes.plot(
                [dict(m.task.parameters)["date"].month for m in some], seconds, style, label=label
            )

    for epsilon in sorted({m.task.parameters.epsilon for m in points}):
        some = [m for m in points if m.task.parameters.epsilon == epsilon]
        mark(some, [_seconds(m) for m in some], "o", f"a gap of 0.1%, ε = {epsilon:g}")
    short = [m for m in points if m.status != "reached"]
    mark(short, [_seconds(m) for m in short], "kx", "stopped short of the gap")
    mark(points, [m.first_plan_seconds or _seconds(m) for m in points], "k_", "the first plan")
    axes.set(ylim=(0, None), ylabel="Wall time (s)", title="RTS-GMLC, 16 scenarios of 48 hours")
    axes.set_xticks(range(1, 13), calendar.month_abbr[1:])
    axes.grid(alpha=0.3)
    figure.legend(loc="outside right upper")
    figure.savefig(path, dpi=150)


def _draw(points: Sequence[Measurement], title: str, path: Path) -> None:
    from matplotlib.figure import Figure
    from matplotlib.ticker import LogLocator, NullFormatter

    figure = Figure(figsize=(9, 3.8), layout="constrained")
    time, memory = figure.subplots(1, 2)
    for contender, label in LABELS.items():
        if curve := [m for m in points if m.task.contender == contender]:
            sizes = [_size(m) for m in curve]
            time.plot(sizes, [_seconds(m) for m in curve], "o-", label=label)
            memory.plot(sizes, [m.peak_mb for m in curve], "o-")
    if short := [m for m in points if m.status != "reached"]:
        marks = [_size(m) for m in short], [_seconds(m) for m in short]
        time.plot(*marks, "kx", markersize=11, label="stopped short of the gap")
    time.set(yscale="log", ylabel=f"Wall time to a gap of {points[0].task.gap:.1%} (s)")
    time.yaxis.set(major_locator=LogLocator(subs=(1, 2, 5)), minor_formatter=NullFormatter())
    time.yaxis.set_major_formatter("{x:g}")
    memory.set(ylabel="Peak memory (MB)", ylim=(0, 1.15 * max(m.peak_mb for m in points)))
    ticks = sorted({_size(m) for m in points})
    for axes in (time, memory):
        axes.set(xscale="log", xlabel="Scenarios")
        axes.set_xticks(ticks, [f"{tick:,}" for tick in ticks])
        axes.set_xticks([], minor=True)
        axes.grid(alpha=0.3)
    time.legend()
    figure.suptitle(title)
    figure.savefig(path, dpi=150)


def _size(measurement: Measurement) -> int:
    return measurement.task.parameters.scenarios or 0


def _seconds(measurement: Measurement) -> float:
    return measurement.task.time_limit if measurement.timed_out else measurement.final.seconds
