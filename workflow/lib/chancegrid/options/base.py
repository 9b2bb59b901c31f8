"""How an option is declared: a typed field with a default, a docstring and a `Flag`."""

from dataclasses import dataclass
from typing import Annotated

from pydantic import BaseModel, ConfigDict, Field
from pydantic.fields import FieldInfo

Share = Annotated[float, Field(ge=0, lt=1)]
NonNegative = Annotated[float, Field(ge=0)]
Positive = Annotated[float, Field(gt=0)]
Count = Annotated[int, Field(ge=1)]
Confidence = Annotated[float, Field(gt=0, lt=1)]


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
    per_case: bool = False  # in a config it belongs to a block of cases, and not to the study
    label: str | None = None  # stands for it in the names of a case's files, unless at its default


def flag_of(field: FieldInfo) -> Flag:
    return next((one for one in field.metadata if isinstance(one, Flag)), Flag())
