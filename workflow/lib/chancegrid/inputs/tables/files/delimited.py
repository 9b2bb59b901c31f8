"""Text tables, separated by commas, semicolons, tabs, bars or spaces."""

import csv
import re
from collections.abc import Iterator
from itertools import islice, repeat
from pathlib import Path

import numpy as np

from chancegrid.domain.arrays import Ints
from chancegrid.domain.errors import InputError
from chancegrid.inputs.tables.files.separator import find_separator
from chancegrid.inputs.tables.values.grid import TEXT, Grid, ShapeCheck, Texts, new_grid

_DECLARED = re.compile(r'\s*"?sep=([^\w"\n])"?[,;\t ]*\n', re.IGNORECASE)
# A code fence, or the rule below the header of a Markdown table.
_DECORATION = re.compile(r"\s*(```\w*|[|:\s]*---[-|:+\s]*)\s*")
# A whole line that a spreadsheet took for one cell, and saved in quotes.
_WRAPPED = re.compile(r'"[^",]*,""(?:[^"]|"")*+"\s*')
_CHUNK = 200_000  # characters held as Python strings at a time


def read_delimited(text: str, path: Path, decimal: str | None, check_shape: ShapeCheck) -> Grid:
    if declared := _DECLARED.match(text):
        text = "\n" * declared[0].count("\n") + text[declared.end() :]
    sample = [line[0] for line in islice(re.finditer(r"(?m)^.*\S.*", text), 120)]
    if len(sample) > 1 and all(map(_WRAPPED.fullmatch, sample)):
        bare = (line.strip()[1:-1].replace('""', '"') for line in text.split("\n"))
        return read_delimited("\n".join(bare), path, decimal, check_shape)
    separator = declared[1] if declared else find_separator(sample, path, decimal)
    if sample:
        last = re.sub('"[^"]*"', "_", sample[-1]).rstrip(separator + " ")
        count = len(last.split()) if separator == " " else last.count(separator) + 1
        check_shape(text.count("\n") - text.count("\n\n"), count)

    numbers, blocks, height, width = [np.array([], dtype=np.int64)], [], 0, 0
    for first, chunk in _chunks(text):
        lines = chunk.removesuffix("\n").split("\n")
        part = _split_plain(lines, chunk, first, separator, check_shape)
        rows, block = part or _split(lines, first, separator, path, check_shape)
        height, width = height + len(rows), max(width, block.shape[1])
        check_shape(height, width)
        numbers.append(rows)
        blocks.append(np.strings.strip(block))
    rows = np.concatenate(numbers)
    even = len({line.count(separator) for line in sample}) == 1
    cells = _stack(blocks, height, width)
    return new_grid(str(path), cells, rows=rows, separator=separator, even=even)


def _chunks(text: str) -> Iterator[tuple[int, str]]:
    """Runs of whole lines that do not end inside quotes, each with its first line's number."""
    start, number = 0, 1
    while start < len(text):
        end = text.find("\n", start + _CHUNK) + 1 or len(text)
        quotes = text.count('"', start, end)
        while quotes % 2 and end < min(len(text), start + 3 * _CHUNK):
            end, before = text.find("\n", end) + 1 or len(text), end
            quotes += text.count('"', before, end)
        yield number, text[start:end]
        start, number = end, number + text.count("\n", start, end)


def _split_plain(
    lines: list[str], chunk: str, first: int, separator: str, check_shape: ShapeCheck
) -> tuple[Ints, Texts] | None:
    """All at once, if there are no quotes and every line has as many cells as the others."""
    if separator == " " or any(mark in chunk for mark in ('"', "```", "---")):
        return None
    count, *others = set(map(str.count, lines, repeat(separator)))
    if others:
        return None
    check_shape(len(lines), count + 1)
    cells = np.array(separator.join(lines).split(separator), dtype=TEXT)
    return first + np.arange(len(lines)), cells.reshape(len(lines), count + 1)


def _split(
    lines: list[str], first: int, separator: str, path: Path, check_shape: ShapeCheck
) -> tuple[Ints, Texts]:
    """The records that are not blank, and the number of the line on which each begins."""
    if separator == " ":
        lines = [" ".join(line.removeprefix("#").split()) for line in lines]
    reader = csv.reader((f"{line}\n" for line in lines), delimiter=separator, skipinitialspace=True)
    records, done = {}, 0
    try:
        for cells in reader:
            if reader.line_num > done + 1 and _swallows_rows(cells, separator):
                raise csv.Error
            if cells and not _DECORATION.fullmatch("|".join(cells[:9])[:200]):
                records[first + done] = cells
            done = reader.line_num
    except csv.Error:
        raise InputError(
            f"{path}: row {first + done}: a quote is never closed, or a cell is far too long"
        ) from None
    width = max(map(len, records.values()), default=0)
    check_shape(len(records), width)
    padded = [cells + [""] * (width - len(cells)) for cells in records.values()]
    block = np.array(padded, dtype=TEXT).reshape(len(records), width)
    return np.array(list(records), dtype=np.int64), block


def _swallows_rows(cells: list[str], separator: str) -> bool:
    """Whether a cell's later lines look like rows of the table."""
    later = "".join(cell.partition("\n")[2] for cell in cells)
    return later.count(separator) >= max(len(cells) - 1, 1) and any(map(str.isdigit, later))


def _stack(blocks: list[Texts], height: int, width: int) -> Texts:
    text: Texts = np.zeros((height, width), dtype=TEXT)
    while blocks:
        block = blocks.pop()
        text[height - len(block) : height, : block.shape[1]] = block
        height -= len(block)
    return text
