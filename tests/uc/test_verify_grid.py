"""One plan with every feature, worked out by hand, and a fault for each check."""

from contextlib import nullcontext
from dataclasses import replace

import numpy as np
import pytest
from tests.uc.cases import make_system, make_unit
from tests.uc.grids import triangle
from tests.uc.test_verify import COST as ONE_BUS_COST
from tests.uc.test_verify import example as one_bus
from tests.uc.test_verify import refused

from chancegrid.domain.commitment import UcCase, UcSolution
from chancegrid.domain.errors import VerificationError
from chancegrid.domain.network import Bus, Line
from chancegrid.domain.periods import Periods
from chancegrid.domain.units import Renewable, Storage
from chancegrid.problems.uc.verify import verify
from chancegrid.problems.uc.verify.calibration import allowed_shortfalls, check_walk
from chancegrid.problems.uc.verify.network import at_limit, line_flows

CELL = Storage("cell", 10, 20, 10, 10, 5, 0.8, 0.5, charge_cost=3, discharge_cost=4, bus="c")
LINK = Line("link", "c", "d", None, 5, one_way=True)


def example(cell=None, link=None, ac=None, **options):
    """Two half hours, twice. The link feeds the island d, and the second scenario sheds 1 MW."""
    system = triangle([[61, 55], [61, 55]])
    (a, b, c), (ab, bc, direct) = system.network.buses, system.network.lines
    buses = a, b, replace(c, load=np.array([[56.0, 50]])), Bus("d", np.array([[5.0, 5]]))
    lines = ab, replace(LINK, **(link or {})), bc, replace(direct, **(ac or {}))
    plants = (
        Renewable("wind", np.zeros((1, 2)), np.full((1, 2), 9.0), bus="c"),
        Renewable("hydro", np.ones((1, 2)), np.full((1, 2), 3.0), cost=7, bus="c"),
    )
    system = replace(
        system,
        network=replace(system.network, buses=buses, lines=lines),
        renewables=plants,
        storage=(replace(CELL, **(cell or {})),),
        periods=Periods(30),
    )

    def twice(values):
        return np.array([values, values], dtype=float)

    nothing = np.zeros((2, 2, 2))
    plan = UcSolution(
        commitment=np.ones((2, 2), dtype=bool),
        power=twice([[30, 30], [30, 15]]),
        **{name: nothing.copy() for name in ("above", "below", "non_nominal", "reserve")},
        renewable=twice([6, 8]),
        plant_output=twice([[4, 6], [2, 2]]),
        unserved=np.array([[0, 0], [0, 1.0]]),
        surplus=np.zeros((2, 2)),
        bus_unserved=np.zeros((2, 4, 2)),
        bus_surplus=np.zeros((2, 4, 2)),
        link_flow=np.array([[[5, 5]], [[5, 4.0]]]),
        charge=twice([[5, 0]]),
        discharge=twice([[0, 2]]),
        level=twice([[12, 10]]),
        lost=np.array([0, 1.0]),
        prices=np.zeros((2, 4, 2)),
    )
    plan.bus_unserved[1, 3, 1], plan.renewable[1, 1], plan.plant_output[1, 0, 1] = 1, 7, 5
    return UcCase(system, **{"shortfall_cost": 100.0, "loss_of_load": 0.5, **options}), plan


COST = (10 * 60 + 40 * 45 + 7 * 4 + 3 * 5 + 4 * 2 + 100 / 2) / 2


