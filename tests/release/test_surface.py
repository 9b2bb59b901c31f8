"""Every name that format 1's release offered is still there."""

import inspect
import json
from pathlib import Path

import pytest
import typer
from tests.workflow.folder import REPOSITORY, Folder

import chancegrid
from chancegrid.cli.main import app
from chancegrid.config.schema import Config

STORED = Path(__file__).with_name("format-1")
SURFACE = json.loads((STORED / "surface.json").read_text())


def test_the_names_of_the_api():
    assert set(SURFACE["names"]) <= set(chancegrid.__all__)


@pytest.mark.parametrize("function", SURFACE["functions"])
def test_arguments_keep_their_names_places_and_defaults(function):
    old = SURFACE["functions"][function]
    new = inspect.signature(getattr(chancegrid, function)).parameters
    positional = [name for name, (kind, _) in old.items() if kind != "KEYWORD_ONLY"]
    assert list(new)[: len(positional)] == positional
    for name, (kind, default) in old.items():
        assert new[name].kind.name == kind, name
        assert default in ("required", repr(new[name].default)), name
    required = {name for name, one in new.items() if one.default is one.empty}
    assert required <= {name for name, (_, default) in old.items() if default == "required"}


@pytest.mark.parametrize("name", SURFACE["commands"])
def test_the_flags_of_a_command(name):
    command = typer.main.get_command(app).commands[name]
    flags = {flag for one in command.params for flag in (*one.opts, *one.secondary_opts)}
    assert set(SURFACE["commands"][name]) <= flags


def config_keys(schema, node, at=""):
    if "$ref" in node:
        node = schema["$defs"][node["$ref"].split("/")[-1]]
    properties = node.get("properties", {})
    for key, value in properties.items():
        here = f"{properties.get('problem', {}).get('const') or at}.{key}".lstrip(".")
        yield here
        yield from config_keys(schema, value, here)
    inner = [node.get("items"), node.get("additionalProperties")]
    for value in [*node.get("anyOf", []), *node.get("oneOf", []), *inner]:
        if isinstance(value, dict):
            yield from config_keys(schema, value, at)


def test_the_keys_of_the_config():
    schema = Config.model_json_schema()
    assert set(SURFACE["config"]) <= set(config_keys(schema, schema))


def test_released_configs_give_the_released_rules_and_paths(tmp_path):
    (tmp_path / "config").symlink_to(REPOSITORY / "config")
    folder, made = Folder(tmp_path), set()
    start = ("--snakefile", REPOSITORY / "Snakefile", "--configfile")
    for config in sorted(STORED.glob("config/**/*.yaml")):
        made |= {line.split("\t")[0] for line in folder.run(*start, config, "-S").splitlines()}
    assert set((STORED / "paths.txt").read_text().split()) <= made
    rules = folder.run(*start, STORED / "config/config.yaml", "--list-rules").split()
    assert set(SURFACE["rules"]) <= set(rules)
