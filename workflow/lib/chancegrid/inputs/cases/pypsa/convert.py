"""A `pypsa.Network` as a system, with the meaning that PyPSA's optimisation gives it."""

import math
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np

from chancegrid.domain import limits
from chancegrid.domain.errors import InputError
from chancegrid.domain.periods import Periods
from chancegrid.domain.system import System
from chancegrid.inputs.cases.base import CaseRequest
from chancegrid.inputs.cases.draft import Draft
from chancegrid.inputs.cases.pypsa.components import Components
from chancegrid.inputs.cases.pypsa.generators import add_generators

_LACKING = ("global_constraints", "processes", "shunt_impedances")
_ANY = -math.inf


def system_from_pypsa(network: Any) -> System:
    """The system of a network in memory."""
    return convert(network, CaseRequest(Path("the PyPSA network")))


def convert(network: Any, request: CaseRequest, warnings: Iterable[str] = ()) -> System:
    path = request.path
    if network.has_periods or network.has_scenarios:
        raise InputError(f"{path}: has investment periods or scenarios; give one of them alone")
    limits.check_network(len(network.buses), len(network.lines) + len(network.links), path)
    limits.check_units(len(network.generators), path)
    try:
        return _convert(network, request, warnings)
    except (ValueError, TypeError, KeyError) as error:  # a column that holds text, or is absent
        raise InputError(f"{path}: is not a consistent network: {error}") from None


def _convert(network: Any, request: CaseRequest, warnings: Iterable[str]) -> System:
    hours, weight = _weightings(network, request.path)
    draft = Draft(request, len(network.snapshots), Periods(60 * hours))
    steps = np.diff(network.snapshots.to_numpy())
    if steps.dtype.kind == "m" and not np.allclose(steps / np.timedelta64(1, "h"), hours):
        draft.notes.add(f"a snapshot lasts {hours:g} hours, by its weighting and not by its time")
    buses = Components(network, "buses", draft)
    placed = network.buses[["x", "y"]].to_numpy(dtype=float)
    for name, (east, north) in zip(buses.names, placed.tolist(), strict=True):
        draft.buses[name] = (east, north) if placed.any() and math.isfinite(east + north) else None
    add_generators(Components(network, "generators", draft), weight, draft)
    loads = Components(network, "loads", draft)
    for row in range(len(loads.names)):
        power = -loads.number(row, "sign", _ANY) * loads.series(row, "p_set", _ANY)
        draft.add_load(str(loads.value(row, "bus")), power)
    loads.note_unused()
    if draft.takes("network", len(buses.names) > 1):
        _add_lines(network, draft)
        _add_links(Components(network, "links", draft), draft)
    storage = [*map(str, network.storage_units.index), *map(str, network.stores.index)]
    if draft.takes("storage", storage, *storage):
        _add_storage_units(Components(network, "storage_units", draft), weight, draft)
        _add_stores(Components(network, "stores", draft), weight, draft)
    for kind in _LACKING:
        if hasattr(network, kind) and len(names := getattr(network, kind).index):
            draft.notes.add(f"the model has no {kind}; left out", *map(str, names))
    return draft.system(warnings=warnings)


def _weightings(network: Any, path: Path) -> tuple[float, float]:
    """The hours of a snapshot, and how many times its running costs count per hour."""
    stored = len(network.storage_units) + len(network.stores)
    found = []
    for column in ("stores" if stored else "objective", "objective"):
        values = network.snapshot_weightings[column].to_numpy(dtype=float)
        if not len(values) or not 1e-4 < values[0] < 1e5 or not np.allclose(values, values[0]):
            cause = "must be equal and above 0, since the model's periods are of one length"
            raise InputError(f"{path}: the snapshot weightings for {column} {cause}")
        found.append(float(values[0]))
    return found[0], found[1] / found[0]


def _ends(table: Components, row: int) -> tuple[str, str]:
    return str(table.value(row, "bus0")), str(table.value(row, "bus1"))


