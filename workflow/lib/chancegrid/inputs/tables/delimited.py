"""Text tables, separated by commas, semicolons, tabs, bars or spaces."""

import csv
import re
from collections.abc import Iterable, Iterator
from itertools import islice
from pathlib import Path

import numpy as np

from chancegrid.errors import InputError
from chancegrid.inputs.tables.cells import is_number, is_value
from chancegrid.inputs.tables.grid import TEXT, Grid, ShapeCheck, Texts, new_grid, quote

_DECLARED = re.compile(r'\s*"?sep=(.)"?[,;\t ]*\n', re.IGNORECASE)
# A code fence, or the rule below the header of a Markdown table.
_DECORATION = re.compile(r"\s*(```\w*|[|:\s]*---[-|:+\s]*)\s*")
# In order of preference. Spaces also stand inside numbers and dates, so they count for less.
_WEIGHTS = {"\t": 1.0, ";": 1.0, "|": 1.0, ",": 1.0, " ": 0.4}
_NO_SEPARATOR = "\x1f"
_BATCH = 200_000  # cells held as Python strings at a time


def read_delimited(text: str, path: Path, decimal: str | None, check_shape: ShapeCheck) -> Grid:
    if declared := _DECLARED.match(text):
        separator = declared[1]
        text = "\n" * declared[0].count("\n") + text[declared.end() :]
    else:
        separator = _separator(text, path, decimal)
    lines = text.count("\n") - text.count("\n\n") or 1
    if separator == " ":
        width = max((len(line.split()) for line in islice(_lines(text), 100)), default=0)
    else:
        width = min(text.count(separator) // lines + 1, _widest(text, separator))
    check_shape(lines, width)

    numbers, blocks, width = [], [], 0
    for batch in _batches(_records(_lines(text), separator, path)):
        numbers += [number for number, _ in batch]
        width = max(width, max(len(cells) for _, cells in batch))
        check_shape(len(numbers), width)
        padded = [cells + [""] * (width - len(cells)) for _, cells in batch]
        blocks.append(np.strings.strip(np.array(padded, dtype=TEXT)))
    rows = np.array(numbers, dtype=np.int64)
    return new_grid(str(path), _stack(blocks, width), rows=rows, separator=separator)


def _separator(text: str, path: Path, decimal: str | None) -> str:
    """The one that cuts the most numbers and dates out of the first lines."""
    sample = [line[:2000] for line in islice(filter(str.strip, _lines(text)), 120)]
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


def _widest(text: str, separator: str) -> int:
    """Cells in the widest of the first lines, where a separator in quotes does not count."""
    lines = islice(filter(str.strip, _lines(text)), 120)
    return max((re.sub('"[^"]*"', "", line).count(separator) + 1 for line in lines), default=0)


def _cells(line: str, separator: str) -> list[str]:
    line = " ".join(line.split()) if separator == " " else line
    return next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])


def _lines(text: str) -> Iterator[str]:
    start = 0
    while start < len(text):
        end = text.find("\n", start) + 1 or len(text)
        yield text[start:end]
        start = end


def _records(lines: Iterable[str], separator: str, path: Path) -> Iterator[tuple[int, list[str]]]:
    """Each record that is not blank, with the number of its first line."""
    if separator == " ":
        lines = (" ".join(line.removeprefix("#").split()) for line in lines)
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    number = 1
    try:
        for cells in reader:
            if reader.line_num > number and any(cell.count("\n") > 3 for cell in cells):
                raise csv.Error
            if (len(cells) > 1 and number > 100) or _is_content(cells):
                yield number, cells
            number = reader.line_num + 1
    except csv.Error:
        raise InputError(
            f"{path}: row {number}: a quote is never closed, or a cell is far too long"
        ) from None


def _is_content(cells: list[str]) -> bool:
    return bool(cells) and not _DECORATION.fullmatch("|".join(cells)[:2000])


def _batches(records: Iterator[tuple[int, list[str]]]) -> Iterator[list[tuple[int, list[str]]]]:
    batch, size = [], 0
    for record in records:
        batch.append(record)
        size += len(record[1]) + 40
        if size > _BATCH:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch


def _stack(blocks: list[Texts], width: int) -> Texts:
    end = sum(map(len, blocks))
    text = np.zeros((end, width), dtype=TEXT)
    while blocks:
        block = blocks.pop()
        text[end - len(block) : end, : block.shape[1]] = block
        end -= len(block)
    return text
