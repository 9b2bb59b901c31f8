"""A linear or mixed-integer program held by HiGHS, built and changed with arrays.

Columns come in named blocks. Entry (i, j) of block `u` is called `u_i_j` in a model file, counting
from 0, so a loaded file gives its blocks back and no user's name ever enters a file.
"""

import math
import time
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import highspy
import numpy as np
from numpy.typing import ArrayLike

from chancegrid.domain.arrays import Floats, Ints
from chancegrid.domain.errors import InputError, SolverError
from chancegrid.files import atomic
from chancegrid.solver.basis import Basis
from chancegrid.solver.run import HighsRun, Outcome, Watch, floats

ABSENT = -1  # in an array of columns: no such variable
Option = bool | int | float | str
Term = tuple[ArrayLike, Ints]  # coefficients, and the columns they multiply

SMALLEST = 1e-9  # HiGHS drops a coefficient that is no larger


class Program:
    """Use `solve` as often as needed; an LP starts from its last basis."""

    def __init__(self, *, maximise: bool = False) -> None:
        self._highs = highspy.Highs()
        self._blocks: dict[str, Ints] = {}
        self._row_names: dict[int, str] = {}
        self._integer = np.zeros(0, dtype=bool)
        self._deleted: Ints = np.arange(0)  # their places among all rows ever added
        self._overran = False
        self.maximise = maximise
        self._set_options({"output_flag": False})
        if maximise:
            self._highs.changeObjectiveSense(highspy.ObjSense.kMaximize)

    @classmethod
    def load(cls, path: Path) -> "Program":
        """Read an MPS or LP file that `write` made."""
        program = cls()
        if program._highs.readModel(str(path)) == highspy.HighsStatus.kError:
            raise InputError(f"{path}: not a readable MPS or LP file")
        lp = program._highs.getLp()
        program.maximise = lp.sense_ == highspy.ObjSense.kMaximize
        program._integer = np.zeros(lp.num_col_, dtype=bool)
        kinds = lp.integrality_
        program._integer[: len(kinds)] = [k == highspy.HighsVarType.kInteger for k in kinds]
        program.name_columns(lp.col_names_)
        return program

    def write(self, path: Path) -> None:
        """Write MPS or LP, by the suffix. The same program gives the same bytes."""
        for name, block in self._blocks.items():
            for index in np.argwhere(block != ABSENT).tolist():
                label = "_".join([name, *map(str, index)])
                self._highs.passColName(int(block[tuple(index)]), label)
        for row in range(self.row_count):
            self._highs.passRowName(row, self._row_names.get(row, f"row_{row}"))
        with atomic(path) as scratch:
            scratch.touch()
            self._check(self._highs.writeModel(str(scratch)), f"to write {path}")
            # HiGHS does not notice a full disk.
            with scratch.open("rb") as handle:
                handle.seek(max(scratch.stat().st_size - 16, 0))
                if handle.read().lower().split()[-1:] not in ([b"end"], [b"endata"]):
                    raise OSError("the file was cut short; is the disk full?")

    @property
    def column_count(self) -> int:
        return len(self._integer)

    @property
    def row_count(self) -> int:
        return int(self._highs.getNumRow())

    def name_columns(self, names: Sequence[str]) -> None:
        """Form the blocks from one name like `u_3_17` per column."""
        entries: dict[str, list[list[int]]] = {}
        for column, name in enumerate(names):
            parts = name.split("_")
            index: list[int] = []
            while parts[-1].isdigit():
                index.insert(0, int(parts.pop()))
            entries.setdefault("_".join(parts), []).append([*index, column])
        for name, rows in entries.items():
            table = np.array(rows)
            block = np.full(table[:, :-1].max(axis=0) + 1, ABSENT)
            block[(*table[:, :-1].T, ...)] = table[:, -1] if block.ndim else table[0, -1]
            self._blocks[name] = block

    def name_rows(self, names: Sequence[str]) -> None:
        self._row_names = dict(enumerate(names))

    def columns(self, name: str, shape: tuple[int, ...]) -> Ints:
        """A block's columns, with ABSENT wherever the program has no such variable."""
        full = np.full(shape, ABSENT)
        if name in self._blocks:
            block = self._blocks[name]
            if block.ndim != len(shape) or any(np.greater(block.shape, shape)):
                raise InputError(f"the model file belongs to another case: {name} does not fit")
            full[tuple(slice(size) for size in block.shape)] = block
        return full

    def add_columns(
        self,
        name: str | None,
        shape: tuple[int, ...],
        *,
        lower: ArrayLike = 0.0,
        upper: ArrayLike = math.inf,
        cost: ArrayLike = 0.0,
        integer: ArrayLike = False,
        where: ArrayLike = True,
    ) -> Ints:
        """Add a block and return its columns. The arguments broadcast to `shape`."""
        mask = np.broadcast_to(where, shape)
        count = int(mask.sum())
        block = np.full(shape, ABSENT)
        block[mask] = self.column_count + np.arange(count)
        data = [np.broadcast_to(x, shape)[mask].astype(float) for x in (cost, lower, upper)]
        none = np.zeros(0, dtype=np.int32)
        self._check(self._highs.addCols(count, *data, 0, none, none, np.zeros(0)), "columns")
        self._integer = np.append(self._integer, np.zeros(count, dtype=bool))
        self.set_integer(block[mask & np.broadcast_to(integer, shape)], True)
        if name:
            self._blocks[name] = block
        return block

    def add_rows(
        self,
        shape: tuple[int, ...],
        terms: Sequence[Term],
        *,
        lower: ArrayLike = -math.inf,
        upper: ArrayLike = math.inf,
        where: ArrayLike = True,
    ) -> Ints:
        """Add lower ≤ Σ terms ≤ upper for each entry of `shape`, and return the rows.

        A term's arrays broadcast together, then to `shape`. Axes after those of `shape` are
        summed over. ABSENT columns are skipped.
        """
        mask = np.broadcast_to(where, shape)
        rows = np.full(shape, ABSENT)
        rows[mask] = np.arange(mask.sum())
        entries = []
        for coefficients, columns in terms:
            extra = max(np.ndim(coefficients), columns.ndim, len(shape)) - len(shape)
            row, column, value = np.broadcast_arrays(
                rows.reshape(shape + (1,) * extra), columns, np.asarray(coefficients, dtype=float)
            )
            keep = (row != ABSENT) & (column != ABSENT) & (value != 0)
            entries.append((row[keep], column[keep], value[keep]))
        row, column, value = (np.concatenate(part) for part in zip(*entries, strict=True))
        limits = (np.broadcast_to(x, shape)[mask].astype(float) for x in (lower, upper))
        rows[mask] = self.add_sparse_rows(row, column, value, *limits)
        return rows

    def add_sparse_rows(
        self, row: Ints, column: Ints, value: Floats, lower: Floats, upper: Floats
    ) -> Ints:
        """Add one row per limit, from entries in any order. Repeated entries add up."""
        first, width = self.row_count, max(self.column_count, 1)
        cells, slot = np.unique(row.astype(np.int64) * width + column, return_inverse=True)
        sums = np.bincount(slot, value, len(cells)).astype(float)
        starts = np.searchsorted(cells // width, np.arange(len(lower))).astype(np.int32)
        indices = (cells % width).astype(np.int32)
        status = self._highs.addRows(len(lower), lower, upper, len(cells), starts, indices, sums)
        self._check(status, "rows")
        return first + np.arange(len(lower))

    def add_sparse_columns(self, column: Ints, row: Ints, value: Floats, cost: Floats) -> Ints:
        """Add one column in [0, ∞) per cost, with entries in existing rows, sorted by column."""
        first, count = self.column_count, len(cost)
        starts = np.searchsorted(column, np.arange(count)).astype(np.int32)
        bounds = np.zeros(count), np.full(count, math.inf)
        entries = len(row), starts, row.astype(np.int32), value
        self._check(self._highs.addCols(count, cost, *bounds, *entries), "columns")
        self._integer = np.append(self._integer, np.zeros(count, dtype=bool))
        return first + np.arange(count)

    def delete_rows(self, rows: Ints) -> None:
        """Delete rows; the later ones move up."""
        self._deleted = np.append(self._deleted, self._row_places()[rows])
        self._check(self._highs.deleteRows(len(rows), np.sort(rows).astype(np.int32)), "a deletion")

    def basis(self) -> Basis:
        """That of the last LP."""
        return Basis(self._highs.getBasis(), self.column_count, self._row_places())

    def restart(self, basis: Basis) -> None:
        """Start the next LP from an earlier basis, unless a row that bound there has gone."""
        if start := basis.fitted(self.column_count, self._row_places()):
            self._check(self._highs.setBasis(start), "the basis")

    def _row_places(self) -> Ints:
        return np.delete(np.arange(self.row_count + len(self._deleted)), self._deleted)

    def bounds(self) -> tuple[Floats, Floats]:
        """Every column's lower and upper bound."""
        lp = self._highs.getLp()
        return np.array(lp.col_lower_), np.array(lp.col_upper_)

    def costs(self) -> Floats:
        return np.array(self._highs.getLp().col_cost_)

    def reduced_costs(self) -> Floats:
        """Per column, in the last solution of an LP."""
        return floats(self._highs.getSolution().col_dual)

    def slack(self) -> Floats:
        """How far each row is above its lower limit in the last solution."""
        slack: Floats = np.array(self._highs.getSolution().row_value)
        slack -= self._highs.getLp().row_lower_
        return slack

    def set_bounds(self, columns: Ints, lower: ArrayLike, upper: ArrayLike) -> None:
        self._check(self._highs.changeColsBounds(*_present(columns, lower, upper)), "bounds")

    def set_row_limits(self, rows: Ints, lower: ArrayLike, upper: ArrayLike) -> None:
        self._check(self._highs.changeRowsBounds(*_present(rows, lower, upper)), "row limits")

    def set_costs(self, columns: Ints, cost: ArrayLike) -> None:
        self._check(self._highs.changeColsCost(*_present(columns, cost)), "costs")

    def set_constant(self, constant: float) -> None:
        """Set the objective's constant term."""
        self._highs.changeObjectiveOffset(constant)

    def set_integer(self, columns: Ints, integer: bool) -> None:
        count, indices = _present(columns)
        if count:
            kinds = np.full(count, integer, dtype=np.uint8)
            self._check(self._highs.changeColsIntegrality(count, indices, kinds), "integrality")
            self._integer[indices] = integer

    def solve(
        self,
        *,
        seconds: float = math.inf,
        gap: float = 0.0,
        threads: int = 1,
        relax: bool = False,
        start: tuple[Ints, ArrayLike] | None = None,
        watch: Watch | None = None,
        options: Mapping[str, Option] | None = None,
    ) -> Outcome:
        """Solve to `gap`, or only the LP relaxation. `options` last for this solve alone.

        `start` gives values for some or all columns of a MIP solution. After an outcome of
        `time_limit`, HiGHS may still hold the program, so it must not be used again.
        """
        if seconds <= 0 or self._overran:
            return Outcome("time_limit", math.inf if self.maximise else -math.inf)
        is_mip = bool(self._integer.any()) and not relax
        self._highs.resetOptions()
        self._set_options(
            {
                "output_flag": False,
                "threads": threads,
                # HiGHS's clock for an LP runs on across the solves of a program.
                "time_limit": seconds + (0.0 if is_mip else self._highs.getRunTime()),
                "mip_rel_gap": float(gap),
                "mip_abs_gap": float(gap),
                "solve_relaxation": relax,
                **(options or {}),
            }
        )
        if is_mip:  # or HiGHS takes the last LP's solution for a partial start
            self._highs.clearSolver()
        if start and is_mip:
            # HiGHS completes a partial start by a smaller MIP, and reports its bounds as if ours.
            if (
                watch
                and watch.on_bound
                and not np.isin(np.flatnonzero(self._integer), start[0]).all()
            ):
                raise ValueError("a start must cover every integer column if bounds are watched")
            self._check(self._highs.setSolution(*_present(*start)), "the start")
        deadline = time.monotonic() + seconds
        try:
            return self._run(is_mip, watch or Watch(), seconds)
        except SolverError:
            if is_mip:
                raise
        # A basis that HiGHS has mended after a deletion can be too ill-conditioned to work from.
        self._highs.clearSolver()
        return self._run(is_mip, Watch(), max(deadline - time.monotonic(), 0.0))

    def _run(self, is_mip: bool, watch: Watch, seconds: float) -> Outcome:
        run = HighsRun(self._highs, is_mip=is_mip, maximise=self.maximise, watch=watch)
        outcome = run.finish(seconds)
        self._overran = run.left_behind
        return outcome

    def _set_options(self, options: Mapping[str, Option]) -> None:
        for name, value in options.items():
            self._check(self._highs.setOptionValue(name, value), f"the option {name} = {value}")

    @staticmethod
    def _check(status: Any, what: str) -> None:
        if status == highspy.HighsStatus.kError:
            raise SolverError(f"HiGHS refused {what}")


def where_known(**options: Option) -> dict[str, Option]:
    """Those of the options that this version of HiGHS has. For options that only save time."""
    highs = Program()._highs
    known = highspy.HighsStatus.kOk
    return {name: value for name, value in options.items() if highs.getOptionType(name)[0] == known}


def pick(values: Floats, columns: Ints) -> Floats:
    """The values of a block of columns (or the duals of a block of rows), 0 where ABSENT."""
    picked: Floats = np.append(values, 0.0)[columns]
    return picked


def _present(indices: Ints, *data: ArrayLike) -> tuple[Any, ...]:
    """HiGHS's arguments for a set of columns or rows: count, indices, then each array."""
    keep = indices != ABSENT
    arrays = (np.broadcast_to(x, indices.shape)[keep].astype(float) for x in data)
    return int(keep.sum()), indices[keep].astype(np.int32), *arrays
