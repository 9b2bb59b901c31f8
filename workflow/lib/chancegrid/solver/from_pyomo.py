"""Hand a linear Pyomo model to HiGHS."""

import math
from typing import Any

import numpy as np
import pyomo.environ as pyo
from pyomo.repn import generate_standard_repn

from chancegrid.solver.program import Program


def compile_model(model: Any) -> Program:
    """The model as a Program whose blocks are its variables. Indices must be integers ≥ 0."""
    objective = next(model.component_data_objects(pyo.Objective, active=True))
    program = Program(maximise=objective.sense == pyo.maximize)
    variables = list(model.component_data_objects(pyo.Var))
    column = {id(variable): index for index, variable in enumerate(variables)}
    bounds = [(v.value, v.value) if v.fixed else v.bounds for v in variables]

    goal = generate_standard_repn(objective.expr, quadratic=False)
    cost = np.zeros(len(variables))
    cost[[column[id(v)] for v in goal.linear_vars]] = goal.linear_coefs
    program.add_columns(
        None,
        cost.shape,
        lower=[-math.inf if low is None else low for low, _ in bounds],
        upper=[math.inf if high is None else high for _, high in bounds],
        cost=cost,
        integer=[v.is_integer() for v in variables],
    )
    program.set_constant(float(goal.constant))
    program.name_columns([_label(v) for v in variables])

    constraints = list(model.component_data_objects(pyo.Constraint, active=True))
    sizes, columns, values, limits = [], [], [], []
    for constraint in constraints:
        low, body, high = constraint.to_bounded_expression(evaluate_bounds=True)
        linear = generate_standard_repn(body, quadratic=False)
        if linear.nonlinear_expr is not None:
            raise ValueError(f"{constraint.name} is not linear")
        sizes.append(len(linear.linear_vars))
        columns += [column[id(v)] for v in linear.linear_vars]
        values += linear.linear_coefs
        low, high = -math.inf if low is None else low, math.inf if high is None else high
        limits.append((low - linear.constant, high - linear.constant))
    lower, upper = np.array(limits, dtype=float).reshape(-1, 2).T.copy()
    rows = np.repeat(np.arange(len(sizes)), sizes)
    program.add_sparse_rows(rows, np.array(columns, dtype=int), np.array(values), lower, upper)
    program.name_rows([_label(c) for c in constraints])
    return program


def _label(item: Any) -> str:
    index = item.index()
    parts = () if index is None else index if isinstance(index, tuple) else (index,)
    return "_".join([item.parent_component().local_name, *map(str, parts)])
