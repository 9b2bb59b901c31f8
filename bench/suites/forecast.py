"""Bids on real weather: a real farm's year, which `--data` holds, and RTS-GMLC's farms.

A measurement has one core, so the times meant for two cores are held to on one.
"""

import datetime
import shutil
import subprocess
import sys
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from bench.records import Task
from bench.suites import data_set
from bench.trial import Trial
from chancegrid.config.fields import RTS_FARMS
from chancegrid.problems.jcc.options import JccOptions

if TYPE_CHECKING:
    from bench.targets import Finding, Found, Target

REAL, YEAR, BATTERY = "wind-farm-2021", "wind-farm-2021-year", "wind-farm-2021-battery"
PLANT = "storage: {battery: {power: 20, energy: 60, initial: 30, charge_efficiency: 0.92, \
discharge_efficiency: 0.92}}\n"
_DAILY_PRICES = Path(__file__).parents[2] / "config/prices.csv"


def suites(full: bool) -> dict[str, list[Task]]:
    def task(contender: str, instance: str, epsilon: float = 0.1, seconds: float = 600) -> Task:
        asked = JccOptions(capacity=10, epsilon=epsilon)
        return Task(
            contender=contender,
            instance=instance,
            parameters=asked,
            gap=0.02,
            time_limit=seconds,
            source="forecast",
        )

    rates = [task("backtest", REAL, epsilon) for epsilon in (0.1, 0.05, 0.2)]
    rates += [task("backtest", farm) for farm in RTS_FARMS]
    timed = [task("backtest", YEAR), task("backtest", BATTERY, seconds=1800)]
    return {"forecast": [*rates, *timed, task("scores", REAL)]}


def targets(suites: Mapping[str, Sequence[Task]]) -> Iterator["Target"]:
    from bench.targets import Target

    main, *others, year, battery, scores = suites["forecast"]
    rate, minutes = "{failure_rate:.1%}", "{backtest_seconds:.0f} s"
    claims: list[tuple[str, list[Task], Callable[[dict[str, float]], bool], str]] = [
        (
            "The real farm, ε = 10%: at most 11% of days fail, with a profit of 4.5 million",
            [main],
            lambda f: f["failure_rate"] <= 0.11 and f["profit"] >= 4.5e6,
            rate + " and {profit:,.0f}",
        ),
        (
            "The same at ε = 5% and 20%, and RTS-GMLC's farms: within 2 points above ε",
            others,
            lambda f: f["failure_rate"] <= f["epsilon"] + 0.02,
            rate,
        ),
        (
            "The copula's energy score on held-out days: 10% better than `forecast`",
            [scores],
            lambda f: f["gain"] >= 0.1,
            "{gain:.1%}",
        ),
        ("A year's backtest: 2 minutes", [year], lambda f: f["backtest_seconds"] <= 120, minutes),
        ("With a battery: 15 minutes", [battery], lambda f: f["backtest_seconds"] <= 900, minutes),
        (
            "One `bid`, once the backtest before it is cached: 5 s",
            [year, battery],
            lambda f: f["bid_seconds"] <= 5,
            "{bid_seconds:.1f} s",
        ),
    ]
    for claim, tasks, holds, shown in claims:
        yield Target(claim, tasks, _judge(holds, shown))


def _judge(holds: Callable[[dict[str, float]], bool], shown: str) -> Callable[["Found"], "Finding"]:
    def judge(found: "Found") -> "Finding":
        if unfinished := [m for m in found if not m.final.figures]:
            return False if unfinished[0].status == "killed" else None, (
                unfinished[0].message or "did not finish"
            )
        figures = [m.final.figures for m in found]
        return all(map(holds, figures)), "; ".join(shown.format(**f) for f in figures)

    return judge


def files(task: Task, data: Path) -> dict[str, Path]:
    if task.instance in RTS_FARMS:
        return {"history": data / f"{task.instance}.parquet", "prices": _DAILY_PRICES}
    found = {role: data / REAL / f"{role}.csv" for role in ("history", "prices")}
    return found | ({"plant": data / REAL / "plant.yaml"} if task.instance == BATTERY else {})


def prepare(task: Task, data: Path, given: Path | None) -> None:
    from chancegrid.inputs.datasets.rts import package_folder, write_wind_history

    history = files(task, data)["history"]
    if history.exists():
        return
    if task.instance in RTS_FARMS:
        write_wind_history(package_folder(), history, farm=task.instance)
    else:
        farm = data_set(given, REAL)
        history.parent.mkdir(parents=True, exist_ok=True)
        history.with_name("plant.yaml").write_text(PLANT)
        for name in ("prices.csv", "history.csv"):
            shutil.copyfile(farm / name, history.with_name(name))


def _first_day(task: Task) -> datetime.date | None:
    """The first quarter only teaches the sampler, unless the whole year is timed."""
    if task.instance in (YEAR, BATTERY):
        return None
    return datetime.date(2020 if task.instance in RTS_FARMS else 2021, 4, 1)


def _backtest(task: Task, trial: Trial) -> None:
    import chancegrid

    asked: dict[str, Any] = files(task, trial.data) | {"cache": trial.scratch / "cache"}
    asked |= task.parameters.model_dump(include={"capacity", "epsilon"}) | {"threads": 1}
    timed = _first_day(task) is None
    last = datetime.date(2021, 12, 30) if timed else None
    found = chancegrid.backtest(from_=_first_day(task), to=last, **asked)
    figures = found.model_dump(include={"failure_rate", "profit"})
    figures |= {"epsilon": asked["epsilon"], "backtest_seconds": trial.seconds}
    if timed:
        command = [sys.executable, "-c", "from chancegrid.cli.main import main; main()", "bid"]
        asked |= {"date": "2021-12-31", "out": trial.scratch / "bid.json"}
        command += [str(asked.pop("history")), *(f"--{k}={v}" for k, v in asked.items())]
        started = time.perf_counter()
        subprocess.run(command, check=True)
        figures["bid_seconds"] = time.perf_counter() - started
    trial.report(**figures)


def _scores(task: Task, trial: Trial) -> None:
    from chancegrid.inputs.tables.history import read_history
    from chancegrid.options.tables import TableOptions
    from chancegrid.scenarios.scores import score

    history = read_history(files(task, trial.data)["history"], TableOptions(), own_step=True)
    scored = score(history, _first_day(task), None).samplers
    trial.report(gain=1 - scored["copula"].energy / scored["forecast"].energy)


CONTENDERS = {"backtest": _backtest, "scores": _scores}