def test_the_objective_and_the_flows():
    case, plan = example()
    assert verify(case, plan) == pytest.approx(COST)
    flows = line_flows(case.system, case.system.network, plan)[0]
    assert flows == pytest.approx(np.array([[0, 5], [5, 5], [30, 20], [30, 25]]))
    assert verify(*example(cell={"cyclic": True, "initial": 5, "final": 20})) == pytest.approx(COST)
    soft = example(ac={"limit": 27, "penalty": 10}, link={"limit": 4.5, "penalty": 8})
    assert verify(*soft) == pytest.approx(COST + (30 + 8 * 0.75) / 2)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        (
            {"ac": {"limit": 29}},
            "the line's limit is broken by 1 MW: line 'ac', scenario 1, hour 1",
        ),
        ({"ac": {"reactance": 0.05}}, "the line's limit is broken by 6 MW: line 'ac'"),
        ({"ac": {"source": "c", "target": "a", "limit": 29}}, "the line's limit"),
        ({"link": {"limit": 4}}, "the line's limit is broken by 1 MW: line 'link'"),
        ({"link": {"source": "a", "target": "b"}}, "(10) the balance of an island is broken by 5"),
        (
            {"cell": {"power": 4}},
            "power limit is broken by 1 MW: storage 'cell', scenario 1, hour 1",
        ),
        ({"cell": {"energy": 11}}, "the highest level is broken by 1 MWh"),
        ({"cell": {"minimum": 11, "initial": 11}}, "the lowest level is broken by 1 MWh"),
        ({"cell": {"final": 11}}, "the final level is broken by 1 MWh: storage 'cell', scenario 1"),
        ({"cell": {"initial": 9}}, "the storage's balance of energy is broken by 1 MWh"),
        ({"cell": {"charge_efficiency": 1}}, "balance of energy is broken by 0.5 MWh"),
        ({"cell": {"discharge_efficiency": 1, "cyclic": True}}, "balance of energy is broken by 1"),
        ({"loss_of_load": 0.49}, "have a probability of 0.5, and 0.49 is allowed"),
    ],
)
def test_a_tighter_case_refuses_the_plan(changes, message):
    refused(*example(**changes), message)


def test_the_weighted_loss_of_load():
    case, plan = example(loss_of_load=0.3)
    verify(replace(case, system=replace(case.system, probability=np.array([0.7, 0.3]))), plan)
    case = replace(case, system=replace(case.system, probability=np.array([0.6, 0.4])))
    refused(case, plan, "a probability of 0.4, and 0.3 is allowed")


def test_a_one_way_link():
    turned = {"source": "d", "target": "c"}
    case, plan = example(link=turned | {"one_way": False})
    plan.link_flow[:] *= -1
    verify(case, plan)
    refused(example(link=turned)[0], plan, "the link's direction is broken by 5 MW")


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        ([("lost", 1, 0)], "(10) the ban on unserved energy is broken by 1 MW: scenario 2, hour 2"),
        ([("surplus", (0, 0), 1)], "(10) the ban on surplus energy"),
        ([("lost", 1, 0.5)], "lost is not 0 or 1"),
        ([("plant_output", (0, 1, 0), 4)], "the plant's maximum is broken by 1 MW: plant 'hydro'"),
        ([("plant_output", (0, 1, 0), 0)], "the plant's minimum is broken by 1 MW: plant 'hydro'"),
        ([("plant_output", (0, 1, 0), 3)], "the sum of the renewable plants"),
        ([("bus_unserved", (0, 2, 0), 1)], "the sum of unserved by bus"),
        ([("bus_surplus", (0, 2, 0), 1)], "the sum of surplus by bus"),
        ([("bus_surplus", (0, 2, 0), -1)], "bus_surplus ≥ 0 is broken by 1 MW: bus 'c'"),
        (
            [("bus_unserved", (1, 3, 1), 0), ("bus_unserved", (1, 0, 1), 1)],
            "the limit on unserved load is broken by 1 MW: bus 'a', scenario 2, hour 2",
        ),
        ([("link_flow", (0, 0, 1), 4.9999)], "the balance of an island is broken by 0.0001 MW"),
        ([("charge", (0, 0, 1), -1)], "charge ≥ 0"),
        ([("discharge", (0, 0, 0), -1)], "discharge ≥ 0"),
        ([("discharge", (0, 0, 0), 6)], "the storage's power limit is broken by 1 MW"),
    ],
)
def test_a_corrupted_plan_is_refused(cells, message):
    case, plan = example()
    for name, cell, value in cells:
        getattr(plan, name)[cell] = value
    refused(case, plan, message)


@pytest.mark.parametrize(
    "name",
    "plant_output bus_unserved bus_surplus link_flow charge discharge level lost prices".split(),  # noqa: SIM905
)
def test_missing_arrays_and_values_that_are_no_numbers(name):
    case, plan = example()
    cut = getattr(plan, name)[: int(name == "prices")]
    refused(case, replace(plan, **{name: cut}), f"{name} has the shape")
    getattr(plan, name).flat[-1] = np.nan
    refused(case, plan, f"{name} is not a finite number")


