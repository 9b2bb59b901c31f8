"""The master's coefficients, as sparse triples (row, column, value) that count from 0."""

import numpy as np

from chancegrid.domain.arrays import Bools, Floats, Ints
from chancegrid.problems.jcc.methods.branch_and_price.cuts import RefundCut
from chancegrid.problems.jcc.methods.branch_and_price.levels import Levels

Entries = tuple[Ints, Ints, Floats]


def nonzero(block: Floats) -> Entries:
    row, column = np.nonzero(block)
    return row, column, block[row, column]


def ones(rows: Ints) -> Entries:
    """A 1 for each column, in its own row."""
    return rows, np.arange(len(rows)), np.ones(len(rows))


def join(parts: list[Entries]) -> Entries:
    """All the entries, by column."""
    row, column, value = (np.concatenate(arrays) for arrays in zip(*parts, strict=True))
    order = np.argsort(column, kind="stable")
    return row[order], column[order], value[order]


def levels_in_critical(levels: Levels, level: Ints) -> Entries:
    """A level needs the first few critical cells of its hour."""
    short = levels.short[level]
    column = np.repeat(np.arange(len(level)), short)
    offset = levels.critical_start[levels.hour[level]] - (short.cumsum() - short)
    return np.arange(len(column)) + offset[column], column, np.ones(len(column))


def patterns_in_critical(levels: Levels, scenario: Ints, pattern: Bools) -> Entries:
    index = levels.critical_index[scenario]
    column, hour = np.nonzero(pattern & (index >= 0))
    return index[column, hour], column, np.full(len(column), -1.0)


def levels_in_cuts(cuts: list[RefundCut], levels: Levels, level: Ints) -> Entries:
    order = np.argsort(level)
    edges = np.searchsorted(level[order], levels.start)
    parts = []
    for row, cut in enumerate(cuts):
        own = order[edges[cut.hour] : edges[cut.hour + 1]]
        values = -cut.per_level[level[own] - levels.start[cut.hour]]
        parts.append((np.full(len(own), row), own, values))
    return join(parts)


def patterns_in_cuts(cuts: list[RefundCut], bands: Ints, scenario: Ints, pattern: Bools) -> Entries:
    band, hour = np.array([(cut.band, cut.hour) for cut in cuts]).T
    counted = pattern[:, hour].T & (band[:, None] == bands[pattern.sum(axis=1)])
    return nonzero(-np.array([cut.per_mark[scenario] for cut in cuts]) * counted)
