"""Commitment on RTS-GMLC's own network, a limit on lost load, and a network of 2,000 buses.

An instance is `farms` (the four wind farms), `farms-3` (a further draw), or `meshed`. A scenario is
the day's forecast plus the errors of a day drawn from the year, so the true distribution is known.
"""

import datetime
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from statistics import fmean
from typing import Any

from bench.records import Task
from bench.targets import Finding, Found, Target, faster, first_plan_in, gap_below, in_time
from bench.trial import Trial
from chancegrid.problems.uc.options import UcOptions

DAYS = [datetime.date(2020, month, 5) for month in range(1, 13)]
GRID = {"network": True, "storage": True, "shortfall_cost": 10_000}
RISK = {"scenarios": 400, "hours": 24, "shortfall_cost": 10_000, "loss_of_load": 0.05}
CONFIDENCE, DRAWS = 0.95, 20
FEEDERS = 27  # buses under each of RTS-GMLC's 73, which makes 2,044


def _task(instance: str, day: datetime.date | None, gap: float, limit: float, **given: Any) -> Task:
    parameters = UcOptions(**{"date": day, "scenarios": 16, "hours": 48, **given})
    settings: dict[str, Any] = {"gap": gap, "time_limit": limit, "source": "grid"}
    return Task(contender="fast", instance=instance, parameters=parameters, **settings)


def _entered(task: Task, contender: str, seconds: float) -> Task:
    return task.model_copy(update={"contender": contender, "time_limit": float(seconds)})


def suites(full: bool) -> dict[str, list[Task]]:
    nominal = [_task("farms", day, 5e-3, 120, **GRID) for day in DAYS[:: 3 if full else 12]]
    peers = [_entered(task, peer, 1200) for task in nominal for peer in ("egret", "highs")]
    draws = (_task(f"farms-{n}", DAYS[3], 1e-3, 180, **RISK) for n in range(1, DRAWS + 1))
    return {
        "grid": [_task("farms", day, 1e-3, 120, epsilon=0.05, **GRID) for day in DAYS],
        "grid-peers": [*nominal, *peers],
        "grid-scaling": [
            _task("farms", DAYS[0], 5e-3, 600, epsilon=0.05, scenarios=200, **GRID),
            _task("farms", DAYS[0], 5e-3, 300, hours=24, **GRID),
            _task("meshed", None, 5e-3, 300, hours=24, **GRID),
        ],
        "loss-of-load": [_task("farms", day, 1e-3, 120, **RISK) for day in DAYS[::3]],
        "guarantee": [_entered(task, "guarantee", 420) for task in draws],
    }


def targets(suites: Mapping[str, Sequence[Task]]) -> Iterator[Target]:
    days, (many, *sizes) = suites["grid"], suites["grid-scaling"]
    claim = "RTS-GMLC's network and storage: 0.1% in 120 s on 10 of 12 days, within 2 GB"
    yield Target(claim, days, _on_most_days, by_case=False)
    yield Target("The same: none above 0.5%", days, gap_below(5e-3))
    yield Target("The same: a plan in 15 s", days, first_plan_in(15))
    yield Target("The same at ε = 0: 10 times faster to 0.5%", suites["grid-peers"], faster(10))
    yield Target("The same with 200 scenarios: 0.5% in 10 min", [many], in_time(600))
    yield Target("2,044 buses: no matrix of lines × buses per scenario", sizes, _memory, False)
    claim = "A loss of load of 5% on 400 scenarios: 0.1% in 120 s"
    yield Target(claim, suites["loss-of-load"], in_time(120))
    claim = "With 95% confidence: 180 s, and a true rate above 5% as rarely as that allows"
    yield Target(claim, suites["guarantee"], _guarantee, by_case=False)


def _on_most_days(found: Found) -> Finding:
    good = sum(m.status == "reached" and m.final.seconds <= 120 for m in found)
    peak = max(m.peak_mb for m in found)
    return good >= 10 and peak <= 2000, f"{good} of {len(found)} in time; {peak:,.0f} MB"


def _memory(found: Found) -> Finding:
    """The same lines bind in both cases, and the larger has about 1.5 lines per bus."""
    if len(found) < 2 or any(m.status != "reached" for m in found):
        return False, "not both sizes reached the gap"
    dense = 1.5 * (73 * (FEEDERS + 1)) ** 2 * 16 * 8 / 1e6
    small, large = (m.peak_mb for m in found)
    return large - small < dense, f"{large:,.0f} MB, and {small:,.0f} MB with 73 buses"


