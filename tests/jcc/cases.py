"""Small seeded wind-producer problems, and ways to solve them."""

from fractions import Fraction
from functools import partial
from itertools import combinations, product

import numpy as np

from chancegrid.domain.producer import JccCase
from chancegrid.problems.jcc.methods import choice as methods
from chancegrid.problems.jcc.verify.promise import verify
from chancegrid.solver.search import Search

MODELS = ["exact", "2a", "2b", "3a", "3b", "4a", "4b"]


def random_problem(seed, model, *, scenarios, hours):
    """Often with tied winds, no backup, free backup, or revenue that is ≤ 0 or above B."""
    rng = np.random.default_rng(seed)
    wind = np.maximum(rng.normal(10, 6, (scenarios, hours)) + rng.normal(0, 4, (scenarios, 1)), 0)
    wind = wind.round(-1 if rng.random() < 0.2 else 2)
    revenue = rng.uniform(5, 70, hours).round(2) * rng.choice(
        [1, 0, -1], hours, p=[0.9, 0.05, 0.05]
    )
    backup_cost = rng.choice([50.0, 30.0, 0.0], hours, p=[0.7, 0.25, 0.05])
    capacity = float(rng.choice([0, 3, 8, 30]))
    epsilon = float(rng.choice([0, 0.1, 0.2, 0.25, 1 / 3, 0.4, 0.5, 0.6, 0.9]))
    return JccCase(wind, revenue, backup_cost, capacity, epsilon, model)


def day_problem(seed, scenarios, epsilon, model="exact"):
    """24 hours of correlated wind, where some hours can be promised more than Δ = 30."""
    rng = np.random.default_rng(seed)
    noise = rng.normal(size=(scenarios, 24))
    for hour in range(1, 24):
        noise[:, hour] = 0.7 * noise[:, hour - 1] + 0.51**0.5 * noise[:, hour]
    mean = 26 + 13 * np.cos(np.arange(24) / 24 * 2 * np.pi)
    wind = np.maximum(mean + np.tile([8, 11, 14], 8) * noise, 0)
    revenue = 20 + 40 * np.exp(-((np.arange(24) - 10) ** 2) / 8)
    return JccCase(wind, revenue, np.full(24, 50.0), 30.0, epsilon, model)


def new_search(problem, gap=0.0, **settings):
    return Search(partial(verify, problem), maximise=True, gap=gap, **settings)


def solved(problem, method="fast", gap=0.0, model_file=None, **settings):
    search = new_search(problem, gap, **settings)
    methods.solve(problem, search, method=method, model_file=model_file)
    return search


def meets_the_slides(model, marks, epsilon):
    """The model's constraint, with S1 and S2 summed over hours and pairs of hours."""
    n, t = marks.shape
    epsilon = Fraction(str(epsilon))
    s1 = Fraction(int(marks.sum()), n)
    s2 = Fraction(sum(int((a & b).sum()) for a, b in combinations(marks.T, 2)), n)
    return {
        "exact": lambda: Fraction(int(marks.any(axis=1).sum()), n) <= epsilon,
        "2a": lambda: s1 <= epsilon,
        "2b": lambda: s1 - s2 <= epsilon,
        "3a": lambda: s1 - 2 * s2 / t <= epsilon,
        "3b": lambda: (s1 + 2 * s2) / t**2 <= epsilon,
        "4a": lambda: s1**2 <= epsilon * (s1 + 2 * s2),
        "4b": lambda: all(
            2 * epsilon * s2 >= (Fraction(2 * i + 1, n) - epsilon) * s1 - Fraction(i * i + i, n * n)
            for i in range(n)
        ),
    }[model]()


def brute_force(problem):
    """The optimum, over every set of marks and every promise at which the profit has a kink."""
    n, t = problem.wind.shape
    rank = int(Fraction(str(problem.epsilon)) * n)
    subsets = np.array(list(product([False, True], repeat=n)))
    profits = np.empty((t, len(subsets)))
    for hour, wind in enumerate(problem.wind.T):
        cap = problem.capacity + np.sort(wind)[rank]
        promises = np.minimum([0, *wind, *(wind + problem.capacity)], cap)
        backup = np.maximum(promises[:, None] - wind, 0) * ~subsets[:, None, :]
        profit = problem.revenue[hour] * promises - problem.backup_cost[hour] * backup.mean(axis=2)
        profits[hour] = np.where(
            backup.max(axis=2) <= problem.capacity + 1e-9, profit, -np.inf
        ).max(axis=1)
    choices = np.array(list(product(range(len(subsets)), repeat=t)))
    totals = profits[np.arange(t), choices].sum(axis=1)
    return next(
        totals[i]
        for i in np.argsort(-totals)
        if meets_the_slides(problem.model, subsets[choices[i]].T, problem.epsilon)
    )
