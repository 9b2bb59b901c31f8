"""The suites: which contender solves which problem, to what gap and for how long."""

import datetime
from collections.abc import Iterable
from itertools import product
from typing import Any

from bench.records import Contender, Task
from bench.suites import modules
from chancegrid.problems.jcc.options import JccModel, JccOptions
from chancegrid.problems.uc.options import UcOptions

GAP = 1e-3
CAPACITY = 30.0  # Δ of the talk's wind producer
JCC_PEER_SECONDS, UC_PEER_SECONDS = 300.0, 600.0
EGRET_SECONDS = 900.0  # it needs over 500 to build WECC240++
# Per model: the gap to prove, and the seconds that the fast method should need at most.
JCC_TARGETS: dict[JccModel, tuple[float, float]] = {
    "exact": (1e-4, 3),
    "2a": (0, 0.1),
    "2b": (0, 0.1),
    "3a": (1e-4, 3),
    "3b": (GAP, 5),
    "4a": (GAP, 20),
    "4b": (GAP, 20),
}
JCC_ROWS = tuple(product(("arma", "gaussian"), (250, 500), (0.01, 0.03)))
UC_SYSTEMS = {"rts": 16, "wecc": 50}  # scenarios
UC_GRID = tuple(product((0.01, 0.05), (0.05, 0.1), (0.1, 0.2)))  # ε, β, γ
YEAR = [datetime.date(2020, month, 15) for month in range(1, 13)]
PGLIB_RTS = "01-27 02-09 03-05 04-03 05-05 06-09 07-06 08-12 09-20 10-27 11-25 12-23"
PGLIB_CA = ("2014-09-01", "2014-12-01", "2015-03-01", "2015-06-01", "Scenario400")
PGLIB_FERC = [f"2015-{month:02}-0{1 + (month == 11)}" for month in range(1, 13)]
UNSEEN = {"arma": 100_000, "rts": 1000}  # scenarios that a plan is evaluated on


