"""Where the table lies among a file's rows: below titles, header and units, above totals."""

import re
from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise

import numpy as np

from chancegrid.inputs.tables.values.cells import is_missing, is_number, is_value, is_word
from chancegrid.inputs.tables.values.grid import Grid, quote
from chancegrid.inputs.tables.values.names import is_unit, key

HeaderTest = Callable[[list[str]], bool]

_TOP = 100  # rows in which the header is looked for
_LINE = 2000  # characters that are kept of a line above the table
_TOTAL = re.compile(r"(grand|sub)?(totals?|totale|sum|summe|gesamt|somme|suma)")
_STATISTIC = re.compile(r"mean|average|avg|median|min(imum)?|max(imum)?|std(ev)?|sd|mittelwert")


def find_table(grid: Grid, is_header: HeaderTest) -> Grid:
    """The rows of data, with the header as their names if there is one."""
    if grid.names is not None:
        return grid
    top = _top_rows(grid)
    data = _data_rows(top)
    header = _known_header(top, data, is_header)
    if header is None:
        header = _other_header(top, data)
    start = _titles(top, data) if header is None else header
    if start:
        grid.note(f"the text above row {grid.rows[start]} was skipped, from {_first(top[0])}")
    above = tuple((grid.separator or ",").join(filter(None, row))[:_LINE] for row in top[:start])
    table = replace(
        grid.take(slice(start, None)), above=tuple(line.replace("\t", ",") for line in above)
    )
    if header is not None:
        table = below_header(table)
    return _without_unused(_aligned(_without_footer(table)))


def find_tables(grid: Grid, is_header: HeaderTest) -> list[Grid]:
    """The tables of a report, in which an empty line and a new header begin the next one."""
    starts = [0]
    headers: list[tuple[int, list[str]]] = []
    gaps = np.flatnonzero(np.diff(grid.rows) > 1)[:_TOP] + 1
    for start in [] if grid.names else [0, *gaps.tolist()]:
        rows = _top_rows(grid.take(slice(start, start + (4 if start else _TOP))))
        first = next((r for r, row in enumerate(rows) if is_header(row)), None)
        if first is None or rows[first] in [row for _, row in headers]:
            continue
        titled = not any(_data_rows(rows)[:first])
        if (
            headers
            and titled
            and start > headers[-1][0] + 1
            and any(map(is_number, grid.row(start - 1)))
        ):
            starts.append(start)
        headers.append((start + first, rows[first]))
    parts = [grid.take(slice(*ends)) for ends in pairwise([*starts, grid.height])]
    first_table, *later = (find_table(part, is_header) for part in parts)
    return [first_table, *(replace(t, above=t.above + first_table.above) for t in later)]


def below_header(grid: Grid) -> Grid:
    """Take the first row as the header, with the row of units below it if there is one."""
    names, start = grid.row(0), 1
    if grid.height > 1 and _is_units(units := grid.row(1)):
        names = [
            f"{n} ({u})" if n and u.strip("-") else n for n, u in zip(names, units, strict=True)
        ]
        start = 2
        if not set(units) - {"", "-"}:
            grid.note(f"row {grid.rows[1]} has only dashes, and was read as a row of units")
    table = replace(grid.take(slice(start, None)), names=tuple(names))
    alike = np.flatnonzero(table.text[:, -1] == (grid.text[0, -1] or "\n")).tolist()
    if repeats := [r for r in alike if table.row(r) == grid.row(0) and not is_number(names[-1])]:
        table.note(f"row {table.rows[repeats[0]]} repeats the header; all such rows were skipped")
        table = table.take(np.delete(np.arange(table.height), repeats))
    if not table.height:
        raise table.error("has a header but no rows of data")
    return table


def refuse_unnamed(table: Grid) -> None:
    """A row longer than the header has most likely had a number cut in two."""
    if not table.names or table.separator is None:
        return
    named = max(c for c, name in enumerate(table.names) if name or not c) + 1
    for column in range(named, table.width):
        beyond = table.take(columns=[column])
        ragged = table.separator == "," and not beyond.filled().all()
        if ragged or any(map(is_number, table.sample(column))):
            hint = "; a number with a comma needs quotes" if table.separator == "," else ""
            beyond.refuse(beyond.filled(), f"lies beyond the last column of the header{hint}")


def _top_rows(grid: Grid) -> list[list[str]]:
    """The first rows; of a very wide table only their two ends, which tell as much."""
    top = grid.take(slice(_TOP))
    if top.width > 60:
        top = top.take(columns=[*range(50), *range(top.width - 10, top.width)])
    return [top.row(r) for r in range(top.height)]