def test_load_that_is_not_there_cannot_fill_a_battery():
    case, plan = one_bus(shortfall_cost=1.0)
    case = replace(case, system=replace(case.system, storage=(Storage("cell", 99, 99, 0, 0),)))
    plan = replace(plan, **{name: np.zeros((2, 1, 5)) for name in ("charge", "discharge", "level")})
    plan.unserved[0, 4] = plan.charge[0, 0, 4] = plan.level[0, 0, 4] = 36
    refused(case, plan, "the limit on unserved load is broken by 1 MW: scenario 1, hour 5")


FREE = (None,) * 4


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"peak": {"fixed_status": (True, *FREE)}}, "held on is off: unit 'peak', hour 1"),
        ({"base": {"fixed_status": (*FREE, False)}}, "during its outage: unit 'base', hour 5"),
        (
            {"peak": {"must_run": True, "fixed_status": (False, *FREE)}},
            "is off: unit 'peak', hour 5",
        ),
        ({"base": {"min_power_series": (10, 36, 10, 10, 10)}}, "minimum output is broken by 1 MW"),
        ({"base": {"max_power_series": (50, 50, 50, 44, 50)}}, "(8a) the output limit"),
        ({"peak": {"holds_reserve": False}}, "the ban on its reserve is broken by 3 MW"),
    ],
)
def test_units_that_vary_by_period(changes, message):
    refused(*one_bus(**changes), message)


def test_what_varying_units_are_spared():
    base = {"initial_ramp": False, "initial_power": 10.0, "ramp_up": 15.0}
    peak = {"initial_ramp": False, "initially_on": True, "initial_power": 50.0}
    peak |= {"shutdown_limit": 23.0, "must_run": True, "fixed_status": (False, *FREE[1:], False)}
    assert verify(*one_bus(base, peak)) == pytest.approx(ONE_BUS_COST - 70 + 5)


def test_limited_counts_days_in_any_period_length():
    case, plan = one_bus(limited=True, epsilon=0.2)
    plan.non_nominal[1, 0, 1] = True
    long, longer = (replace(case.system, periods=Periods(60 * hours)) for hours in (5.9, 6))
    refused(replace(case, system=long), plan, "more than one non-nominal hour in a day")
    assert verify(replace(case, system=longer), plan) == pytest.approx(6 * (ONE_BUS_COST - 70) + 70)


def past_the_limits(costs, power, above, below):
    unit = make_unit(segment_costs=costs)
    case = UcCase(make_system([unit], [10 + power + above - below, 10]), epsilon=0.5)
    first = {"power": power, "above": above, "below": below, "non_nominal": 1, "reserve": 0}
    cubes = {name: np.array([[[value, 0.0]]]) for name, value in first.items()}
    totals = dict.fromkeys(("renewable", "unserved", "surplus"), np.zeros((1, 2)))
    return case, UcSolution(np.ones((1, 2), dtype=bool), **cubes, **totals)


@pytest.mark.parametrize(
    ("costs", "power", "above", "below", "message"),
    [
        ((-9.0, -9.0), 40, 5, 1, "past both limits at once"),
        ((-9.0, -9.0), 39, 5, 0, "paid to be above Pmax before its nominal output is full"),
        ((-9.0, -9.0), 1, 0, 1, "below Pmin while it is paid for output above Pmin"),
        ((-9.0, 5.0), 1, 0, 1, "below Pmin while it is paid for output above Pmin"),
    ],
)
def test_money_that_does_not_exist_is_refused_in_any_format(costs, power, above, below, message):
    case, plan = past_the_limits(costs, power, above, below)
    refused(case, plan, message)
    with pytest.raises(VerificationError, match=message):
        verify(case, plan, overlaps=True)


def test_a_harmless_overlap_passes_only_as_the_first_release_stored_it():
    case, plan = past_the_limits((0.0, 0.0), 20, 5, 1)
    refused(case, plan, "past both limits at once")
    assert verify(case, plan, overlaps=True) == 200
    assert verify(*past_the_limits((-9.0, 5.0), 0, 5, 0)) == pytest.approx(200 + 5 * 5.5)


def test_negative_costs_leave_the_rest_alone():
    assert verify(*past_the_limits((-9.0, -9.0), 40, 5, 0)) == pytest.approx(200 - 360 - 5 * 9.9)
    assert verify(*past_the_limits((-9.0, -9.0), 0, 0, 1)) == pytest.approx(200 - 9.9)
    verify(*one_bus(peak={"segment_costs": (-5.0, -5.0)}))  # `base` is below Pmin from above it


