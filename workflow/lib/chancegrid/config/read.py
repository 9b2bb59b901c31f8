"""From files and overrides to a checked config, or to a message that names each fault."""

from collections.abc import Mapping, Sequence
from functools import reduce
from pathlib import Path
from typing import Any

import yaml
from pydantic import ValidationError
from pydantic_core import ErrorDetails

from chancegrid.config.document import Document, Place, read_document
from chancegrid.config.schema import Config
from chancegrid.domain.errors import InputError
from chancegrid.problems.registry import PROBLEMS

DEFAULT_FILE = Path("config/config.yaml")
_CAUSES = {
    "missing": "is required",
    "too_short": "has too few entries",
    "too_long": "has too many entries",
    "union_tag_not_found": f"needs the key problem: {' or '.join(PROBLEMS)} or backtest",
    "union_tag_invalid": f"its problem must be {' or '.join(PROBLEMS)} or backtest",
}
_KEYWORDS = ("problem", "model", "method", "sampler", "model_format")
_MAPPING_EXPECTED = ("dict_type", "model_type", "model_attributes_type")


def read_config(files: Sequence[Path], overrides: Mapping[str, Any] | None = None) -> Config:
    """Each file extends the one before it, and `overrides` extends the last."""
    if DEFAULT_FILE in files and not DEFAULT_FILE.exists():
        raise InputError(
            f"{DEFAULT_FILE}: no such file in {Path.cwd()}. `chancegrid init DIR` makes a study "
            "folder to run in, and --configfile names another file"
        )
    documents = [read_document(path) for path in files]
    if overrides:
        documents.append(Document("--config" if files else "the config", dict(overrides)))
    values: dict[str, Any] = reduce(_extend, (document.values for document in documents), {})
    try:
        return Config.model_validate(_lower_keywords(values))
    except ValidationError as error:
        faults = _causes_only(error.errors())
        raise InputError("\n".join(_message(f, values, documents) for f in faults)) from None


def resolved_text(config: Config) -> str:
    """The config as YAML that reads back to the same study, without comments or layout."""
    sources = {"wecc240_folder", "wecc240_url"}  # checksums make them all the same
    values = config.model_dump(mode="json", exclude_unset=True, exclude=sources)
    return yaml.safe_dump(
        values, sort_keys=False, allow_unicode=True, default_flow_style=None, width=100
    )


def _extend(base: Any, update: Any) -> Any:
    if not (isinstance(base, Mapping) and isinstance(update, Mapping)):
        return update
    return {**base, **{key: _extend(base.get(key), value) for key, value in update.items()}}


def _lower_keywords(value: Any, key: object = None) -> Any:
    """ARMA is arma, and 2A is 2a."""
    if isinstance(value, Mapping):
        return {inner: _lower_keywords(item, inner) for inner, item in value.items()}
    if isinstance(value, list):
        return [_lower_keywords(item, key) for item in value]
    return value.lower() if key in _KEYWORDS and isinstance(value, str) else value


def _causes_only(faults: list[ErrorDetails]) -> list[ErrorDetails]:
    """Pydantic also calls a list too short when its only item was refused."""
    return [f for f in faults if f["type"] != "too_short" or not f["input"]]


def _message(fault: ErrorDetails, values: dict[str, Any], documents: list[Document]) -> str:
    place = _place(fault, values)
    name = "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in place)
    return f"{_origin(place, documents)}: {name[1:]}: {_cause(fault)}"


def _cause(fault: ErrorDetails) -> str:
    if fault["loc"] == ("studies",) and fault["type"] == "missing":
        return (
            f"is required. A --configfile replaces {DEFAULT_FILE}; "
            f"to extend it, name both: --configfile {DEFAULT_FILE} FILE"
        )
    if fault["type"] == "refusal":
        return fault["msg"]
    if fault["type"] in _CAUSES:
        return _CAUSES[fault["type"]]
    rule = fault["msg"].removeprefix("Value error, ").replace("Input should", "it must")
    if fault["type"] in _MAPPING_EXPECTED:
        rule = "it must hold indented lines of the form `key: value`"
    if fault["type"].startswith("date_"):
        rule = "it must be a day of the calendar, written like 2020-07-10"
    given = "an empty value" if fault["input"] is None else repr(fault["input"])
    return f"{given} is not allowed: {rule}"


def _place(fault: ErrorDetails, values: Any) -> Place:
    """The fault's place as the user wrote it, without the steps that pydantic adds."""
    steps = list(fault["loc"])
    if steps[:1] == ["studies"]:
        del steps[2:3]  # the study's problem
    if fault["type"] == "refusal":
        steps.append(fault["ctx"]["key"])
    place = []
    for step in steps:
        if isinstance(step, str):
            values = values.get(step) if isinstance(values, Mapping) else None
        elif isinstance(values, list):
            values = values[step] if step < len(values) else None
        else:
            continue  # one value in place of a list
        place.append(step)
    return tuple(place)


def _origin(place: Place, documents: list[Document]) -> str:
    """The last source that gives the key, or else the section that lacks it."""
    for depth in range(len(place), 0, -1):
        for document in reversed(documents):
            if place[:depth] in document.lines:
                return f"{document.source}: line {document.lines[place[:depth]]}"
            if not document.lines and _holds(document.values, place[:depth]):
                return document.source
    return documents[-1].source


def _holds(values: Any, place: Place) -> bool:
    try:
        reduce(lambda found, step: found[step], place, values)
    except (LookupError, TypeError):
        return False
    return True