def _data_rows(top: list[list[str]]) -> list[bool]:
    """The rows with more than half as many values as is usual."""
    counts = [sum(map(is_value, row)) for row in top]
    some = [count for count in counts if count] or [0]
    later = sorted(some[len(some) // 2 :])
    return [2 * count > later[len(later) // 2] for count in counts]


def _known_header(top: list[list[str]], data: list[bool], is_header: HeaderTest) -> int | None:
    """The last row above the data that the reader knows as its header."""
    found = None
    for r, row in enumerate(top):
        if is_header(row) and not (found is not None and _is_units(row)):
            found = r
        elif found is None and _is_settings(row) and any(map(is_header, top[r + 1 : r + 4])):
            continue
        elif data[r] and (_filled(row) > 2 or (found is not None and len(row) <= 2)):
            break
    return found


def _other_header(top: list[list[str]], data: list[bool]) -> int | None:
    """The last row above the data that has only words, and about as many as there are columns."""
    first = data.index(True) if any(data) else 1
    width = _filled(top[min(first, len(top) - 1)])
    for r in reversed(range(first)):
        cells = [cell for cell in top[r] if cell]
        enough = len(cells) >= min(width, 2) and (len(cells) >= min(width, 3) or not top[r][0])
        below_names = r > 0 and _is_units(top[r]) and _filled(top[r - 1]) > 1
        if enough and 2 * len(cells) >= width and all(map(is_word, cells)) and not below_names:
            return r
    return None


def _titles(top: list[list[str]], data: list[bool]) -> int:
    """How many rows come before a table that has no header."""
    first = data.index(True) if any(data) else 0
    for r, row in enumerate(top[:first]):
        cells = [cell for cell in row if cell]
        short = len(cells) == 1 or (len(cells) == 2 and _filled(top[first]) > 2)
        alike = _pattern(row[0]) == _pattern(top[first][0]) != ""
        if not (_is_comment(row[0]) or (short and is_word(cells[0]) and not alike)):
            return r
    return first


def _without_footer(table: Grid) -> Grid:
    """Without comment lines, and the totals and footnotes at the end."""
    marked = np.flatnonzero(np.strings.startswith(table.text[:, 0], "# ")).tolist()
    if comments := [r for r in marked if not any(map(is_number, table.row(r)))]:
        table = table.take(np.delete(np.arange(table.height), comments))
    if not table.height:
        raise table.error("has no rows of data")
    end = table.height
    while end > max(1, table.height - _TOP) and _is_footer(table.row(end - 1), table.row(0)):
        end -= 1
    if end < table.height:
        table.note(
            f"row {table.rows[end]} ({_first(table.row(end))}) and any below it were skipped "
            "as totals or notes"
        )
    return table.take(slice(end))


def _is_footer(row: list[str], first_row: list[str]) -> bool:
    column, text = next((c, cell) for c, cell in enumerate(row) if cell)
    above = first_row[column]
    if not is_word(text) or _pattern(text) == _pattern(above):
        return False
    # Among scenarios called low, mean and max, the last is no statistic.
    numbered = any(map(str.isdigit, above))
    if _TOTAL.fullmatch(key(text)) or (numbered and _STATISTIC.fullmatch(key(text))):
        return True
    prose = ":" in text or len(text.split()) > (1 if numbered else 3)
    return prose and _filled(row) == 1 < _filled(first_row)


def _aligned(table: Grid) -> Grid:
    """A report may line up its columns with one tab or two, as the length of each name needs."""
    if table.separator != "\t" or not table.names:
        return table
    filled = np.flatnonzero(table.take(slice(_TOP)).filled().any(axis=0))
    named = [name for name in table.names if name]
    if len(filled) != len(named) or (np.diff(table.columns[filled]) < 2).any() or len(named) < 3:
        return table
    if np.delete(table.filled(), filled, axis=1).any():
        return table
    return replace(table.take(columns=filled), names=tuple(named))


def _without_unused(table: Grid) -> Grid:
    """Without the columns that only a title or a note had filled."""
    used = np.asarray(table.take(slice(_TOP)).filled().any(axis=0))
    for column in np.flatnonzero(~used).tolist():
        named = bool(table.names and table.names[column])
        used[column] = named or table.take(columns=[column]).filled().any()
    return table.take(columns=used)


def _is_units(row: list[str]) -> bool:
    cells = [cell for cell in row if cell]
    if any(char.isdigit() for cell in cells for char in cell):
        return False
    return 2 * sum(map(is_unit, cells)) > len(cells) - 1 >= 0 and not (
        row[0] and not is_unit(row[0]) and set(cells[1:]) == {"-"}  # a label and no values
    )


def _is_settings(row: list[str]) -> bool:
    """Whether names and values take turns, as in Site,4,Height,80."""
    cells = [cell for cell in row if cell]
    return len(cells) > 1 and all(map(is_word, cells[::2]))


def _is_comment(text: str) -> bool:
    return text.startswith("#") and not text[1:].isdigit() and not is_missing(text)


def _pattern(text: str) -> str:
    return re.sub(r"\d+", "0", text)


def _filled(row: list[str]) -> int:
    return len(row) - row.count("")


def _first(row: list[str]) -> str:
    return quote(next(filter(None, row), "…"))
