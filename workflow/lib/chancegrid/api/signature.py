"""Functions that take their options as `**options`, yet show each by name, default and help."""

import inspect
from collections.abc import Callable
from typing import Any, TypeVar

from chancegrid.options.base import Options

Function = TypeVar("Function", bound=Callable[..., Any])


def offering(*groups: type[Options]) -> Callable[[Function], Function]:
    """Put the options of these groups in a function's signature and docstring."""

    def decorate(function: Function) -> Function:
        signature, lines = inspect.signature(function), []
        shown = {n: p for n, p in signature.parameters.items() if p.kind != p.VAR_KEYWORD}
        for name, field in (item for group in groups for item in group.model_fields.items()):
            default = inspect.Parameter.empty if field.is_required() else field.default
            keyword = inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=default)
            shown.setdefault(name, keyword)
            lines.append(f"{name}: {field.description}")
        vars(function)["__signature__"] = signature.replace(parameters=list(shown.values()))
        function.__doc__ = "\n".join([inspect.getdoc(function) or "", "", *lines])
        return function

    return decorate
