"""A study: one problem's inputs, its scenarios, and the cases solved on them.

A problem's files and options are its study's keys. Those declared `per_case` are also the keys of
its blocks of cases, where each takes a list, and a block stands for every combination.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from typing import Annotated, Any, ClassVar, Literal, Self, get_origin

from pydantic import Field, create_model, model_validator
from pydantic.fields import FieldInfo

from chancegrid.config.fields import RTS, WECC, Section, Several, Solver, TableReading, refusal
from chancegrid.config.sampling import Sampling
from chancegrid.domain.errors import ArgumentError
from chancegrid.options.base import Count, File, flag_of
from chancegrid.options.checking import checked
from chancegrid.problems.interface import Problem
from chancegrid.scenarios.records import FOR_A_DAY, Sampler


class Cases(Section):
    """A block of cases. It stands for every combination of its lists."""

    solver: Solver = Solver()
    """Solver settings for these cases."""


class Trials(Section):
    """The scenarios on which plans are tried."""

    scenarios: Count
    wind: File | None = None
    """A table to try the plans on, in place of fresh or held-out scenarios."""


@dataclass(frozen=True)
class Combination:
    """One case of a block."""

    files: dict[str, str]  # by role, those that the config names
    options: Any
    block: Cases


class StudyConfig(Section):
    kind: ClassVar[Problem[Any, Any, Any]]

    problem: str
    wind: File | None = None
    """A table of wind scenarios."""
    sampling: Sampling | None = None
    """Draw the wind scenarios instead."""
    cases: tuple[Cases, ...]
    evaluate: bool = True
    """Whether to try the plans on scenarios that they have not seen."""
    evaluation: Trials
    reading: TableReading = TableReading()
    """How to read the study's tables."""
    solver: Solver = Solver()
    """Solver settings for this study."""
    compare_with_talk: bool = False
    """Print the talk's figures beside this study's."""

    def key(self, name: str) -> Any:
        """The value of a key that only some problems have, or None."""
        return getattr(self, name, None)

    @property
    def by_farm(self) -> bool:
        """Whether the farms are drawn jointly, since a network needs the wind of each."""
        sampling = self.sampling
        if not (sampling and (sampling.history == RTS or len(sampling.reading.wind_column) > 1)):
            return False
        return any(getattr(case.options, "network", None) for case in self.combinations())

    @property
    def samplers(self) -> tuple[Sampler, ...]:
        if self.sampling and self.by_farm and "sampler" not in self.sampling.model_fields_set:
            return ("copula",)
        return self.sampling.sampler if self.sampling else ()

    def combinations(self) -> Iterator[Combination]:
        """A key that a block leaves out has the study's value."""
        roles, names = self.kind.files.model_fields, self.kind.options.model_fields
        shared = {key: self.key(key) for key in self.model_fields_set if key in roles | names}
        for block in self.cases:
            lists = {
                key: [tuple(sorted(set(value)))] if _is_list((roles | names)[key]) else value
                for key, value in block
                if key in block.model_fields_set and key != "solver"
            }
            for chosen in product(*lists.values()):
                values = self._completed(shared)
                values.update(zip(lists, chosen, strict=True))
                files = {role: values[role] for role in roles if values.get(role)}
                given = {name: value for name, value in values.items() if name in names}
                options = self.kind.in_study(checked(self.kind.options, **given))
                self.kind.check(options, {*files, *(["wind"] if self.sampling else [])})
                yield Combination(files, options, block)

    def _completed(self, shared: dict[str, Any]) -> dict[str, Any]:
        """The study's own values, with those that follow from its sampling."""
        return {key: value for key, value in shared.items() if value is not None}

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        try:
            cases = list(self.combinations())
        except ArgumentError as error:
            if flag_of(
                (self.kind.options.model_fields | self.kind.files.model_fields)[error.name]
            ).per_case:
                raise refusal("cases", str(error)) from None
            raise refusal(error.name, error.fault) from None
        if self.sampling:
            self._check_sampling(self.sampling, cases)
        elif not self.wind and self.kind.files.model_fields["wind"].is_required():
            raise refusal("wind", "is required, unless sampling draws the scenarios")
        self._check_data()
        return self

    def _check_sampling(self, sampling: Sampling, cases: list[Combination]) -> None:
        if self.wind:
            raise refusal("sampling", "cannot go with wind; give one of the two")
        if any(case.options.scenarios is None for case in cases):
            raise refusal("cases", "each block needs scenarios, the number to draw")
        for_a_day = [sampler in FOR_A_DAY for sampler in self.samplers]
        if any(for_a_day) and not (sampling.date or self.key("date")):
            raise refusal("sampling", "needs date, the first day of the forecast")
        if self.by_farm and not all(for_a_day):
            raise refusal("sampling", "needs sampler: copula, forecast or past-days with a network")
        if len(set(sampling.sampler)) > 1 and not self.kind.compares_samplers:
            raise refusal("sampling", f"takes one sampler for {self.problem}; add a second study")

    def _check_data(self) -> None:
        if self.compare_with_talk and not self.sampling:
            raise refusal("compare_with_talk", "needs sampling, with arma or gaussian")


