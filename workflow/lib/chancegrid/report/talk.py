"""The talk's published figures, looked up by setting. Shares are fractions, as in our results."""

import tomllib
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from chancegrid.problems.jcc.options import JccOptions
from chancegrid.problems.uc.options import UcOptions
from chancegrid.report.study import TalkSample


@dataclass(frozen=True)
class Bounds:
    """A row of a chance-constraint table."""

    lower: float | None = None
    upper: float | None = None
    mip_gap: float | None = None
    seconds: float | None = None
    gap_from_optimal: float | None = None


@dataclass(frozen=True)
class Cost:
    """A row of a unit-commitment table."""

    cost: float | None = None  # in the unit that `system` names
    saving: float | None = None
    seconds: float | None = None
    mip_gap: float | None = None  # only where it stayed above 0.1%


def notes() -> tuple[str, str]:
    """The warning and the credit that go with the talk's figures."""
    warning = (
        "Our scenarios are not the talk's and its times are from another machine, so compare the "
        "patterns and not the digits."
    )
    return warning, f"The talk is {_data()['credit']}."


def system(sample: TalkSample) -> tuple[str, str]:
    """What a unit-commitment table describes, and the unit of its costs."""
    return _data()[sample]["description"], _data()[sample]["unit"]


def bounds(sample: TalkSample | None, asked: JccOptions) -> Bounds:
    """The row of a bounding model; for the exact model, the true optimum as both bounds."""
    if asked.model == "exact":
        optimum = _find(_data()["optima"], sample, asked.scenarios, asked.epsilon)[2]
        return Bounds(optimum, optimum)
    row = _find(_data()["bounds"], sample, asked.scenarios, asked.epsilon, asked.model)
    return Bounds(row[0], row[1], _share(row[2]), row[3], _share(row[4]))


def tightest(sample: TalkSample | None, asked: JccOptions) -> Bounds:
    return Bounds(*_find(_data()["optima"], sample, asked.scenarios, asked.epsilon)[:2])


def cost(sample: TalkSample | None, asked: UcOptions) -> Cost:
    """The row of a setting. Of Limited and No nuclear the talk gives only the saving."""
    if sample not in ("wecc", "rts") or asked.exclude or (asked.limited and asked.no_nuclear):
        return Cost()
    setting = (asked.epsilon, asked.beta, asked.gamma) if asked.epsilon else (0, 0, 0)
    if asked.limited or asked.no_nuclear:
        limited, no_nuclear = _find(_data()[sample]["variants"], *setting)[:2]
        return Cost(saving=_share(limited if asked.limited else no_nuclear))
    row = _find(_data()[sample]["costs"], *setting)
    return Cost(row[0], _share(row[1]), row[2], _share(row[3]))


def _find(rows: list[list[Any]], *key: object) -> list[Any]:
    """What follows `key` in its row, then None for whatever the talk does not give."""
    found = next((row[len(key) :] for row in rows if tuple(row[: len(key)]) == key), [])
    return found + [None] * 5


def _share(percent: float | None) -> float | None:
    return None if percent is None else percent / 100


@cache
def _data() -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))
