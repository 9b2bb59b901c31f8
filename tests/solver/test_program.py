import math
import threading

import highspy
import numpy as np
import pyomo.environ as pyo
import pytest

from chancegrid.domain.errors import InputError, SolverError, VerificationError
from chancegrid.solver import run
from chancegrid.solver.from_pyomo import compile_model
from chancegrid.solver.program import ABSENT, Program, pick, where_known
from chancegrid.solver.run import Watch
from chancegrid.solver.search import Search


def knapsack():
    """Its optimum is 27, and 27.5 without integrality."""
    model = pyo.ConcreteModel()
    model.take = pyo.Var([0, 1, 3], domain=pyo.Binary)
    model.spare = pyo.Var(bounds=(0, 1))
    take = model.take
    model.weight = pyo.Constraint(expr=4 * take[0] + 3 * take[1] + 2 * take[3] <= 6)
    value = 10 * take[0] + 8 * take[1] + 5.5 * take[3] + 1.5 * model.spare + 10
    model.value_ = pyo.Objective(expr=value, sense=pyo.maximize)
    return compile_model(model)


@pytest.mark.parametrize("suffix", [".mps", ".lp"])
def test_a_file_keeps_sense_integers_constant_and_blocks(tmp_path, suffix):
    first, second = tmp_path / f"a{suffix}", tmp_path / "again" / f"a{suffix}"
    knapsack().write(first)
    knapsack().write(second)
    assert first.read_bytes() == second.read_bytes()
    loaded = Program.load(first)
    outcome = loaded.solve()
    assert outcome.objective == pytest.approx(27)
    take = loaded.columns("take", (5,))
    assert (take == ABSENT).tolist() == [False, False, True, False, True]
    assert pick(outcome.values, take) == pytest.approx([1, 0, 0, 1, 0])
    assert pick(outcome.values, loaded.columns("spare", ())) == pytest.approx(1)
    assert loaded.solve(relax=True).objective == pytest.approx(27.5)


def test_rows_sum_trailing_axes_and_give_duals():
    program = Program()
    x = program.add_columns("x", (2, 2), upper=3, cost=[1, 2])
    rows = program.add_rows((2,), [(1, x)], lower=[2, 5])
    outcome = program.solve()
    assert outcome.objective == pytest.approx(9)
    assert pick(outcome.duals, rows) == pytest.approx([1, 2])
    program.set_row_limits(rows, [2, 7], math.inf)
    assert program.solve().status == "infeasible"


def test_a_mip_does_not_start_from_the_last_lp():
    """HiGHS would solve a smaller MIP around it, and report that one's bounds as the program's."""
    rng, program, bounds = np.random.default_rng(0), Program(), []
    x = program.add_columns("x", (30,), upper=1, cost=rng.uniform(1, 2, 30), integer=True)
    program.add_rows((8,), [(rng.uniform(0, 1, (8, 30)), x[None])], lower=5)
    program.solve(relax=True)
    outcome = program.solve(watch=Watch(on_bound=bounds.append), options={"presolve": "off"})
    assert max(bounds) <= outcome.objective + 1e-6


def test_each_solve_has_its_own_thread_count():
    assert [knapsack().solve(threads=n).objective for n in (1, 2, 1)] == pytest.approx([27] * 3)


def test_a_refused_option_is_an_error():
    with pytest.raises(SolverError, match="mip_gap"):
        knapsack().solve(options={"mip_gap": 0.1})


def test_options_of_another_version_can_be_left_out():
    assert where_known(presolve="off", mip_gap=0.1) == {"presolve": "off"}


def test_a_damaged_file_is_named(tmp_path):
    with pytest.raises(InputError, match=r"gone\.mps"):
        Program.load(tmp_path / "gone.mps")


def test_an_error_in_a_callback_reaches_the_caller():
    def refuse(values):
        raise VerificationError("no")

    with pytest.raises(VerificationError):
        knapsack().solve(watch=Watch(on_solution=refuse), options={"presolve": "off"})


def test_a_solver_that_overruns_is_left_with_its_best_solution(monkeypatch):
    release, real_run = threading.Event(), highspy.Highs.run
    monkeypatch.setattr(highspy.Highs, "run", lambda self: (real_run(self), release.wait()))
    monkeypatch.setattr(run, "GRACE_SECONDS", 0.5)
    outcome = knapsack().solve(seconds=1.0, options={"presolve": "off"})
    release.set()
    assert (outcome.status, outcome.objective) == ("time_limit", pytest.approx(27))
    assert np.isfinite(outcome.values).all()


def test_a_search_keeps_the_best_and_refuses_a_beaten_bound():
    search = Search(float, maximise=False, gap=0.01)
    for plan in (105, 100, 103):
        search.offer(plan)
    search.prove(98)
    assert (search.plan, search.status) == (100, "stalled")
    search.prove(99.5)
    assert (search.gap, search.status) == (pytest.approx(0.005), "optimal")
    with pytest.raises(VerificationError, match="beats the bound"):
        search.offer(99)


@pytest.mark.parametrize("seed", range(5))
def test_an_earlier_basis_serves_after_rows_and_columns_have_come_and_gone(seed):
    rng, program = np.random.default_rng(seed), Program()
    x = program.add_columns(None, (8,), cost=rng.uniform(1, 2, 8))
    rows = program.add_rows((6,), [(rng.random((6, 8)), x[None])], lower=1)
    first, basis = program.solve(relax=True), program.basis()

    def iterations_from_the_basis():
        program.restart(basis)
        found = program.solve(relax=True)
        return found.objective, program._highs.getInfo().simplex_iteration_count

    slack = program.add_rows((), [(1, x)], lower=100)
    program.solve(relax=True)
    program.set_row_limits(slack, 0, math.inf)
    assert iterations_from_the_basis() == (pytest.approx(first.objective), 0)

    idle = int(program.slack()[:6].argmax())
    program.delete_rows(rows[[idle]])
    program.set_row_limits(slack - 1, 100, math.inf)
    program.solve(relax=True)
    program.set_row_limits(slack - 1, 0, math.inf)
    assert iterations_from_the_basis() == (pytest.approx(first.objective), 0)

    program.delete_rows(rows[[np.delete(first.duals, idle).argmax()]])
    program.add_columns(None, (2,), cost=1)
    expected = program.solve(relax=True).objective
    assert iterations_from_the_basis()[0] == pytest.approx(expected)
    assert expected < first.objective


def test_an_lp_that_breaks_down_is_solved_again_from_no_basis(monkeypatch):
    program, bases, finish = Program(), [], run.HighsRun.finish
    x = program.add_columns(None, (2,), cost=[1, 2])
    program.add_rows((), [(1, x)], lower=3)
    program.solve()

    def failing_on_a_basis(self, seconds):
        bases.append(program.basis().statuses.valid)
        if bases[-1]:
            raise SolverError("HiGHS ended with the status Notset")
        return finish(self, seconds)

    monkeypatch.setattr(run.HighsRun, "finish", failing_on_a_basis)
    assert program.solve().objective == 3
    assert bases == [True, False]
