"""Which files make up which scenario, and how likely each is."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from chancegrid.domain.errors import InputError
from chancegrid.inputs.cases.pysp.data import Data
from chancegrid.inputs.records.notes import some

_STRUCTURE, _ROOT = "scenariostructure", "rootnode"
_ROUNDING = 1.001e-3  # by which probabilities may miss 1, as three of 0.333 do


@dataclass(frozen=True)
class Scenario:
    files: tuple[Path, ...]  # from the root of the tree to the leaf
    probability: float
    warnings: tuple[str, ...] = ()


def dat_files(folder: Path) -> dict[str, Path]:
    """The folder's `.dat` files by their stem in lower case, in natural order."""
    found = [p for p in folder.iterdir() if p.suffix.lower() == ".dat" and p.name[0] != "."]
    return {path.stem.lower(): path for path in sorted(found, key=_natural)}


def structure_file(path: Path) -> Path | None:
    """A folder's ScenarioStructure.dat."""
    return dat_files(path).get(_STRUCTURE) if path.is_dir() else None


def list_scenarios(path: Path, encoding: str | None) -> tuple[list[Scenario], list[str]]:
    """The scenarios of a folder in natural order, or that of a single file, and warnings."""
    if not path.is_dir():
        root = dat_files(path.parent).get(_ROOT) if path.stem.lower().startswith("node") else None
        return [Scenario((root, path) if root else (path,), 1.0)], []
    files = dat_files(path)
    numbered = [
        file for stem, file in files.items() if stem[-1].isdigit() and _STRUCTURE not in stem
    ]
    if _STRUCTURE in files:
        return _from_tree(Data([files[_STRUCTURE]], encoding), files, numbered)
    if not numbered:
        raise InputError(f"{path}: has no numbered scenario files, as Scenario_1.dat or Node1.dat")
    series = {re.sub(r"\d+", "", file.stem.lower()): file.name for file in reversed(numbered)}
    if len(series) > 1:
        raise InputError(
            f"{path}: numbered files of several kinds could be the scenarios "
            f"({some(sorted(series.values()))}); keep one kind in the folder"
        )
    common = (files[_ROOT],) if _ROOT in files else ()
    return [Scenario((*common, file), 1.0) for file in numbered], []


def _from_tree(
    tree: Data, files: dict[str, Path], numbered: list[Path]
) -> tuple[list[Scenario], list[str]]:
    parent = {
        child: "".join(key)
        for key in tree.keys("Children")
        for child in tree.words("Children", *key)
    }
    scenarios, absent, total, stages = [], [], 0.0, 2
    for name, leaf, notes in _leaves(tree, parent):
        nodes = _ancestry(tree, parent, leaf)
        below_root = nodes[1:] or nodes
        probability = math.prod(tree.number("ConditionalProbability", n) for n in below_root)
        total, stages = total + probability, max(stages, len(nodes))
        stems = [part.lower() for part in (nodes if leaf.lower() in files else [name])]
        if stems[-1] in files:
            chain = tuple(files[stem] for stem in dict.fromkeys([_ROOT, *stems]) if stem in files)
            scenarios.append(Scenario(chain, probability, notes))
        else:
            absent.append(name)
    used = {file for scenario in scenarios for file in scenario.files}
    if stray := [file.name for file in numbered if file not in used]:
        raise InputError(f"{tree.path}: ScenarioLeafNode gives no probability to {some(stray)}")
    if not scenarios:
        raise InputError(f"{tree.path}: no scenario of ScenarioLeafNode has a file in the folder")
    if abs(total - 1) > _ROUNDING:
        raise InputError(f"{tree.path}: the scenarios' probabilities sum to {total:.10g}, not 1")
    warnings = []
    if absent:
        warnings.append(
            f"{tree.path}: these scenarios have no file and are left out: {some(absent)}"
        )
    if stages > 2:
        warnings.append(f"{tree.path}: the tree has {stages} stages, but the model has two")
    return sorted(scenarios, key=lambda scenario: _natural(scenario.files[-1])), warnings


def _leaves(tree: Data, parent: dict[str, str]) -> Iterator[tuple[str, str, tuple[str, ...]]]:
    """Each scenario with its leaf. One misnamed leaf is mended where only one leaf is left over."""
    leaves = {
        key[0]: tree.words("ScenarioLeafNode", *key)[0] for key in tree.keys("ScenarioLeafNode")
    }
    unknown = [name for name, leaf in leaves.items() if leaf not in parent]
    spare = list(parent.keys() - parent.values() - set(leaves.values()))
    for name, leaf in leaves.items():
        if unknown == [name] and len(spare) == 1:
            cause = f"{leaf} is not in the tree, so the one leaf left over, {spare[0]}, was taken"
            yield name, spare[0], (f"{tree.place('ScenarioLeafNode', name)}: {cause}",)
        else:
            yield name, leaf, ()


def _ancestry(tree: Data, parent: dict[str, str], leaf: str) -> list[str]:
    """The nodes from the root to a leaf."""
    nodes = [leaf]
    while nodes[0] in parent:
        if parent[nodes[0]] in nodes:
            raise InputError(f"{tree.place('Children', nodes[0])}: the node is its own ancestor")
        nodes.insert(0, parent[nodes[0]])
    return nodes


def _natural(path: Path) -> list[int | str]:
    parts = re.split(r"(\d+)", path.stem.lower())
    return [int(part) if position % 2 else part for position, part in enumerate(parts)]
