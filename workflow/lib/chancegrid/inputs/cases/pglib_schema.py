"""The fields of a pglib-uc file, and messages for those that are wrong."""

import json
from collections import Counter
from pathlib import Path
from typing import Annotated, Any

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    ValidationError,
    model_validator,
)

from chancegrid.domain import limits
from chancegrid.domain.errors import InputError
from chancegrid.inputs.cases.fleet import LARGEST_NUMBER


def _no_truth_value(value: object) -> object:
    if isinstance(value, bool):
        raise ValueError("should be a number")
    return value


Number = Annotated[
    float,
    Field(allow_inf_nan=False, ge=-LARGEST_NUMBER, le=LARGEST_NUMBER),
    BeforeValidator(_no_truth_value),
]
Amount = Annotated[
    float, Field(allow_inf_nan=False, ge=0, le=LARGEST_NUMBER), BeforeValidator(_no_truth_value)
]


class JsonObject(BaseModel):
    """A JSON object. Keys that the format does not have are kept, to be named in a warning."""

    model_config = ConfigDict(extra="allow")

    @model_validator(mode="before")
    @classmethod
    def _tidy_keys(cls, given: object) -> object:
        if not isinstance(given, dict):
            raise ValueError("should be an object, in braces")
        return _unique([(key.strip().lower(), value) for key, value in given.items()])


class CurvePoint(JsonObject):
    mw: Amount
    cost: Number


class Startup(JsonObject):
    lag: Amount
    cost: Amount


class Thermal(JsonObject):
    name: Any = None  # repeats the unit's key
    must_run: bool = False
    power_output_minimum: Amount
    power_output_maximum: Amount
    ramp_up_limit: Amount
    ramp_down_limit: Amount
    ramp_startup_limit: Amount
    ramp_shutdown_limit: Amount
    time_up_minimum: Amount
    time_down_minimum: Amount
    power_output_t0: Amount
    unit_on_t0: bool
    time_up_t0: Amount
    time_down_t0: Amount
    startup: list[Startup]
    piecewise_production: list[CurvePoint]


class Renewable(JsonObject):
    name: Any = None
    power_output_minimum: list[Amount]
    power_output_maximum: list[Amount]


class PglibCase(JsonObject):
    time_periods: Annotated[int, Field(ge=1), BeforeValidator(_no_truth_value)]
    demand: list[Amount]
    reserves: list[Amount] | None = None
    thermal_generators: dict[str, Thermal]
    renewable_generators: dict[str, Renewable] | None = None


def parse(text: str, path: Path) -> PglibCase:
    """The case in a JSON text, with every field of the right type and sign."""
    if not text.strip():
        raise InputError(f"{path}: is empty")
    try:
        content = json.loads(text, object_pairs_hook=_unique)
    except json.JSONDecodeError as error:
        place = f"{path}: line {error.lineno}, column {error.colno}"
        raise InputError(f"{place}: not valid JSON {_syntax_fault(error)}") from None
    except RecursionError:
        raise InputError(f"{path}: is nested too deeply to be a pglib-uc case") from None
    except ValueError as error:
        raise InputError(f"{path}: {error}") from None
    if isinstance(content, dict) and isinstance(content.get("thermal_generators"), dict):
        limits.check_units(len(content["thermal_generators"]), path)
    try:
        return PglibCase.model_validate(content)
    except ValidationError as error:
        raise InputError(f"{path}: {_explain(error)}") from None


def _syntax_fault(error: json.JSONDecodeError) -> str:
    before, after = error.doc[: error.pos].rstrip(), error.doc[error.pos :]
    if not after:
        return "at the end of the file: it is cut short, or a bracket is not closed"
    cause = error.msg.removesuffix(" at")
    if after.startswith(("//", "/*", "#")):
        cause = "JSON has no comments"
    elif before.endswith(",") and after[0] in "]}":
        cause = "a comma stands before the closing bracket"
    return f"at {after[:20]!r}: {cause}"


def _unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    entries = dict(pairs)
    if len(entries) < len(pairs):
        repeated = Counter(key for key, _ in pairs).most_common(1)[0][0]
        raise ValueError(f"the key {repeated!r} appears twice in one object")
    return entries


def _explain(error: ValidationError) -> str:
    """The first fault. Positions in lists count from 1, like hours."""
    faults = error.errors()
    if any(f["loc"] == ("thermal_generators",) and f["type"] == "missing" for f in faults):
        return "is not a pglib-uc case: it has no thermal_generators"
    fault = faults[0]
    steps = [f"entry {step + 1}" if isinstance(step, int) else step for step in fault["loc"]]
    place = ", ".join(steps) or "the top level"
    others = f" (and {len(faults) - 1} more faults)" if len(faults) > 1 else ""
    if fault["type"] == "missing":
        return f"{place}: is missing{others}"
    cause = fault["msg"].removeprefix("Value error, ").removeprefix("Input ")
    return f"{place}: {json.dumps(fault['input'], ensure_ascii=False)[:60]} {cause}{others}"
