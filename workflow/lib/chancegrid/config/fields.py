"""The building blocks of the config's sections."""

import difflib
from typing import Annotated, Any, TypeVar

from pydantic import BeforeValidator, ConfigDict, Field, model_validator
from pydantic_core import PydanticCustomError

from chancegrid.options.base import Options
from chancegrid.options.solver import SolverSettings
from chancegrid.options.tables import TableOptions

Item = TypeVar("Item")


# One value stands for a list of one.
Several = Annotated[
    tuple[Item, ...],
    Field(min_length=1),
    BeforeValidator(lambda value: value if isinstance(value, list | tuple) else [value]),
]

RTS = "rts-gmlc"
RTS_FARMS = ("122_WIND_1", "303_WIND_1", "309_WIND_1", "317_WIND_1")
WECC = "wecc240"


def refusal(key: str, cause: str) -> PydanticCustomError:
    """The error for one key of the section being checked."""
    return PydanticCustomError("refusal", "{cause}", {"key": key, "cause": cause})


class Section(Options):
    """A mapping of the config. The docstring under a field is its description in the schema."""

    model_config = ConfigDict(coerce_numbers_to_str=True)

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, given: Any) -> Any:
        keys = [field.alias or name for name, field in cls.model_fields.items()]
        for key in given if isinstance(given, dict) else ():
            if key not in keys:
                close = difflib.get_close_matches(str(key).lower(), keys, n=1)
                hint = f" (did you mean {close[0]}?)" if close else ""
                raise refusal(key, f"unknown key{hint}; allowed: {', '.join(keys)}")
        return given


class Solver(Section, SolverSettings):
    """A key left out falls back from a block of cases to its study, and then to the top level."""


class TableReading(Section, TableOptions):
    """How to read a study's tables where they are ambiguous."""


class HistoryReading(Section, TableOptions):
    """How to read a history where it is ambiguous."""
