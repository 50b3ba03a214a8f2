"""A method's keyword signature and docstring, derived from its settings model and its result."""

import inspect
import operator
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import reduce
from inspect import Parameter
from textwrap import fill, indent
from types import GenericAlias, UnionType
from typing import Annotated, Any, Union, get_args, get_origin

from sessf_widgets.catalogue import Method
from sessf_widgets.settings import TABLE, Settings, Spec
from sessf_widgets.stocks.options import ReadSettings
from sessf_widgets.stocks.stock import Stock

WIDTH = 100
_STOCK = (
    "A bundled stock's name, a stock file, a table's path, pasted text, a data frame or a `Stock`. To say "
    "how a table should be read, use `load_stock` first."
)
_OVERRIDE = "A setting that is not given takes the stock file's value, or else the default shown."
VERDICT = {
    "standing : str": "'sound'; 'illustrative', if it rests on an assumed input; or 'unusable'.",
    "checks : Checks": "Each statistic against its threshold. `checks.to_frame()` is their table.",
    "warnings : tuple of str": "Every caution.",
    "read : dict": "What each column became, and anything added up, converted, filled or left out.",
}


def _accepted(stored: Any) -> Any:
    """What may be given for a setting that is stored as this type."""
    origin, arguments = get_origin(stored), get_args(stored)
    if origin is Annotated:
        return _accepted(arguments[0])
    if origin in (Union, UnionType):
        return reduce(operator.or_, map(_accepted, arguments))
    if origin is not tuple:
        return stored
    item = arguments[0]
    if get_origin(item) is tuple:  # values by year, age or name
        return GenericAlias(Mapping, get_args(item)) | GenericAlias(Sequence, item) | str
    if arguments[1] is ...:
        return GenericAlias(Sequence, item) | str
    return stored | GenericAlias(list, item) | str


def keywords(model: type[Settings]) -> list[Parameter]:
    return [
        Parameter(
            name,
            Parameter.KEYWORD_ONLY,
            default=spec.default,
            annotation="str | os.PathLike[str] | pd.DataFrame | None"
            if spec.unit == TABLE
            else _accepted(model.model_fields[name].annotation),
        )
        for name, spec in model.specs().items()
    ]


def options(function: Any) -> list[Parameter]:
    """A function's own keywords, which are not settings."""
    every = inspect.signature(function).parameters.values()
    return [one for one in every if one.kind is Parameter.KEYWORD_ONLY]


def result_type(method: Method) -> Any:
    return inspect.signature(method.science).return_annotation


def result_classes(method: Method) -> tuple[Any, ...]:
    """Its usual result, and then any that some stocks get instead."""
    return get_args(result_type(method)) or (result_type(method),)


def signature(method: Method) -> inspect.Signature:
    stock = Parameter("stock", Parameter.POSITIONAL_OR_KEYWORD, annotation="Source")
    if method.stock_optional:
        stock = stock.replace(default=None, annotation="Source | None")
    own = [one.replace(default=None) for one in options(method.science)]
    parameters = [stock, *own, *keywords(method.settings_model)]
    return inspect.Signature(parameters, return_annotation=result_type(method))


def type_text(annotation: Any) -> str:
    """A type as it is written in source, the same on every version of Python."""
    if isinstance(annotation, str):
        return annotation
    if get_origin(annotation) in (Union, UnionType):
        members = dict.fromkeys(map(type_text, get_args(annotation)))
        return " | ".join(sorted(members, key=lambda member: member == "None"))
    text = inspect.formatannotation(annotation).replace("NoneType", "None")
    return re.sub(r"\b(?:sessf_widgets|collections|typing)(?:\.\w+)*\.(?=[A-Z])", "", text)


def bounds(model: type[Settings], name: str) -> str:
    words = {"ge": "at least", "gt": "above", "le": "at most", "lt": "below"}
    limits = [
        f"{word} {limit:,g}"
        for rule in model.model_fields[name].metadata
        for key, word in words.items()
        if (limit := getattr(rule, key, None)) is not None and limit < 1e9
    ]
    return " and ".join(limits)


