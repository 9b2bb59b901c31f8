"""A network's generators, as thermal units and as plants with no commitment."""

import math

import numpy as np

from chancegrid.domain.arrays import Floats
from chancegrid.inputs.cases.draft import Draft
from chancegrid.inputs.cases.pypsa.components import Components
from chancegrid.inputs.records.curve import chords
from chancegrid.inputs.records.fleet import StatedUnit

_PIECES = 10  # of a quadratic cost, which PyPSA does not approximate
_RAMPS = ("ramp_limit_up", "ramp_limit_down")


def add_generators(table: Components, weight: float, draft: Draft) -> None:
    """`weight` multiplies the running costs.

    A generator that is not committable is a plant, unless it needs a unit's ramps or cost curve;
    it is then a unit that must run. So are the steady ones if there would be no unit at all.
    """
    table.refuse("sign", "only generators that feed in MW are read")
    rows = range(len(table.names))
    ranges = [_range(table, row) for row in rows]
    units = {row for row in rows if table.value(row, "committable") or _is_unit(table, row)}
    units = units or {row for row in rows if not np.ptp(ranges[row][1])} or set(rows)
    for row, (name, (low, high)) in enumerate(zip(table.names, ranges, strict=True)):
        cost = weight * table.steady(row, "marginal_cost", low=-math.inf)
        if row in units:
            draft.units.append(_unit(table, row, low, high, cost, weight, draft))
        else:
            draft.add_plant(name, table.place(row), low, high, str(table.value(row, "bus")), cost)
    table.note_unused("efficiency", "up_time_before", "down_time_before")


def _range(table: Components, row: int) -> tuple[Floats, Floats]:
    """The MW from p_min_pu to p_max_pu, or p_set where that fixes the output."""
    size, fixed = table.number(row, "p_nom"), table.series(row, "p_set", unset=-1.0)
    low, high = (size * table.series(row, key) for key in ("p_min_pu", "p_max_pu"))
    return np.where(fixed < 0, low, fixed), np.where(fixed < 0, high, fixed)


def _is_unit(table: Components, row: int) -> bool:
    ramps = any(table.series(row, key, unset=math.inf).min() < 1 for key in _RAMPS)
    return ramps or bool(table.series(row, "marginal_cost_quadratic").any())


def _unit(
    table: Components, row: int, low: Floats, high: Floats, cost: float, weight: float, draft: Draft
) -> StatedUnit:
    """Ramps are shares of p_nom per snapshot, and times count snapshots."""
    name, period, size = table.names[row], draft.periods.hours, table.number(row, "p_nom")
    free = bool(table.value(row, "committable"))
    up, down = (size * min(table.steady(row, key, "min", unset=math.inf), 1e3) for key in _RAMPS)
    start, stop = (
        size * table.number(row, f"ramp_limit_{key}", unset=1.0)
        for key in ("start_up", "shut_down")
    )
    if free and max(start - up, stop - down) > low.min() + 1e-9:
        note = "PyPSA's ramps also hold a unit above Pmin as it starts or stops; the model's do not"
        draft.notes.add(note, name)
    min_up, min_down, was_up, was_down = (
        period * table.number(row, key) if free else 0.0
        for key in ("min_up_time", "min_down_time", "up_time_before", "down_time_before")
    )
    on = not free or (was_up > 0 and not was_down)
    quadratic = weight * table.steady(row, "marginal_cost_quadratic")
    if quadratic:
        draft.notes.add(f"a quadratic cost was replaced by {_PIECES} straight pieces", name)
    stand_by = weight * table.steady(row, "stand_by_cost", low=-math.inf) if free else 0.0
    terms, initial = (stand_by, cost, quadratic), table.number(row, "p_init", unset=-1.0)
    fixed = table.series(row, "p_set", unset=-1.0)
    return StatedUnit(
        name=name,
        place=table.place(row),
        min_power=low.tolist(),
        max_power=high.tolist(),
        ramp_up=min(up, high.max()) / period,
        ramp_down=min(down, high.max()) / period,
        startup_limit=start if start < size else math.inf,
        shutdown_limit=stop if stop < size else math.inf,
        min_up=min_up,
        min_down=min_down,
        curve=chords(terms, low.min(), high.max(), _PIECES if quadratic else 1),
        startups=[(min_down, table.steady(row, "start_up_cost") if free else 0.0)],
        initially_on=on,
        initial_hours=(was_up if on else was_down) or max(min_down, period),
        initial_power=initial if on and initial >= 0 else None,
        must_run=not free,
        nuclear="nuclear" in f"{name} {table.value(row, 'carrier')}".lower(),
        bus=str(table.value(row, "bus")),
        fixed_status=[True if mw > 0 else None for mw in fixed] if fixed.max() > 0 else (),
    )
