"""The rules of the layout that the import contracts in pyproject.toml cannot state."""

import ast
import graphlib
import sys
from collections import Counter
from pathlib import Path

import grimp
import pytest

import chancegrid


@pytest.fixture(scope="module")
def imports():
    """What each module imports, inside functions and for the type checker too."""
    graph = grimp.build_graph("chancegrid", include_external_packages=True, cache_dir=None)
    own = (module for module in graph.modules if module.startswith("chancegrid"))
    return {module: graph.find_modules_directly_imported_by(module) for module in own}


def is_verifier(module):
    return module.startswith("chancegrid.problems.") and "verify" in module.split(".")


def test_there_is_no_import_circle(imports):
    """The top package only names the API for the type checker, and loads none of it."""
    order = graphlib.TopologicalSorter(imports | {"chancegrid": set()}).static_order()
    assert set(imports) <= set(order)


def test_verifiers_and_the_domain_import_only_what_is_allowed(imports):
    def allowed(module):
        return module in {"numpy", *sys.stdlib_module_names} or ".domain" in module

    verifiers = list(filter(is_verifier, imports))
    assert len(verifiers) > 5
    for module in verifiers:
        assert not {m for m in imports[module] if not (allowed(m) or is_verifier(m))}, module
    for module in (module for module in imports if ".domain" in module):
        assert all(map(allowed, imports[module])), module


def test_no_class_name_is_used_twice():
    files = Path(chancegrid.__file__).parent.rglob("*.py")
    trees = (ast.parse(file.read_bytes()) for file in files)
    names = Counter(n.name for tree in trees for n in tree.body if isinstance(n, ast.ClassDef))
    assert [name for name, count in names.items() if count > 1 and name[0] != "_"] == []
