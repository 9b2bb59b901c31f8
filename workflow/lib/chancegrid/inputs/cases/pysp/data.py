"""The sets and parameters of one or more `.dat` files, looked up with messages for users."""

from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from chancegrid.domain.errors import InputError
from chancegrid.inputs.cases.pysp.names import INDICES, UNIT_SETS
from chancegrid.inputs.cases.pysp.syntax import DEFAULT, DatSyntaxError, Key, Token, statements
from chancegrid.inputs.records.document import unpacked_text
from chancegrid.inputs.records.fleet import LARGEST_NUMBER


class Entry(NamedTuple):
    tokens: tuple[Token, ...]
    path: Path
    line: int  # of its statement


class Data:
    """What a scenario's files say. A later file adds to an earlier one, or overrules it."""

    def __init__(self, paths: Iterable[Path], encoding: str | None) -> None:
        self.entries: dict[str, dict[Key, Entry]] = defaultdict(dict)
        self.warnings: list[str] = []
        for path in paths:
            self.path = path
            self._load(path, encoding)

    def _load(self, path: Path, encoding: str | None) -> None:
        text, warnings = unpacked_text(path, encoding)
        self.warnings += warnings
        try:
            for line, assignments in statements(text):
                for name, key, tokens in assignments:
                    earlier = self.entries[name].get(key)
                    self.entries[name][key] = Entry(tokens, path, line)
                    indices = len(key) if key == DEFAULT else INDICES.get(name, len(key))
                    if len(key) != indices or (name in INDICES and len(tokens) != 1):
                        cause = f"is a parameter with {indices} indices and one value"
                        raise InputError(f"{self.place(name, *key)}: {cause}")
                    if earlier and earlier.path is path and (name in INDICES or name in UNIT_SETS):
                        raise InputError(f"{self.place(name, *key)}: is given twice")
        except DatSyntaxError as error:
            raise InputError(f"{path}: line {error.line}: {error}") from None

    def keys(self, name: str) -> list[Key]:
        """The indices at which a parameter or set is given."""
        return [key for key in self.entries[name] if key != DEFAULT]

    def words(self, name: str, *key: str) -> list[str]:
        """The members of a set, or the value of a parameter. Empty if it is not given."""
        entry = self._entry(name, key)
        return [token.text for token in entry.tokens] if entry else []

    def numbers(self, name: str, *key: str, signed: bool = False) -> list[float]:
        """`words`, as numbers."""
        numbers = []
        for word in self.words(name, *key):
            try:
                number = float(word)
            except ValueError:
                raise InputError(f"{self.place(name, *key)}: {word!r} is not a number") from None
            if not abs(number) <= LARGEST_NUMBER:
                cause = f"is not a number up to {LARGEST_NUMBER:g}"
                raise InputError(f"{self.place(name, *key)}: {word!r} {cause}")
            if number < 0 and not signed:
                raise InputError(f"{self.place(name, *key)}: {word} is negative")
            numbers.append(number)
        return numbers

    def number(
        self, name: str, *key: str, default: float | None = None, signed: bool = False
    ) -> float:
        """The value of a parameter, which is required unless it has a default."""
        if numbers := self.numbers(name, *key, signed=signed):
            return numbers[0]
        if default is None:
            raise InputError(f"{self.place(name, *key)}: is missing")
        return default

    def flag(self, name: str, *key: str) -> bool:
        word = "".join(self.words(name, *key))
        if word.lower() not in ("", "0", "1", "0.0", "1.0", "false", "true"):
            raise InputError(f"{self.place(name, *key)}: {word!r} is not 0, 1, False or True")
        return word.lower() in ("1", "1.0", "true")

    def place(self, name: str, *key: str) -> str:
        """The file, line and name of a value."""
        label = f"{name}[{', '.join(key)}]" if key else name
        if entry := self._entry(name, key):
            line = entry.line + (entry.tokens[0].line if entry.tokens else 0)
            return f"{entry.path}: line {line}, {label}"
        sibling = next(iter(self.entries[name].values()), None)
        return f"{sibling.path if sibling else self.path}: {label}"

    def values(self, name: str) -> dict[Key, list[str]]:
        """All that a parameter or set holds, in no order."""
        return {key: sorted(self.words(name, *key)) for key in self.entries[name]}

    def same(self, other: "Data", name: str) -> bool:
        """Whether both state a parameter or set in the same words and layout."""
        mine, theirs = self.entries[name], other.entries[name]
        return mine.keys() == theirs.keys() and all(
            entry.tokens == theirs[key].tokens for key, entry in mine.items()
        )

    def _entry(self, name: str, key: Key) -> Entry | None:
        return self.entries[name].get(key) or self.entries[name].get(DEFAULT)
