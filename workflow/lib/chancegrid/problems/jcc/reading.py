"""From the wind producer's files to a case."""

from pathlib import Path

from chancegrid.domain.arrays import Floats
from chancegrid.domain.errors import InputError
from chancegrid.domain.producer import JccCase
from chancegrid.inputs.tables.prices import read_prices
from chancegrid.inputs.tables.scenarios import read_scenarios
from chancegrid.options.tables import TableOptions
from chancegrid.problems.interface import Loaded, Request
from chancegrid.problems.jcc.options import JccOptions


def read(request: Request[JccOptions]) -> Loaded[JccCase, JccOptions]:
    files, parameters = request.files, request.options
    prices = read_prices(files["prices"], request.reading)
    wind, warnings = read_wind(files["wind"], request.reading, parameters.scenarios)
    check_horizon(wind, files["wind"], len(prices.revenue), files["prices"])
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
    return Loaded(problem, parameters.model_copy(update={"scenarios": problem.scenarios}), warnings)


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