def _guarantee(found: Found) -> Finding:
    """It is missed if so many true rates pass 5% that the confidence is refuted at the 5% level."""
    done = [m.final.figures for m in found if "true_rate" in m.final.figures]
    if len(done) < len(found):
        return False, f"{len(found) - len(done)} gave no guarantee"
    count, broken = len(done), sum(f["true_rate"] > 0.05 for f in done)
    chance = sum(
        math.comb(count, k) * (1 - CONFIDENCE) ** k * CONFIDENCE ** (count - k)
        for k in range(broken, count + 1)
    )
    longest, price = max(f["seconds"] for f in done), fmean(f["price"] for f in done)
    return chance > 0.05 and longest <= 180, (
        f"{broken} of {count} above 5%; longest {longest:.3g} s; the guarantee changes the true "
        f"expected cost by {price:+.2%} from that of a plan with no limit"
    )


def _guaranteed(task: Task, trial: Trial) -> None:
    """Solve with a confidence and with no limit, and try both plans on every day of the year."""
    import chancegrid

    given = files(task, trial.data) | task.parameters.model_dump(exclude_defaults=True)
    solver: dict[str, Any] = {"gap": task.gap, "time_limit": 180}
    sure = chancegrid.solve_uc(**given, **solver, confidence=CONFIDENCE)
    seconds = trial.seconds
    if sure.status == "calibrated":
        del given["loss_of_load"]
        plain = chancegrid.solve_uc(**given, **solver)
        year = _wind(task, trial.data, "year")
        true, base = (dict(chancegrid.evaluate(result, year)) for result in (sure, plain))
        price = true["expected_cost"] / base["expected_cost"] - 1
        trial.report(true_rate=true["shortfall_rate"], price=price, seconds=seconds)


def _egret(task: Task, trial: Trial) -> None:
    from bench.contenders import egret_grid

    egret_grid.run(task, trial)


CONTENDERS = {"guarantee": _guaranteed, "egret": _egret}


def files(task: Task, data: Path) -> dict[str, Any]:
    from chancegrid.inputs.datasets.rts import package_folder

    if task.instance == "meshed":
        return {"case": data / "meshed.json"}
    return {"case": package_folder(), "wind": _wind(task, data, task.instance)}


def _wind(task: Task, data: Path, name: str) -> Path:
    asked: Any = task.parameters
    return data / f"{name}-{asked.date}-{asked.scenarios}-{asked.hours}.parquet"


def prepare(task: Task, data: Path, given: Path | None) -> None:
    if task.instance == "meshed":
        plain = _task("farms", DAYS[0], 0, 1, **task.parameters.model_dump(exclude={"date"}))
        prepare(plain, data, given)
        _mesh(plain, data)
        return
    for name in (task.instance, *["year"] * (task.contender == "guarantee")):
        if not _wind(task, data, name).exists():
            _draw(task.parameters, data, name).to_parquet(_wind(task, data, name))


def _draw(asked: Any, data: Path, name: str) -> Any:
    """A long table with a column per farm. The `year` has each day's errors once."""
    import numpy as np
    import pandas as pd

    from chancegrid.inputs.datasets import rts

    folder, columns = rts.package_folder(), {}
    forecasts = rts.farm_forecasts(folder, asked.date, asked.hours)
    for farm, capacity in rts.farm_capacities(folder).items():
        if not (path := data / f"history-{farm}.parquet").exists():
            rts.write_wind_history(folder, path, farm)
        history = pd.read_parquet(path)
        errors = (history["wind"] - history["forecast"]).to_numpy()
        days = np.lib.stride_tricks.sliding_window_view(errors, asked.hours)[::24]
        if name != "year":  # the same days for every farm
            rng = np.random.default_rng([asked.date.toordinal(), *name.encode()])
            days = days[rng.integers(len(days), size=asked.scenarios)]
        columns[farm] = (forecasts[farm] + days).clip(0, capacity).round(2).ravel()
    scenario, hour = np.indices(days.shape) + 1
    return pd.DataFrame({"scenario": scenario.ravel(), "hour": hour.ravel(), **columns})


def _mesh(plain: Task, data: Path) -> None:
    """Spread each bus's load over a ladder of feeders with ample lines. The optimum stays."""
    from bench.instances import request_of
    from chancegrid.domain.network import Bus, Line, Network
    from chancegrid.files import write_text
    from chancegrid.inputs.cases.write import case_text

    request = request_of(plain, data)
    system = request.problem.read(request).case.system
    buses, lines = [], list(system.network.lines)
    for bus in system.network.buses:
        names = [bus.name, *(f"{bus.name}.{i}" for i in range(FEEDERS))]
        buses += [Bus(name, None if bus.load is None else bus.load / len(names)) for name in names]
        rungs = [(i, i + 1) for i in range(0, FEEDERS, 2)]
        for a, b in (*rungs, *((i, i + 2) for i in range(FEEDERS - 1))):
            lines.append(Line(f"{names[a]}-{names[b]}", names[a], names[b], 0.05, 1000.0))
    meshed = replace(system, network=Network(tuple(buses), tuple(lines)))
    write_text(data / "meshed.json", case_text(meshed))
