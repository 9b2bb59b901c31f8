import re
from dataclasses import replace
from functools import partial

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from tests.uc.brute_force import optimum
from tests.uc.cases import cases, make_system, make_unit, random_case

from chancegrid.domain.commitment import UcCase
from chancegrid.domain.errors import InputError, VerificationError
from chancegrid.problems.uc.formulation.solve import build, solve
from chancegrid.problems.uc.verify import verify
from chancegrid.solver.program import ABSENT, Program
from chancegrid.solver.search import Search


def new_search(case):
    return Search(partial(verify, case), maximise=False, gap=0)


def solved(case, program=None):
    search = new_search(case)
    solve(case, search, program)
    return search


@settings(max_examples=60)
@given(
    st.one_of(
        cases(units=2, hours=3),
        cases(units=3, hours=2),
        cases(units=1, hours=6, scenarios=1).map(lambda case: replace(case, shortfall_cost=30.0)),
    )
)
def test_agrees_with_brute_force(case):
    search, expected = solved(case), optimum(case)
    if expected is None:
        assert search.status == "infeasible"
    else:
        assert search.status == "optimal"
        assert (search.objective, search.bound) == pytest.approx((expected, expected), abs=1e-3)


@pytest.mark.parametrize("suffix", [".mps", ".lp"])
@pytest.mark.parametrize("seed", range(4))
def test_a_model_file_has_the_same_optimum_and_always_the_same_bytes(tmp_path, seed, suffix):
    case = replace(random_case(seed), shortfall_cost=200.0)
    first, second = tmp_path / f"first{suffix}", tmp_path / f"second{suffix}"
    build(case).write(first)
    build(case).write(second)
    assert first.read_bytes() == second.read_bytes()
    assert solved(case, Program.load(first)).objective == pytest.approx(solved(case).objective)


def test_goes_on_from_the_plan_of_a_tighter_case():
    dear = make_unit("dear", running_cost=900.0)
    tight = UcCase(make_system([make_unit(), dear], [52, 52, 52]))
    loose = replace(tight, epsilon=0.5)
    search = new_search(loose)
    assert search.offer(solved(tight).plan) == pytest.approx(3 * (1000 + 320))
    solve(loose, search)
    assert (search.status, search.objective) == ("optimal", pytest.approx(3 * (700 + 2 * 22)))


def test_limited_counts_by_the_day():
    def case(*peaks):
        demand = np.full(26, 30.0)
        demand[np.array(peaks) - 1] = 52
        return UcCase(make_system([make_unit()], demand), epsilon=0.5, limited=True)

    assert solved(case(24, 25)).status == "optimal"
    assert solved(case(1, 24)).status == "infeasible"


def test_the_budget_is_counted_exactly():
    """0.29 × 100 is 28.999… in floating point."""
    for peaks, status in ((29, "optimal"), (30, "infeasible")):
        system = make_system([make_unit()], [52] * peaks + [30] * (100 - peaks))
        assert solved(UcCase(system, epsilon=0.29)).status == status


def test_y_is_left_out_where_it_cannot_be_one():
    off = make_unit("off", initially_on=False, initial_power=0.0, initial_hours=1, min_down=2)
    system = make_system([make_unit(), make_unit("excluded"), off], [40] * 4)

    def has_y(**changes):
        case = UcCase(system, **{"epsilon": 0.5, "excluded": frozenset({"excluded"}), **changes})
        return build(case).columns("non_nominal", (1, 3, 4))[0] != ABSENT

    assert has_y().tolist() == [[1, 1, 1, 1], [0, 0, 0, 0], [0, 0, 1, 1]]
    assert not (has_y(epsilon=0).any() or has_y(epsilon=0.08).any() or has_y(beta=0).any())


@pytest.mark.parametrize(
    ("series", "reason"),
    [
        ({"demand": [[30, 30], [30, 57.5]]}, "hour 2 of scenario 2 lacks 7.5 MW$"),
        ({"demand": [30, 30], "must_take": [24, 0]}, "hour 1 of scenario 1 has 4 MW too much"),
        ({"demand": [30, 45], "reserve": 8}, "hour 2 of scenario 1 lacks 3 MW of reserve"),
    ],
)
def test_an_infeasible_case_says_where(series, reason):
    search = solved(UcCase(make_system([make_unit(must_run=True)], **series)))
    assert search.status == "infeasible"
    assert re.search(reason, search.infeasible)


def test_a_unit_that_must_run_and_cannot_is_named():
    unit = make_unit(must_run=True, initially_on=False, initial_power=0.0, min_down=11)
    assert "'unit' must run" in solved(UcCase(make_system([unit], [20]))).infeasible


def test_an_answer_that_rests_on_the_integer_tolerance_is_not_taken(monkeypatch):
    """With u = 0.0005 counted as off, the large unit would give the missing MW for free."""
    large = make_unit(
        "large",
        min_power=0.0,
        max_power=2000.0,
        ramp_up=2000.0,
        startup_limit=2000.0,
        shutdown_limit=2000.0,
        running_cost=5000.0,
        segment_widths=(2000.0,),
        segment_costs=(30.0,),
        initially_on=False,
        initial_power=0.0,
    )
    case, tolerances = UcCase(make_system([make_unit(), large], [51])), []
    real = Program.solve

    def sloppy(self, *, options=None, **arguments):
        options = {"mip_feasibility_tolerance": 1e-3, "presolve": "off", **(options or {})}
        tolerances.append(options["mip_feasibility_tolerance"])
        return real(self, options=options, **arguments)

    monkeypatch.setattr(Program, "solve", sloppy)
    search = solved(case)
    assert (search.status, search.objective) == ("optimal", pytest.approx(700 + 5000 + 30))
    assert tolerances[-1] == 1e-9


def test_a_plan_that_beats_the_bound_is_an_error():
    case = UcCase(make_system([make_unit()], [30]))
    search = new_search(case)
    search.prove(1e6)
    with pytest.raises(VerificationError, match="beats the bound"):
        solve(case, search)


def test_a_model_past_the_size_limit_is_refused_before_it_is_built():
    units = [make_unit(str(g)) for g in range(1000)]
    with pytest.raises(InputError, match="extensive model would have about 3,"):
        build(UcCase(make_system(units, np.ones((10_000, 100)))))
