"""What users write, what they get wrong, and the check in their own model."""

import re
from pathlib import Path

import pandas as pd
import pyomo.environ as pyo
import pytest

from chancegrid import InputError, VerificationError
from chancegrid.api.model import solve_model
from chancegrid.problems.model.verify import verify

DEMANDS = [4, 9, 2, 7, 5, 1, 8, 3, 10, 6]


def stock(demand, change=None):
    """Without the two greatest demands, the best x is 7 and the cost is 7.2."""
    m = pyo.ConcreteModel()
    m.x = pyo.Var(bounds=(0, None))
    m.y = pyo.Var(bounds=(0, 1))
    m.cover = pyo.Constraint(expr=m.x + m.y >= demand)
    m.cost = pyo.Objective(expr=m.x + 2 * m.y)
    if change:
        change(m, demand)
    return m


def solve(change=None, **given):
    arguments = {"first_stage": ["x"], "chance": ["cover"], "epsilon": 0.2, "gap": 0} | given
    build = arguments.pop("build", lambda demand: stock(demand, change))
    return solve_model(build, arguments.pop("scenarios", DEMANDS), **arguments)


def test_the_result():
    seen = []
    result = solve(on_progress=seen.append)
    assert result.status == "optimal"
    assert result.first_stage == {"x": {None: pytest.approx(7)}}
    assert result.failed_scenarios == [2, 9]
    assert (result.objective, result.bound) == pytest.approx((7.2, 7.2))
    assert result.recourse["y"][None] == pytest.approx([0, 0, 0, 0, 0, 0, 1, 0, 0, 0])
    assert seen[-1].objective == pytest.approx(7.2)


def test_epsilon_is_read_as_written():
    result = solve(scenarios=range(1, 101), epsilon=0.29)
    assert result.failed_scenarios == list(range(72, 101))


def test_blocks_text_indices_and_rows_of_a_data_frame():
    def build(row):
        m = pyo.ConcreteModel()
        m.site = pyo.Block(["north side", "south"])
        for name, site in m.site.items():
            site.x = pyo.Var([("a", 1)], bounds=(0, None))
            site.cover = pyo.Constraint(expr=site.x["a", 1] >= row[name])
        m.stocks = pyo.Reference(m.site[:].x[...])
        m.cost = pyo.Objective(expr=sum(m.stocks.values()))
        return m

    table = pd.DataFrame({"north side": [1, 5, 2], "south": [9, 3, 4]})
    names = {"first_stage": "stocks", "chance": ["site[south].cover", "site[north side].cover"]}
    result = solve(build=build, scenarios=table, epsilon=0.4, **names)
    assert result.first_stage["stocks"] == {("north side", "a", 1): 5, ("south", "a", 1): 4}


def test_one_model_whose_parameter_is_changed():
    model = stock(0)
    model.demand = pyo.Param(mutable=True, initialize=0)
    model.cover.set_value(model.x + model.y >= model.demand)

    def build(demand):
        model.demand = demand
        return model

    assert solve(build=build).failed_scenarios == [2, 9]


def test_a_scenario_that_cannot_hold_uses_up_a_failure():
    def jam(m, demand):
        m.open = pyo.Param(mutable=True, initialize=demand != 1)
        m.door = pyo.Constraint(expr=m.open >= 1)

    assert solve(jam, chance=["cover", "door"]).failed_scenarios == [6, 9]
    result = solve(jam, chance=["cover", "door"], epsilon=0)
    assert (result.status, result.objective, result.bound) == ("infeasible", None, None)
    assert solve(jam).status == "infeasible"


def unlimited_shortage(domain):
    def change(m, demand):
        m.short = pyo.Var(domain=pyo.NonNegativeReals)
        m.y.domain = domain
        m.balance = pyo.Constraint(expr=m.x + 1.5 * m.y + m.short >= demand)
        m.cover.set_value(m.short <= 0)

    return change


def test_continuous_recourse_needs_no_bound_on_a_shortage():
    assert solve(unlimited_shortage(pyo.NonNegativeReals)).objective == pytest.approx(
        6.5 + 0.4 / 1.5
    )


@pytest.mark.parametrize("domain", [pyo.NonNegativeReals, pyo.NonNegativeIntegers])
def test_other_scenarios_limit_a_promise_that_has_no_bound(domain):
    def promise(m, supply):
        m.y.domain = domain
        m.cover.set_value(m.x <= supply + m.y)
        m.cost.set_value(2 * m.y - m.x)

    assert solve(promise).objective == pytest.approx(-3.8)