def suites(full: bool) -> dict[str, list[Task]]:
    """By default the peers get one case of each kind, and with `full` all of them."""
    rows = JCC_ROWS if full else JCC_ROWS[:1]
    textbook = (_jcc_row(*row, model) for row in rows for model in JCC_TARGETS)
    nominal = (_uc(system, scenarios=count) for system, count in UC_SYSTEMS.items())
    systems = UC_SYSTEMS if full else ["rts"]
    chance = (_uc(system, scenarios=UC_SYSTEMS[system], epsilon=0.05) for system in systems)
    jcc_sizes = [
        _jcc("arma", 120, scenarios=count, epsilon=0.01)
        for count in (250, 500, 1000, 2000, 5000, 10_000)
    ]
    uc_sizes = [_uc("rts", scenarios=count, epsilon=0.05) for count in (16, 64)]
    uc_sizes += [_uc("rts", 300, scenarios=count, epsilon=0.05) for count in (250, 1000)]
    threads = _entered(uc_sizes[-1], "threads", 600).model_copy(update={"cores": 2})
    uc_sizes += [_uc("rts", 1200, scenarios=10_000, epsilon=0.05)]
    solvers: list[Contender] = ["highs", "scip"]
    rts = [_uc(f"rts_gmlc-2020-{day}", 120) for day in PGLIB_RTS.split()]
    ca = [_uc(f"ca-{day}_reserves_{share}", 60) for day in PGLIB_CA for share in (3, 0, 1, 5)]
    ferc = [_uc(f"ferc-{day}_{wind}", 300) for day in PGLIB_FERC for wind in ("lw", "hw")]
    ferc = ferc if full else ferc[::7]
    compared = [*ca, *ferc] if full else [ca[0], ferc[0]]
    # The wind is that of the grid suites: the day's forecast plus the errors of other days.
    days = (
        _uc("farms", 60, date=day, scenarios=16, hours=48, epsilon=epsilon)
        for day, epsilon in product(YEAR, (0, 0.05))
    )
    # A gap of 0 is out of reach, so the limit ends each of these: in building, or in solving.
    endless = (
        task.model_copy(update={"gap": 0.0, "time_limit": seconds})
        for task, seconds in ((ferc[0], 3.0), (ferc[1], 20.0), (uc_sizes[-2], 10.0))
    )
    small = (
        _uc("farms", 60, date=YEAR[0], scenarios=count, hours=hours, **given)
        for count, hours in ((1, 6), (2, 12), (4, 24))
        for given in ({}, {"network": True, "storage": True, "shortfall_cost": 10_000})
    )
    return {
        "jcc-fast": [_jcc_row(*row, model) for row in JCC_ROWS for model in JCC_TARGETS],
        "jcc-peers": _against(textbook, solvers, JCC_PEER_SECONDS),
        "jcc-scaling": _against(jcc_sizes, solvers if full else [], JCC_PEER_SECONDS),
        "uc-fast": _uc_rows(),
        "uc-peers": [
            _entered(task, "egret", EGRET_SECONDS) if task.contender == "egret" else task
            for task in _against(nominal, [*solvers, "egret", "hedging"], UC_PEER_SECONDS)
        ],
        "uc-chance": _against(chance, solvers, UC_PEER_SECONDS),
        "uc-scaling": uc_sizes,
        "uc-threads": [threads],
        "uc-time-limit": list(endless),
        "uc-small": _against(_on_farms(small), ["highs"], 60),
        "uc-year": _on_farms(days),
        "pglib-rts": _against(rts, ["egret"], 150),
        "pglib-ca": ca,
        "pglib-ferc": ferc,
        "pglib": _against(compared, ["egret"], UC_PEER_SECONDS),
        "evaluation": [
            _entered(_jcc("arma", 30, scenarios=250, epsilon=0.01), "evaluation", 30),
            _entered(_uc("rts", scenarios=16, epsilon=0.05), "evaluation", 240),
            _entered(_uc("rts", scenarios=16, epsilon=0.05, limited=True), "evaluation", 240),
        ],
        **{name: tasks for module in modules() for name, tasks in module.suites(full).items()},
        "calibration": [
            _entered(_jcc(f"arma-{draw}", 90, scenarios=2000, epsilon=epsilon), "calibration", 90)
            for epsilon, draw in product((0.01, 0.03), range(1, 11 if full else 4))
        ],
    }


def _jcc(instance: str, seconds: float, gap: float = GAP, **given: Any) -> Task:
    parameters = JccOptions(capacity=CAPACITY, **given)
    return Task(
        contender="fast", instance=instance, parameters=parameters, gap=gap, time_limit=seconds
    )


def _jcc_row(sampler: str, scenarios: int, epsilon: float, model: JccModel) -> Task:
    gap, target = JCC_TARGETS[model]
    seconds = min(10 * target + 1, 20)
    return _jcc(sampler, seconds, gap, scenarios=scenarios, epsilon=epsilon, model=model)


def _uc(instance: str, seconds: float = 90, **given: Any) -> Task:
    parameters = UcOptions(**given)
    return Task(
        contender="fast", instance=instance, parameters=parameters, gap=GAP, time_limit=seconds
    )


def _uc_rows() -> list[Task]:
    """The talk's 34 cases."""
    grid = [{"epsilon": epsilon, "beta": beta, "gamma": gamma} for epsilon, beta, gamma in UC_GRID]
    variants = [cell | {variant: True} for variant in ("no_nuclear", "limited") for cell in grid]
    cells: dict[str, list[dict[str, Any]]] = {"wecc": [{}, *grid], "rts": [{}, *grid, *variants]}
    return [
        _uc(system, scenarios=count, **cell)
        for system, count in UC_SYSTEMS.items()
        for cell in cells[system]
    ]


def _on_farms(tasks: Iterable[Task]) -> list[Task]:
    return [task.model_copy(update={"source": "grid"}) for task in tasks]


def _entered(task: Task, contender: Contender, seconds: float) -> Task:
    return task.model_copy(update={"contender": contender, "time_limit": float(seconds)})


def _against(fast: Iterable[Task], peers: list[Contender], seconds: float) -> list[Task]:
    return [each for task in fast for each in (task, *(_entered(task, p, seconds) for p in peers))]