def test_the_stretch_follows_the_limits_of_the_period():
    case, plan = one_bus(base={"min_power_series": (10, 10, 10, 10, 20)}, shortfall_cost=0.0)
    plan.below[1, 0, 4], plan.unserved[1, 4] = 2, 1
    verify(case, plan)
    plan.below[1, 0, 4], plan.unserved[1, 4] = 2.5, 1.5
    refused(case, plan, "(9e) the limit on power below Pmin is broken by 0.5 MW")


def test_a_long_outage_and_a_stop_from_just_the_shut_down_limit():
    unit = make_unit(must_run=True, fixed_status=(False, False), shutdown_limit=10.0)
    case, plan = past_the_limits((1.0, 1.0), 0, 0, 0)
    case = replace(case, system=make_system([unit], [0, 0]))
    off = replace(plan, commitment=~plan.commitment, non_nominal=plan.non_nominal * 0)
    assert verify(case, off) == 0


def test_flows_count_whole_outputs_and_surplus():
    """Bus a gives 10 + 20 − 1 and takes 2 back; bus b gives 50 + 4; the third unit is off."""
    system = triangle([81], limit=36)
    off = make_unit("off", bus="b", initially_on=False, initial_power=0.0)
    units = make_unit("low", bus="a", ramp_up=20.0), make_unit("high", bus="b"), off
    system = replace(system, units=units)
    cubes = {"power": [20, 40, 0], "above": [0, 4, 0], "below": [1, 0, 0], "reserve": [0] * 3}
    cubes |= {"non_nominal": [1, 1, 0], "bus_surplus": [2, 0, 0], "bus_unserved": [0] * 3}
    arrays = {name: np.array(cube, dtype=float)[None, :, None] for name, cube in cubes.items()}
    none = np.zeros((1, 1))
    totals = {"renewable": none, "plant_output": none[None], "unserved": none, "surplus": none + 2}
    plan = UcSolution(np.array([[True], [True], [False]]), **arrays, **totals)
    verify(UcCase(system, epsilon=0.9, shortfall_cost=1.0), plan)
    flows = line_flows(system, system.network, plan)
    assert flows.ravel() == pytest.approx([-9, 45, 36])
    assert at_limit(system.network, flows).ravel().tolist() == [False, False, True]


def sample(count):
    system = replace(make_system([make_unit()], np.zeros((count, 1))), periods=Periods(6))
    return UcCase(system, shortfall_cost=1.0, loss_of_load=0.05, confidence=0.95)


@pytest.mark.parametrize(("count", "allowed"), [(400, 8), (60, 0), (2000, 79)])
def test_the_binomial_test(count, allowed):
    assert allowed_shortfalls(sample(count)) == allowed


@pytest.mark.parametrize(
    ("walk", "passes"),
    [
        ([[2, 0, 3, 9], [1, 1, 8, 7], [0.5, 9, 30, 6]], True),
        ([[2, 1, 20, 7]], True),  # the most cautious step, with no guarantee
        ([[2, 0, 9, 9], [1, 1, 8, 7]], False),  # after a step that failed
        ([[2, 0, 3, 9], [1, 1, 9, 7]], False),
        ([[2, 0, 3, 9], [1, 1, 7, 7]], False),  # fewer shortfalls than the dispatch has
        ([[2, 0, 3, 9], [1, 0, 8, 7]], False),
        ([[2, 0, 3, 9], [1, 1, 8, 7.1]], False),
    ],
)
def test_a_guaranteed_plan_is_a_step_that_passed(walk, passes):
    """It costs 7, and falls short in one fitting scenario and in eight of the holdout."""
    unserved, surplus = np.zeros((2, 400, 1))
    unserved[99:104], surplus[104:108], unserved[108] = 1, 1, 5e-5
    plan = replace(one_bus()[1], unserved=unserved, surplus=surplus, walk=np.array(walk))
    with nullcontext() if passes else pytest.raises(VerificationError, match="is no step"):
        check_walk(sample(400), plan, 7.0)


def test_a_confidence_needs_its_steps():
    refused(*example(confidence=0.4), "needs the steps of its calibration")
