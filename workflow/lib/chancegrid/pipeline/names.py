"""File names from values, so that a case keeps its files whatever else the config holds."""

import hashlib
import re
import unicodedata
from pathlib import Path
from typing import Any

from chancegrid.options.base import flag_of
from chancegrid.problems.interface import Problem

KEY_PATTERN = r"[a-z0-9][a-z0-9._-]*"
_LONGEST = 40


def study_key(name: str) -> str:
    """A plain name as it is; any other as its letters and digits, kept apart by a hash."""
    if re.fullmatch(r"[a-z0-9][a-z0-9_-]*", name) and len(name) <= _LONGEST:
        return name
    letters = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode().lower()
    stem = "-".join(re.findall(r"[a-z0-9]+", letters))[:_LONGEST] or "study"
    return f"{stem}.{_digest(name)}"


def case_stem(problem: Problem[Any, Any, Any], options: Any, files: dict[str, str]) -> str:
    """Such as n16_eps0.05_beta0.1_gamma0.1_limited: what varies by case and is not the default."""
    parts = [
        f"{role}-{study_key(Path(files[role]).stem)}.{_digest(files[role])[:4]}"
        for role, field in problem.files.model_fields.items()
        if flag_of(field).per_case and role in files
    ]
    for name, field in problem.options.model_fields.items():
        flag, value = flag_of(field), getattr(options, name)
        if flag.per_case and (value != field.default or name in problem.always_named(options)):
            parts.append(_part(name.replace("_", "-") if flag.label is None else flag.label, value))
    return "_".join(parts)


def _part(label: str, value: object) -> str:
    match value:
        case bool():
            return label if value else f"no-{label}"
        case int() | float():
            return label + repr(abs(value)).removesuffix(".0").replace("+", "")
        case tuple():
            return f"{label}-{_digest(repr(value))}"
    return f"{label}{value or 'all'}"


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode(errors="backslashreplace")).hexdigest()[:8]
