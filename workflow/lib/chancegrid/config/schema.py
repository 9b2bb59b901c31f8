"""The whole config. It also gives its JSON Schema."""

from typing import TYPE_CHECKING, Annotated, Any, Literal, Union

import yaml
from pydantic import Field
from pydantic.json_schema import GenerateJsonSchema

from chancegrid.config.backtests import BacktestStudy
from chancegrid.config.fields import Section, Solver
from chancegrid.config.studies import StudyConfig, study_model
from chancegrid.options.base import File
from chancegrid.problems.registry import problems

if TYPE_CHECKING:
    AnyStudy = StudyConfig | BacktestStudy
else:
    _KINDS = Union[*map(study_model, problems()), BacktestStudy]
    AnyStudy = Annotated[_KINDS, Field(discriminator="problem")]
StudyName = Annotated[str, Field(min_length=1)]


class Config(Section):
    """The config of the chancegrid workflow."""

    seed: Annotated[int, Field(ge=0)] = 0
    """With a sample's name, this fixes its random stream."""
    solver: Solver = Solver()
    """Solver settings for every study."""
    model_format: Literal["mps", "lp"] = "mps"
    """The format of the model files."""
    export_extensive: bool = False
    """Also write the whole extensive form of each unit-commitment case."""
    report_folder: Annotated[str, Field(pattern=r"^[A-Za-z0-9][A-Za-z0-9_-]*$")] | None = None
    """Put the tables, the figures and the page in this folder under results/."""
    wecc240_folder: File | None = None
    """A local copy of WECC240++, to use in place of the download."""
    wecc240_url: Annotated[str, Field(pattern=r"^https?://")] | None = None
    """A mirror to download WECC240++ from."""
    studies: Annotated[dict[StudyName, AnyStudy], Field(min_length=1)]
    """The studies, by name. A name is any text."""

    def solved(self, name: str) -> StudyConfig:
        """The study of that name, which is one of a problem and not a backtest."""
        study = self.studies[name]
        assert isinstance(study, StudyConfig)
        return study


class _Generator(GenerateJsonSchema):
    def function_before_schema(self, schema: Any) -> dict[str, Any]:
        """A `Several` field takes a list or one of its items."""
        found = super().function_before_schema(schema)
        return {"anyOf": [found["items"], found]} if found.get("type") == "array" else found

    def field_title_should_be_set(self, schema: Any) -> bool:
        return False


def schema_text() -> str:
    """The content of workflow/schemas/config.schema.yaml."""
    schema = {"$schema": _Generator.schema_dialect}
    schema |= Config.model_json_schema(schema_generator=_Generator)
    body = yaml.safe_dump(schema, sort_keys=False, allow_unicode=True, width=100)
    return f"# Written by `make reference` from chancegrid.config. Do not edit.\n{body}"
