"""From the producer's files to a case."""

from dataclasses import replace

import numpy as np

from chancegrid.domain.errors import InputError
from chancegrid.domain.producer import JccCase
from chancegrid.inputs.plant import read_plant
from chancegrid.inputs.tables.producer import read_producer
from chancegrid.problems.interface import Loaded, Request
from chancegrid.problems.jcc.options import JccOptions


def read(request: Request[JccOptions]) -> Loaded[JccCase, JccOptions]:
    files, options = request.files, request.options
    wind, prices = read_producer(
        files["wind"],
        files["prices"],
        request.reading,
        scenarios=options.scenarios,
        date=options.date,
        minutes=options.minutes,
        backup_cost=options.backup_cost,
    )
    assert wind.periods is not None
    capacity, warnings = options.capacity or 0.0, wind.warnings
    if capacity and prices.backup_cost is None:
        raise InputError(
            f"{files['prices']}: has no column backup_cost, which a capacity of {capacity:g} MW "
            "needs; add it, or give --backup-cost"
        )
    backup_cost = (
        np.zeros_like(prices.revenue) if prices.backup_cost is None else prices.backup_cost
    )
    case = JccCase(
        wind.values, prices.revenue, backup_cost, capacity, options.epsilon, options.model,
        periods=wind.periods,
    )  # fmt: skip
    if "plant" in files:
        plant, notes = read_plant(files["plant"], case.periods, case.hours)
        case, warnings = replace(case, plant=plant), warnings + notes
    if 0 < case.budget < 1 and options.confidence is None:
        warnings += (
            f"εN = {case.epsilon:g} × {case.scenarios} = {float(case.budget):g} is below "
            "1, so no scenario may fail; give more scenarios or raise epsilon",
        )
    settled = {
        "scenarios": case.scenarios,
        "capacity": capacity,
        "minutes": int(case.periods.minutes),
    }
    return Loaded(case, options.model_copy(update=settled), warnings)
