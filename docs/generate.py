"""Write the reference pages and the config's schema from the code: `make reference`."""

import inspect
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

import typer

import chancegrid
from chancegrid.cli.main import app
from chancegrid.config.schema import Config, schema_text

ROOT = Path(__file__).parents[1]
NOTICE = "<!-- Written by `make reference` from the code. Do not edit. -->"
LIMITS = {"minimum": "≥", "exclusiveMinimum": ">", "maximum": "≤", "exclusiveMaximum": "<"}
KINDS = {
    "boolean": "true or false",
    "integer": "whole number",
    "string": "text",
    "object": "mapping",
}


def files() -> dict[Path, str]:
    pages = {"commands": commands(), "config": config(), "python": functions()}
    return {ROOT / "workflow/schemas/config.schema.yaml": schema_text()} | {
        ROOT / f"docs/reference/{name}.md": "\n\n".join([NOTICE, *parts]) + "\n"
        for name, parts in pages.items()
    }


def commands() -> Iterator[str]:
    yield "# Options of the commands"
    yield "[Commands](../commands.md) explains how they are used."
    group: Any = typer.main.get_command(app)
    shared: dict[str, list[Sequence[str]]] = {}
    for name, command in group.commands.items():
        yield f"## `chancegrid {name}`"
        yield inspect.cleandoc(command.help)
        rows, panels = [], {}
        for one in command.params:
            panel = getattr(one, "rich_help_panel", None) or ""
            if panel.startswith("Reading"):
                panels[panel] = shared.setdefault(panel, [])
                panels[panel] += [_flag(one)] * (_flag(one) not in shared[panel])
            else:
                rows.append(_flag(one))
        if rows:
            yield _table(("Argument", "Default", "Meaning"), rows)
        if panels:
            yield "It also takes the options for [reading tables](#reading-tables)."
    yield "## Reading tables"
    yield "Whatever these leave out is detected, or refused if it is ambiguous."
    yield _table(
        ("Option", "Default", "Meaning"), [row for rows in shared.values() for row in rows]
    )


def config() -> Iterator[str]:
    yield "# Keys of the config"
    yield "[Studies](../studies.md) explains how they fit together."
    schema = Config.model_json_schema()
    for name, section in [("Top level", schema), *schema["$defs"].items()]:
        yield f"## {name}"
        yield from filter(None, [section.get("description")])
        rows = [
            (f"`{key}`", _values(field), _default(key, section), field.get("description", ""))
            for key, field in section["properties"].items()
        ]
        yield _table(("Key", "Values", "Default", "Meaning"), rows)


def functions() -> Iterator[str]:
    yield "# Functions"
    yield "The [Python API](../python-api.md) shows them at work."
    for name in chancegrid.__all__:
        if not inspect.isfunction(function := getattr(chancegrid, name)):
            continue
        signature = inspect.signature(function)
        bare = [one.replace(annotation=one.empty) for one in signature.parameters.values()]
        yield f"## `{name}`"
        lines = str(inspect.Signature(bare))[1:-1].split(", ")
        yield "\n".join(["```python", f"chancegrid.{name}(", *_filled(lines), ")", "```"])
        text = (inspect.getdoc(function) or "").splitlines()
        options = [line for line in text if line.partition(": ")[0] in signature.parameters]
        yield "\n".join(line for line in text if line not in options).strip()
        if options:
            rows = (line.partition(": ") for line in options)
            yield _table(("Argument", "Meaning"), [(f"`{key}`", text) for key, _, text in rows])


def _flag(one: Any) -> Sequence[str]:
    flags = [flag for flag in (*one.opts, *one.secondary_opts) if flag.startswith("--")]
    spelling = " ".join(filter(None, [", ".join(flags), one.metavar])) or one.name.upper()
    default = "" if one.default is None or one.default is False else f"{one.default}"
    return f"`{spelling}`", "required" if one.required else default, one.help or ""


def _values(field: dict[str, Any]) -> str:
    if choices := field.get("anyOf") or field.get("oneOf"):
        return " or ".join(_values(one) for one in choices if one.get("type") != "null")
    if "$ref" in field:
        name = field["$ref"].rpartition("/")[2]
        return f"[{name}](#{name.lower()})"
    if values := field.get("enum") or [field[key] for key in ("const",) if key in field]:
        return ", ".join(f"`{value}`" for value in values)
    if isinstance(inner := field.get("additionalProperties"), dict):
        return f"by name: {_values(inner)}"
    if field["type"] == "array":
        return f"list of {_values(field.get('items') or field['prefixItems'][0])}"
    kind = field.get("format") or KINDS.get(field["type"], field["type"])
    limits = (f"{sign} {field[key]:g}" for key, sign in LIMITS.items() if key in field)
    return f"{kind} {' and '.join(limits)}".strip()


def _default(key: str, section: dict[str, Any]) -> str:
    if key in section.get("required", ()):
        return "required"
    default = section["properties"][key].get("default")
    nested = isinstance(default, list) and any(isinstance(one, dict) for one in default)
    return "" if default in (None, []) or nested or isinstance(default, dict) else f"`{default}`"


def _filled(words: Iterable[str]) -> Iterator[str]:
    line = "   "
    for word in words:
        if len(line) + len(word) > 86:
            yield line
            line = "   "
        line += f" {word},"
    yield line


def _table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = (header, ["---"] * len(header), *rows)
    cells = ((" ".join(cell.split()).replace("|", "\\|") for cell in line) for line in lines)
    return "\n".join(f"| {' | '.join(line)} |" for line in cells)


if __name__ == "__main__":
    for path, text in files().items():
        path.parent.mkdir(exist_ok=True)
        path.write_text(text, encoding="utf-8")
