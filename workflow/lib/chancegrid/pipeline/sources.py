"""A hash of the library code that a script can reach.

Snakemake reruns a job when its script changes, but not when code that the script imports does.
Each rule therefore takes this hash as a param. It follows the imports themselves, so no list of
files has to be kept up to date. A problem imports the code of each step inside the method for that
step, so a rule names the steps that it never takes, and does not depend on their code.
"""

import ast
import hashlib
from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[1]
Steps = tuple[str, ...]  # methods of a problem


def source_hash(files: Sequence[Path], unused: Steps = (), package: Path = PACKAGE) -> str:
    """The hash of these scripts and modules, and of the files that they reach."""
    digest = hashlib.sha256(b"".join(file.read_bytes() for file in files))
    for path in sorted(reached(files, unused, package)):
        digest.update(path.relative_to(package).as_posix().encode() + b"\0" + path.read_bytes())
    return digest.hexdigest()


def module_file(name: str) -> Path:
    """The file of a module that is loaded by its name, such as a problem's."""
    return PACKAGE.parent.joinpath(*name.split(".")).with_suffix(".py")


def reached(files: Sequence[Path], unused: Steps = (), package: Path = PACKAGE) -> set[Path]:
    """The package's modules that the files import at any depth, and the data files beside them."""
    found: set[Path] = set()
    waiting = list(files)
    while waiting:
        path = waiting.pop()
        for module in _imports(path, unused if path.name == "problem.py" else (), package) - found:
            found.add(module)
            waiting.append(module)
    return found | {path for module in found for path in _data(module.parent, package)}


@cache
def _imports(path: Path, unused: Steps, package: Path) -> frozenset[Path]:
    """The top __init__.py is left out: it offers the whole API, but loads none of it."""
    files = []
    for name in _imported_names(ast.parse(path.read_bytes()).body, unused):
        top, *parts = name.split(".")
        for depth in range(len(parts) if top == package.name else 0):
            stem = package.joinpath(*parts[: depth + 1])
            files += [stem / "__init__.py", stem.with_suffix(".py")]
    return frozenset(file for file in files if file.is_file())


def _imported_names(statements: list[ast.stmt], unused: Steps) -> Iterator[str]:
    """Imports inside functions count, and those for the type checker do not."""
    for node in statements:
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)
        elif isinstance(node, ast.If) and ast.unparse(node.test).endswith("TYPE_CHECKING"):
            yield from _imported_names(node.orelse, unused)
        elif not (isinstance(node, ast.FunctionDef) and node.name in unused):
            for block in ("body", "orelse", "finalbody", "handlers", "cases"):
                yield from _imported_names(getattr(node, block, []), unused)


@cache
def _data(folder: Path, package: Path) -> list[Path]:
    """Templates and tables in a subpackage, also in folders that hold no code."""
    if folder == package:
        return []
    found = []
    for path in folder.iterdir():
        if path.name.startswith((".", "__")) or path.name.endswith((".py", "~")):
            continue
        if path.is_file():
            found.append(path)
        elif path.is_dir() and not (path / "__init__.py").exists():
            found += _data(path, package)
    return found
