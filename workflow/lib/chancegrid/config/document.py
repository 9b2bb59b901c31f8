"""YAML as nested text, with the line of every key.

YAML's own typing would make 1e-3 a string, 010 eight and a unit named NO false. So every value
but null stays text here, and the field that receives it decides what it means.
"""

import re
import sys
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import yaml

from chancegrid.domain.errors import InputError
from chancegrid.inputs.text import decode, read_bytes

Place = tuple[str | int, ...]  # keys and list positions, from the top
_NULL = "tag:yaml.org,2002:null"
_MERGE = "tag:yaml.org,2002:merge"
_DEEPEST = 12  # the config nests half as deep; an alias of itself never ends


@dataclass(frozen=True)
class Document:
    """Config values from one source."""

    source: str
    values: dict[str, Any]
    lines: dict[Place, int] = field(default_factory=dict)


def read_document(path: Path) -> Document:
    """Read a YAML or JSON file. A key given twice is refused."""
    try:
        root = yaml.compose(_text(path), yaml.SafeLoader)
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        cause = "indent with spaces, not tabs" if "'\\t'" in str(error) else error.problem
        raise InputError(f"{path}: line {line}: not valid YAML: {cause}") from None
    except yaml.YAMLError as error:
        raise InputError(f"{path}: not valid YAML: {str(error).splitlines()[0]}") from None
    if not isinstance(root, yaml.MappingNode):
        raise InputError(f"{path}: must hold lines of the form `key: value`, studies among them")
    document = Document(str(path), {})
    document.values.update(_value(root, (), document))
    return document


def _text(path: Path) -> str:
    """The file, less the invisible characters that YAML trips over."""
    text, assumed = decode(read_bytes(path), path, None)
    if assumed:
        print(f"warning: {path} is not UTF-8, so it was read as Windows-1252", file=sys.stderr)
    if text.lstrip().startswith("{"):  # JSON may be indented with tabs
        text = text.replace("\t", " ")
    text = re.sub(r"(?m)(^|[:,-])[ \xa0]+", lambda gap: gap[0].replace("\xa0", " "), text)
    return "\n".join(line.rstrip(" \t\xa0") for line in text.split("\n"))


def _value(node: yaml.Node, place: Place, document: Document) -> Any:
    if len(place) > _DEEPEST:
        raise _error(node, document, "is nested too deeply")
    if isinstance(node, yaml.MappingNode):
        return _mapping(node, place, document)
    if isinstance(node, yaml.SequenceNode):
        document.lines.update({(*place, i): _line(item) for i, item in enumerate(node.value)})
        return [_value(item, (*place, i), document) for i, item in enumerate(node.value)]
    return None if node.tag == _NULL else node.value


def _mapping(node: yaml.MappingNode, place: Place, document: Document) -> dict[str, Any]:
    merged: dict[str, Any] = {}
    own: dict[str, Any] = {}
    for key, value in node.value:
        if key.tag == _MERGE:
            for base in value.value if isinstance(value, yaml.SequenceNode) else [value]:
                if not isinstance(base, yaml.MappingNode):
                    raise _error(key, document, "<< merges mappings only")
                merged = _value(base, (*place, "<<"), document) | merged
            continue
        if not isinstance(key, yaml.ScalarNode):
            raise _error(key, document, "a key must be plain text; put it in quotes")
        here = (*place, key.value)
        if key.value in own:
            raise _error(key, document, f"{key.value} is already on line {document.lines[here]}")
        document.lines[here] = _line(key)
        own[key.value] = _value(value, here, document)
    return merged | own


def _line(node: yaml.Node) -> int:
    return int(node.start_mark.line) + 1


def _error(node: yaml.Node, document: Document, cause: str) -> InputError:
    return InputError(f"{document.source}: line {_line(node)}: {cause}")
