"""From the wind producer's files to a Problem."""

from dataclasses import dataclass, field
from pathlib import Path

from chancegrid.domain.arrays import Floats
from chancegrid.domain.errors import InputError
from chancegrid.domain.producer import JccCase
from chancegrid.inputs.tables.prices import read_prices
from chancegrid.inputs.tables.scenarios import read_scenarios
from chancegrid.options.tables import TableOptions
from chancegrid.results.parameters import JccOptions


@dataclass(frozen=True)
class JccJob:
    wind: Path
    prices: Path
    parameters: JccOptions
    reading: TableOptions = field(default_factory=TableOptions)


def load(job: JccJob) -> tuple[JccCase, tuple[str, ...]]:
    """The problem, and what the user should know about it."""
    parameters = job.parameters
    prices = read_prices(job.prices, job.reading)
    wind, warnings = read_wind(job.wind, job.reading, parameters.scenarios)
    check_horizon(wind, job.wind, len(prices.revenue), job.prices)
    problem = JccCase(
        wind,
        prices.revenue,
        prices.backup_cost,
        parameters.capacity,
        parameters.epsilon,
        parameters.model,
    )
    warnings += prices.warnings
    if 0 < problem.budget < 1 and parameters.confidence is None:
        warnings += (
            f"εN = {problem.epsilon:g} × {problem.scenarios} = {float(problem.budget):g} is below "
            "1, so no scenario may fail; give more scenarios or raise epsilon",
        )
    return problem, warnings


def read_wind(
    path: Path, reading: TableOptions, scenarios: int | None = None
) -> tuple[Floats, tuple[str, ...]]:
    """Equally likely scenarios (N, T), and the reader's warnings."""
    table = read_scenarios(path, reading, scenarios=scenarios)
    if table.probability is not None:
        raise InputError(
            f"{path}: the scenarios have unequal probabilities, and the wind producer's models "
            "need equally likely ones; resample them, or remove the probability column"
        )
    return table.values, table.warnings


def check_horizon(wind: Floats, path: Path, hours: int, other: Path) -> None:
    if wind.shape[1] != hours:
        raise InputError(
            f"the horizons differ: {path} has {wind.shape[1]} hours, but {other} has {hours}"
        )