def meaning(model: type[Settings], spec: Spec) -> str:
    """A setting's label, unit, help and bounds."""
    unit = f" ({spec.unit})" * (spec.unit not in ("", TABLE))
    limits = bounds(model, spec.name)
    return " ".join(
        filter(
            None,
            (
                f"{spec.label}{unit}. {spec.help}",
                spec.unset and f"If not given: {spec.unset[0].lower()}{spec.unset[1:]}",
                limits and f"{limits[0].upper()}{limits[1:]}.",
            ),
        )
    )


def _entries(entries: Iterable[tuple[str, str]]) -> str:
    return "\n".join(f"{head}\n{indent(fill(text, WIDTH - 4), '    ')}" for head, text in entries)


def _section(title: str, body: str) -> str:
    return f"{title}\n{'-' * len(title)}\n{body}"


def _settings(model: type[Settings]) -> Iterator[tuple[str, str]]:
    shown = model.shown()
    for one in (one for one in keywords(model) if one.name in shown):
        head = f"{one.name} : {type_text(one.annotation)}, default {one.default!r}"
        yield head, meaning(model, model.specs()[one.name])


def _returned(result: Any) -> str:
    fields = (
        (f"{name} : {one.unit}", f"{one.label}. {one.definition}") for name, one in result.outputs().items()
    )
    head = "It displays in a notebook, and has `to_frame()`, `plot()` and `to_dict()`. Its fields, by unit:"
    listed = _entries([*fields, *VERDICT.items()])
    title = _entries([(result.__name__, f"{result.returned_for} {head}".strip())])
    return f"{title}\n\n{indent(listed, '    ')}"


def docstring(method: Method) -> str:
    """The docstring of the method's `compute`, with its settings and result, in NumPy's style."""
    about, *parts = re.split(r"\n\n(?=\w+\n-{4,}\n)", inspect.getdoc(method.science) or method.summary)
    own = [part.split("\n", 2)[2] for part in parts if part.startswith("Parameters\n")]
    stock = _entries([(f"stock : Source{', optional' * method.stock_optional}", _STOCK)])
    return "\n\n".join(
        [
            f"{about}\n\n{_OVERRIDE}",
            _section("Parameters", "\n".join([stock, *own, _entries(_settings(method.settings_model))])),
            _section("Returns", "\n".join(map(_returned, result_classes(method)))),
            *(part for part in parts if not part.startswith("Parameters\n")),
        ]
    )


def reading_signature() -> inspect.Signature:
    source = Parameter("source", Parameter.POSITIONAL_ONLY, annotation="Source")
    return inspect.Signature([source, *keywords(ReadSettings)], return_annotation=Stock)


def reading_docstring() -> str:
    source = (
        "A bundled stock's name, a stock file, a table's path, pasted text, a data frame, or a list of paths "
        "to read together."
    )
    example = (
        '>>> stock = sessf.load_stock("Year,Fish (kg)\\n2020,1500\\n2021,2500", catch_column="Fish (kg)")\n'
        '>>> stock["catch"].values.tolist()\n[1.5, 2.5]'
    )
    return "\n\n".join(
        [
            "A stock from your own table, or from a stock file.\n\n"
            "The keywords say how to read a table whose headers leave that open.",
            _section("Parameters", _entries([("source : Source", source), *_settings(ReadSettings)])),
            _section(
                "Returns",
                _entries([("Stock", "Any method or panel takes it. Its `reading` says what was read.")]),
            ),
            _section("Examples", example),
        ]
    )


def panel_docstring(about: str, method: Method) -> str:
    stock = f"As for `{method.identifier}`, or a `StockPicker` to follow. By default, a bundled stock."
    entries = [("stock : Source or StockPicker, optional", stock), *_settings(method.settings_model)]
    usage = fill(
        "Each setting is also an attribute, and assigning it redraws the panel. `result` is what "
        f"`{method.identifier}` returns for them.",
        WIDTH,
    )
    return f"{inspect.cleandoc(about)}\n\n{usage}\n\n{_section('Parameters', _entries(entries))}"
