"""The Markdown summary of whatever has been measured."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

from bench.compare import cross_check, ratio
from bench.records import PEERS, Measurement, Task
from bench.targets import targets

Measurements = Mapping[str, Measurement]
COLUMNS = (
    *("Problem", "Contender", "Gap asked", "Limit (s)", "Status", "Wall (s)", "CPU (s)"),
    *("Build (s)", "Solve (s)", "First plan (s)"),
    *("Objective", "Bound", "Gap", "Peak (MB)", "Fast is faster by"),
)
ELSEWHERE = (
    ("`make paper` takes 8 minutes on two cores", "`time make paper`"),
    ("The reference values are reproduced", "`make test`, with `CHANCEGRID_REFERENCE_DATA` set"),
    ("Small cases close to any gap; bounds are valid and in order", "`make test`"),
    ("Calibrated plans keep their confidence", "`make test`"),
)


def summary(
    suites: Mapping[str, Sequence[Task]], measurements: Measurements, figures: Sequence[str]
) -> str:
    verdicts = [(target.claim, *target.verdict(measurements)) for target in targets(suites)]
    verdicts += [(claim, "not measured here", command) for claim, command in ELSEWHERE]
    pairs, conflicts = cross_check(measurements.values())
    parts = [
        "# Benchmark",
        "docs/benchmarks.md explains the method and the words used here.",
        *_machines(measurements.values()),
        "## Targets",
        _table(("Target", "Verdict", "Measured"), verdicts),
        "## Cross-checks",
        f"A bound passes another measurement's plan in {len(conflicts)} of {pairs} pairs.",
        *(f"- **{conflict}**" for conflict in conflicts),
    ]
    if figures:
        parts += ["## Figures", *(f"![{name}]({name})" for name in figures)]
    for name, tasks in suites.items():
        parts += [f"## {name}", *_suite(tasks, measurements)]
    return "\n\n".join(parts) + "\n"


def _machines(measurements: Iterable[Measurement]) -> list[str]:
    counts = Counter(
        f"{m.machine.processor}, {m.machine.cores} cores, {m.machine.memory_gb} GB, "
        f"{m.machine.system}; {m.jobs} at a time; commit {m.machine.commit}; "
        + ", ".join(f"{name} {version}" for name, version in m.machine.versions.items())
        for m in measurements
    )
    return [f"{count} measurements on {machine}." for machine, count in counts.items()]


def _suite(tasks: Sequence[Task], measurements: Measurements) -> list[str]:
    found = [measurements[task.name] for task in tasks if task.name in measurements]
    if not found:
        return [f"Not run ({len(tasks)} measurements)."]
    parts = [_table(COLUMNS, [_row(measurement, measurements) for measurement in found])]
    parts += [f"`{m.task.name}` failed with {m.message}" for m in found if m.message]
    if missing := [f"`{task.name}`" for task in tasks if task.name not in measurements]:
        parts.append(f"Not run: {', '.join(missing)}.")
    return parts


def _row(measurement: Measurement, measurements: Measurements) -> tuple[str, ...]:
    task, final = measurement.task, measurement.final
    fast = measurements.get(task.model_copy(update={"contender": "fast"}).name)
    speed = ratio(fast, [measurement]) if fast and task.contender in PEERS else None
    killed = measurement.status == "killed"  # its clocks stopped at its last report
    return (
        *(task.problem, task.contender, f"{100 * task.gap:g}%", f"{task.time_limit:g}"),
        measurement.status.replace("_", " "),
        *(_number(None if killed else s, ",.2f") for s in (final.seconds, final.cpu_seconds)),
        _number(measurement.build_seconds or None, ",.2f"),
        _number(None if killed else final.seconds - measurement.build_seconds, ",.2f"),
        _number(measurement.first_plan_seconds, ",.2f"),
        *(_number(value, ",.2f") for value in (final.objective, final.bound)),
        *(_number(measurement.gap, ".3%"), f"{measurement.peak_mb:,.0f}", str(speed or "")),
    )


def _number(value: float | None, style: str) -> str:
    return "–" if value is None else format(value, style)


def _table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    return "\n".join(f"| {' | '.join(row)} |" for row in (header, ["---"] * len(header), *rows))
