"""Power in MW, from the unit that the user, a column's name or the text above a table gives."""

import re

from chancegrid.domain.arrays import Floats
from chancegrid.inputs.tables.values.grid import Grid
from chancegrid.inputs.tables.values.names import power_unit
from chancegrid.inputs.tables.values.numbers import read_numbers
from chancegrid.options.tables import TableOptions

_PER_MW = {"W": 1e6, "kW": 1e3}
_OVERLOAD = 1.5  # times its nameplate, which no plant delivers
_SHARE = re.compile(r"[(\[]p\.?u\.?[)\]]|_pu$|\bper[- _]unit|(capacity|load)[ _]?factor", re.I)
_UNIT = r"(?:(?<![a-z])[kmg]w(?:hr?)?(?:/h)?|(?:(?<=in )|(?<=: )|(?<=[(\[\"]))(?-i:Wh?))(?![a-z/])"
# A plant's size, a price or a German calendar week, whose unit says nothing of the table.
_OTHER = re.compile(
    rf"(?:\d[ ,-]?|/ ?|\bper |(?:capacity|rated|nameplate|size)[^;\d]{{0,12}}?){_UNIT}"
    rf"|{_UNIT}[)\]]?[:=] ?\d|(?-i:KW) ?\d",
    re.I,
)


def read_power(block: Grid, options: TableOptions, hours: float = 1) -> Floats:
    """(R, C) MW, none negative, in periods of so many hours."""
    values = read_numbers(block, options.decimal)
    block.refuse(values < 0, "is negative, which wind and demand cannot be")
    return in_megawatts(values, block, options, hours)


def in_megawatts(
    values: Floats, block: Grid, options: TableOptions, hours: Floats | float
) -> Floats:
    """Convert (R, C) values in place. Energy is spread over its period, of (R,) hours."""
    above = _OTHER.sub(" ", ";".join(block.above))
    general = {power_unit(f"({unit})") for unit in re.findall(_UNIT, above, re.I)}
    general |= {"per-unit"} if _SHARE.search(above) else set()
    units: dict[str, None] = {}
    for column in range(block.width):
        unit = _unit(block, column, above, general, options.unit)
        units[unit or "none stated"] = None
        given = values[:, column]
        if unit == "per-unit":
            given *= _nameplate(block.take(columns=[column]), given, options.nameplate)
        elif unit.startswith(("W", "k", "G")):
            power = unit.removesuffix("h")
            given[:] = given * 1000 if power == "GW" else given / _PER_MW[power]
            block.note(f"values in {unit} were converted to MW{unit[len(power) :]}")
        if unit.endswith("h") and (
            hours != 1 if isinstance(hours, float | int) else hours.min() < 1
        ):
            given *= 1 / hours
            block.note("its values are energy per step, and were converted to MW")
    block.facts["Unit"] = ", ".join(units) + (", shown in MW" if units.keys() - {"MW"} else "")
    return values


def stated_unit(name: str) -> str:
    return "per-unit" if _SHARE.search(name) else power_unit(name)


def _unit(block: Grid, column: int, above: str, general: set[str], asked: str | None) -> str:
    name = block.names[column] if block.names else ""
    unit = stated_unit(name)
    if not unit and general:
        said = name and re.search(rf"(?<!\w){re.escape(name)}\W+(?:in )?({_UNIT})", above, re.I)
        units = {power_unit(f"({said[1]})")} if said else general
        if len(units) > 1 and not asked:
            listed = " and ".join(sorted(units))
            raise block.error(f"the text above the table names {listed}; say which with --unit")
        if (unit := min(units)) != "MW" and not asked:
            block.note(f"the text above the table gives the unit {unit}; --unit overrules that")
    if asked and unit not in ("", asked):
        block.note(f"the file gives the unit {unit}, but --unit {asked} was followed")
    return asked or unit


def _nameplate(column: Grid, shares: Floats, nameplate: float | None) -> float:
    if nameplate is None:
        raise column.error(
            f"{column.heading(0)} is per-unit, so it needs the plant's MW as --nameplate"
        )
    column.refuse((shares > _OVERLOAD)[:, None], "is far above 1, so it cannot be per-unit")
    column.note(f"values were taken as shares of {nameplate:g} MW")
    return nameplate
