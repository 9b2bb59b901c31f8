"""A thermal generator, as UnitCommitment.jl's default formulation reads it."""

import numpy as np

from chancegrid.domain.errors import InputError
from chancegrid.inputs.cases.draft import Draft
from chancegrid.inputs.cases.ucjl.schema import UcjlThermal
from chancegrid.inputs.records.curve import Point
from chancegrid.inputs.records.fleet import StatedUnit, signed_state


def stated_unit(name: str, unit: UcjlThermal, holds_reserve: bool, draft: Draft) -> StatedUnit:
    """Its ramps and its cost curve are per period, and its times in hours."""
    place, period = f"{draft.notes.source}: generators, {name}", draft.periods.hours
    if len(unit.power) != len(unit.cost):
        raise InputError(f"{place}: the production cost curve needs one cost for each MW")
    if len(unit.startup_delays) != len(unit.startup_costs):
        raise InputError(f"{place}: needs one startup cost for each startup delay")
    on, hours = signed_state(unit.initial_status, f"{place}, initial status (h)")
    always = all(unit.must_run)
    spread = (row * (draft.horizon // len(row)) for row in (unit.must_run, unit.status))
    status = [
        True if forced and held is None and not always else held
        for forced, held in zip(*spread, strict=True)
    ]
    return StatedUnit(
        name=name,
        place=place,
        min_power=unit.power[0],
        max_power=unit.power[-1],
        ramp_up=unit.ramp_up / period,
        ramp_down=unit.ramp_down / period,
        startup_limit=unit.startup_limit,
        shutdown_limit=unit.shutdown_limit,
        min_up=unit.min_up,
        min_down=unit.min_down,
        curve=[(power, cost / period) for power, cost in _curve(name, unit, draft)],
        startups=list(zip(unit.startup_delays, unit.startup_costs, strict=True)),
        initially_on=on,
        initial_hours=hours,
        initial_power=unit.initial_power,
        must_run=always,
        nuclear="NUCLEAR" in name.upper(),
        bus=unit.bus,
        holds_reserve=holds_reserve,
        fixed_status=status if set(status) != {None} else (),
        ramps_when_switching=True,  # Morales-España, Latorre and Ramos (2013)
    )


def _curve(name: str, unit: UcjlThermal, draft: Draft) -> list[Point]:
    """Each point may vary by period. The model has one curve: that of the widest period."""
    power, cost = np.split(np.array(np.broadcast_arrays(*unit.power, *unit.cost)), 2)
    t = int((power[-1] - power[0]).argmax())
    on_curve = np.isclose(np.interp(power, power[:, t], cost[:, t]), cost) | (power[-1] == 0)
    if power.shape[1] > 1 and not on_curve.all():
        draft.notes.add("a cost curve cannot vary by period, so that of its widest was taken", name)
    return list(zip(power[:, t].tolist(), cost[:, t].tolist(), strict=True))
