"""Results and evaluations, to and from their JSON files."""

import json
from pathlib import Path
from typing import Any, TypeVar

from pydantic import ValidationError

from chancegrid.domain.errors import InputError
from chancegrid.files import write_text
from chancegrid.inputs.text import read_text
from chancegrid.options.base import Record
from chancegrid.results.records import StoredRecord, whereabouts

Stored = TypeVar("Stored", bound=StoredRecord)


def write(record: Record, path: Path) -> None:
    write_text(path, to_json(record))


def to_json(record: Record) -> str:
    """Strict JSON with one line per key. A list stays on its line."""
    return _indented(record.model_dump(mode="json"), "") + "\n"


def _indented(value: Any, margin: str) -> str:
    if not (isinstance(value, dict) and value):
        return json.dumps(value, allow_nan=False)
    inner = margin + "  "
    lines = (f"{inner}{json.dumps(key)}: {_indented(item, inner)}" for key, item in value.items())
    return "{\n" + ",\n".join(lines) + f"\n{margin}}}"


def read_fields(path: Path, kind: str, key: str) -> dict[str, Any]:
    """The file's JSON object, if it has the `key` that marks its `kind`."""
    try:
        fields = json.loads(read_text(path))
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"{path}, {place}: not the JSON of {kind}: {error.msg}") from error
    except RecursionError as error:
        raise InputError(f"{path}: not the JSON of {kind}: nested too deeply") from error
    if isinstance(fields, dict) and fields.get("format_version", 1) != 1:
        raise InputError(
            f"{path}: format_version is {fields['format_version']!r}, "
            "and this version of chancegrid reads format 1"
        )
    if not (isinstance(fields, dict) and fields.keys() >= {"problem", key}):
        raise InputError(f"{path}: not {kind} of chancegrid")
    return fields


def validated(kind: type[Stored], fields: dict[str, Any], path: Path) -> Stored:
    """The record that lies at `path`."""
    try:
        record = kind.model_validate(fields)
    except ValidationError as error:
        first = error.errors()[0]
        place = ".".join(map(str, first["loc"]))
        raise InputError(f"{path}, field {place}: {first['msg']}") from error
    whereabouts(record).file = path
    return record
