"""The buses, branches and batteries of an RTS-GMLC folder."""

import math

import numpy as np

from chancegrid.domain.arrays import Floats
from chancegrid.domain.checks import within
from chancegrid.domain.errors import InputError
from chancegrid.domain.network import Line
from chancegrid.inputs.cases.draft import Draft
from chancegrid.inputs.cases.rts.layout import DAY_AHEAD, LOAD, STORAGE, Layout
from chancegrid.inputs.cases.rts.table import NamedTable, label

_REGION_COLUMNS = {"ZONE": "Zone", "BUS": "Bus ID"}  # by a pointer's category; otherwise Area


def share_load(layout: Layout, buses: NamedTable, series: dict[str, Floats], draft: Draft) -> float:
    """Share each region's load among its buses by `MW Load`.

    A bus with no series keeps that load in every hour. The MW of all such buses are returned.
    """
    names, weights = buses.labels("Bus ID"), buses.numbers("MW Load", signed=True)
    categories = {pointer.name: pointer.category for pointer in layout.series(DAY_AHEAD, LOAD)}
    columns = {name: _REGION_COLUMNS.get(categories.get(name, ""), "Area") for name in series}
    regions = {column: np.array(buses.labels(column)) for column in set(columns.values())}
    members = {name: regions[column] == label(name) for name, column in columns.items()}
    unplaced = [name for name, inside in members.items() if not weights[inside].sum()]
    if unplaced and draft.wanted("network"):
        region = f"{columns[unplaced[0]]} {unplaced[0]}"
        raise InputError(f"{buses.path}: {region} has a load series, but no bus with any MW Load")
    if unplaced:
        draft.notes.add(
            "the loads of bus.csv are not used, since it lacks these regions", *unplaced
        )
        return 0.0
    for name, inside in members.items():
        for b in np.flatnonzero(inside & (weights != 0)):
            draft.add_load(names[b], series[name] * weights[b] / weights[inside].sum())
    constant = np.flatnonzero(~np.any(list(members.values()), axis=0) & (weights != 0))
    for b in constant:
        draft.add_load(names[b], float(weights[b]))
        draft.notes.add("buses with no load series keep the MW Load of bus.csv", names[b])
    return float(weights[constant].sum())


def add_network(layout: Layout, buses: NamedTable, draft: Draft) -> list[NamedTable]:
    """Add the buses and lines, and return the tables of lines. A rating of 0 is no limit."""
    layout.generators.require("Bus ID")
    for row, name in enumerate(map(label, buses.texts("Bus ID"))):
        if name in draft.buses:
            raise InputError(f"{buses.place(row, 'Bus ID')}: {name} is listed twice")
        east, north = (buses.optional(row, column, signed=True) for column in ("lng", "lat"))
        draft.buses[name] = None if east is None or north is None else (east, north)
    lines, links = (layout.table(name, "From Bus") for name in ("branch.csv", "dc_branch.csv"))
    for table in filter(None, (lines, links)):
        names = table.texts("UID" if table.has("UID") or not table.has("ID") else "ID")
        ends = [list(map(label, table.texts(column))) for column in ("From Bus", "To Bus")]
        reactances = table.numbers("X", signed=True).tolist() if table is lines else None
        for row, (name, source, target) in enumerate(zip(names, *ends, strict=True)):
            for column, bus in (("From Bus", source), ("To Bus", target)):
                if bus not in draft.buses:
                    raise InputError(f"{table.place(row, column)}: {name}: there is no bus {bus!r}")
            if reactances:
                reactance = reactances[row] * (table.optional(row, "Tr Ratio") or 1.0)
                limit = table.number(row, "Cont Rating") or math.inf
            else:
                reactance, limit = None, table.number(row, "MW Load")
            with within(table.place(row, "X" if reactances else "From Bus")):
                draft.lines.append(Line(name, source, target, reactance, limit))
    return [table for table in (lines, links) if table]


def add_storage(layout: Layout, draft: Draft) -> None:
    """A battery's power is in gen.csv, and its energy in its head row of storage.csv."""
    units, table = layout.generators, layout.table("storage.csv", "GEN UID")
    if table is None:
        raise InputError(f"{units.path}: has storage, but no storage.csv gives its energy")
    heads: dict[str, int] = {}
    for row, (name, end) in enumerate(
        zip(table.texts("GEN UID"), table.labels("position"), strict=True)
    ):
        if end.lower() != "tail":
            heads.setdefault(name, row)
    buses = units.labels("Bus ID")
    for row, (name, kind) in enumerate(layout.unit_types.items()):
        if kind != STORAGE:
            continue
        if name not in heads:
            raise InputError(f"{table.path}: has no head row for {name}")
        energy, initial = (
            round(1000 * table.number(heads[name], f"{which} Volume GWh"), 9)
            for which in ("Max", "Initial")
        )
        power = units.number(row, "PMax MW")
        one_way = math.sqrt(units.number(row, "Storage Roundtrip Efficiency") / 100)
        draft.add_storage(
            name,
            units.optional(row, "Pump Load MW") or power,
            power,
            energy=energy,
            initial=initial,
            final=initial,
            charge_efficiency=one_way,
            discharge_efficiency=one_way,
            bus=buses[row] or None,
        )
    if others := [name for name in heads if layout.unit_types.get(name) != STORAGE]:
        draft.notes.add("the model has no reservoirs; not used from storage.csv", *others)
