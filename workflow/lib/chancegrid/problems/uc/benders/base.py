"""The master problem before any cut: the model file of the fast method."""

import numpy as np

from chancegrid.domain.arrays import Ints
from chancegrid.domain.limits import check_master
from chancegrid.problems.uc.benders.cuts.capacity import add_capacity
from chancegrid.problems.uc.dispatch.envelope import Envelope
from chancegrid.problems.uc.dispatch.fleet import Fleet
from chancegrid.problems.uc.dispatch.forms import PLANES
from chancegrid.solver.program import Program, Term


def build_base(envelope: Envelope) -> Program:
    """The first stage, rows that make capacity cover every scenario, and `dispatch_cost`."""
    import pyomo.environ as pyo

    from chancegrid.problems.components.commitment import add_first_stage
    from chancegrid.solver.from_pyomo import compile_model

    fleet = envelope.fleet
    check_master(len(fleet.units), fleet.hours)
    model = pyo.ConcreteModel()
    add_first_stage(model, fleet.units, fleet.hours, [len(group) for group in fleet.members])
    model.cost = pyo.Objective(expr=model.commitment_cost)
    program = compile_model(model)

    shape, hour = (len(fleet.units), fleet.hours), np.arange(fleet.hours)
    brief = envelope.quick & (hour < fleet.hours - 1)
    program.add_columns("brief", shape, upper=fleet.count, where=brief)
    days = (fleet.above > 0) & np.isin(hour, fleet.day_starts) & fleet.limited
    program.add_columns("active", shape, upper=fleet.count, where=days)
    program.add_columns("one", (), lower=1, upper=1)
    program.add_columns("dispatch_cost", (), lower=_least_cost(fleet), cost=1)

    columns = point_columns(program, fleet)
    on, start, stop, both, active = columns[:-1].reshape(len(PLANES), *shape)
    # Integer `on` counts all but settle starts and stops, and HiGHS is far quicker without them.
    program.set_integer(np.append(start, stop), False)
    program.set_bounds(on, fleet.count * envelope.held_on, fleet.count)
    program.add_rows(shape, [(1, both), (-1, start)], upper=0, where=brief)
    program.add_rows(shape, [(1, both), (-1, np.roll(stop, -1, axis=1))], upper=0, where=brief)
    program.add_rows(shape, [envelope.eligible.term(columns)], lower=0, where=brief)
    for first in fleet.day_starts if fleet.limited else ():
        today = fleet.day == fleet.day[first]
        later, where = today & (hour > first), days[:, first]
        counted: Term = (-1, active[:, first])
        some_time = [counted, (1, on[:, first]), (1, start[:, later])]
        program.add_rows(shape[:1], some_time, lower=0, where=where)
        eligible = [counted, envelope.eligible.term(columns, today)]
        program.add_rows(shape[:1], eligible, lower=0, where=where)
    add_capacity(program, envelope, columns)
    return program


def point_columns(program: Program, fleet: Fleet) -> Ints:
    """The master's columns, laid out as a point."""
    planes = [program.columns(name, (len(fleet.units), fleet.hours)) for name in PLANES]
    return np.append(planes, program.columns("one", ()))


def _least_cost(fleet: Fleet) -> float:
    """No dispatch is cheaper than this: 0, unless some costs are negative."""
    segments = fleet.segment_cost.clip(max=0) * fleet.segment_width * fleet.count[fleet.owner]
    beyond = fleet.non_nominal_cost.clip(max=0) * (fleet.above + fleet.below) * fleet.count
    return float(fleet.hours * (segments.sum() + beyond.sum())) + fleet.resources.least_cost
