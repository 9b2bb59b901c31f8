"""What an RTS-GMLC folder holds and the model has no use for."""

import re
from collections.abc import Iterable

from chancegrid.inputs.cases.rts.layout import DAY_AHEAD, LACKING_TYPES, Layout, Pointer
from chancegrid.inputs.cases.rts.table import NamedTable
from chancegrid.inputs.records.notes import Notes, some

_PRODUCTS_SHOWN = 20
# The format's own columns, in lower case and without spaces. Those that are not read describe
# AC power flow, dynamics, reliability or emissions.
_COLUMNS = {
    "gen.csv": r"genuid|(bus|gen)id|unit(group|type|xp\.u\.)|category|fuel(price|sulfur).*|fuel"
    r"|m(w|var)inj|vsetpoint.*|[pq]m(in|ax)m(w|var)|min(up|down)timehr|rampratemw/min"
    r"|start(time|heat)(hot|warm|cold).*|nonfuel(start|shutdown)cost\$|for|mtt[fr]hr|vom"
    r"|scheduledmaintweeks|outputpct\d+|hr(avg0|incr\d+)|emissions.*|dampingratio|inertia.*"
    r"|basemva|transformerx.*|pumploadmw|storageroundtripefficiency",
    "bus.csv": r"bus(id|name|type)|basekv|m(w|var)(load|shunt[gb])|v(mag|angle)|(sub)?area|zone"
    r"|lat|lng",
    "branch.csv": r"u?id|(from|to)bus|[rxb]|(cont|lte|ste)rating|(perm|tran)outrate|duration"
    r"|trratio|length",
    "dc_branch.csv": r"u?id|(from|to|line|mttr).*|controlmode|r(line|compound)|mwload|vmagkv"
    r"|margin|meteredend",
}


def unused(layout: Layout, tables: Iterable[NamedTable], used: set[Pointer]) -> list[str]:
    """Warnings about kinds of unit, columns, series and reserve products."""
    source, types = layout.generators.path, layout.unit_types
    warnings = [
        f"{source}: the model has no {feature}; left out: {some(names)}"
        for kind, feature in LACKING_TYPES.items()
        if (names := [name for name in types if types[name] == kind])
    ]
    for table in tables:
        if columns := table.unknown(re.compile(_COLUMNS[table.path.name.lower()])):
            listed = ", ".join(columns)
            warnings.append(f"{table.path}: the model has no use for these columns: {listed}")
    notes, products = Notes(layout.pointer_file or source), []
    for pointer in layout.pointers:
        if pointer.simulation != DAY_AHEAD or pointer in used:
            continue
        if pointer.parameter == "REQUIREMENT":
            products.append(pointer.name)
        else:
            notes.add(f"these {pointer.parameter.lower()} series are not used", pointer.name)
    reserves = layout.table("reserves.csv", "Reserve Product")
    constant = (
        [n for n in reserves.texts("Reserve Product") if n not in products] if reserves else []
    )
    for path, names in ((notes.source, products), (reserves and reserves.path, constant)):
        if names:
            listed = some(names, _PRODUCTS_SHOWN)
            warnings.append(f"{path}: these reserve products are not used: {listed}")
    return [*warnings, *notes.warnings()]
