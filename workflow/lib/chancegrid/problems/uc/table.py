"""The dispatch file of unit commitment: one row per scenario, source of power and hour."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from chancegrid.domain.arrays import Bools, Floats
from chancegrid.domain.errors import VerificationError

_OTHER_SOURCES = {"renewable": 1.0, "unserved": 1.0, "surplus": -1.0}  # sign in the balance
_OF_UNITS = ("on", "non_nominal", "power", "above", "below", "reserve")


@dataclass(frozen=True, eq=False)
class UcDispatch:
    """G units in N scenarios of T hours. Power is in MW."""

    units: tuple[str, ...]
    probability: Floats  # (N,)
    output: Floats  # (N, G, T): Pmin·on + power + above − below
    on: Bools  # (N, G, T)
    non_nominal: Bools  # (N, G, T)
    power: Floats  # (N, G, T), above Pmin within the nominal range
    above: Floats  # (N, G, T), past Pmax
    below: Floats  # (N, G, T), short of Pmin
    reserve: Floats  # (N, G, T)
    renewable: Floats  # (N, T), used
    unserved: Floats  # (N, T)
    surplus: Floats  # (N, T)


def to_columns(dispatch: UcDispatch) -> dict[str, Any]:
    """The table's columns. Each scenario has its units in order, then the other sources."""
    import pyarrow as pa

    scenarios, units, hours = dispatch.output.shape
    shape = (scenarios, units + len(_OTHER_SOURCES), hours)
    scenario, row, hour = (axis.ravel() for axis in np.indices(shape, dtype=np.int32))
    others = [sign * getattr(dispatch, name) + 0.0 for name, sign in _OTHER_SOURCES.items()]
    source = np.maximum(row - units + 1, 0)
    padding = ((0, 0), (0, len(_OTHER_SOURCES)), (0, 0))
    return {
        "scenario": scenario + 1,
        "hour": hour + 1,
        "probability": dispatch.probability[scenario],
        "source": pa.DictionaryArray.from_arrays(source, ["thermal", *_OTHER_SOURCES]),
        "unit": pa.DictionaryArray.from_arrays(row, list(dispatch.units), mask=row >= units),
        "output": np.hstack([dispatch.output, np.stack(others, axis=1)]).ravel(),
        **{name: np.pad(getattr(dispatch, name), padding).ravel() for name in _OF_UNITS},
    }


def from_table(table: Any) -> UcDispatch:
    """The inverse of `to_columns`."""
    try:
        scenarios, hours = (table[name][-1].as_py() for name in ("scenario", "hour"))
        column = {
            name: table[name].to_numpy().reshape(scenarios, -1, hours)
            for name in ("probability", "output", *_OF_UNITS)
        }
        units = column["output"].shape[1] - len(_OTHER_SOURCES)
        names = table["unit"].take(np.arange(units) * hours).to_pylist()
    except (IndexError, KeyError, TypeError, ValueError) as error:
        raise VerificationError("the dispatch is not that of a commitment") from error
    others = {
        name: sign * column["output"][:, units + row] + 0.0
        for row, (name, sign) in enumerate(_OTHER_SOURCES.items())
    }
    return UcDispatch(
        units=tuple(names),
        probability=column["probability"][:, 0, 0],
        **{name: column[name][:, :units] for name in ("output", *_OF_UNITS)},
        **others,
    )
