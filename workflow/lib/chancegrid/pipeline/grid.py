"""A study's blocks, multiplied out into cases."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from pathlib import Path
from typing import Any

from chancegrid.config.cases import Cases
from chancegrid.config.fields import RTS, WECC, Solver
from chancegrid.config.schema import Config
from chancegrid.config.studies import JccStudy, UcStudy
from chancegrid.options.solver import SolverSettings
from chancegrid.pipeline import paths
from chancegrid.pipeline.cases import Case, Files, Trial
from chancegrid.pipeline.draws import Draw
from chancegrid.pipeline.names import jcc_stem, study_key, uc_stem
from chancegrid.results.parameters import JccOptions, UcOptions

# The other models are relaxations: their plans do not keep the promise even in the sample.
EVALUATED_MODELS = ("exact", "2a", "3a")


def study_cases(config: Config, name: str) -> tuple[Case, ...]:
    """In the config's order. A case that two blocks give is the first block's."""
    study = config.studies[name]
    found = (
        _jcc_cases(config, name, study)
        if isinstance(study, JccStudy)
        else _uc_cases(config, name, study)
    )
    cases: dict[str, Case] = {}
    for case in found:
        cases.setdefault(case.stem, case)
    return tuple(cases.values())


def _jcc_cases(config: Config, name: str, study: JccStudy) -> Iterator[Case]:
    for source, block in product(_sources(config, name), study.cases):
        for values in _combinations(block):
            parameters = JccOptions(capacity=study.capacity, **values)
            draw = source and replace(source, scenarios=values["scenarios"])
            evaluated = parameters.model in EVALUATED_MODELS
            yield Case(
                problem="jcc",
                study=study_key(name),
                stem=jcc_stem(draw.sampler if draw else None, parameters),
                parameters=parameters,
                solver=_solver(config.solver, study.solver, block.solver),
                reading=study.reading,
                files=_wind(study, draw) | {"prices": paths.own(study.prices)},
                draw=draw,
                trial=_trial(study, draw, parameters.scenarios) if evaluated else None,
            )


def _uc_cases(config: Config, name: str, study: UcStudy) -> Iterator[Case]:
    source = _sources(config, name)[0]
    files: Files = {"case": paths.BUILT_IN_CASES.get(study.case) or paths.own(study.case)}
    if study.demand:
        files["demand"] = paths.own(study.demand)
    demand = paths.own(study.evaluation.demand) if study.evaluation.demand else None
    price = study.evaluation.shortfall_cost
    for parameters, baseline, block in _uc_settings(study):
        draw = source and replace(source, scenarios=parameters.scenarios or 0)
        trial = _trial(study, draw, parameters.scenarios)
        yield Case(
            problem="uc",
            study=study_key(name),
            stem=uc_stem(parameters),
            parameters=parameters,
            solver=_solver(config.solver, study.solver, block),
            reading=study.reading,
            files=files | _wind(study, draw),
            draw=draw,
            trial=trial and replace(trial, demand=demand, shortfall_cost=price),
            baseline=uc_stem(baseline) if parameters.epsilon else None,
        )


def _uc_settings(study: UcStudy) -> list[tuple[UcOptions, UcOptions, Solver]]:
    """Each case with its baseline and its block's solver; then the baselines as cases."""
    from_rts = study.sampling is not None and study.sampling.history == RTS and bool(study.date)
    shared: dict[str, Any] = {
        "date": study.date,
        "replace_wind": from_rts if study.replace_wind is None else study.replace_wind,
        "hours": study.hours or (_hours(study) if study.sampling else None),
        "shortfall_cost": study.shortfall_cost,
    }
    settings = []
    for block in study.cases:
        for values in _combinations(block):
            baseline = UcOptions(**shared, scenarios=values["scenarios"], method=values["method"])
            asked = UcOptions(**shared, **values, exclude=tuple(sorted(set(block.exclude))))
            settings.append((asked if asked.epsilon else baseline, baseline, block.solver))
    return settings + [(baseline, baseline, Solver()) for _, baseline, _ in settings]


def _combinations(block: Cases) -> Iterator[dict[str, Any]]:
    lists = {key: values for key, values in block if key not in ("solver", "exclude")}
    return (dict(zip(lists, values, strict=True)) for values in product(*lists.values()))


def _solver(*levels: Solver) -> SolverSettings:
    given = (level.model_dump(exclude_unset=True) for level in levels)
    return SolverSettings(**{key: value for level in given for key, value in level.items()})


def _sources(config: Config, name: str) -> list[Draw | None]:
    """A draw of no size for each sampler, or None where the scenarios are given."""
    study = config.studies[name]
    if not (sampling := study.sampling):
        return [None]
    date = sampling.date or (study.date if isinstance(study, UcStudy) else None)
    return [Draw(name, sampling, s, config.seed, _hours(study), date) for s in sampling.sampler]


def _hours(study: JccStudy | UcStudy) -> int:
    assert study.sampling
    horizon = study.hours if isinstance(study, UcStudy) else None
    return study.sampling.hours or len(study.sampling.mean or ()) or horizon or 24


def _wind(study: JccStudy | UcStudy, draw: Draw | None) -> Files:
    if draw:
        return {"wind": draw.file}
    return {"wind": paths.own(study.wind)} if study.wind else {}


def _trial(study: JccStudy | UcStudy, draw: Draw | None, seen: int | None) -> Trial | None:
    """The table named for it, else fresh scenarios, else those that the case leaves over."""
    if not study.evaluate:
        return None
    if study.evaluation.wind:
        return Trial(paths.own(study.evaluation.wind))
    if draw:
        fresh = replace(draw, scenarios=study.evaluation.scenarios, evaluation=True)
        return Trial(fresh.file, draw=fresh)
    source = paths.own(study.wind) if study.wind else _other_scenarios(study, seen)
    return Trial(source, skip=seen) if source and seen else None


def _other_scenarios(study: JccStudy | UcStudy, seen: int | None) -> str | Path | None:
    """Without wind, scenarios come from a PySP folder or from the demand table."""
    assert isinstance(study, UcStudy)
    if study.case == WECC:
        return paths.WECC_FOLDER
    if paths.own(study.case).is_dir() and not study.date:  # an RTS-GMLC folder needs a date
        return paths.own(study.case)
    return paths.own(study.demand) if study.demand and (seen or 0) > 1 else None
