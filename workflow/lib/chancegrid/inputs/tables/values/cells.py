"""What kind of thing a cell's text is."""

import re
from functools import lru_cache

from chancegrid.inputs.tables.values.dates import split_stamp

_SIGNS = str.maketrans("−–－．，’\u00a0\u202f\u2009", "---.,'   ", "\u200b\u200e\u200f\ufeff")
_CURRENCY = r"[$€£¥]|\b(?:USD|EUR|GBP|CHF)\b"
_TRIMMINGS = re.compile(rf"""^'|^="|"$|\s*(?:{_CURRENCY})\s*|\s*/?MWh?$""")
_NUMBERS = {
    mark: re.compile(
        rf"[+-]?(?:(?:\d+|(?!0)\d{{1,3}}(?:([{group} '])\d{{3}})(?:\1\d{{3}})*"
        rf"|(?!0)\d\d?(?:[{group}]\d\d)+[{group}]\d{{3}})(?:[{mark}]\d*)?|[{mark}]\d+)"
        r"(?:[eE][+-]?\d+)?"
    )
    for mark, group in (".,", ",.")
}
_MISSING = re.compile(r"|[-–—?.]+|[+-]?nan|n[/.]?a\.?|n/e|<na>|null|none|missing|#[\w/!?]+", re.I)


def to_number(text: str, mark: str) -> float | None:
    """The number that the text spells with this decimal mark, if it spells one."""
    text = _TRIMMINGS.sub("", text.translate(_SIGNS)).strip()
    if text.startswith("(") and text.endswith(")"):
        text = f"-{text[1:-1]}"
    elif text.endswith("-"):
        text = f"-{text[:-1]}"
    if not _NUMBERS[mark].fullmatch(text):
        return None
    return float(re.sub(rf"[^\deE+\-{mark}]", "", text).replace(mark, "."))


def to_whole(text: str) -> int | None:
    """A count such as 7, 07, 7.0 or 7e+00."""
    if not re.fullmatch(r"'?\+?(\d{1,15}([.,]0+)?|\d([.,]\d*)?[eE]\+?0*\d)", text):
        return None
    number = float(text.lstrip("'").replace(",", "."))
    return int(number) if number.is_integer() else None


def is_number(text: str) -> bool:
    return to_number(text, ".") is not None or to_number(text, ",") is not None


@lru_cache(maxsize=8192)  # a table's first rows are asked about for each likely separator
def is_value(text: str) -> bool:
    """A number, a date or a time."""
    return is_number(text) or split_stamp(text) is not None


def is_missing(text: str) -> bool:
    """Empty, or one of the usual ways to say so."""
    return bool(_MISSING.fullmatch(text)) and not text[1:].isdigit()


def is_word(text: str) -> bool:
    return not is_missing(text) and not is_value(text) and text.lower().strip("+-") != "inf"


def mostly_numbers(texts: list[str]) -> bool:
    """Whether a column is one of numbers, perhaps with some faulty or missing."""
    known = [text for text in texts if not is_missing(text)]
    return 2 * sum(map(is_number, known)) >= len(known)
