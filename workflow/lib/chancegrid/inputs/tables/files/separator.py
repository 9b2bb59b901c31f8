"""Which character separates the cells of a text table."""

import csv
from pathlib import Path

from chancegrid.domain.errors import InputError
from chancegrid.inputs.tables.values.cells import is_number, is_value
from chancegrid.inputs.tables.values.grid import quote

# In order of preference. Spaces also stand inside numbers and dates, so they count for less.
_WEIGHTS = {"\t": 1.0, ";": 1.0, "|": 1.0, ",": 1.0, " ": 0.4}
_NO_SEPARATOR = "\x1f"


def find_separator(lines: list[str], path: Path, decimal: str | None) -> str:
    """The one that cuts the most numbers and dates out of the first lines."""
    sample = [line[:2000] for line in lines]
    if _is_one_column(sample, path, decimal):
        return _NO_SEPARATOR

    def score(separator: str) -> tuple[float, int]:
        rows = [_cells(line, separator) for line in sample]
        cells = [cell.strip() for row in rows if len(row) > 1 for cell in row]
        return _WEIGHTS[separator] * sum(map(is_value, cells)), separator in "".join(sample[-1:])

    best = max(_WEIGHTS, key=score)
    return _NO_SEPARATOR if best == " " and not score(best)[0] else best


def _is_one_column(sample: list[str], path: Path, decimal: str | None) -> bool:
    """Whether lines such as 12,5 are one number each, not two."""
    body = [line.strip() for line in sample[1:] or sample]
    commas = [line for line in body if "," in line]
    if not commas or not all(map(is_number, body)):
        return False
    if "," in sample[0] and not is_number(sample[0].strip()):
        return False
    if decimal is None and "," not in sample[0]:
        raise InputError(
            f"{path}: the line {quote(commas[0])} may be one number or two, and the first line "
            "has one column; say which with --decimal ',' or --decimal '.'"
        )
    return decimal == ","


def _cells(line: str, separator: str) -> list[str]:
    line = " ".join(line.split()) if separator == " " else line
    return next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
