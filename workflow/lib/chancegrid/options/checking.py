"""A caller's values as records, with errors that say what is allowed."""

from collections.abc import Mapping
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from chancegrid.domain.errors import ArgumentError

Model = TypeVar("Model", bound=BaseModel)

_KINDS = {
    "number": "a number",
    "integer": "a whole number",
    "boolean": "True or False",
    "array": "a list of names",
    "string": "text",
}
_LIMITS = {
    "minimum": "at least",
    "exclusiveMinimum": "above",
    "maximum": "at most",
    "exclusiveMaximum": "below",
}


def checked(model: type[Model], /, **values: Any) -> Model:
    try:
        return model(**values)
    except ValidationError as error:
        first = error.errors()[0]
        if isinstance(own := first.get("ctx", {}).get("error"), ArgumentError):
            raise own from None
        name = str(first["loc"][0])
        known = model.model_json_schema()["properties"]
        if name not in known:
            raise ArgumentError(name, f"is unknown; the options are {', '.join(known)}") from None
        allowed = "a finite number" if first["type"] == "finite_number" else _allowed(known[name])
        fault = f"must be {allowed}, not {values.get(name)!r}"
        if first["type"] == "missing":
            fault = "is required"
        elif first["type"] == "value_error":
            fault = first["msg"].removeprefix("Value error, ")
        raise ArgumentError(name, fault) from None


def _allowed(schema: dict[str, Any]) -> str:
    schema = schema.get("anyOf", [schema])[0]  # the other choice is None
    if "enum" in schema:
        return f"one of {', '.join(map(repr, schema['enum']))}"
    if schema.get("format") == "date":
        return "a date such as 2020-07-10"
    limits = [f"{words} {schema[key]:g}" for key, words in _LIMITS.items() if key in schema]
    kind = _KINDS[schema["type"]]
    return f"{kind} that is {' and '.join(limits)}" if limits else kind


def sorted_out(given: Mapping[str, Any], *groups: type[BaseModel]) -> list[dict[str, Any]]:
    """The caller's values, shared out among groups of options by name."""
    known = [name for group in groups for name in group.model_fields]
    for name in given.keys() - known:
        raise ArgumentError(name, f"is unknown; the options are {', '.join(known)}")
    return [{k: v for k, v in given.items() if k in group.model_fields} for group in groups]
