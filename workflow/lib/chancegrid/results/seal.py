"""The checksum of what a result claims. Only a new solve could check a bound otherwise."""

import hashlib
import json
from typing import Any

from chancegrid.results.format1 import without_defaults
from chancegrid.results.records import Result

_PLACE = {"path", "origin"}
_UNSEALED: dict[str, Any] = {
    **dict.fromkeys(("seal", "seconds", "message", "warnings", "versions"), True),
    "inputs": {"__all__": _PLACE},
    "dispatch": _PLACE,
}


def seal(stored: Result) -> str:
    """Of a result as read from its JSON. Only the fields in that text count.

    So neither a field that a later version adds nor a default that it changes can break a seal.
    """
    claims = stored.model_dump(mode="json", exclude=_UNSEALED, exclude_unset=True)
    return hashlib.sha256(json.dumps(without_defaults(claims), sort_keys=True).encode()).hexdigest()
