"""Every job that a config asks for."""

import json
from itertools import chain
from pathlib import Path
from typing import Any

from pydantic import TypeAdapter

from chancegrid.config.backtests import BacktestStudy
from chancegrid.config.fields import RTS, WECC
from chancegrid.config.schema import Config
from chancegrid.domain.errors import InputError
from chancegrid.pipeline import paths
from chancegrid.pipeline.backtests import backtest_jobs, described
from chancegrid.pipeline.cases import Files, StudyCase
from chancegrid.pipeline.grid import exported, study_cases
from chancegrid.pipeline.names import study_key
from chancegrid.report.study import CaseFiles, Sample, Study, TalkSample
from chancegrid.scenarios.records import SAMPLER_NAMES

_IN_THE_TALK: dict[str, TalkSample] = {
    "arma": "arma",
    "gaussian": "gaussian",
    RTS: "rts",
    WECC: "wecc",
}


class JobIndex:
    """The rules look a job up by the key in its file name, and never parse that name."""

    def __init__(self, config: Config) -> None:
        backtests = {
            name: backtest_jobs(name, study, config.solver)
            for name, study in config.studies.items()
            if isinstance(study, BacktestStudy)
        }
        by_study = {n: study_cases(config, n) for n in config.studies if n not in backtests}
        cases = [case for found in by_study.values() for case in found]
        draws = [case.draw for case in cases] + [case.trial.draw for case in cases if case.trial]
        unsolved = [case for name in by_study for case in exported(config, name)]
        self.cases = {case.key: case for case in (*unsolved, *cases)}
        self.draws = {draw.key: draw for draw in draws if draw}
        self.fits = {draw.fit_key: draw for draw in self.draws.values() if draw.is_fitted}
        self.backtests = {job.key: job for jobs in backtests.values() for job in jobs}
        self.scores = {job.history_key: job for job in self.backtests.values()}
        self.studies = tuple(
            described(backtests[n]) if n in backtests else _described(config, n, by_study[n])
            for n in config.studies
        )
        self.exports = [case.path(paths.MODEL, format=config.model_format) for case in unsolved]
        self.report_folder = Path("results", config.report_folder or "")
        for name, found in by_study.items():
            _check_files(name, found)
        for job in self.backtests.values():
            _check_present(job.name, job.files)

    def notes(self) -> list[str]:
        """What was assumed of the users' own histories, in the samples and backtests that exist."""
        found = [
            (paths.MOMENTS.format(draw=draw.key), draw.history, "notes")
            for draw in self.draws.values()
        ]
        found += [
            (paths.BACKTEST.format(case=job.key), job.files["history"], "warnings")
            for job in self.backtests.values()
        ]
        notes = (
            json.loads(Path(file).read_bytes()).get(field, ())
            for file, history, field in found
            if isinstance(history, Path) and Path(file).is_file()
        )
        return list(dict.fromkeys(chain(*notes)))


def study_files(study: Study) -> list[str]:
    """What a study's tables and figures are made from."""
    files = [path for sample in study.samples for path in (sample.fit, sample.moments)]
    for case in (case for sample in study.samples for case in sample.cases):
        files += [case.result, case.evaluation]
    return list(dict.fromkeys(str(path) for path in files if path))


def as_param(study: Study) -> Any:
    """A study as plain values, which Snakemake can compare from run to run."""
    return TypeAdapter(Study).dump_python(study, mode="json")


def _described(config: Config, name: str, cases: tuple[StudyCase, ...]) -> Study:
    study = config.solved(name)
    samples = []
    for sampler in dict.fromkeys(case.draw.sampler if case.draw else "given" for case in cases):
        own = [case for case in cases if not case.draw or case.draw.sampler == sampler]
        draw = max((c.draw for c in own if c.draw), key=lambda d: d.scenarios, default=None)
        label = study.key("case") or sampler
        samples.append(
            Sample(
                name=SAMPLER_NAMES.get(sampler, "Given"),
                key=sampler,
                cases=tuple(_files(case) for case in own),
                fit=Path(draw.fit_file) if draw and draw.is_fitted else None,
                moments=Path(paths.MOMENTS.format(draw=draw.key)) if draw else None,
                talk=_IN_THE_TALK.get(label) if study.compare_with_talk else None,
            )
        )
    return Study(name, study_key(name), study.problem, tuple(samples))


def _files(case: StudyCase) -> CaseFiles:
    evaluation = Path(case.path(paths.EVALUATION)) if case.trial else None
    return CaseFiles(case.stem, case.parameters, Path(case.path(paths.RESULT)), evaluation)


def _check_files(name: str, cases: tuple[StudyCase, ...]) -> None:
    for case in cases:
        files = dict(case.files)
        if case.draw:
            files["sampling.history"] = case.draw.history
        if case.trial:
            files["evaluation.wind"] = case.trial.scenarios
            files |= {f"evaluation.{role}": path for role, path in case.trial.files.items()}
        _check_present(name, files)


def _check_present(name: str, files: Files) -> None:
    for key, path in files.items():
        if isinstance(path, Path) and not path.exists():
            raise InputError(
                f"studies.{name}.{key}: {path}: no such file (paths start from {Path.cwd()})"
            )
