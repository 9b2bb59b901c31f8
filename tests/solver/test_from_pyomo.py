import pyomo.environ as pyo
import pytest

from chancegrid.solver.from_pyomo import compile_model
from chancegrid.solver.program import Program, pick


def stores():
    """Each level wants to be as high as it may: 10 b + t in store b, and 7 in the spare."""
    model = pyo.ConcreteModel()
    model.level = pyo.Var([0, 1], bounds=(0, 1))
    model.store = pyo.Block([0, 1])
    for b, store in model.store.items():
        store.level = pyo.Var([0, 1, 2])
        store.top = pyo.Constraint([0, 1, 2], rule=lambda s, t, b=b: (-5, s.level[t], 10 * b + t))
    model.spare = pyo.Block()
    model.spare.level = pyo.Var()
    model.spare.level.fix(7)
    model.unused = pyo.Var(bounds=(3, 3))
    levels = [v for v in model.component_data_objects(pyo.Var) if v is not model.unused]
    model.total = pyo.Objective(expr=sum(levels), sense=pyo.maximize)
    return model


@pytest.mark.parametrize("suffix", [".mps", ".lp"])
def test_blocks_keep_their_variables_apart_also_in_a_file(tmp_path, suffix):
    first, second = tmp_path / f"a{suffix}", tmp_path / "again" / f"a{suffix}"
    compile_model(stores()).write(first)
    compile_model(stores()).write(second)
    assert first.read_bytes() == second.read_bytes()
    for program in (compile_model(stores()), Program.load(first)):
        outcome = program.solve()
        assert outcome.objective == pytest.approx(45)
        values = outcome.solution
        assert pick(values, program.columns("store.level", (2, 3))).tolist() == [
            [0, 1, 2],
            [10, 11, 12],
        ]
        assert pick(values, program.columns("level", (2,))).tolist() == [1, 1]
        assert pick(values, program.columns("spare.level", ())) == 7
        assert pick(values, program.columns("unused", ())) == 3


def test_a_range_is_one_row_with_both_limits():
    model = stores()
    model.total.sense = pyo.minimize
    program = compile_model(model)
    assert program.row_count == 6
    assert program.solve().objective == pytest.approx(7 - 30)


@pytest.mark.parametrize(("limit", "status"), [(7 - 1e-12, "optimal"), (6, "infeasible")])
def test_the_solver_judges_a_constraint_without_variables(limit, status):
    model = stores()
    model.cap = pyo.Constraint(expr=model.spare.level <= limit)
    assert compile_model(model).solve().status == status
    assert model.cap.active


@pytest.mark.parametrize(
    ("name", "component", "message"),
    [
        ("square", lambda m: pyo.Constraint(expr=m.level[0] * m.level[1] <= 1), "square"),
        ("either", lambda m: pyo.SOSConstraint(var=m.level, sos=1), "either"),
        ("second", lambda m: pyo.Objective(expr=m.level[0]), "2 active objectives"),
        ("level_2", lambda m: pyo.Var(), "level_2"),
    ],
)
def test_what_would_be_lost_is_refused(name, component, message):
    model = stores()
    model.add_component(name, component(model))
    with pytest.raises(ValueError, match=message):
        compile_model(model)


def test_a_quadratic_objective_is_refused():
    model = stores()
    model.total.expr += model.level[0] ** 2
    with pytest.raises(ValueError, match=r"total.*nonlinear"):
        compile_model(model)