def test_large_numbers():
    def scale(m, demand):
        m.y.setub(1e8 / 3)
        m.cover.set_value(0.7 * (m.x + m.y) >= 0.7 * demand * 1e8 / 3)

    assert solve(scale).objective == pytest.approx(7.2e8 / 3)


def test_the_time_limit_counts_the_building():
    result = solve(time_limit=1e-9)
    assert (result.status, result.objective) == ("time_limit", None)


def add(name, component):
    return lambda m, demand: m.add_component(name, component(m, demand))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (add("area", lambda m, d: pyo.Constraint(expr=m.x * m.y <= d)), "1: .*area.* nonlinear"),
        (lambda m, d: m.cost.set_value(m.x**2), "1: .*cost.* nonlinear"),
        (lambda m, d: d == 2 and m.add_component("extra", pyo.Var()), "3: the variable extra"),
        (lambda m, d: d == 9 and setattr(m.y, "domain", pyo.Binary), "2: y is integer in only"),
        (lambda m, d: d == 9 and m.cost.set_sense(pyo.maximize), "2: the objective's sense"),
        (lambda m, d: m.cost.deactivate(), "0 active objectives"),
        (lambda m, d: m.cover.set_value(m.x + float("nan") * m.y >= d), "1: cover holds a number"),
        (lambda m, d: m.cost.set_value(-m.x), "the objective has no limit"),
        (unlimited_shortage(pyo.NonNegativeIntegers), "cover .* unbounded .* bounds to short$"),
    ],
)
def test_a_fault_in_the_model_is_named(change, message):
    with pytest.raises(InputError, match=message):
        solve(change)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"first_stage": ["z"]}, "'z' is not a variable; there are x, y"),
        ({"first_stage": ["x[["]}, "is not a variable"),
        ({"chance": ["x"]}, "'x' is not a constraint; there are cover"),
        ({"chance": []}, "chance must be a list of one or more names"),
        ({"epsilon": 1}, "epsilon must be a number that is at least 0 and below 1"),
        ({"scenarios": []}, "scenarios is empty"),
        ({"build": lambda demand: None}, "build returned NoneType"),
        ({"build": stock(1)}, "build must be a function"),
        ({"timelimit": 5}, "timelimit is unknown"),
    ],
)
def test_a_bad_argument_is_named(given, message):
    with pytest.raises(InputError, match=message):
        solve(**given)


@pytest.mark.parametrize(
    ("x", "y", "message"),
    [(6, 1, "fails in 3 scenarios"), (9, 2, "y cannot be 2"), (9, 0.5, "y cannot"), (13, 0, "cap")],
)
def test_the_verifier_refuses(x, y, message):
    def limit(m, _):
        m.cap = pyo.Constraint(expr=m.x <= 12)
        m.y.domain = pyo.Integers

    models = [stock(demand, limit) for demand in DEMANDS]
    with pytest.raises(VerificationError, match=message):
        verify(models, {"x": {None: x}}, [{("y", None): y}] * 10, ["cover"], 2)


def test_the_manuals_example_prints_what_the_manual_says(capsys):
    page = (Path(__file__).parents[2] / "docs/own-models.md").read_text(encoding="utf-8")
    code, printed = re.search(r"```python\n(.*?)```.*?```text\n(.*?)```", page, re.S).groups()
    exec(code, {})
    assert capsys.readouterr().out == printed


def badly_scaled(small, large):
    """The cheap way to cover a demand of 3 is 3 / small of x[0], at a cost of 0.3."""

    def build(demand):
        m = pyo.ConcreteModel()
        m.x = pyo.Var([0, 1], bounds=(0, None))
        m.cover = pyo.Constraint(expr=small * m.x[0] + large * m.x[1] >= demand)
        m.cost = pyo.Objective(expr=small / 10 * m.x[0] + large * m.x[1])
        return m

    return solve_model(build, [1, 2, 3, 4], "x", "cover", 0.25, gap=1e-6, time_limit=20)


def test_coefficients_of_very_different_sizes_give_the_optimum():
    result = badly_scaled(1e-4, 1e4)
    assert result.objective == pytest.approx(0.3)
    assert result.bound <= 0.3 + 1e-9


@pytest.mark.parametrize(("small", "large"), [(1e-10, 1), (1e-5, 1e5)])
def test_a_coefficient_that_the_solver_would_drop_is_refused(small, large):
    with pytest.raises(InputError, match=rf"cover gives x\[0\] a coefficient of size {small:g}"):
        badly_scaled(small, large)
