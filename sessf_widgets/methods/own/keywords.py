"""A function's keywords as settings, so that they get sliders, flags and a table in stock files."""

import inspect
import math
import re
from collections.abc import Callable, Collection, Mapping
from typing import Any, get_args, get_type_hints

from pydantic import ConfigDict, PydanticUserError
from pydantic.fields import FieldInfo

from sessf_widgets import catalogue
from sessf_widgets.errors import InputError
from sessf_widgets.homes import Home
from sessf_widgets.settings import Settings, setting
from sessf_widgets.stocks.options import ReadSettings

_RESERVED = {"json", "help", "source", "folder", "data", "at", "tab", "result", "error", "settings", "layout"}


def keywords_of(function: Callable[..., Any]) -> dict[str, Any]:
    """Each one after the first parameter, with its default as it was written."""
    parameters = list(inspect.signature(function).parameters.values())
    if not parameters:
        raise InputError(f"{function.__name__} takes nothing. Give it a first parameter, for the data.")
    for parameter in parameters[1:]:
        if parameter.default is parameter.empty:
            raise InputError(f"In {function.__name__}, '{parameter.name}' has no default. Give it one.")
    return {parameter.name: parameter.default for parameter in parameters[1:]}


def defaults_of(function: Callable[..., Any]) -> dict[str, Any]:
    given = keywords_of(function).items()
    return {name: default.default if isinstance(default, FieldInfo) else default for name, default in given}


def _slider(default: Any, kind: type) -> tuple[float, float, float] | None:
    """From nothing to about twice the default, or to 1 for what seems to be a share."""
    if kind is int and default is not None:
        return (
            (default - 30, default + 30, 1) if default > 1800 else (min(default, 1), max(10, 2 * default), 1)
        )
    if kind is not float or default is None:
        return None
    most = 1 if 0 <= default <= 0.5 else 2 * abs(default)
    return -most * (default < 0), most, 10 ** math.floor(math.log10(most / 20))


def _field(name: str, default: Any, annotation: Any, about: str, home: Home | None) -> Any:
    if isinstance(default, FieldInfo):
        return default
    kind = next((one for one in get_args(annotation) if one in (int, float)), annotation)
    said = re.search(rf"(?m)^\s*{name}\b[^:\n]*(?: :.*\n\s+|: +)(\S.*)$", about)  # NumPy's style, or Google's
    label = name.replace("_", " ").capitalize()
    return setting(default, label, said[1] if said else "", slider=_slider(default, kind), home=home)


def _remade(table: str, values: Mapping[str, Any]) -> Settings:
    return catalogue.model_of(table).unchecked(**values)


def _reduced(settings: Settings) -> Any:
    """Its class has no name to import, so it is found again in the catalogue."""
    return _remade, (settings.table, {name: getattr(settings, name) for name in settings.model_fields_set})


def settings_for(
    functions: Collection[Callable[..., Any]],
    base: type[Settings],
    table: str,
    title: str,
    home_of: Callable[[str], Home | None] = lambda name: None,
) -> Any:
    """A keyword that `base` already has keeps that declaration, and a shared fact takes its home."""
    annotations, fields = {}, {}
    for function in functions:
        hints = get_type_hints(function, include_extras=True)
        for name, default in keywords_of(function).items():
            if name in base.specs():
                continue
            if name.startswith(("_", "model_")) or name in {*_RESERVED, *dir(base), *ReadSettings.specs()}:
                raise InputError(f"In {function.__name__}, the name '{name}' is taken. Choose another.")
            plain = defaults_of(function)[name]
            annotation = hints.get(name, float if plain is None else type(plain))
            annotations[name] = annotation | None if plain is None else annotation
            fields[name] = _field(name, default, annotation, inspect.getdoc(function) or "", home_of(name))
    namespace = {"__annotations__": annotations, "__module__": __name__, "__reduce__": _reduced, **fields}
    try:
        model: Any = type(
            "OwnSettings", (base,), namespace | {"table": table, "model_config": ConfigDict(title=title)}
        )
        model().to_dict()
    except (PydanticUserError, ValueError, TypeError):
        raise InputError(
            f"The keywords of {title} cannot all be settings. Make each a float, an int, a bool, a str or a "
            "Literal, with a default of that type."
        ) from None
    return model
