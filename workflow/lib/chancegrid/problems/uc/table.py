"""The dispatch file of unit commitment: one row per scenario, member of the system and hour.

Each scenario's sources of power come first, and their `output` adds up to the demand. With a
network, the rows of its buses and of its lines follow.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from chancegrid.domain.arrays import Bools, Floats
from chancegrid.domain.commitment import UcSolution
from chancegrid.domain.errors import VerificationError
from chancegrid.domain.system import System
from chancegrid.problems.uc.verify.network import line_flows

_OF_UNITS = ("on", "non_nominal", "power", "above", "below", "reserve")
_OF_STORAGE = ("charge", "discharge", "level")


@dataclass(frozen=True, eq=False)
class UcDispatch:
    """A dispatch file as arrays. Those with three axes are (N, members, T). Power is in MW."""

    output: Floats  # of each unit: Pmin·on + power + above − below
    on: Bools
    non_nominal: Bools
    power: Floats  # above Pmin within the nominal range
    above: Floats  # past Pmax
    below: Floats  # short of Pmin
    reserve: Floats
    renewable: Floats  # (N, T), used
    unserved: Floats  # (N, T)
    surplus: Floats  # (N, T)
    plant_output: Floats  # of each renewable plant, or of all as one
    charge: Floats
    discharge: Floats
    level: Floats  # MWh
    bus_unserved: Floats
    bus_surplus: Floats
    flow: Floats  # on each line
    prices: Floats  # per MWh at each bus, or at the only one; empty in a file of the first release


@dataclass(frozen=True)
class _Rows:
    source: str
    columns: dict[str, Any]  # each (N, members, T)
    names: Sequence[str | None] = (None,)
    buses: Sequence[str | None] = (None,)


def to_columns(system: System, plan: UcSolution) -> dict[str, Any]:
    """The table's columns. One that says nothing of a row holds 0 there, or null if it is new."""
    import pyarrow as pa

    parts = [list(_sources(system, plan)), *([rows] for rows in _network(system, plan))]
    every = [rows for part in parts for rows in part]
    labels: dict[str, Sequence[str | None]] = {
        "source": [rows.source for rows in every],
        "unit": [name for rows in every for name in rows.names],
        "bus": [bus for rows in every for bus in rows.buses] if system.network else [],
    }
    known = {
        key: [n for n in dict.fromkeys(names) if n is not None] for key, names in labels.items()
    }
    tables = [pa.table(_part(system, plan, part, known)) for part in parts]
    table = pa.concat_tables(tables, promote_options="default")
    return dict(zip(table.column_names, table.columns, strict=True))


def _sources(system: System, plan: UcSolution) -> Iterator[_Rows]:
    def of(source: str, members: Sequence[Any], **columns: Any) -> _Rows:
        return _Rows(source, columns, [m.name for m in members], [m.bus for m in members])

    on = np.broadcast_to(plan.commitment.astype(bool), plan.power.shape)
    lowest = np.array([[unit.min_power] for unit in system.units]) * on
    own = {name: getattr(plan, name) for name in _OF_UNITS[2:]}
    own["non_nominal"] = plan.non_nominal.astype(bool)
    output = lowest + plan.power + plan.above - plan.below
    yield of("thermal", system.units, output=output, on=on, **own)
    if plan.plant_output.size:
        yield of("renewable", system.renewables, output=plan.plant_output)
    else:
        yield _Rows("renewable", {"output": plan.renewable[:, None]})
    yield _Rows("unserved", {"output": plan.unserved[:, None]})
    yield _Rows("surplus", {"output": 0.0 - plan.surplus[:, None]})
    if system.storage:
        own = {name: getattr(plan, name) for name in _OF_STORAGE}
        yield of("storage", system.storage, output=plan.discharge - plan.charge, **own)


