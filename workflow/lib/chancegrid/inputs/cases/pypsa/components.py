"""The attributes of a network's components, with a record of which were read."""

from typing import Any

import numpy as np

from chancegrid.domain import limits
from chancegrid.domain.arrays import Floats
from chancegrid.domain.errors import InputError
from chancegrid.inputs.cases.draft import Draft
from chancegrid.inputs.records.fleet import LARGEST_NUMBER

# These only label, or concern investment, emissions, losses or AC power flow.
_LABELS = frozenset(
    """name type carrier control location unit active build_year lifetime capital_cost model
    discount_rate fom_cost weight length terrain_factor num_parallel q_set r x g b tap_ratio
    overnight_cost tap_side tap_position v_nom v_mag_pu_set v_mag_pu_min v_mag_pu_max p_nom_min
    p_nom_max s_nom_min s_nom_max e_nom_min e_nom_max cyclic_state_of_charge_per_period
    e_cyclic_per_period    """.split()  # noqa: SIM905
)


class Components:
    """The active components of one kind, such as generators."""

    def __init__(self, network: Any, kind: str, draft: Draft) -> None:
        self.kind, self._draft, self._all = kind, draft, network.components[kind]
        static = self._all.static
        self._static = static[static["active"].astype(bool)] if "active" in static else static
        self.names: list[str] = [str(name) for name in self._static.index]
        limits.check_cells(len(self.names) * draft.horizon, f"{draft.notes.source}, {kind}")
        self._columns: dict[str, list[Any]] = {}
        for key in ("p_nom_extendable", "s_nom_extendable", "e_nom_extendable"):
            self.refuse(key, "the model does not invest; fix the capacities first")

    def place(self, row: int) -> str:
        return f"{self._draft.notes.source}: {self.kind}, {self.names[row]}"

    def value(self, row: int, key: str) -> Any:
        if key not in self._columns:
            self._columns[key] = self._static[key].tolist()
        return self._columns[key][row]

    def number(self, row: int, key: str, low: float = 0.0, unset: float | None = None) -> float:
        """A static number. NaN is an error, unless it stands for `unset`."""
        return float(self._checked([self.value(row, key)], row, key, low, unset)[0])

    def series(self, row: int, key: str, low: float = 0.0, unset: float | None = None) -> Floats:
        """One value, or one for each snapshot."""
        values, varying = [self.value(row, key)], self._all.dynamic.get(key)
        if varying is not None and self._static.index[row] in varying:
            values = varying[self._static.index[row]]
        return self._checked(values, row, key, low, unset)

    def steady(self, row: int, key: str, pick: Any = "mean", **checks: float) -> float:
        return self._draft.steady(self.series(row, key, **checks), key, self.names[row], pick)

    def refuse(self, key: str, cause: str) -> None:
        """Refuse any component in which this attribute is not at its default."""
        for name in self._changed(key)[:1]:
            raise InputError(f"{self._draft.notes.source}: {self.kind}, {name}, {key}: {cause}")

    def note_unused(self, *harmless: str) -> None:
        """Name every input that was not read and is not at its default."""
        defaults = self._all.defaults
        outputs = defaults.index[defaults["status"].str.startswith("Output")]
        known = {*_LABELS, *harmless, *outputs, *self._columns}
        for key in dict.fromkeys([*self._static.columns, *self._all.dynamic]):
            if key not in known and (names := self._changed(key)):
                self._draft.notes.add(f"the model has no use for {key} of {self.kind}", *names)
        for key, curves in getattr(self._all, "piecewise", {}).items():
            if not curves.empty:
                self._draft.notes.add(f"the piecewise {key} of {self.kind} is not used")

    def _changed(self, key: str) -> list[str]:
        default = self._all.defaults["default"].get(key, "")
        varying = self._all.dynamic.get(key)
        names = []
        if key in self._static:
            column = self._static[key]
            names += list(column.index[column.notna() & (column != default)])
        if varying is not None and not varying.empty:
            differs = (varying.notna() & (varying != default)).any()
            names += list(differs.index[differs].intersection(self._static.index))
        return list(map(str, names))

    def _checked(self, given: Any, row: int, key: str, low: float, unset: float | None) -> Floats:
        values = np.array(given, dtype=float)
        usable = (low <= values) & (np.abs(values) <= LARGEST_NUMBER)
        if unset is not None:
            usable |= np.isnan(values) | (values == unset)
            values[np.isnan(values)] = unset
        if not usable.all():
            at = int(usable.argmin())
            when = f", snapshot {at + 1}" if len(values) > 1 else ""
            cause = "is negative" if low == 0 and values[at] < 0 else "is not a usable number"
            raise InputError(f"{self.place(row)}, {key}{when}: {values[at]:g} {cause}")
        return values
