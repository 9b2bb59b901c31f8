"""The defaults of format 1 as first released. This table is never changed or added to.

A stored result that lacks one of these fields means the value here, whatever today's default is.
Its seal leaves out the fields that have these values.
"""

from typing import Any

_READING = dict.fromkeys(("encoding", "decimal", "sheet", "header", "labels", "dates"))
_SOLVER = {"gap": 0.001, "time_limit": None, "threads": 1}
_PARAMETERS: dict[str, dict[str, Any]] = {
    "jcc": {"model": "exact", "scenarios": None, "confidence": None, "method": "fast"},
    "uc": {
        **dict.fromkeys(("date", "scenarios", "hours", "shortfall_cost")),
        **dict.fromkeys(("replace_wind", "limited", "no_nuclear"), False),
        **{"epsilon": 0.0, "beta": 0.1, "gamma": 0.1, "exclude": [], "method": "fast"},
    },
}


def is_from_the_first_release(versions: dict[str, str]) -> bool:
    """A job in a conda environment did not record the version."""
    return versions.get("chancegrid", "0.1.0") == "0.1.0"


def with_defaults(result: dict[str, Any]) -> dict[str, Any]:
    """A result's JSON, with the fields that it leaves out."""
    filled = dict(result)
    for section, defaults in _sections(result).items():
        if isinstance(given := result.get(section, {}), dict):
            filled[section] = defaults | given
    return filled


def without_defaults(result: dict[str, Any]) -> dict[str, Any]:
    bare = _less(result, {"format_version": 1, "dispatch": None, "calibration": None})
    for section, defaults in _sections(result).items():
        bare[section] = _less(result[section], defaults)
    return _less(bare, {"problem": result["problem"], "reading": {}})


def _sections(result: dict[str, Any]) -> dict[str, dict[str, Any]]:
    parameters = _PARAMETERS.get(result["problem"], {})
    return {"parameters": parameters, "solver": _SOLVER, "reading": _READING}


def _less(given: dict[str, Any], defaults: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in given.items() if (key, value) not in defaults.items()}
