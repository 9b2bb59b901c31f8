"""The content of a JSON or YAML file, gzipped or not."""

import gzip
import io
import json
import zlib
from collections import Counter
from collections.abc import Hashable
from pathlib import Path
from typing import Any

from chancegrid.domain import limits
from chancegrid.domain.errors import InputError
from chancegrid.inputs.text import decode, read_bytes

_GZIP = b"\x1f\x8b"


def unpacked_text(path: Path, encoding: str | None) -> tuple[str, tuple[str, ...]]:
    """The text and its warnings.

    `encoding` may be meant for the wind table alone, so a Unicode file overrules it.
    """
    content = read_bytes(path)
    if content.startswith(_GZIP):
        content = _unpacked(content, path)
    text, warnings = decode(content, path, None)
    if not text or text.isspace():
        raise InputError(f"{path}: is empty")
    return decode(content, path, encoding) if warnings and encoding else (text, warnings)


def read_document(path: Path, encoding: str | None) -> tuple[dict[str, Any], tuple[str, ...]]:
    """The object at the top of a file, and warnings. A file is JSON unless its name says YAML."""
    text, warnings = unpacked_text(path, encoding)
    is_yaml = {".yaml", ".yml"} & {suffix.lower() for suffix in path.suffixes}
    try:
        content = _yaml(text) if is_yaml else _json(text)
    except RecursionError:
        raise InputError(f"{path}: is nested too deeply") from None
    except ValueError as error:
        raise InputError(f"{path}: {error}") from None
    if not isinstance(content, dict):
        raise InputError(f"{path}: the top level should be an object, with named keys")
    return content, warnings


def unique(pairs: list[tuple[Any, Any]]) -> dict[Any, Any]:
    entries = dict(pairs)
    if len(entries) < len(pairs):
        repeated = Counter(key for key, _ in pairs).most_common(1)[0][0]
        raise ValueError(f"the key {repeated!r} appears twice in one object")
    return entries


def _unpacked(content: bytes, path: Path) -> bytes:
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(content)) as packed:
            limits.check_unpacked(packed.seek(limits.MAX_UNPACKED_BYTES + 1), path)  # keeps nothing
            packed.seek(0)
            return packed.read()
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"{path}: the gzip file is damaged: {error}") from None


def _json(text: str) -> object:
    try:
        return json.loads(text, object_pairs_hook=unique)
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise ValueError(f"{place}: not valid JSON {_syntax_fault(error)}") from None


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


def _yaml(text: str) -> object:
    """YAML as JSON would have it. Numbers stay text for the schema, so 010 and 1e3 keep theirs."""
    import yaml

    limit = room = limits.MAX_YAML_BYTES
    if len(text) > limit:
        raise ValueError(f"is past the limit of {limit:,} bytes for YAML; write it as JSON")

    def plain(node: Any) -> Any:
        nonlocal room
        if (room := room - 4) < 0:
            raise ValueError(f"with its aliases written out, it is past {limit:,} bytes")
        if isinstance(node, yaml.ScalarNode):
            return None if node.tag.endswith(":null") else node.value
        if isinstance(node, yaml.SequenceNode):
            return [plain(item) for item in node.value]
        pairs = [(plain(key), plain(value)) for key, value in node.value]
        if not all(isinstance(key, Hashable) and key is not None for key, _ in pairs):
            raise ValueError(f"line {node.start_mark.line + 1}: a key is not a name")
        own = unique(pairs)
        merged = own.pop("<<", [])
        for base in merged if isinstance(merged, list) else [merged]:
            if not isinstance(base, dict):
                raise ValueError(f"line {node.start_mark.line + 1}: << needs a block of keys")
            own = base | own
        return own

    try:
        root = yaml.compose(text, yaml.SafeLoader)
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        place = f"line {mark.line + 1}, column {mark.column + 1}: " if mark else ""
        raise ValueError(f"{place}not valid YAML: {getattr(error, 'problem', error)}") from None
    return root and plain(root)
