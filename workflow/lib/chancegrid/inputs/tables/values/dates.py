"""The spellings of one date or time."""

import re
import unicodedata
from functools import lru_cache
from typing import Literal, NamedTuple

# How English, German, French and Spanish month names begin.
_MONTHS = (
    "jan|ene", "feb|fev", "mar|mrz", "apr|avr|abr", "ma[iy]", "jun|juin",
    "jul|juil", "aug|aou|ago", "sep", "o[ck]t", "nov", "de[cz]|dic",
)  # fmt: skip
ZONES = {
    "z": 0, "utc": 0, "gmt": 0, "wet": 0, "west": 1, "bst": 1, "cet": 1, "cest": 2, "mez": 1,
    "mesz": 2, "eet": 2, "eest": 3, "est": -5, "edt": -4, "cst": -6, "cdt": -5, "mst": -7,
    "mdt": -6, "pst": -8, "pdt": -7, "aest": 10, "aedt": 11,
}  # fmt: skip
_CLOCK = (
    r"(?P<hour>\d{1,3})(?:[:h.](?P<minute>[0-5]\d)(?:[:.](?P<second>[0-5]\d(?:[.,]\d+)?))?)?"
    r"\s*(?:(?P<half>[ap])\.?m\.?|uhr)?"
    rf"\s*\(?(?P<zone>{'|'.join(ZONES)})?\)?\s*(?P<offset>[+-]\d\d?(?::?\d\d)?)?"
)
_DATE = (
    r"\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.] ?\d\d?[-/.] ?(?:\d{4}|\d\d)|(?:19|20)\d{6}(?=[ t_:])"
    r"|\d\d?(?:st|nd|rd|th|\.)?[-/ ]?[a-z]{3,10}\.?[-/, ]*(?:\d{4}|\d\d)"
    r"|[a-z]{3,10}\.?[-/ ]\d\d?(?:st|nd|rd|th)?[-/, ]+(?:\d{4}|\d\d)"
    r"|\d{4}[-/ ][a-z]{3,10}[-/ ]\d\d?|\d\d \d\d (?:19|20)\d\d"
)
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? )?"
_STAMP = re.compile(rf"{_WEEKDAY}(?P<date>{_DATE})(?:(?:[t_:]|,? (?:at )?){_CLOCK})?")
_TIME = re.compile(rf"(?=.*(?::|[ap]\.?m|\dh\d|uhr)){_CLOCK}")
_COMPACT = re.compile(r"^((?:19|20)\d{6})[ t_:]?(\d\d)(\d\d)(\d\d)?(?=z?$)")
_YEAR_LAST = re.compile(r"^(.*[a-z] \d\d?) (\d\d:.*) (\d{4})$")  # Sat Jan 13 22:00:00 2024
# A mark on the hour that comes twice, or the two names of a clock that changes.
_ASIDE = re.compile(r"(?<=\d)(?: ?\*| \(?dst\)?| \(?[a-z]{3}/[a-z]{3,4}\)?)$")
_DIGITS = re.compile(r"(\d[-\d./]{7,9})[ T](\d\d?[:.]\d\d[-+\d:.Z]*)(?: - \d.*)?")
_SPAN = re.compile(r" (?:-|–|to) |–|(?<=^\d\d:\d\d)-(?=\d\d?:\d\d$)|(?<=^\d:\d\d)-(?=\d\d?:\d\d$)")


class Date(NamedTuple):
    year: int
    first: int  # the month, unless the order is open
    second: int
    order: Literal["known", "dotted", "open"]


class Stamp(NamedTuple):
    date: Date | None
    clock: int | None  # seconds since midnight
    offset: int | None  # seconds ahead of UTC


def split_stamp(text: str) -> Stamp | None:
    """A date, a time or both. Of a span such as 00:00 - 01:00, its start."""
    if len(text) > 80:
        return None
    if plain := _DIGITS.fullmatch(text):  # a column has few different dates, and few times of day
        day, time = _cached(f"{plain[1]} 0:00"), _cached(f"2000-01-01 {plain[2]}")
        return day and time and Stamp(day.date, time.clock, time.offset)
    return _split(text)


def dates_in(line: str) -> list[str]:
    """The dates in a line of text."""
    found = re.findall(rf"(?<![\w./-])(?:{_DATE})(?![\w/-]|\.\d)", without_accents(line).lower())
    return [
        text for text in found if split_stamp(text) and not re.fullmatch(r"\d\.\d+\.\d\d", text)
    ]


def _split(text: str) -> Stamp | None:
    start, *end = _SPAN.split(" ".join(without_accents(text).lower().split()), maxsplit=1)
    if end and not re.match(r"\s*\d", end[0]):
        return None
    start = _ASIDE.sub("", start)
    start = _COMPACT.sub(lambda m: f"{m[1]} {m[2]}:{m[3]}:{m[4] or '00'}", start)
    start = _YEAR_LAST.sub(r"\1 \3 \2", start) if start[:1].isalpha() else start
    if match := _STAMP.fullmatch(start):
        if (date := _date(match["date"])) is None:
            return None
    elif match := _TIME.fullmatch(start):
        date = None
    else:
        return None
    if match["hour"] is None:
        return Stamp(date, None, None)
    hour = int(match["hour"])
    if (match["half"] and hour > 12) or (date and hour > 24):
        return None
    if match["half"]:
        hour = hour % 12 + 12 * (match["half"] == "p")
    second = round(float((match["second"] or "0").replace(",", ".")))
    return Stamp(date, hour * 3600 + int(match["minute"] or 0) * 60 + second, _offset(match))


_cached = lru_cache(maxsize=4096)(_split)


def without_accents(text: str) -> str:
    if text.isascii():
        return text
    return "".join(c for c in unicodedata.normalize("NFD", text) if not unicodedata.combining(c))


@lru_cache(maxsize=4096)
def _date(text: str) -> Date | None:
    numbers = re.findall(r"\d+", text)
    if name := re.search(r"[a-z]{3,}", re.sub(r"(?<=\d)(st|nd|rd|th)", " ", text)):
        month = next((m for m, stem in enumerate(_MONTHS, 1) if re.match(stem, name[0])), None)
        if month is None or len(numbers) != 2:
            return None
        year, day = numbers if len(numbers[0]) == 4 else numbers[::-1]
        return Date(_year(year), month, int(day), "known")
    if len(numbers) == 1:
        numbers = [text[:4], text[4:6], text[6:]]
    a, b, c = numbers
    if len(a) == 4:
        return Date(int(a), int(b), int(c), "known")
    return Date(_year(c), int(a), int(b), "dotted" if "." in text else "open")


def _year(text: str) -> int:
    return int(text) if len(text) == 4 else 1970 + (int(text) - 70) % 100


def _offset(match: re.Match[str]) -> int | None:
    if text := match["offset"]:
        digits = text[1:].replace(":", "")
        hours, minutes = (digits, "0") if len(digits) <= 2 else (digits[:-2], digits[-2:])
        return (int(hours) * 3600 + int(minutes) * 60) * (-1 if text[0] == "-" else 1)
    return ZONES[match["zone"]] * 3600 if match["zone"] else None
