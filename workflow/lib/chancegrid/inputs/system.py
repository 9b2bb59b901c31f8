"""A power system on one bus, whatever format it came from."""

from dataclasses import dataclass

from chancegrid.arrays import Floats


@dataclass(frozen=True)
class Unit:
    """A thermal unit. Power is in MW, time in hours and money in the case's currency.

    The readers guarantee that the segments are wider than 0, add up to max_power − min_power and
    do not fall in cost; that the start-up and shut-down limits lie in [min_power, max_power];
    that min_up, min_down and initial_hours are at least 1; that there is at least one start-up
    category and the lags rise; and that initial_power is 0 if the unit is off and within
    [min_power, max_power] if it is on.
    """

    name: str
    min_power: float  # Pmin
    max_power: float  # Pmax
    ramp_up: float  # RU, per hour
    ramp_down: float  # RD, per hour
    startup_limit: float  # SU: the most it gives in the hour it starts
    shutdown_limit: float  # SD: the most it gives in the hour before it stops
    min_up: int  # UT
    min_down: int  # DT
    running_cost: float  # C^R: an hour at min_power
    segment_widths: tuple[float, ...]  # of the cost curve above min_power
    segment_costs: tuple[float, ...]  # C^l, per MWh
    startup_lags: tuple[int, ...]  # hours off from which each category applies
    startup_costs: tuple[float, ...]  # C^s
    initially_on: bool
    initial_hours: int  # how long it has been on, or off, before hour 1
    initial_power: float  # whole output in the hour before hour 1
    must_run: bool = False
    nuclear: bool = False


@dataclass(frozen=True, eq=False)
class System:
    """G units and N scenarios of T hours."""

    units: tuple[Unit, ...]
    demand: Floats  # D, (N, T), MW
    renewable_min: Floats  # (N, T), MW that must be taken
    renewable_max: Floats  # (N, T), MW available
    reserve: Floats  # (N, T), MW of spinning reserve required
    probability: Floats  # (N,), sums to 1
    warnings: tuple[str, ...] = ()  # what the files hold that the model lacks, and what was assumed

    @property
    def scenarios(self) -> int:
        return int(self.demand.shape[0])

    @property
    def hours(self) -> int:
        return int(self.demand.shape[1])
