"""Turn a linear Pyomo model into matrices, and hand it to HiGHS."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyomo.environ as pyo
from pyomo.common.dependencies import scipy_available
from pyomo.common.errors import InfeasibleConstraintException
from pyomo.repn import generate_standard_repn
from pyomo.repn.plugins.standard_form import LinearStandardFormCompiler, StandardFormFormat

from chancegrid.domain.arrays import Bools, Floats, Ints
from chancegrid.domain.collector import seldom_collecting
from chancegrid.solver.program import Program

# The compiler needs scipy.sparse alone, but with it Pyomo would import scipy.stats, which takes
# longer than most models take to compile. SciPy loads its parts on first use in any case.
if hasattr(scipy_available, "_callback"):
    scipy_available._callback = None


@dataclass(frozen=True, eq=False)
class LinearForm:
    """cost·v + constant, over lower ≤ v ≤ upper and row_lower ≤ A v ≤ row_upper."""

    variables: list[Any]  # every variable of the model, also those that are fixed or unused
    constraints: list[Any]  # one per row; a constraint that cannot be broken may have none
    maximise: bool
    cost: Floats
    constant: float
    lower: Floats
    upper: Floats
    integer: Bools
    entries: tuple[Ints, Ints, Floats]  # A: row, column and value
    row_lower: Floats
    row_upper: Floats


def linear_form(model: Any) -> LinearForm:
    """The model's matrices. A ValueError names whatever is not linear, or not in the model."""
    variables = list(model.component_data_objects(pyo.Var))
    form, constants = _standard_form(model)
    if len(form.objectives) != 1:
        raise ValueError(f"the model has {len(form.objectives)} active objectives, and needs one")
    place = {id(variable): column for column, variable in enumerate(variables)}
    if len(place) < len(variables):  # a Reference lists a variable again
        variables = list({id(variable): variable for variable in variables}.values())
        place = {id(variable): column for column, variable in enumerate(variables)}
    column = np.array([place.get(id(variable), -1) for variable in form.columns], dtype=int)
    if (column < 0).any():
        name = form.columns[column.argmin()].name
        raise ValueError(f"the variable {name} is not in an active block of the model")
    cost = np.zeros(len(variables))
    cost[column] = form.c.toarray()[0]
    bounds = [(v.value, v.value) if v.fixed else v.bounds for v in variables]

    # The compiler gives a two-sided constraint as its upper row and then its lower one.
    constraints = [row[0] for row in form.rows]
    side, limit = np.fromiter((row[1] for row in form.rows), int), np.array(form.rhs, dtype=float)
    first = np.diff(np.fromiter(map(id, constraints), np.int64), prepend=0) != 0
    row = np.cumsum(first) - 1
    limits = np.full((first.sum(), 2), [-math.inf, math.inf])
    limits[row[side <= 0], 0], limits[row[side >= 0], 1] = limit[side <= 0], limit[side >= 0]
    limits = np.vstack([limits, *(pair for _, pair in constants)])
    matrix = form.A.tocoo()
    kept = first[matrix.row]
    return LinearForm(
        variables=variables,
        constraints=[*(constraints[i] for i in np.flatnonzero(first)), *(c for c, _ in constants)],
        maximise=form.objectives[0].sense == pyo.maximize,
        cost=cost,
        constant=float(form.c_offset[0]),
        lower=np.array([-math.inf if low is None else low for low, _ in bounds], dtype=float),
        upper=np.array([math.inf if high is None else high for _, high in bounds], dtype=float),
        integer=np.array([variable.is_integer() for variable in variables], dtype=bool),
        entries=(row[matrix.row[kept]], column[matrix.col[kept]], matrix.data[kept]),
        row_lower=limits[:, 0].copy(),
        row_upper=limits[:, 1].copy(),
    )


@seldom_collecting()
def compile_model(model: Any) -> Program:
    """The model as a Program whose blocks are its variables. Indices must be integers ≥ 0.

    `model.store[b].level[s, t]` is entry (b, s, t) of the block "store.level".
    """
    form = linear_form(model)
    program = Program(maximise=form.maximise)
    program.add_columns(
        None,
        form.cost.shape,
        lower=form.lower,
        upper=form.upper,
        cost=form.cost,
        integer=form.integer,
    )
    program.set_constant(form.constant)
    program.name_columns(_labels(form.variables))
    program.add_sparse_rows(*form.entries, form.row_lower, form.row_upper)
    program.name_rows(_labels(form.constraints))
    return program


def _standard_form(model: Any) -> tuple[Any, list[tuple[Any, tuple[float, float]]]]:
    """Pyomo's form, and the constraints without variables that it would not take, with limits."""
    options = {"format": StandardFormFormat.MIXED_STANDARD_FORM, "set_sense": None}
    constants = []
    try:
        return LinearStandardFormCompiler().write(model, **options), []
    except InfeasibleConstraintException:  # for the solver to judge, within its tolerance
        for constraint in model.component_data_objects(pyo.Constraint, active=True):
            low, body, high = constraint.to_bounded_expression(evaluate_bounds=True)
            if (terms := generate_standard_repn(body, quadratic=False)).is_constant():
                low, high = -math.inf if low is None else low, math.inf if high is None else high
                constants.append((constraint, (low - terms.constant, high - terms.constant)))
    try:
        for constraint, _ in constants:
            constraint.deactivate()
        return LinearStandardFormCompiler().write(model, **options), constants
    finally:
        for constraint, _ in constants:
            constraint.activate()


def _labels(items: list[Any]) -> list[str]:
    """Names like `store.level_0_3_17`: the path of components, then every index on it."""
    labels, component, stem = [], None, ""
    for item in items:
        if item.parent_component() is not component:
            component = item.parent_component()
            names, indices, block = [component.local_name], "", component.parent_block()
            while block.parent_block() is not None:
                names.insert(0, block.parent_component().local_name)
                indices, block = _suffix(block.index()) + indices, block.parent_block()
            if item.ctype is pyo.Var and names[-1].rpartition("_")[2].isdigit():
                raise ValueError(f"the name {component.name} ends in what reads as an index")
            stem = ".".join(names) + indices
        labels.append(stem + _suffix(item.index()))
    return labels


def _suffix(index: Any) -> str:
    if isinstance(index, tuple):
        return "_%s" * len(index) % index
    return "" if index is None else f"_{index}"
