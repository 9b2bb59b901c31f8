"""The types of a document's fields, and messages for those that are wrong."""

import difflib
import json
import re
from collections.abc import Callable, Collection, Mapping
from pathlib import Path
from typing import Annotated, Any, ClassVar, TypeVar

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    ValidationError,
    ValidationInfo,
    WrapValidator,
    model_validator,
)

from chancegrid.domain import limits
from chancegrid.domain.errors import InputError
from chancegrid.inputs.records.document import unique
from chancegrid.inputs.records.fleet import LARGEST_NUMBER
from chancegrid.inputs.records.notes import Notes

T = TypeVar("T")
_TYPE_NAME = re.compile(r"str$|(list|dict|function-\w+)\[")  # as pydantic puts it into a place
Model = TypeVar("Model", bound=BaseModel)


def _no_truth_value(value: object) -> object:
    if isinstance(value, bool):
        raise ValueError("should be a number")
    return value


def _by_period(value: object, validate: Callable[[object], object], info: ValidationInfo) -> object:
    if not isinstance(value, list):
        return validate([value])
    if len(value) != info.context:
        raise ValueError(f"has {len(value)} values, but there are {info.context} periods")
    return validate(value)


def _number(least: float) -> Any:
    return Field(allow_inf_nan=False, ge=least, le=LARGEST_NUMBER)


Number = Annotated[float, _number(-LARGEST_NUMBER), BeforeValidator(_no_truth_value)]
Amount = Annotated[float, _number(0), BeforeValidator(_no_truth_value)]
Limit = Annotated[float, Field(ge=0), BeforeValidator(_no_truth_value)]  # may be infinite
Whole = Annotated[int, Field(ge=1), BeforeValidator(_no_truth_value)]
Minutes = Annotated[float, Field(ge=1 / 60, le=525_600), BeforeValidator(_no_truth_value)]
# One value for all periods, which becomes a list of one, or a list with a value for each.
ByPeriod = Annotated[list[T], WrapValidator(_by_period)]


class JsonObject(BaseModel):
    """An object of a document. Keys that it does not declare are kept for `note_unused`."""

    model_config = ConfigDict(extra="allow", coerce_numbers_to_str=True, defer_build=True)
    labels: ClassVar[Collection[str]] = ("name",)  # keys that have no bearing on the problem
    neutral: ClassVar[Mapping[str, object]] = {}  # keys that have none while they hold this value
    refuses_slips: ClassVar[bool] = False  # whether a key that is nearly a known one is an error

    @model_validator(mode="before")
    @classmethod
    def _tidy_keys(cls, given: object) -> object:
        if not isinstance(given, dict):
            raise ValueError("should be an object, in braces")
        tidy = {key.strip().lower(): value for key, value in given.items()}
        if len(tidy) < len(given):
            unique([(key.strip().lower(), None) for key in given])
        if cls.refuses_slips:
            known = {field.alias or name for name, field in cls.model_fields.items()}
            for key in sorted(tidy.keys() - known):
                for meant in difflib.get_close_matches(key[:99], known - tidy.keys(), 1, 0.8):
                    raise ValueError(f"has the unknown key {key!r}; is {meant!r} meant?")
        return tidy

    def note_unused(self, notes: Notes, *owner: str) -> None:
        """Name every other key that holds something, here and in the objects within."""
        for key, value in (self.model_extra or {}).items():
            if key not in self.labels and value not in (None, "", [], {}, self.neutral.get(key)):
                notes.unused(key, *owner)
        for value in self.__dict__.values():
            if type(value) in (float, bool, str) or not value:  # most fields, and told quickly
                continue
            if isinstance(value, dict):
                for name, item in value.items():
                    if isinstance(item, JsonObject):
                        item.note_unused(notes, name)
                continue
            items = value if isinstance(value, list) else [value]
            for item in items if hasattr(items[0], "note_unused") else ():
                item.note_unused(notes, *owner)


def validated(kind: type[Model], content: object, source: Path | str, horizon: int = 0) -> Model:
    """The content, with every field of the right type and sign."""
    try:
        return kind.model_validate(content, context=horizon)
    except ValidationError as error:
        raise InputError(f"{source}: {_explain(error, content)}") from None


def _explain(error: ValidationError, content: Any) -> str:
    """The first fault. Positions in lists count from 1, like hours."""
    faults = error.errors(include_url=False)
    # Where a field may have either of two types, the one that fitted further says more.
    rivals = [
        one for one in faults if one["loc"][: len(faults[0]["loc"]) - 1] == faults[0]["loc"][:-1]
    ]
    either = faults[0]["loc"][-1:] and _TYPE_NAME.match(str(faults[0]["loc"][-1]))
    fault, steps = max(rivals, key=lambda one: len(one["loc"])) if either else faults[0], []
    for step in fault["loc"]:
        if either and _TYPE_NAME.match(str(step)):
            continue
        if isinstance(step, str):
            steps.append(step)
            content = content.get(step) if isinstance(content, dict) else None
        elif isinstance(content, list) or step:  # a single value is a list only to the schema
            steps.append(f"entry {step + 1}")
            content = content[step] if isinstance(content, list) and step < len(content) else None
    place = ", ".join(steps) or "the top level"
    others = f" (and {len(faults) - 1} more faults)" if len(faults) > 1 else ""
    if fault["type"] == "missing":
        return f"{place}: is missing{others}"
    cause = fault["msg"].removeprefix("Value error, ").removeprefix("Input ")
    if not isinstance(fault["input"], dict | list):
        cause = f"{json.dumps(fault['input'], ensure_ascii=False, default=str)[:60]} {cause}"
    return f"{place}: {cause}{others}"


def check_counts(source: Path, units: object, buses: object, lines: object) -> None:
    """Refuse blocks that are too large, before their records are checked."""
    sizes = [len(block) if isinstance(block, dict) else 0 for block in (units, buses, lines)]
    limits.check_units(sizes[0], source)
    limits.check_network(sizes[1], sizes[2], source)
