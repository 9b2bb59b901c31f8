"""How an option is declared: a typed field with a default, a docstring and a `Flag`."""

import re
from dataclasses import dataclass
from typing import Annotated

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field
from pydantic.fields import FieldInfo

Share = Annotated[float, Field(ge=0, lt=1)]
NonNegative = Annotated[float, Field(ge=0)]
Positive = Annotated[float, Field(gt=0)]
Confidence = Annotated[float, Field(gt=0, lt=1)]


def _written_out(value: object) -> object:
    """1e5 scenarios are 100000."""
    with_exponent = isinstance(value, str) and re.fullmatch(r"\d+\.?\d*[eE]\+?\d\d?", value)
    return float(str(value)) if with_exponent else value


def _without_braces(path: str) -> str:
    if "{" in path or "}" in path:
        raise ValueError("Snakemake takes braces in a path for wildcards; rename the file")
    return path


Count = Annotated[int, Field(ge=1), BeforeValidator(_written_out)]
# A path, as a config gives it. The commands and the API take any path, and the API objects too.
File = Annotated[str, Field(min_length=1), AfterValidator(_without_braces)]


class Record(BaseModel):
    """Frozen, with no unknown keys and no NaN."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)


class Options(Record):
    """A group of options. The docstring under a field is its help, wherever it is offered."""

    model_config = ConfigDict(use_attribute_docstrings=True)


@dataclass(frozen=True)
class Flag:
    """How an option is offered, beyond its name, type, range, default and help."""

    metavar: str = ""  # stands for its value in --help
    group: str | None = None  # its panel in --help
    per_case: bool = False  # a config's block of cases may list several values of it
    label: str | None = None  # then stands before the value in file names; by default its name


def flag_of(field: FieldInfo) -> Flag:
    return next((one for one in field.metadata if isinstance(one, Flag)), Flag())
