"""What `read` shows of a table or a case, and the clean table that it writes."""

import csv
import sys
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from chancegrid.domain.arrays import Floats
from chancegrid.domain.errors import InputError
from chancegrid.domain.periods import Periods
from chancegrid.domain.timeline import Timeline
from chancegrid.files import atomic
from chancegrid.inputs.plant import read_plant
from chancegrid.inputs.records.document import read_document
from chancegrid.inputs.tables.history import read_history
from chancegrid.inputs.tables.kind import kind_of
from chancegrid.inputs.tables.prices import read_prices
from chancegrid.inputs.tables.producer import day_of
from chancegrid.inputs.tables.scenarios import read_scenarios
from chancegrid.inputs.tables.shapes.selection import idle_conditions
from chancegrid.options.tables import TableOptions
from chancegrid.problems.uc.options import SystemOptions

_CASE_SUFFIXES = {".json", ".yaml", ".yml", ".dat", ".nc", ".m"}
_ROWS, _COLUMNS = 5, 6  # that are shown


@dataclass(frozen=True, eq=False)
class Preview:
    facts: dict[str, str]
    warnings: tuple[str, ...]
    key: str  # what a row is: time, hour or unit
    labels: list[str]  # (R,)
    columns: dict[str, Floats] = field(default_factory=dict)  # name → (R,)

    def show(self, out: Path | None) -> None:
        for warning in self.warnings:
            print(f"Warning: {warning}", file=sys.stderr)
        width = max(map(len, self.facts)) + 2
        print(*(f"{label:<{width}}{text}" for label, text in self.facts.items()), "", sep="\n")
        rows = self._rows(_ROWS, _COLUMNS, digits=7)
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        for label, *cells in rows:
            print(label.ljust(widths[0]), *map(str.rjust, cells, widths[1:]), sep="  ")
        if out:
            with atomic(out) as scratch, scratch.open("w", encoding="utf-8", newline="") as file:
                csv.writer(file, lineterminator="\n").writerows(self._rows(None, None, digits=15))
            print(f"Wrote {out}")

    def _rows(self, rows: int | None, columns: int | None, digits: int) -> list[tuple[str, ...]]:
        names = list(self.columns)[:columns]
        cells = (
            [f"{value:.{digits}g}".replace("nan", "") for value in self.columns[n][:rows].tolist()]
            for n in names
        )
        return [(self.key, *names), *zip(self.labels[:rows], *cells, strict=True)]


def detect(path: Path, options: TableOptions) -> str:
    """A table's kind; or "plant" for a document that has only what a plant has; or "case"."""
    if not path.is_dir() and not _CASE_SUFFIXES & {suffix.lower() for suffix in path.suffixes}:
        return kind_of(path, options)
    if path.suffix.lower() not in (".json", ".yaml", ".yml"):
        return "case"
    content, _ = read_document(path, options.encoding)
    keys = set(content) if isinstance(content, dict) else set()
    is_plant = keys & {"storage", "thermal_generators"} and not keys & {"demand", "buses"}
    return "plant" if is_plant else "case"


