"""The first N scenarios and the first T hours of what a file holds."""

from pathlib import Path

from chancegrid.domain.arrays import Floats
from chancegrid.domain.errors import InputError


def first(asked: int | None, given: int, what: str, source: Path) -> int:
    """How many scenarios or hours to take."""
    if asked is None:
        return given
    if asked < 1:
        raise InputError(f"{source}: {asked} {what} were asked for, but at least 1 is needed")
    if asked > given:
        raise InputError(f"{source}: {asked} {what} were asked for, but it has {given}")
    return asked


def renormalised(probability: Floats, source: Path) -> Floats:
    """The probabilities of the scenarios taken, scaled to sum to 1."""
    total = float(probability.sum())
    if total <= 0:
        raise InputError(f"{source}: the first {len(probability)} scenarios have probability 0")
    return probability / total
