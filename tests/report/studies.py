"""Small studies, really solved, and ways to restate their results."""

import json
from dataclasses import replace

import numpy as np

import chancegrid
from chancegrid.options.solver import SolverSettings
from chancegrid.problems.jcc.options import JccOptions
from chancegrid.problems.uc.options import UcOptions
from chancegrid.problems.uc.records import UcEvaluation
from chancegrid.report.figures.write import write_figures
from chancegrid.report.page.write import write_page
from chancegrid.report.study import CaseFiles, Sample, Study
from chancegrid.report.tables.write import write_tables
from chancegrid.results import store
from chancegrid.runner.stored import read_result

AWKWARD = "=Été <b>'a' \"b\" $x_1$ & 5% | \\ #{"
SETTINGS = SolverSettings(gap=1e-6, time_limit=20)


def write_table(path, values):
    header = ",".join(f"t{hour + 1}" for hour in range(values.shape[1]))
    np.savetxt(path, values, fmt="%.2f", delimiter=",", header=header, comments="")
    return path


def wind_sample(folder, grid, *, name="Own", hours=4, talk=None, evaluated=True):
    """One case for each dict of parameters in `grid`."""
    folder.mkdir(parents=True, exist_ok=True)
    rng = np.random.default_rng(1)
    wind = write_table(folder / "wind.csv", rng.uniform(0, 60, (250, hours)))
    fresh = write_table(folder / "fresh.csv", rng.uniform(0, 60, (2000, hours)))
    prices = folder / "prices.csv"
    rows = "".join(f"{hour + 1},{20 + 5 * hour},50\n" for hour in range(hours))
    prices.write_text("hour,revenue,backup_cost\n" + rows)
    cases = []
    for number, changes in enumerate(grid):
        asked = JccOptions(**{"capacity": 10, "epsilon": 0.1, "scenarios": 10, **changes})
        out = folder / f"{number}.json"
        evaluation = folder / f"{number}-fresh.json" if evaluated else None
        chancegrid.solve_jcc(wind, prices, out=out, **dict(asked), **dict(SETTINGS))
        if evaluation:
            chancegrid.evaluate(out, fresh, out=evaluation)
        cases.append(CaseFiles(f"{folder.name}-{number}", asked, out, evaluation))
    return Sample(name, folder.name, tuple(cases), talk=talk)


def write_fleet(path, prices, demand):
    """A pglib-uc case with one unit of 10–50 MW for each name and marginal cost in `prices`."""
    units = {
        name: {
            "must_run": 0,
            "power_output_minimum": 10,
            "power_output_maximum": 50,
            "ramp_up_limit": 50,
            "ramp_down_limit": 50,
            "ramp_startup_limit": 50,
            "ramp_shutdown_limit": 50,
            "time_up_minimum": 1,
            "time_down_minimum": 1,
            "power_output_t0": 10,
            "unit_on_t0": 1,
            "time_up_t0": 5,
            "time_down_t0": 0,
            "startup": [{"lag": 1, "cost": 20}],
            "piecewise_production": [{"mw": 10, "cost": 400}, {"mw": 50, "cost": 400 + 40 * price}],
        }
        for name, price in prices.items()
    }
    case = {"time_periods": len(demand), "demand": demand, "thermal_generators": units}
    path.write_text(json.dumps(case))
    return path


def grid_study(folder, grid, *, name="Grid", prices=None, demand=(70, 110, 135, 60), talk=None):
    folder.mkdir(parents=True, exist_ok=True)
    prices = prices or {"NUCLEAR_1": 5, AWKWARD: 20, "_peaker": 90}
    case = write_fleet(folder / "case.json", prices, list(demand))
    wind = np.random.default_rng(2).uniform(0, 8, (2, len(demand)))
    wind = write_table(folder / "wind.csv", wind)
    cases = []
    for number, changes in enumerate(grid):
        asked = UcOptions(method="extensive", **changes)
        out = folder / f"{number}.json"
        chancegrid.solve_uc(case, wind=wind, out=out, **dict(asked), **dict(SETTINGS))
        cases.append(CaseFiles(str(number), asked, out))
    return Study(name, folder.name, "uc", (Sample(name, "given", tuple(cases), talk=talk),))


def evaluated(study, **figures):
    """The unit-commitment study, with these figures as the evaluation of every case."""
    [sample] = study.samples
    out = sample.cases[0].result.with_name("fresh.json")
    fixed = {"scenarios": 20, "seconds": 0, "shortfall_cost": 1e4, "inputs": {}, "versions": {}}
    store.write(UcEvaluation(**fixed, **figures), out)
    cases = tuple(replace(case, evaluation=out) for case in sample.cases)
    return replace(study, samples=(replace(sample, cases=cases),))


def restated(study, folder, claims):
    """The study's first result, restated as each (parameters, fields) of `claims`."""
    [sample] = study.samples
    model = read_result(sample.cases[0].result)
    cases = []
    for number, (parameters, fields) in enumerate(claims):
        asked = model.parameters.model_copy(update=parameters)
        fields = {"verified": fields.get("objective", 0) is not None, **fields}
        out = folder / f"claim-{number}.json"
        store.write(model.model_copy(update={"parameters": asked, **fields}), out)
        cases.append(CaseFiles(f"claim-{number}", asked, out))
    return replace(study, samples=(replace(sample, cases=tuple(cases)),))


def aggregate(studies, folder, config="seed: 1"):
    """Run the three steps, and return the page's path."""
    for study in studies:
        write_tables(study, folder / "tables" / study.key)
        write_figures(study, folder / "figures" / study.key)
    write_page(studies, folder / "figures", config, folder / "report.html")
    return folder / "report.html"
