"""`solve_model` against the big-M model that a user would write, on seeded random models."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from bench.records import Task
from bench.trial import Trial
from chancegrid.problems.uc.options import UcOptions

if TYPE_CHECKING:
    from bench.targets import Target
    from chancegrid.solver.program import Program

Instance = tuple[Callable[[Any], Any], list[Any]]  # `build`, with x and `cover`, and its scenarios
SECONDS = {"fast": 60.0, "highs": 600.0}


def staffing(count: int, seed: int, *, wages: bool = False, absence: bool = False) -> Instance:
    """Hire teams with overlapping skills, then share the calls out among them.

    `wages` gives the recourse a cost, and `absence` gives each scenario a matrix of its own.
    """
    import pyomo.environ as pyo

    rng, teams, queues = np.random.default_rng(seed), range(8), range(12)
    hire, mean = rng.uniform(0.8, 1.4, len(teams)), rng.uniform(60, 140, len(queues))
    skills = [(i, j) for i in teams for j in queues if i == j % len(teams) or rng.random() < 0.3]
    speed, wage = ({s: rng.uniform(*span) for s in skills} for span in ((0.7, 1.1), (0.05, 0.4)))
    calls = mean * (1 + rng.normal(0, 0.1, (count, 1)) + rng.normal(0, 0.15, (count, len(queues))))
    present = rng.uniform(0.85 if absence else 1, 1, (count, len(teams)))

    def build(day: Any) -> Any:
        model = pyo.ConcreteModel()
        model.x = pyo.Var(teams, bounds=(0, None))
        model.y = pyo.Var(skills, bounds=(0, None))
        model.staff = pyo.Constraint(
            teams,
            rule=lambda m, i: sum(m.y[s] for s in skills if s[0] == i) <= day[1][i] * m.x[i],
        )
        model.cover = pyo.Constraint(
            queues,
            rule=lambda m, j: sum(speed[s] * m.y[s] for s in skills if s[1] == j) >= day[0][j],
        )
        paid = sum(wage[s] * model.y[s] for s in skills) if wages else 0
        model.cost = pyo.Objective(expr=sum(hire[i] * model.x[i] for i in teams) + paid)
        return model

    return build, list(zip(calls.tolist(), present.tolist(), strict=True))


def stocking(count: int, seed: int) -> Instance:
    """Stock products, then make up what is lacking by express orders that share one van."""
    import pyomo.environ as pyo

    rng, products = np.random.default_rng(seed), range(10)
    price, mean = rng.uniform(1, 2, len(products)), rng.uniform(60, 140, len(products))
    swing = rng.normal(0, 0.15, (count, 1)) + rng.normal(0, 0.2, (count, len(products)))

    def build(demand: Any) -> Any:
        model = pyo.ConcreteModel()
        model.x = pyo.Var(products, bounds=(0, 400))
        model.y = pyo.Var(products, bounds=(0, 30))
        model.van = pyo.Constraint(expr=sum(model.y.values()) <= 100)
        model.cover = pyo.Constraint(products, rule=lambda m, j: m.x[j] + m.y[j] >= demand[j])
        cost = sum(price[j] * (model.x[j] + 3 * model.y[j]) for j in products)
        model.cost = pyo.Objective(expr=cost)
        return model

    return build, (mean * (1 + swing)).tolist()


INSTANCES: dict[str, Callable[[int, int], Instance]] = {
    "staffing": staffing,
    "staffing-wages": partial(staffing, wages=True),
    "staffing-absence": partial(staffing, absence=True),
    "stocking": stocking,
}


def big_m_model(instance: Instance, budget: int) -> "Program":
    """The extensive form in Pyomo, with each M from the bounds of the row's variables."""
    import pyomo.environ as pyo
    from pyomo.contrib.fbbt.fbbt import compute_bounds_on_expr

    from chancegrid.solver.from_pyomo import compile_model

    (build, scenarios), model = instance, pyo.ConcreteModel()
    parts = [build(scenario) for scenario in scenarios]
    model.fails = pyo.Var(range(len(parts)), domain=pyo.Binary)
    model.budget = pyo.Constraint(expr=sum(model.fails.values()) <= budget)
    model.rows = pyo.ConstraintList()
    goals = [next(part.component_data_objects(pyo.Objective)) for part in parts]
    for s, part in enumerate(parts):
        model.add_component(f"scenario{s}", part)
        goals[s].deactivate()
        for index in part.x if s else ():
            model.rows.add(part.x[index] == parts[0].x[index])
        for row in part.cover.values():
            row.deactivate()
            least, most = compute_bounds_on_expr(row.body)
            if row.has_lb():
                model.rows.add(row.body + max(row.lb - least, 0) * model.fails[s] >= row.lb)
            if row.has_ub():
                model.rows.add(row.body - max(most - row.ub, 0) * model.fails[s] <= row.ub)
    mean = sum(goal.expr for goal in goals) / len(goals)
    model.mean = pyo.Objective(expr=mean, sense=goals[0].sense)
    return compile_model(model)


def _instance(task: Task) -> Instance:
    return INSTANCES[task.instance](task.parameters.scenarios or 0, 1)


def _ours(task: Task, trial: Trial) -> None:
    from chancegrid.api.model import solve_model

    limits: dict[str, Any] = {"gap": task.gap, "time_limit": trial.remaining}
    build, scenarios = _instance(task)
    result = solve_model(build, scenarios, ["x"], ["cover"], task.parameters.epsilon, **limits)
    trial.report(result.objective, result.bound)  # only now, so that the verification counts


def _big_m(task: Task, trial: Trial) -> None:
    instance = _instance(task)
    program = big_m_model(instance, int(task.parameters.epsilon * len(instance[1])))
    outcome = program.solve(seconds=trial.remaining, gap=task.gap)
    trial.report(outcome.objective, outcome.bound)


CONTENDERS = {"fast": _ours, "highs": _big_m}


def suites(full: bool) -> dict[str, list[Task]]:
    """By default the big-M model gets the first instance, and with `full` all of them."""
    size = UcOptions(scenarios=1000, epsilon=0.05)  # as for a commitment, the least cost is sought
    tasks = [
        Task(contender=who, instance=name, parameters=size, gap=1e-3, time_limit=s, source="model")
        for name in INSTANCES
        for who, s in SECONDS.items()
        if full or who == "fast" or name == "staffing"
    ]
    return {"own-models": tasks}


def targets(suites: Mapping[str, Sequence[Task]]) -> Iterator["Target"]:
    from bench.targets import Target, faster

    for name in (task.instance for task in suites["own-models"] if task.contender == "highs"):
        tasks = [task for task in suites["own-models"] if task.instance == name]
        yield Target(f"Own model, {name}: 10 times faster than big M", tasks, faster(10))


def prepare(task: Task, data: Path, given: Path | None) -> None:
    """The instances are drawn as they are solved."""


def files(task: Task, data: Path) -> dict[str, Path]:
    return {}