def of_table(path: Path, kind: str, chosen: SystemOptions, options: TableOptions) -> Preview:
    line: Timeline | None
    given: dict[str, Floats | None]
    if kind == "history":
        history = read_history(path, options, own_step=True)
        facts, warnings, line, periods = history.facts, history.notes, history.timeline, None
        given = {"wind": history.wind, "forecast": history.forecast}
    elif kind == "prices":
        prices = read_prices(path, options)
        facts, warnings = prices.facts, prices.warnings
        line, periods = prices.timeline, prices.periods
        given = {"revenue": prices.revenue, "backup_cost": prices.backup_cost}
    else:
        first: dict[str, Any] = {"scenarios": chosen.scenarios, "hours": chosen.hours}
        table = read_scenarios(path, options, plants=None, dated=bool(chosen.date), **first)
        warnings, line, periods = table.warnings, table.timeline, table.periods
        likely = "equally likely" if table.probability is None else "with their own probabilities"
        facts = {**table.facts, "Scenarios": f"{len(table.values):,}, {likely}"}
        if table.probability is not None:
            warnings += (f"{path}: its probabilities are neither shown nor written to --out",)
        given = {f"s{number}": row for number, row in enumerate(table.values, start=1)}
    columns = {name: values for name, values in given.items() if values is not None}
    if chosen.date:
        if line is None:
            raise InputError(f"{path}: has no dates, so --date cannot take a day of it")
        day, partial = day_of(line, chosen.date, path)
        line, warnings = line.take(day), warnings + partial
        columns = {name: values[day] for name, values in columns.items()}
    warnings += idle_conditions(options.where, facts)
    values = np.array(list(columns.values()))
    facts = {"Read as": kind, **facts, **_timing(line, periods, values.shape[1])}
    for name, series in ({"any": values} if kind == "scenarios" else columns).items():
        facts["Range" if kind == "scenarios" else f"Range of {name}"] = _extent(series)
    if line:
        return Preview(facts, warnings, "time", line.labels(), columns)
    return Preview(facts, warnings, "hour", [str(t + 1) for t in range(values.shape[1])], columns)


def of_case(path: Path, options: dict[str, Any]) -> Preview:
    from chancegrid.api.cases import read_case

    case = read_case(path, **options)
    units, network = case.units, case.network
    power = np.array([[unit.min_power, unit.max_power] for unit in units])
    facts = {
        "Read as": "case",
        "Periods": f"{case.hours:,} of {case.periods.minutes:g} minutes",
        "Scenarios": f"{case.scenarios:,}",
        "Thermal units": f"{len(units):,}, with {power[:, 1].sum():,.6g} MW",
        "Demand": f"{case.demand.min():,.6g} to {case.demand.max():,.6g} MW",
        "Reserve": f"up to {case.reserve.max():,.6g} MW",
        "Renewables": f"{len(case.renewables):,}, with up to {case.renewable_max.max():,.6g} MW",
        "Storage": f"{len(case.storage):,}, with {sum(s.energy for s in case.storage):,.6g} MWh",
        "Network": f"{len(network.buses):,} buses, {len(network.lines):,} lines"
        if network
        else "none: all stands at one bus",
    }
    columns = {"min_power": power[:, 0], "max_power": power[:, 1]}
    return Preview(facts, case.warnings, "unit", [unit.name for unit in units], columns)


def of_plant(path: Path, hours: int) -> Preview:
    plant, warnings = read_plant(path, Periods(), hours)
    power = {one.name: (0, one.power) for one in plant.storage}
    limits = np.array([*power.values(), *((u.min_power, u.max_power) for u in plant.units)])
    facts = {
        "Read as": "plant",
        "Storage": f"{len(plant.storage):,}, with {sum(s.energy for s in plant.storage):,.6g} MWh",
        "Thermal units": f"{len(plant.units):,}",
    }
    columns = {"min_power": limits[:, 0], "max_power": limits[:, 1]}
    return Preview(facts, warnings, "unit", [*power, *(u.name for u in plant.units)], columns)


def _timing(line: Timeline | None, periods: Periods | None, count: int) -> dict[str, str]:
    if periods := line.periods if line else periods:
        timing = {"Step": f"{periods.minutes:g} minutes", "Periods": f"{count:,}"}
    else:
        timing = {"Step": "not stated: an hour, unless --minutes is given", "Periods": f"{count:,}"}
    if line is None:
        return timing
    clock = "as written, in no known zone" if line.offsets is None else "the file's UTC offsets"
    return {"Clock": line.zone or clock, **timing, "Periods": f"{count:,}, {line.span()}"}


def _extent(values: Floats) -> str:
    known = values[~np.isnan(values)]
    gaps = f"{values.size - known.size:,} gap(s)" if known.size < values.size else "no gaps"
    if not known.size:
        return gaps
    return f"{known.min():,.6g} to {known.max():,.6g}, mean {known.mean():,.6g}; {gaps}"