def _network(system: System, plan: UcSolution) -> Iterator[_Rows]:
    if network := system.network:
        names = [bus.name for bus in network.buses]
        load = np.stack([system.bus_demand(s) for s in range(system.scenarios)])
        shortfall = {"unserved": plan.bus_unserved, "surplus": plan.bus_surplus}
        yield _Rows("bus", {"load": load, **shortfall}, [None] * len(names), names)
        if lines := [line.name for line in network.lines]:
            flow = line_flows(system, network, plan)
            yield _Rows("line", {"flow": flow}, lines, [None] * len(lines))


def _part(
    system: System, plan: UcSolution, part: list[_Rows], known: dict[str, list[str]]
) -> dict[str, Any]:
    """The columns of these rows, scenario by scenario."""
    import pyarrow as pa

    shape = (system.scenarios, sum(len(rows.names) for rows in part), system.hours)
    scenario, row, hour = (axis.ravel() for axis in np.indices(shape, dtype=np.int32))

    def positions(names: list[str | None], among: Sequence[str | None]) -> Any:
        index = {name: i for i, name in enumerate(among)}
        return np.array([index.get(name, -1) for name in names], dtype=np.int32)[row]

    def label(key: str, names: list[str | None]) -> Any:
        at = positions(names, known[key])
        return pa.DictionaryArray.from_arrays(at, pa.array(known[key], pa.string()), mask=at < 0)

    def numbers(name: str, absent: Any) -> Any:
        blocks = [
            rows.columns.get(name, np.broadcast_to(absent, (shape[0], len(rows.names), shape[2])))
            for rows in part
        ]
        return (np.hstack(blocks) if part[1:] else blocks[0]).ravel()

    columns = {
        "scenario": scenario + 1,
        "hour": hour + 1,
        "probability": system.probability[scenario],
        "source": label("source", [rows.source for rows in part for _ in rows.names]),
        "unit": label("unit", [name for rows in part for name in rows.names]),
        "output": numbers("output", 0.0),
        **{name: numbers(name, False if name in _OF_UNITS[:2] else 0.0) for name in _OF_UNITS},
    }
    buses, at = [bus for rows in part for bus in rows.buses], row * 0
    if system.network:
        columns["bus"], at = label("bus", buses), positions(buses, list(system.network.index))
    if plan.prices.size:
        columns["price"] = pa.array(plan.prices[scenario, at, hour] + 0.0, mask=at < 0)
    for name in dict.fromkeys(n for rows in part for n in rows.columns if n not in columns):
        columns[name] = pa.array(numbers(name, np.nan), from_pandas=True)
    return columns


def from_table(table: Any) -> UcDispatch:
    """Read what `to_columns` gave."""
    import pyarrow as pa
    import pyarrow.compute as pc

    def read(source: str, name: str) -> Any:
        if name not in table.column_names and (name == "price" or not rows[source].true_count):
            return np.zeros((scenarios, 0, hours))
        return table[name].filter(rows[source]).to_numpy().reshape(scenarios, -1, hours)

    try:
        scenarios, hours = (table[name][-1].as_py() for name in ("scenario", "hour"))
        kinds = ("thermal", "renewable", "unserved", "surplus", "storage", "bus", "line")
        rows = {kind: pc.equal(table["source"], kind).combine_chunks() for kind in kinds}
        return UcDispatch(
            **{name: read("thermal", name) for name in ("output", *_OF_UNITS)},
            **{name: read("storage", name) for name in _OF_STORAGE},
            renewable=read("renewable", "output").sum(axis=1),
            plant_output=read("renewable", "output"),
            unserved=read("unserved", "output")[:, 0],
            surplus=0.0 - read("surplus", "output")[:, 0],
            bus_unserved=read("bus", "unserved"),
            bus_surplus=read("bus", "surplus"),
            flow=read("line", "flow"),
            prices=read("bus" if rows["bus"].true_count else "unserved", "price"),
        )
    except (IndexError, KeyError, TypeError, ValueError, pa.ArrowException) as error:
        raise VerificationError("the dispatch is not that of a commitment") from error
