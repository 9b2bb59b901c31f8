"""A study's blocks, multiplied out into cases."""

from dataclasses import replace
from itertools import product
from pathlib import Path
from typing import Any

from chancegrid.config.fields import WECC, Solver
from chancegrid.config.schema import Config
from chancegrid.config.studies import Cases, Combination, StudyConfig
from chancegrid.options.solver import SolverSettings
from chancegrid.pipeline import paths
from chancegrid.pipeline.cases import Files, StudyCase, StudyTrial
from chancegrid.pipeline.draws import Draw
from chancegrid.pipeline.names import case_stem, study_key


def study_cases(config: Config, name: str) -> tuple[StudyCase, ...]:
    """In the config's order, and then their baselines. Of two equal cases the first counts."""
    study = config.solved(name)
    asked = list(study.combinations())
    baselines = [
        Combination(one.files, options, Cases())
        for one in asked
        if (options := study.kind.baseline(one.options))
    ]
    cases: dict[str, StudyCase] = {}
    for source, one in product(_sources(config, name), asked + baselines):
        case = _case(config, name, one, source and replace(source, scenarios=one.options.scenarios))
        cases.setdefault(case.stem, case)
    return tuple(cases.values())


def exported(config: Config, name: str) -> list[StudyCase]:
    """The cases whose model files `export_extensive` asks for."""
    study = config.solved(name)
    if not (config.export_extensive and (method := study.kind.exported_method)):
        return []
    blocks = [block.model_copy(update={"method": (method,)}) for block in study.cases]
    studies = {name: study.model_copy(update={"cases": blocks})}
    return list(study_cases(config.model_copy(update={"studies": studies}), name))


def _case(config: Config, name: str, one: Combination, draw: Draw | None) -> StudyCase:
    study = config.solved(name)
    problem, files = study.kind, {role: _path(role, given) for role, given in one.files.items()}

    def stem(options: Any) -> str:
        sampler = f"{draw.sampler}_" if draw and problem.compares_samplers else ""
        return sampler + case_stem(problem, options, one.files)

    baseline = problem.baseline(one.options)
    tried = study.evaluate and problem.is_evaluated(one.options)
    return StudyCase(
        problem=problem.name,
        study=study_key(name),
        stem=stem(one.options),
        parameters=one.options,
        solver=_solver(config.solver, study.solver, one.block.solver),
        reading=study.reading,
        files=files | ({"wind": draw.file} if draw else {}),
        draw=draw,
        trial=_trial(study, files, draw, one.options.scenarios) if tried else None,
        baseline=stem(baseline) if baseline else None,
    )


def _path(role: str, given: str) -> str | Path:
    return (role == "case" and paths.BUILT_IN_CASES.get(given)) or paths.own(given)


def _solver(*levels: Solver) -> SolverSettings:
    given = (level.model_dump(exclude_unset=True) for level in levels)
    return SolverSettings(**{key: value for level in given for key, value in level.items()})


def _sources(config: Config, name: str) -> list[Draw | None]:
    """A draw of no size for each sampler, or None where the scenarios are given."""
    study = config.solved(name)
    if not (sampling := study.sampling):
        return [None]
    hours, date = sampling.horizon or study.key("hours") or 24, sampling.date or study.key("date")
    return [
        Draw(name, sampling, sampler, config.seed, hours, date, by_farm=study.by_farm)
        for sampler in study.samplers
    ]


def _trial(
    study: StudyConfig, files: Files, draw: Draw | None, seen: int | None
) -> StudyTrial | None:
    """The table named for it, else fresh scenarios, else those that the case leaves over."""
    keys, problem = dict(study.evaluation), study.kind
    own: Files = {r: paths.own(keys[r]) for r in problem.trial_files.model_fields if keys.get(r)}
    options = {name: keys[name] for name in problem.trial_options.model_fields}
    if study.evaluation.wind:
        return StudyTrial(paths.own(study.evaluation.wind), 0, None, own, options)
    if draw:
        fresh = replace(draw, scenarios=study.evaluation.scenarios, evaluation=True)
        return StudyTrial(fresh.file, 0, fresh, own, options)
    source = files.get("wind") or _other_scenarios(study, files, seen)
    return StudyTrial(source, seen, None, own, options) if source and seen else None


def _other_scenarios(study: StudyConfig, files: Files, seen: int | None) -> str | Path | None:
    """Without wind, scenarios come from a PySP folder or from the demand table."""
    case = files["case"]
    is_folder = study.key("case") == WECC or (isinstance(case, Path) and case.is_dir())
    if is_folder and not study.key("date"):  # an RTS-GMLC folder needs a date
        return case
    return files.get("demand") if (seen or 0) > 1 else None