def _label(table: Components, row: int, taken: set[str]) -> str:
    """PyPSA's names are unique only within a kind."""
    name = table.names[row]
    label = f"{name} ({table.kind})" if name in taken else name
    taken.add(label)
    return label


def _add_lines(network: Any, draft: Draft) -> None:
    network.calculate_dependent_values()  # applies standard types, and gives per-unit values
    carriers, taken = network.buses["carrier"].to_dict(), set[str]()
    for kind in ("lines", "transformers"):
        table = Components(network, kind, draft)
        for row in range(len(table.names)):
            key = "r_pu_eff" if carriers.get(table.value(row, "bus0")) == "DC" else "x_pu_eff"
            size = table.number(row, "s_nom", unset=math.inf)
            limit = size * table.steady(row, "s_max_pu", "min")
            ends, reactance = _ends(table, row), float(table.value(row, key))
            draft.add_line(_label(table, row, taken), *ends, reactance, limit)
        table.note_unused()


def _add_links(table: Components, draft: Draft) -> None:
    """A link whose limits differ by direction becomes two that run one way."""
    table.refuse("bus2", "the model's links have two ends")
    taken = {line.name for line in draft.lines}
    for row in range(len(table.names)):
        name, (source, target) = _label(table, row, taken), _ends(table, row)
        most = table.steady(row, "p_max_pu", "min", low=_ANY)
        least = table.steady(row, "p_min_pu", "max", low=_ANY)
        if least > 0 or most < 0:
            draft.notes.add("the model has no least flow on a link", name)
        size = table.number(row, "p_nom", unset=math.inf)
        forth, back = (size * share if share > 0 else 0.0 for share in (most, -least))
        draft.add_line(name, source, target, None, forth, one_way=back != forth)
        if back not in (0, forth):
            draft.add_line(f"{name} (back)", target, source, None, back, one_way=True)
    table.note_unused()


def _add_storage_units(table: Components, weight: float, draft: Draft) -> None:
    for row, name in enumerate(table.names):
        size, cyclic = table.number(row, "p_nom"), bool(table.value(row, "cyclic_state_of_charge"))
        initial = table.number(row, "state_of_charge_initial")
        draft.add_storage(
            name,
            -size * table.steady(row, "p_min_pu", "max", low=_ANY) + 0.0,
            size * table.steady(row, "p_max_pu", "min"),
            energy=size * table.number(row, "max_hours"),
            initial=0.0 if cyclic else initial,
            final=0.0,
            charge_efficiency=table.steady(row, "efficiency_store"),
            discharge_efficiency=table.steady(row, "efficiency_dispatch"),
            discharge_cost=weight * table.steady(row, "marginal_cost", low=_ANY),
            cyclic=cyclic,
            bus=str(table.value(row, "bus")),
        )
    table.note_unused()


def _add_stores(table: Components, weight: float, draft: Draft) -> None:
    """A store has no limit on its power, and its marginal cost is on what it gives, net."""
    taken = {one.name for one in draft.storage}
    for row in range(len(table.names)):
        size, cyclic = table.number(row, "e_nom"), bool(table.value(row, "e_cyclic"))
        minimum, initial = (
            size * table.steady(row, "e_min_pu", "max"),
            table.number(row, "e_initial"),
        )
        energy = size * table.steady(row, "e_max_pu", "min")
        cost = weight * table.steady(row, "marginal_cost", low=_ANY)
        draft.add_storage(
            _label(table, row, taken),
            energy / draft.periods.hours,
            energy / draft.periods.hours,
            energy=energy,
            initial=minimum if cyclic else initial,
            final=minimum,
            minimum=minimum,
            charge_cost=-cost + 0.0,
            discharge_cost=cost,
            cyclic=cyclic,
            bus=str(table.value(row, "bus")),
        )
    table.note_unused()
