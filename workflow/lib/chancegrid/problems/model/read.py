"""Compile each scenario's Pyomo model once, and line the matrices up by name."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pyomo.environ as pyo

from chancegrid.domain.arrays import Floats, Ints
from chancegrid.domain.errors import InputError
from chancegrid.problems.model.stages import Rows, TwoStage
from chancegrid.solver.from_pyomo import LinearForm, linear_form
from chancegrid.solver.program import SMALLEST

Key = tuple[str, Any]  # a component's name, and an index in it
LARGEST = 1e15  # HiGHS takes no larger coefficient


@dataclass(frozen=True, eq=False)
class _Scenario:
    form: LinearForm
    columns: Ints  # where its variables and its constraints stand among those of all scenarios
    rows: Ints


class ModelReader:
    """`add` the model of each scenario, then take the `two_stage` program."""

    def __init__(self, first_stage: Sequence[str], chance: Sequence[str]) -> None:
        self._first_stage, self._chance = first_stage, chance
        self._scenarios: list[_Scenario] = []
        self._rows: dict[Key, int] = {}
        self._chance_rows: set[int] = set()
        self._unseen = dict.fromkeys(chance)
        self.columns: dict[Key, int] = {}
        self.shared: dict[str, dict[Any, int]] = {}  # the columns under each name of first_stage
        self.maximise = False

    def add(self, model: Any) -> None:
        try:
            self._add(model)
        except (ValueError, InputError) as error:
            cause = " ".join(str(error).split())
            raise InputError(f"scenario {len(self._scenarios) + 1}: {cause}") from None

    def _add(self, model: Any) -> None:
        if getattr(model, "ctype", None) is not pyo.Block or not model.is_constructed():
            raise InputError(f"build returned {type(model).__name__}, not a Pyomo ConcreteModel")
        form = linear_form(model)
        keys = keys_of(form.variables)
        if not self._scenarios:
            self._start(model, form, keys)
        if odd := self.columns.keys() ^ keys:
            raise InputError(
                f"the variable {min(map(label, odd))} is in only one of this scenario and "
                "scenario 1; all scenarios must have the same variables"
            )
        columns = np.array([self.columns[key] for key in keys], dtype=int)
        if self._scenarios:
            first = self._scenarios[0]
            if form.maximise != self.maximise:
                raise InputError("the objective's sense differs from that of scenario 1")
            if mixed := set(columns[form.integer]) ^ set(first.columns[first.form.integer]):
                name = label(list(self.columns)[min(mixed)])
                raise InputError(f"{name} is integer in only one of this scenario and scenario 1")
        _check_numbers(form)
        _check_scale(form)
        rows = [self._rows.setdefault(key, len(self._rows)) for key in keys_of(form.constraints)]
        chance = set()
        for name in self._chance:
            if (found := _find(model, name, pyo.Constraint)) is not None:
                self._unseen.pop(name, None)
                chance |= set(map(id, found.values()))
        self._chance_rows |= {
            row for row, one in zip(rows, form.constraints, strict=True) if id(one) in chance
        }
        self._known = _names(model, pyo.Constraint) if self._unseen else ""
        form = replace(form, variables=[], constraints=[])
        self._scenarios.append(_Scenario(form, columns, np.array(rows, dtype=int)))

    def _start(self, model: Any, form: LinearForm, keys: list[Key]) -> None:
        self.maximise = form.maximise
        for name in self._first_stage:
            if (found := _find(model, name, pyo.Var)) is None:
                known = _names(model, pyo.Var)
                raise InputError(f"first_stage: {name!r} is not a variable; there are {known}")
            self.shared[name] = {
                index: self.columns.setdefault(key, len(self.columns))
                for index, key in zip(found, keys_of(found.values()), strict=True)
            }
        self._first = len(self.columns)
        for key in keys:
            self.columns.setdefault(key, len(self.columns))

    def two_stage(self, budget: int) -> TwoStage:
        for name in self._unseen:
            raise InputError(f"chance: {name!r} is not a constraint; there are {self._known}")
        sign, first = -1 if self.maximise else 1, self._first
        cost, lower, upper, integer = map(self._by_column, ("cost", "lower", "upper", "integer"))
        uneven = ((lower != lower[0]) | (upper != upper[0])).any(axis=0)
        uneven[:first] = False
        rows = self._all_rows(np.flatnonzero(uneven), lower, upper)
        chance = np.isin(np.arange(len(rows.names)), list(self._chance_rows))

        is_shared = ~(chance | rows.varying | rows.having(rows.column >= first))
        shared = rows.take(np.flatnonzero(is_shared))
        limits = shared.lower.max(axis=0)[None], shared.upper.min(axis=0)[None]
        split = (chance | rows.having(rows.column < first)) & ~is_shared
        below = ~is_shared & (~split | np.isfinite(rows.lower).any(axis=0))
        above = split & np.isfinite(rows.upper).any(axis=0)
        order = np.append(np.flatnonzero(below), np.flatnonzero(above))
        own = rows.take(order, np.repeat([1.0, -1.0], [below.sum(), above.sum()]))
        own.upper[:, split[order]] = math.inf
        return TwoStage(
            names=list(map(label, self.columns)),
            first=first,
            budget=budget,
            cost=sign * cost,
            constant=sign * float(np.mean([one.form.constant for one in self._scenarios])),
            lower=np.where(uneven, lower.min(axis=0), lower.max(axis=0)),
            upper=np.where(uneven, upper.max(axis=0), upper.min(axis=0)),
            integer=integer[0] > 0,
            shared=Rows(shared.names, shared.row, shared.column, shared.value[:1].copy(), *limits),
            rows=own,
            chance=chance[order],
        )

    def _by_column(self, field: str) -> Floats:
        table = np.empty((len(self._scenarios), len(self.columns)))
        for line, scenario in zip(table, self._scenarios, strict=True):
            line[scenario.columns] = getattr(scenario.form, field)
        return table

    def _all_rows(self, bounded: Ints, lower: Floats, upper: Floats) -> Rows:
        """The constraints of any scenario, and then a row for each `bounded` column's bounds."""
        count, width, height = len(self._scenarios), len(self.columns), len(self._rows)
        cells = [
            one.rows[one.form.entries[0]] * width + one.columns[one.form.entries[1]]
            for one in self._scenarios
        ]
        pattern = np.unique(np.concatenate(list({one.tobytes(): one for one in cells}.values())))
        value = np.zeros((count, len(pattern)))
        low, high = np.full((count, height), -math.inf), np.full((count, height), math.inf)
        for index, one in enumerate(self._scenarios):
            value[index, np.searchsorted(pattern, cells[index])] = one.form.entries[2]
            low[index, one.rows], high[index, one.rows] = one.form.row_lower, one.form.row_upper
        keys = list(self.columns)
        return Rows(
            [*map(label, self._rows), *(f"the bounds of {label(keys[j])}" for j in bounded)],
            np.append(pattern // width, height + np.arange(len(bounded))),
            np.append(pattern % width, bounded),
            np.hstack([value, np.ones((count, len(bounded)))]),
            np.hstack([low, lower[:, bounded]]),
            np.hstack([high, upper[:, bounded]]),
        )


def keys_of(items: Iterable[Any]) -> list[Key]:
    keys, component, name = [], None, ""
    for item in items:
        if item.parent_component() is not component:
            component = item.parent_component()
            name = component.name
        keys.append((name, item.index()))
    return keys


def label(key: Key) -> str:
    name, index = key
    parts = index if isinstance(index, tuple) else (index,)
    return name if index is None else f"{name}[{','.join(map(str, parts))}]"


def _find(model: Any, name: str, kind: Any) -> dict[Any, Any] | None:
    """The members of a component by index, or one member such as `x[3]`."""
    try:
        found = model.component(name)
        found = model.find_component(name) if found is None else found
    except (OSError, LookupError, AssertionError):  # a name that Pyomo cannot parse
        return None
    if getattr(found, "ctype", None) is not kind:
        return None
    return dict(found.items()) if found.is_indexed() else {None: found}


def _names(model: Any, kind: Any) -> str:
    return ", ".join(one.name for one in model.component_objects(kind)) or "none"


def _check_numbers(form: LinearForm) -> None:
    if not (np.abs(np.append(form.cost, form.constant)) < LARGEST).all():
        raise InputError("the objective holds a number that is missing or too large")
    bad = ~((form.row_lower < LARGEST) & (form.row_upper > -LARGEST))
    bad[form.entries[0][~(np.abs(form.entries[2]) < LARGEST)]] = True
    for faults, items in (
        (bad, form.constraints),
        (~((form.lower < LARGEST) & (form.upper > -LARGEST)), form.variables),
    ):
        if faults.any():
            name = items[faults.argmax()].name
            raise InputError(f"{name} holds a number that is missing or too large")
    for variable in form.variables:
        if not (variable.is_continuous() or variable.is_integer()):
            raise InputError(f"{variable.name} has a domain that is neither real nor integer")


def _check_scale(form: LinearForm) -> None:
    """Refuse a coefficient that matters, but is lost as it stands or once its row is scaled."""
    row, column, size = *form.entries[:2], np.abs(form.entries[2])
    largest = np.ones(len(form.row_lower))
    np.maximum.at(largest, row, size)
    extent = np.maximum(np.abs(form.lower), np.abs(form.upper))
    for entry in np.flatnonzero((size > 0) & (size <= SMALLEST * largest[row])):
        if size[entry] * extent[column[entry]] > 100 * SMALLEST:
            raise InputError(
                f"{form.constraints[row[entry]].name} gives {form.variables[column[entry]].name} "
                f"a coefficient of size {size[entry]:g}, which is too small for the solver beside "
                f"{largest[row[entry]]:g}; choose units that bring the coefficients closer"
            )
