"""The two hybrid plants of Ritter and Singh (doi 10.1007/978-3-031-47859-8_26).

Their files have no licence, so `--data` must hold them: `hybrid-plant/battery` and
`hybrid-plant/generator`, each with plant.json, prices.csv and scenarios-N.csv. The instance
`quarters` is made from the battery's.
"""

import shutil
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from bench.records import Task
from bench.suites import data_set
from bench.targets import Finding, Found, Target, in_time
from chancegrid.problems.jcc.options import JccOptions

# The profits of the authors' plans, by N and ε: the better of their big-M model and heuristics.
PUBLISHED = {
    "battery": {
        100: {0.01: 259.148, 0.03: 271.978, 0.05: 273.032, 0.07: 274.374},
        600: {0.01: 236.47, 0.03: 222.03, 0.05: 222.19, 0.07: 236.87},
        1500: {0.01: 228.46, 0.03: 220.25, 0.05: 223.50, 0.07: 220.23},
    },
    "generator": {
        100: {0.01: 6052.86, 0.05: 6745.26},
        600: {0.01: 4485.05, 0.05: 5633.56},
        1500: {0.01: 3958.25, 0.05: 5543.66},
    },
}
GOALS = {"battery": {100: (1e-3, 10), 600: (1e-3, 60), 1500: (5e-3, 120)}}  # gap and seconds
GOALS["generator"] = {100: (0.01, 120), 600: (0.05, 300), 1500: (0.05, 300)}


def _task(instance: str, gap: float, seconds: float, **given: Any) -> Task:
    settings: dict[str, Any] = {"gap": gap, "time_limit": seconds, "source": "plant"}
    return Task(contender="fast", instance=instance, parameters=JccOptions(**given), **settings)


def suites(full: bool) -> dict[str, list[Task]]:
    ours = [
        _task(instance, *GOALS[instance][n], scenarios=n, epsilon=epsilon)
        for instance, sizes in PUBLISHED.items()
        for n, profits in sizes.items()
        for epsilon in profits
    ]
    compared = [
        task
        for task in ours
        if full or (task.parameters.scenarios == 100 and task.parameters.epsilon == 0.05)
    ]
    peers = [
        t.model_copy(update={"contender": peer}) for t in compared for peer in ("highs", "scip")
    ]
    quarters = _task("quarters", 5e-3, 30, scenarios=300, epsilon=0.1, minutes=15)
    return {"plant": [*ours, quarters], "plant-peers": [*compared, *peers]}


def targets(suites: Mapping[str, Sequence[Task]]) -> Iterator[Target]:
    *published, quarters = suites["plant"]
    for instance, sizes in GOALS.items():
        for n, (gap, seconds) in sizes.items():
            rows = [t for t in published if (t.instance, t.parameters.scenarios) == (instance, n)]
            claim = (
                f"Plant with a {instance}, {n:,} scenarios: {100 * gap:g}% in {seconds} s and 2 GB"
            )
            yield Target(claim, rows, in_time(seconds, 2000))
    yield Target("A battery in 96 quarter-hours: 0.5% in 30 s", [quarters], in_time(30))
    yield Target("Each plant's plan is as good as the published one", published, _as_good)


def _as_good(found: Found) -> Finding:
    def margin(task: Task, profit: float | None) -> float:
        given = task.parameters
        return (profit or 0) / PUBLISHED[task.instance][given.scenarios or 0][given.epsilon] - 1

    margins = [margin(m.task, m.final.objective) for m in found]
    # The scenarios are rounded to 0.01 MW, and the published profits to six digits.
    return min(margins) >= -1e-5, f"{min(margins):+.3%} to {max(margins):+.1%}"


def files(task: Task, data: Path) -> dict[str, Path]:
    folder = data / "hybrid-plant" / task.instance
    wind = folder / f"scenarios-{task.parameters.scenarios}.csv"
    return {"wind": wind, "prices": folder / "prices.csv", "plant": folder / "plant.json"}


def prepare(task: Task, data: Path, given: Path | None) -> None:
    wanted = files(task, data)
    if all(path.exists() for path in wanted.values()):
        return
    plants = data_set(given, "hybrid-plant")
    wanted["wind"].parent.mkdir(parents=True, exist_ok=True)
    if task.instance == "quarters":
        _write_quarters(plants / "battery", wanted, task.parameters.scenarios)
    else:
        for role, source in files(task, plants.parent).items():
            shutil.copyfile(source, wanted[role])


def _write_quarters(source: Path, wanted: Mapping[str, Path], scenarios: int | None) -> None:
    """The sun is interpolated between the middles of the hours, and each price is repeated."""
    import numpy as np
    import pandas as pd

    hours = pd.read_csv(source / "scenarios-600.csv", index_col=0, nrows=scenarios)
    middles, quarters = np.arange(hours.shape[1]) + 0.5, (np.arange(96) + 0.5) / 4
    sun = [np.interp(quarters, middles, day) for day in hours.to_numpy()]
    pd.DataFrame(sun, hours.index, [f"t{t + 1}" for t in range(96)]).to_csv(wanted["wind"])
    revenue = pd.read_csv(source / "prices.csv")["revenue"].to_numpy()
    prices = {"hour": range(1, 97), "revenue": revenue.take(quarters.astype(int), mode="clip")}
    pd.DataFrame(prices).to_csv(wanted["prices"], index=False)
    shutil.copyfile(source / "plant.json", wanted["plant"])
