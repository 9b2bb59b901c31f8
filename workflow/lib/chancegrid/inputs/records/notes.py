"""Warnings about a file, one for each kind of assumption, with the names that it concerns."""

from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path

_NAMES_SHOWN = 3


class Notes:
    def __init__(self, source: Path | str) -> None:
        self.source = source
        self._names: dict[str, dict[str, None]] = defaultdict(dict)

    def add(self, note: str, *names: str) -> None:
        self._names[note].update(dict.fromkeys(names))

    def unused(self, key: str, *owners: str) -> None:
        self.add(f"the model has no use for the key {key}", *owners)

    def warnings(self) -> tuple[str, ...]:
        return tuple(
            f"{self.source}: {note}" + (f": {some(names)}" if names else "")
            for note, names in self._names.items()
        )


def some(names: Iterable[str], shown: int = _NAMES_SHOWN) -> str:
    """The first few names, and how many more there are."""
    listed = list(names)
    more = len(listed) - shown
    return ", ".join(listed[:shown]) + (f" and {more} more" if more > 0 else "")
