"""The largest inputs accepted. Each check takes sizes alone, so it can precede any allocation."""

import math
from pathlib import Path

from chancegrid.domain.errors import InputError

MAX_FILE_BYTES = 500_000_000
MAX_UNPACKED_BYTES = 250_000_000  # of a compressed file
MAX_YAML_BYTES = 2_000_000  # YAML is read a hundred times more slowly than JSON
MAX_SCENARIOS = 1_000_000
MAX_HOURS = 20_000
MAX_UNITS = 20_000
MAX_BUSES = 100_000
MAX_LINES = 200_000
MAX_CELLS = 50_000_000  # of a table, and scenarios × hours
MAX_COLUMNS = MAX_HOURS + 100
MAX_HISTORY_HOURS = 1_000_000
MAX_HISTORY_ROWS = 6_000_000  # ten years by the minute
MAX_MODEL_VARIABLES = 5_000_000  # of a textbook or extensive model
MAX_UNIT_HOURS = 1_000_000  # of the fast method's master, with identical units counted once


def check_file(path: Path) -> None:
    """Refuse what is missing, a folder, or too large."""
    try:
        size = path.stat().st_size
    except (FileNotFoundError, NotADirectoryError):
        raise InputError(f"{path}: no such file") from None
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from error
    if path.is_dir():
        raise InputError(f"{path}: is a folder, but a file is needed")
    check_bytes(size, path)


def check_bytes(count: int, source: Path | str) -> None:
    _check(count, MAX_FILE_BYTES, "bytes", source)


def check_unpacked(count: int, source: Path | str) -> None:
    if count > MAX_UNPACKED_BYTES:
        raise InputError(
            f"{source}: unpacked, it is past the limit of {MAX_UNPACKED_BYTES:,} bytes"
        )


def check_scenarios(count: int, source: Path | str) -> None:
    _check(count, MAX_SCENARIOS, "scenarios", source)


def check_hours(count: int, source: Path | str) -> None:
    _check(count, MAX_HOURS, "hours", source)


def check_units(count: int, source: Path | str) -> None:
    _check(count, MAX_UNITS, "units", source)


def check_network(buses: int, lines: int, source: Path | str) -> None:
    _check(buses, MAX_BUSES, "buses", source)
    _check(lines, MAX_LINES, "lines", source)


def check_cells(count: int, source: Path | str) -> None:
    _check(count, MAX_CELLS, "cells", source)


def check_columns(count: int, source: Path | str) -> None:
    if count > MAX_COLUMNS:
        raise InputError(f"{source}: {count:,} columns are past the limit of {MAX_HOURS:,} hours")


def check_history_rows(count: int, source: Path | str) -> None:
    _check(count, MAX_HISTORY_ROWS, "rows", source)


def check_history_hours(count: int, source: Path | str) -> None:
    _check(count, MAX_HISTORY_HOURS, "hours from first to last", source)


def check_sample(scenarios: int, hours: int, source: Path | str) -> None:
    """Refuse too many scenarios, hours, or scenarios × hours."""
    check_scenarios(scenarios, source)
    check_hours(hours, source)
    _check(scenarios * hours, MAX_CELLS, "scenario-hours", source)


def check_order(order: tuple[int, int], hours: int, source: Path | str) -> None:
    """An ARMA fit keeps a matrix of lags × lags for every hour of its history."""
    _check(max(order), math.isqrt(MAX_CELLS // hours), f"lags on {hours:,} hours", source)


def check_model(variables: int, method: str) -> None:
    """Refuse a model that `method` (textbook or extensive) would have to build whole."""
    if variables > MAX_MODEL_VARIABLES:
        raise InputError(
            f"the {method} model would have about {variables:,} variables, past the limit of "
            f"{MAX_MODEL_VARIABLES:,}; use the fast method, or fewer scenarios or hours"
        )


def check_master(kinds: int, hours: int) -> None:
    source = f"{kinds:,} different units over {hours:,} hours (--hours takes fewer)"
    _check(kinds * hours, MAX_UNIT_HOURS, "unit-hours", source)


def _check(count: int, limit: int, what: str, source: Path | str) -> None:
    if count > limit:
        raise InputError(f"{source}: {count:,} {what} are past the limit of {limit:,}")
