"""What column names mean, whatever their case, spacing, accents and units."""

import re

from chancegrid.inputs.tables.values.dates import without_accents
from chancegrid.inputs.tables.values.grid import Grid


def _any_of(names: str) -> frozenset[str]:
    return frozenset(names.split())


SCENARIO = _any_of(
    "scenario scenarios scen sc s w omega ω sample member ensemble realization realisation run "
    "windscenario demandscenario loadscenario "
    "path draw simulation sim trial case szenario escenario cenario"
)
LABEL = _any_of("id name label index no nr number unnamed0")
DATE = _any_of("date day datum fecha data tag jour")
HOUR = _any_of(
    "hour hours hr h t he hb hourending hourbeginning hourofday period step timestep interval "
    "stunde heure hora ora uur"
)
TIME = _any_of("time timestamp datetime timeofday clock zeit uhrzeit zeitstempel")
PROBABILITY = _any_of(
    "probability probabilities prob pr p weight weights scenarioprobability scenarioweight "
    "wahrscheinlichkeit probabilite"
)
SUMMARY = _any_of("total sum mean average avg")
VALUE = _any_of("value values wind demand load power mw output generation wert valeur valor")

_UNIT = r"(?:[kmg]wh?|usd|eur|gbp|chf|[$€£])"
_UNIT_CELL = re.compile(
    rf"[\[(].*[\])]|(?:in )?(?:\S*\s*/\s*|\S+ per )?{_UNIT}|units?:?|einheit|h|hours?|hh:mm|utc"
    r"|wh?|[kmg]wh/h|[-%#]|p\.?u\.?|m/s|°c|[ymdhs]{2,4}(?:[-/.: ][ymdhs]{2,4})+",
    re.IGNORECASE,
)


_POWER = re.compile(
    r"(?<![a-z])([kmg])(?:w| w(?=h?[)\]]))(hr?)?(?![a-z])( ?(?:/ ?|per )h(?:our|r)?\b)?"
)
_WATTS = re.compile(
    r"[(\[](wh?)[)\]]|(?:\bin |(?:power|output|energy|generation|production)[ _/]+)(wh?)$"
    r"|\bwatts?\b",
    re.IGNORECASE,
)


def words(name: str) -> list[str]:
    """'Backup Cost ($/MWh)' and 'backupCost_usd' are both backup, cost."""
    name = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", name)
    plain = without_accents(name)
    every = re.findall(r"[^\W_]+", plain.casefold())
    outside = re.findall(r"[^\W_]+", without_unit(plain).casefold())
    return [w for w in outside if not re.fullmatch(rf"{_UNIT}|per|in|utc", w)] or every


def key(name: str) -> str:
    """The name's words run together, without an ending such as 'id' in 'scenario_id'."""
    return re.sub(r"(?<=.{3})(?:id|name|number|index|no|nr)$", "", "".join(words(name)))


def key_of(table: Grid, column: int) -> str:
    return key(table.names[column]) if table.names else ""


def without_unit(name: str) -> str:
    return re.sub(r"\s*(?:\([^)]*\)|\[[^\]]*\])", "", name).strip() or name


def is_unit(text: str) -> bool:
    return bool(_UNIT_CELL.fullmatch(text))


def power_unit(name: str) -> str:
    """kW, MWh and so on, or "" if the name states none."""
    if found := _POWER.findall(name.casefold()):
        prefix, energy, per_hour = found[-1]
        return f"{prefix.upper().replace('K', 'k')}W{'h' if energy and not per_hour else ''}"
    found = _WATTS.findall(name)
    return "" if not found else "Wh" if "".join(found[-1]).lower() == "wh" else "W"


def columns_named(table: Grid, keys: frozenset[str]) -> list[int]:
    return [c for c, name in enumerate(table.names or ()) if key(name) in keys]


def column_named(table: Grid, what: str, *choices: frozenset[str]) -> int | None:
    """The column with a name from the first of `choices` that any column has."""
    for keys in choices:
        if found := columns_named(table, keys):
            return only(table, found, what)
    return None


def only(table: Grid, columns: list[int], what: str, remedy: str = "keep or rename one") -> int:
    if len(columns) > 1:
        listed = table.headings(columns, " and " if len(columns) == 2 else ", ")
        raise table.error(f"{listed} could each be the {what}; {remedy}")
    return columns[0]
