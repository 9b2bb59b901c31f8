"""Flags, made from the declarations of options. The API checks their values."""

import inspect
from collections.abc import Callable, Iterator
from functools import wraps
from pathlib import Path
from typing import Annotated, Any, get_args, get_origin

import typer
from pydantic.fields import FieldInfo

from chancegrid.options.base import Options, flag_of

Command = Callable[..., None]


def offering(
    *groups: type[Options], files: type[Options] = Options
) -> Callable[[Command], Command]:
    """Give a command a flag for each option. Its `**options` get those that the user gave.

    The first of the `files` is an argument, and the others are flags too.
    """
    fields = {name: field for g in (files, *groups) for name, field in g.model_fields.items()}
    argument = next(iter(files.model_fields), None)

    def decorate(command: Command) -> Command:
        own = {
            n: p
            for n, p in inspect.signature(command).parameters.items()
            if p.kind != p.VAR_KEYWORD
        }
        derived = [_parameter(n, f, n == argument) for n, f in fields.items() if n not in own]

        @wraps(command)
        def run(**values: Any) -> None:
            unset = {p.name for p in derived if values[p.name] == p.default}
            command(**{name: value for name, value in values.items() if name not in unset})

        parameters = [p.replace(kind=p.KEYWORD_ONLY) for p in (*own.values(), *derived)]
        vars(run)["__signature__"] = inspect.Signature(parameters)
        run.__annotations__ = {p.name: p.annotation for p in parameters}
        return run

    return decorate


def flag_name(option: str) -> str:
    """An option whose name is a word of Python's ends in an underscore, as `from_` does."""
    return "--" + option.rstrip("_").replace("_", "-")


def _parameter(name: str, field: FieldInfo, is_argument: bool) -> inspect.Parameter:
    flag, parts, spelling = flag_of(field), set(_parts(field.annotation)), flag_name(name)
    default = inspect.Parameter.empty if field.is_required() else field.default
    kind: Any = next((kind for kind in (bool, float, int) if kind in parts), str)
    text = field.description
    if tuple in parts:
        kind, default, text = list[kind], default or None, f"{text} May be repeated."
    if kind is bool and default is not False:
        spelling += f"/--no-{spelling[2:]}"
    shown: dict[str, Any] = {"metavar": flag.metavar, "help": text, "rich_help_panel": flag.group}
    info = typer.Argument(**shown) if is_argument else typer.Option(spelling, **shown)
    annotation = Annotated[kind | None if default is None else kind, info]  # type: ignore[valid-type]
    return inspect.Parameter(
        name, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=annotation
    )


def _parts(annotation: Any) -> Iterator[Any]:
    """The types within an annotation. A Literal counts as the types of its values."""
    origin, inner = get_origin(annotation), get_args(annotation)
    yield origin or (annotation if isinstance(annotation, type) else type(annotation))
    for part in inner[:1] if origin is Annotated else inner:
        yield from _parts(part)


Out = Annotated[Path, typer.Option(metavar="RESULT.json", help="Where to write the result.")]
