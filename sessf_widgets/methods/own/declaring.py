"""Adding a user's function to the catalogue, where advice, the overview and the simulator all find it."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

from sessf_widgets import catalogue
from sessf_widgets.errors import InputError
from sessf_widgets.methods.advice.working_copy import home_of
from sessf_widgets.methods.common.tac_steps import RbcPolicy
from sessf_widgets.methods.own.advice import RuleResult, advised
from sessf_widgets.methods.own.keywords import keywords_of, settings_for
from sessf_widgets.settings import Settings
from sessf_widgets.stocks.stock import Stock

_TAKEN = {
    "advice",
    "data",
    "record",
    "report",
    "read",
    "truth",
    "history",
    "provenance",
    "uncertainty",
    "name",
}
_TAKEN |= {
    "serve",
    "run",
    "new",
    "roll",
    "stocks",
    "explain",
    "constant-catch",
    "no-catch",
    "series",
    "source",
}


@dataclass(frozen=True, kw_only=True)
class Own(catalogue.Method):
    function: Callable[..., Any]
    own_science: Callable[..., Any]
    own_settings: type[Settings]

    @property
    def science(self) -> Callable[..., Any]:
        return self.own_science

    @property
    def settings_model(self) -> type[Settings]:
        return self.own_settings


def declare(
    function: Callable[..., Any], science: Callable[..., Any], base: type[Settings], title: str, **more: Any
) -> Own:
    """`science(function, stock, settings)` gives its result. Declaring a name again replaces the first."""
    name = name_of(function)
    ours = [method for method in catalogue.METHODS.values() if not isinstance(method, Own)]
    strategies = (strategy.name for method in ours for strategy in method.strategies)
    if name in {*_TAKEN, *(method.name for method in ours), *strategies}:
        raise InputError(
            f"The name '{function.__name__}' is taken by one of ours. Give the function another."
        )
    about = inspect.getdoc(function) or f"{title}."
    compute = partial(science, function)
    compute.__doc__ = about
    method = Own(
        name=name,
        title=title,
        summary=about.partition("\n")[0],
        subject="own",
        module="",
        model="",
        panel="OwnExplorer",
        main=tuple(keywords_of(function)),
        function=function,
        own_science=compute,
        own_settings=settings_for([function], base, name, title, home_of),
        **more,
    )
    catalogue.METHODS[name] = method
    return method


def name_of(function: Callable[..., Any]) -> str:
    if not (inspect.isfunction(function) and function.__name__.isidentifier()):
        raise InputError("Only a function that is written with def can be declared. Rewrite it with def.")
    return function.__name__.strip("_").lower().replace("_", "-")


def values_for(function: Callable[..., Any], settings: Settings) -> dict[str, Any]:
    return {name: getattr(settings, name) for name in keywords_of(function)}


def _compute(function: Callable[..., Any], stock: Stock, settings: RbcPolicy) -> RuleResult:
    title = catalogue.METHODS[settings.table].title
    return RuleResult(**advised(function, values_for(function, settings), title, stock, settings))


def declare_rule(function: Callable[..., Any]) -> Own:
    name = name_of(function)
    title = f"{name.removesuffix('-rule').replace('-', ' ').capitalize()} rule"
    about = (inspect.getdoc(function) or "A rule of your own.").partition("\n")[0]
    return declare(
        function,
        _compute,
        RbcPolicy,
        title,
        needs=("catch",),
        shown_by="rule",
        gives=catalogue.CatchFigure(title, "RBC", f"your own function, {function.__name__}"),
        strategies=(catalogue.Simulated(name, title, about, "declared:Declared", cost=100),),
    )
