"""Whether a row is a scenario table's header, which may be all numbers."""

from collections import Counter

from chancegrid.inputs.tables.shapes.layout import below_header
from chancegrid.inputs.tables.values import names
from chancegrid.inputs.tables.values.cells import is_number, is_word, to_whole
from chancegrid.inputs.tables.values.grid import Grid
from chancegrid.inputs.tables.values.hours import COUNT, STAMP, style

NO_ACCIDENT = 6  # so many consecutive whole numbers are not taken for wind
_TIMES = names.HOUR | names.TIME
_CORNERS = names.SCENARIO | names.LABEL | names.DATE | names.PROBABILITY | _TIMES
_NEVER_LABELS = {"scenario", "scenarios", "szenario", "id", "date", "hour", "hours", "time"}


def is_header(row: list[str]) -> bool:
    """Whether the row's own cells prove it."""
    cells = [cell for cell in row if cell]
    numbers = [cell for cell in cells if is_number(cell)]
    keys = {names.key(cell) for cell in cells if cell not in numbers}
    if not numbers:
        styles = Counter(filter(None, map(style, cells)))
        counted = max(styles.values(), default=0)
        long = bool(keys & _TIMES) and len(cells) > 1 and all(map(is_word, cells))
        return long or (counted > 1 and 2 * counted >= len(row))
    if keys & _NEVER_LABELS and all(style(cell) in (COUNT, STAMP) for cell in numbers):
        return len(numbers) > 1 or (to_whole(numbers[0]) in (0, 1) and len(row) <= 3)
    cornered = not row[0] or any(len(key) > 2 for key in keys)
    return cornered and not keys - _CORNERS and len(numbers) > 1 and counts_up(numbers[:40])


def settle_header(table: Grid, header: bool | None) -> Grid:
    """Decide on a first row that could be hours or wind."""
    if table.names is not None:
        if header is False or any(map(style, table.names)) or not _could_be_hours(table):
            return table
        header = None  # the names may be a row of groups above the hours
    if header is not None:
        return below_header(table) if header else table
    if not _could_be_hours(table):
        return table
    if is_word(table.cell(0, 0)) and is_number(table.cell(1, 0)):
        return below_header(table)
    found = f"row {table.rows[0]} counts up like hours"
    if sum(map(is_number, table.row(0))) < NO_ACCIDENT:
        raise table.error(f"{found}, but may be a scenario; say which with --header or --no-header")
    table.note(f"{found} and was read as the header; --no-header reads it as a scenario")
    return below_header(table)


def counts_up(texts: list[str]) -> bool:
    """0, 1, 2, … or 1, 2, 3, …, forwards or backwards."""
    counts = [to_whole(text) for text in texts]
    runs = [list(range(start, start + len(counts))) for start in (0, 1)]
    return counts in runs or (len(counts) >= NO_ACCIDENT and counts[::-1] in runs)


def _could_be_hours(table: Grid) -> bool:
    row = table.row(0)
    numbers = [cell for cell in row if is_number(cell)]
    # A label like the one below it, as s1 is like s2, makes the row a scenario.
    label = None if is_number(row[0]) else style(row[0])
    if table.height < 2 or (label and label == style(table.cell(1, 0))):
        return False
    return len(numbers) >= (2 if table.names is None else NO_ACCIDENT) and counts_up(numbers)
