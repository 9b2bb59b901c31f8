"""The zone that a table states for its times, and times on that zone's clock as UTC."""

import datetime
import re
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

import numpy as np

from chancegrid.domain.arrays import Bools, Ints
from chancegrid.domain.errors import InputError
from chancegrid.domain.timeline import DAY, HOUR, utc_offsets
from chancegrid.inputs.tables.values.dates import ZONES

# Names of clocks that change. Markets write CET for summer time too.
_CHANGING = {
    "cet": "Europe/Brussels", "cest": "Europe/Brussels", "mez": "Europe/Berlin",
    "eet": "Europe/Helsinki", "wet": "Europe/Lisbon", "dk": "Europe/Copenhagen",
    "ept": "America/New_York", "cpt": "America/Chicago", "mpt": "America/Denver",
    "ppt": "America/Los_Angeles",
}  # fmt: skip
_PLACE = r"\b(?:Africa|America|Asia|Atlantic|Australia|Europe|Pacific|US)(?:/[\w-]+)+"
_WORD = r"[A-Z]{2,}(?![a-z])|[A-Z]?[a-z]+"
_SAID = r"\"?\s*(?:(?:is |are )?in |[:=,]\s*)\"?([^,;\"]+)"


def zone_called(name: str | None) -> ZoneInfo | None:
    """The zone of --timezone."""
    try:
        return ZoneInfo(name) if name else None
    except (ZoneInfoNotFoundError, ValueError, OSError):
        raise InputError(f"--timezone {name!r} is not a zone such as Europe/Berlin") from None


def zone_in(text: str) -> datetime.tzinfo | None:
    """The zone in a name such as HourUTC, MTU (CET/CEST), time (UTC+1) or datetime_ept."""
    if place := re.search(_PLACE, text):
        try:
            return zone_called(place[0])
        except InputError:
            return None
    words = [word.lower() for word in re.findall(_WORD, text)]
    if changing := next((word for word in words if word in _CHANGING), None):
        return ZoneInfo(_CHANGING[changing])
    if ahead := re.search(r"(?:UTC|GMT) ?([+-])([01]?\d)(?::?([0-5]\d))?(?!\d)", text, re.I):
        return _fixed(int(f"{ahead[1]}1") * (int(ahead[2]) + int(ahead[3] or 0) / 60))
    hours = {ZONES[word] for word in words if word in ZONES and word not in ("z", "west")}
    if hours in ({-5, -4}, {-6, -5}, {-7, -6}, {-8, -7}):  # such as EST/EDT
        return ZoneInfo(_CHANGING["ecmp"[-5 - min(hours)] + "pt"])
    return _fixed(hours.pop()) if len(hours) == 1 else None


def zone_above(lines: tuple[str, ...], column: str) -> datetime.tzinfo | None:
    """The zone that the text above a table gives for a column, or else for all its times."""
    subjects = [r"data time ?zone", r"(?<!site )(?<!local )time ?zone", r"(?<!local )time(stamp)?s"]
    for subject in [re.escape(column)] * bool(column) + subjects * ("local" not in column.lower()):
        for match in re.finditer(rf"(?<!\w){subject}{_SAID}", ";".join(lines), re.I):
            said = match.groups()[-1].strip()
            if "zone" in subject and re.fullmatch(r"[+-]?(1[0-4]|\d)(\.\d+)?", said):
                return _fixed(float(said))
            if zone := zone_in(said):
                return zone
    return None


def wall_offsets(wall: Ints, zone: datetime.tzinfo, series: Ints | int = 0) -> tuple[Ints, Bools]:
    """Seconds ahead of UTC at times on a zone's clock, and which times that clock skipped.

    Of two rows of one series with the same time, the earlier comes before the clock goes back.
    """
    before, after = utc_offsets(wall - DAY, zone), utc_offsets(wall + DAY, zone)
    early, late = (utc_offsets(wall - ahead, zone) == ahead for ahead in (before, after))
    direction = 1 if wall[0] <= wall[-1] else -1
    keys = wall + series * (np.ptp(wall) + 1)
    first = np.zeros(len(wall), dtype=bool)
    first[np.unique(keys[::direction], return_index=True)[1]] = True
    return np.where(early & (first[::direction] | ~late), before, after), ~early & ~late


def standard_offset(zone: datetime.tzinfo, seconds: int) -> int:
    """Seconds ahead of UTC in the winter of that time's year."""
    january = np.datetime64(seconds, "s").astype("M8[Y]").astype("M8[s]").astype(np.int64)
    return int(utc_offsets(january + np.array([0, 182 * DAY]), zone).min())


def _fixed(hours: float) -> datetime.tzinfo:
    return datetime.timezone(datetime.timedelta(seconds=round(hours * 60) * HOUR // 60))
