"""The scenarios that a day's bid is made on, and the samplers' scores, from a history's file."""

import datetime
from dataclasses import replace
from pathlib import Path

from chancegrid.bidding.books import read_periods
from chancegrid.bidding.options import Drawing, SampleOptions
from chancegrid.domain.errors import ArgumentError
from chancegrid.domain.scenarios import ScenarioSet
from chancegrid.options.tables import TableOptions
from chancegrid.runner.destination import check_destination
from chancegrid.scenarios.outlook import day_ahead
from chancegrid.scenarios.samplers import draw
from chancegrid.scenarios.store import long, wide, write_columns
from chancegrid.scenarios.streams import stream


def sample(
    file: Path, options: SampleOptions, reading: TableOptions, out: Path | None
) -> ScenarioSet:
    history = read_periods(file, options, reading)
    if options.by_farm and not history.farms:
        raise ArgumentError("by_farm", "needs several wind columns, each with its forecast column")
    if out and out.suffix.lower() not in (".csv", ".parquet"):
        raise ArgumentError("out", f"must end in .csv or .parquet, and {out} does not")
    if out:
        check_destination(out, [file], lambda _: ([], []))
    farms = history.farms if options.by_farm else {}
    outlook = day_ahead(replace(history, farms=farms), options.date)
    rng = stream(options.seed, str(options.date))
    wind = draw(outlook, options.sampler, options.scenarios, rng)
    parts, line = dict(zip(farms, wind, strict=False)), outlook.timeline
    if out:
        write_columns(long(parts) if parts else wide(wind[0]), out)
    return ScenarioSet(wind.sum(axis=0), None, history.notes, parts, line.periods, line)


def write_scores(
    file: Path,
    reading: TableOptions,
    first: datetime.date | None,
    last: datetime.date | None,
    out: Path,
) -> None:
    from chancegrid.scenarios.scores import score

    score(read_periods(file, Drawing(minutes=60), reading), first, last).write(out)