class SystemStudy(StudyConfig):
    """A study of a power system, which may be one that the workflow retrieves."""

    case: File
    """A case file or folder; or rts-gmlc or wecc240, which the workflow retrieves."""
    replace_wind: bool | None = None
    """Leave out RTS-GMLC's own wind. By default only when sampling from the rts-gmlc history."""

    def _completed(self, shared: dict[str, Any]) -> dict[str, Any]:
        implied = {}
        if self.sampling:
            replaced = self.sampling.history == RTS and bool(self.key("date"))
            implied = {"hours": self.sampling.horizon, "replace_wind": replaced}
        return implied | super()._completed(shared)

    def _check_data(self) -> None:
        if self.case == RTS and not self.key("date"):
            raise refusal("date", f"is required with case: {RTS}, as in 2020-07-10")
        if self.sampling and not (self.key("hours") or self.sampling.horizon):
            raise refusal("hours", "is required with sampling: the horizon to draw")
        if self.compare_with_talk and self.case not in (RTS, WECC):
            raise refusal("compare_with_talk", f"needs case: {RTS} or {WECC}")


def study_model(problem: Problem[Any, Any, Any]) -> type[StudyConfig]:
    """The section of the config for a study of this problem."""
    base = SystemStudy if "case" in problem.files.model_fields else StudyConfig
    declared, title = (
        problem.files.model_fields | problem.options.model_fields,
        problem.name.title(),
    )
    varied = {name: field for name, field in declared.items() if flag_of(field).per_case}
    listed = {name: _key(_listed(field), field, None) for name, field in varied.items()}
    block: Any = create_model(f"{title}Cases", __base__=Cases, __doc__=Cases.__doc__, **listed)
    tried = problem.trial_files.model_fields | problem.trial_options.model_fields
    fresh = Field(problem.appetite.fresh_scenarios, description="How many fresh scenarios to draw.")
    trials: Any = create_model(
        f"{title}Trials",
        __base__=Trials,
        __doc__=Trials.__doc__,
        scenarios=(Count, fresh),
        **{name: _key(_type(f), f, f.default) for name, f in tried.items() if name != "baseline"},
    )
    keys = {
        name: _key(
            _type(field), field, None if name in varied and field.is_required() else field.default
        )
        for name, field in declared.items()
        if name not in base.model_fields
    }
    name_type: Any = Literal[problem.name]
    blocks: Any = Several[block]
    study = create_model(
        f"{title}Study",
        __base__=base,
        __doc__=problem.__doc__,
        problem=(name_type, Field(description="The kind of study.")),
        cases=(
            blocks,
            Field((block(),), description="A block of cases, or a list of blocks."),
        ),
        evaluation=(trials, Field(trials(), description=Trials.__doc__)),
        **keys,
    )
    study.kind = problem
    return study


def _key(annotation: Any, field: FieldInfo, default: Any) -> Any:
    return annotation, Field(default, description=field.description)


def _type(field: FieldInfo) -> Any:
    return Annotated[field.annotation, *field.metadata] if field.metadata else field.annotation


def _listed(field: FieldInfo) -> Any:
    """An option that is a list of names is one value, and not a grid."""
    return Several[str] if _is_list(field) else Several[_type(field)]  # type: ignore[misc]


def _is_list(field: FieldInfo) -> bool:
    return get_origin(field.annotation) is tuple
