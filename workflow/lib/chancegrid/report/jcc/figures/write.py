"""All the figures of a producer's study."""

from functools import partial

from chancegrid.report.figures.style import Drawings
from chancegrid.report.jcc.figures import plant, risk, wind
from chancegrid.report.jcc.figures.bounds import bounds_figure
from chancegrid.report.jcc.instances import instances
from chancegrid.report.jcc.runs import jcc_runs
from chancegrid.report.study import Study


def drawings(study: Study) -> Drawings:
    every = instances(jcc_runs(study))
    found: Drawings = {
        "bounds": partial(bounds_figure, every),
        "failure-rates": partial(risk.failure_rates_figure, every),
        "profit-risk": partial(risk.profit_risk_figure, every),
        "failing-hours": partial(risk.failing_hours_figure, every),
    }
    winds = []
    for sample in study.samples:
        own = [problem for problem in every if problem.sample is sample]
        largest = wind.read_wind(own[-1].runs[0])
        winds.append((sample.name, largest))
        found[f"plans-{sample.key}"] = (
            partial(plant.operation_figure, own)
            if any(problem.plant for problem in own)
            else partial(wind.plans_figure, own, largest)
        )
    return found | {"correlation": partial(wind.correlation_figure, winds)}
