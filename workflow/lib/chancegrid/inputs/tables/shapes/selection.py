"""The columns and rows that the user asks for by name."""

import shlex
from collections.abc import Collection

import numpy as np

from chancegrid.domain.arrays import Ints
from chancegrid.inputs.tables.values import names
from chancegrid.inputs.tables.values.cells import mostly_numbers, to_whole
from chancegrid.inputs.tables.values.grid import Grid, quote, shorten

_LISTED = 12  # values in one message


def columns_called(table: Grid, name: str) -> list[int]:
    """Those with this name; or else with it in another spelling, or without its unit."""
    header = table.names or ()
    return [c for c, other in enumerate(header) if _plain(other) == _plain(name)] or [
        c for c, other in enumerate(header) if names.key(other) == names.key(name) != ""
    ]


def asked_columns(table: Grid, asked: Collection[str], flag: str) -> list[int]:
    """The column with each of these names, or else with that number."""
    columns: list[int] = []
    for name in asked:
        found = columns_called(table, name) or [
            c for c, number in enumerate(table.columns) if str(number) == name
        ]
        if not found:
            raise table.error(f"{flag} is {name!r}, but it has only {table.headings()}")
        if (column := names.only(table, found, flag, "give its number")) in columns:
            raise table.error(f"{flag} names {table.heading(column)} twice")
        columns.append(column)
    return columns


def rows_where(table: Grid, conditions: tuple[str, ...]) -> Grid:
    """The rows that meet each COLUMN=VALUE whose column the table has."""
    for condition in conditions:
        name, _, value = condition.partition("=")
        if not (found := columns_called(table, name)):
            continue
        column = names.only(table, found, f"column of --where {condition}", "spell it in full")
        labels, codes = table.distinct(column)
        kept = np.array([_value(text) == _value(value.strip()) for text in labels.texts])[codes]
        if not kept.any():
            raise table.error(
                f"no row is left by --where {condition}; {table.heading(column)} has "
                f"{_listed(labels.texts)}"
            )
        table = table.take(kept)
        table.facts[f"Where {name}"] = value
    return table


def idle_conditions(conditions: tuple[str, ...], facts: Collection[str]) -> tuple[str, ...]:
    """A warning for each condition that, by the facts of a run's tables, applied to none."""
    return tuple(
        f"--where {condition} chose nothing: there is no column {name!r}"
        for condition in conditions
        if f"Where {(name := condition.partition('=')[0])}" not in facts
    )


def refuse_mixed(table: Grid, keys: Ints, used: Collection[int]) -> None:
    """Refuse rows with equal (R,) keys, if some other column tells all such rows apart.

    Such a column names areas or fuels: it has few values, and each goes with many keys.
    """
    distinct, key = np.unique(keys, return_inverse=True)
    if 4 * len(distinct) > 3 * len(keys) or not table.names:
        return
    found = []
    for column in sorted(set(range(min(table.width, 50))) - set(used)):
        labels, codes = table.distinct(column)
        pairs = len(np.unique(key * len(labels.texts) + codes))
        numbers = mostly_numbers(labels.texts[:200])
        coded = all(to_whole(text) is not None for text in labels.texts[:200])
        few = not numbers or (coded and 2 * len(labels.texts) <= len(keys))
        if table.names[column] and few and 3 * pairs >= 4 * len(distinct):
            found.append((numbers, -pairs, column, labels.texts))
    if found:
        *_, column, texts = min(found)
        example = shlex.quote(f"{shorten(table.names[column])}={shorten(texts[0])}")
        raise table.error(
            f"has several rows for one time, which differ in {table.heading(column)}: "
            f"{_listed(texts)}; choose with --where, as in --where {example}"
        )


def _plain(text: str) -> str:
    return " ".join(text.casefold().split())


def _value(text: str) -> str | int:
    return _plain(text) if (whole := to_whole(text)) is None else whole


def _listed(texts: list[str]) -> str:
    more = f" and {len(texts) - _LISTED:,} more" if len(texts) > _LISTED else ""
    return ", ".join(map(quote, texts[:_LISTED])) + more
