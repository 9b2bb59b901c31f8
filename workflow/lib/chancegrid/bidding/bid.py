"""Tomorrow's bid: the last day of a backtest, stored as a result of the producer's problem."""

import datetime
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from chancegrid.bidding.books import read_books
from chancegrid.bidding.cache import cache_folder
from chancegrid.bidding.day import Bid
from chancegrid.bidding.feedback import LAG
from chancegrid.bidding.options import BidOptions, DailySettings
from chancegrid.bidding.replay import OnDay, Replay
from chancegrid.domain.errors import ArgumentError, InputError
from chancegrid.files import MemoryFile, atomic, write_text
from chancegrid.inputs.text import read_bytes
from chancegrid.options.tables import TableOptions
from chancegrid.problems.jcc.problem import PROBLEM
from chancegrid.problems.jcc.records import JccResult
from chancegrid.results.dispatch import dispatch_path
from chancegrid.results.numbers import count, percent
from chancegrid.results.provenance import sources
from chancegrid.results.records import whereabouts
from chancegrid.results.store import to_json, validated
from chancegrid.runner.audit import audit
from chancegrid.runner.destination import check_destination, check_result_destination

_HEADER = "time,promise_mw\n"


def bid(
    files: Mapping[str, Path],
    options: BidOptions,
    settings: DailySettings,
    reading: TableOptions,
    cache: str | None,
    out: Path | None = None,
    on_day: OnDay | None = None,
) -> JccResult:
    if options.from_ and options.date < options.from_:
        raise ArgumentError("from_", f"is {options.from_}, after the bid's day, {options.date}")
    books, (folder, unkept) = read_books(files, options, reading), cache_folder(cache)
    replay = Replay(books, settings, folder)
    today = replay.bid(options.date)
    if out:
        _check_destinations(out, list(files.values()))
    first, last = options.from_ or datetime.date.min, options.date - datetime.timedelta(LAG)
    dates, faults = replay.possible(
        [d for d in books.history.timeline.days() if first <= d <= last]
    )
    first = options.from_ or min(dates, default=options.date)
    replay.note_skipped({date: fault for date, fault in faults.items() if date >= first})
    today = replace(today, risk=replay.run(dates, on_day).risk)
    notes = (*books.history.notes, *replay.notes, *unkept, *_feedback_note(replay, today.risk))
    return _stored(today, notes, out)


def schedule_path(out: Path) -> Path:
    """The CSV of times and MW beside a bid's result."""
    return dispatch_path(out).with_suffix(".csv")


def _input_path(out: Path, name: str) -> Path:
    return dispatch_path(out).with_suffix(f".{name}")


def _check_destinations(out: Path, inputs: list[Path]) -> None:
    check_result_destination(out, inputs, PROBLEM.files_of)
    schedule = schedule_path(out)
    for path in (schedule, *(_input_path(out, f"{n}.parquet") for n in ("scenarios", "prices"))):
        check_destination(path, inputs, PROBLEM.files_of)
    if schedule == out or (
        schedule.exists() and not schedule.read_bytes().startswith(_HEADER.encode())
    ):
        raise InputError(
            f"{schedule}: would be overwritten by the schedule of {out.name}, and is not an "
            "earlier one; give the result another name, such as bid.json"
        )


def _feedback_note(replay: Replay, risk: float | None) -> list[str]:
    epsilon = replay.books.options.epsilon
    if risk == epsilon:
        return []
    failed = [day.settled.failed for day in replay.days.values() if day.settled]
    done = "is riskless" if risk is None else f"was solved for ε = {percent(risk)}"
    past = f"{sum(failed)} of {count(len(failed), 'earlier bid')} failed"
    return [
        f"to keep failures within {percent(epsilon)} of days, this bid {done}: "
        f"{past if failed else 'no earlier bid could be scored yet'}"
    ]


def _stored(today: Bid, notes: tuple[str, ...], out: Path | None) -> JccResult:
    """The day's result, which may come from the cache, with its files and checked against them."""
    fields, dispatch = today.solved()
    files, beside = dict(today.request.files), dispatch_path(out or Path("result.json"))
    files["dispatch"] = MemoryFile.holding(beside.name, dispatch)
    if out:
        saved = {role: _input_path(out, files[role].name) for role in ("wind", "prices")}
        for role, path in (saved | {"dispatch": beside}).items():
            with atomic(path) as scratch:
                scratch.write_bytes(read_bytes(files[role]))
            files[role] = path
    found: dict[str, Any] = sources(files, out, PROBLEM.files_of)
    for role, stored in (fields["inputs"] | {"dispatch": fields["dispatch"]}).items():
        stored.update(path=found[role].path, origin=found[role].origin)
    fields["warnings"] = list(dict.fromkeys([*notes, *fields["warnings"]]))
    result = validated(JccResult, fields, out.absolute() if out else Path("result.json"))
    at, text = whereabouts(result), to_json(result)
    at.held = {role: file for role, file in files.items() if isinstance(file, MemoryFile)}
    audit(result)
    if out:
        rows = zip(today.outlook.timeline.labels(), result.promise or (), strict=True)
        write_text(schedule_path(out), _HEADER + "".join(f"{t},{mw:z.6f}\n" for t, mw in rows))
        write_text(out, text)
    else:
        at.file = MemoryFile.holding("result.json", text.encode())
    return result
