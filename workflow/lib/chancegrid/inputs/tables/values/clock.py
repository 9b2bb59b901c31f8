"""From the times that a table shows to periods on one steady clock, in spite of clock changes."""

import datetime
from dataclasses import dataclass, replace

import numpy as np

from chancegrid.domain.arrays import Bools, Ints
from chancegrid.domain.timeline import HOUR, Timeline
from chancegrid.inputs.tables.values.grid import first_repeat
from chancegrid.inputs.tables.values.stamps import Stamps
from chancegrid.inputs.tables.values.zones import wall_offsets

STEPS = (300, 600, 900, 1200, 1800, 3600)  # seconds: the periods of markets and meters
_RUN = 6  # so many equal steps in a row are a change of step, and not gaps


@dataclass(frozen=True, eq=False)
class Starts:
    """When the period of each of R rows starts."""

    seconds: Ints  # (R,) since 1970: in UTC if there are offsets, else as the table shows them
    offsets: Ints | None  # (R,) seconds ahead of UTC
    skipped: Bools  # (R,) whether the clock never showed that time
    zone: datetime.tzinfo | None  # in which days start

    def take(self, rows: Bools) -> "Starts":
        offsets = None if self.offsets is None else self.offsets[rows]
        return Starts(self.seconds[rows], offsets, self.skipped[rows], self.zone)

    def timeline(self, first: int, step: int, count: int) -> Timeline:
        line = Timeline(first, step, count)
        if self.offsets is None:
            return line
        if self.zone:
            return line.shown_in(self.zone)
        order = np.argsort(self.seconds)
        latest = np.searchsorted(self.seconds[order], line.seconds, "right") - 1
        return replace(line, offsets=self.offsets[order[latest.clip(0)]])


def starts_of(
    stamps: Stamps, lengths: Ints | int, timezone: datetime.tzinfo | None, series: Ints | int = 0
) -> Starts:
    """A stamp's own offset counts first, then the zone that its table states, then `timezone`."""
    back = lengths if stamps.ending else 0
    wall, bare = stamps.wall - back, np.isnan(stamps.offset)
    offsets, skipped = np.nan_to_num(stamps.offset).astype(np.int64), np.zeros_like(bare)
    if bare.any():
        if (zone := stamps.zone or timezone) is None:
            return Starts(wall, None, skipped, None)
        found, skipped = wall_offsets(wall, zone, series)
        if stamps.ending and (skipped.any() or first_repeat(wall - found)):
            # The end may be on the clock as it stands after the change, or as it stood before.
            other, missing = wall_offsets(stamps.wall, zone, series)
            if not missing.any() and not first_repeat(wall - other):
                found, skipped = other, missing
        offsets = np.where(bare, found, offsets)
    return Starts(wall - offsets, offsets, skipped & bare, timezone or stamps.zone)


def usual_step(seconds: Ints) -> int:
    """The commonest time from one to the next. A logger's few seconds of drift are ignored."""
    steps, counts = np.unique(np.diff(np.unique(seconds)), return_counts=True)
    step = int(steps[counts.argmax()]) if len(steps) else HOUR
    near = next((usual for usual in (60, *STEPS) if abs(step - usual) <= usual / 50), step)
    return HOUR if HOUR < near <= 1.1 * HOUR else near


def own_lengths(starts: Ints, step: int) -> Ints:
    """(R,) seconds that each period lasts, in a table whose step may change."""
    times, row = np.unique(starts, return_inverse=True)
    steps = np.diff(times)
    if (steps == step).all():
        return np.full(len(starts), step)
    run = np.cumsum(np.diff(steps, prepend=0) != 0) - 1
    needed = np.where((run == 0) | (run == run[-1]), _RUN // 2, _RUN)
    regular = np.isin(steps, STEPS)
    settled = np.flatnonzero((np.bincount(run)[run] >= needed) & (regular | (steps == step)))
    lengths = np.full(len(steps), step)
    if len(settled):
        latest = np.searchsorted(settled, np.arange(len(steps)), "right") - 1
        lengths = steps[settled[latest.clip(0)]]
    lengths = np.where(regular, np.minimum(lengths, steps), lengths)
    return np.append(lengths, lengths[-1])[row]
