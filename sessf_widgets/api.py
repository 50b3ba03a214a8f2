"""The package's exports: a function and a panel for each method in the catalogue, and a few others."""

import os
from collections.abc import Callable
from importlib import import_module
from typing import TYPE_CHECKING, Any

from sessf_widgets import catalogue

if TYPE_CHECKING:
    from inspect import Signature

    from sessf_widgets.methods.advice.change import Change
    from sessf_widgets.methods.advice.choice import Advice
    from sessf_widgets.sources.loading import Source

FUNCTIONS = {method.identifier: method for method in catalogue.METHODS.values()}
PANELS = {str(app.panel): f"panels.{app.subject}.{app.identifier}" for app in catalogue.APPS}
OTHERS = {
    "Exercise": "panels.common.exercise",
    "InputError": "errors",
    "Procedure": "simulation.strategies.own",
    "ScenarioBoard": "panels.advice.meeting",
    "Stock": "stocks.stock",
    "StockPicker": "panels.common.picker",
    "StockWorkspace": "panels.advice.workspace",
    "advice": "api",
    "chart": "views.own.page",
    "check": "toolkit",
    "explain_change": "api",
    "open_app": "publish.notebook",
    "panel": "toolkit",
    "rule": "toolkit",
    "setting": "settings",
}
"""Each one's module."""
NAMES = sorted([*FUNCTIONS, *PANELS, *OTHERS, "load_stock"])


def exported(name: str) -> Any:
    if catalogue.RULES_VARIABLE in os.environ:
        import_module("sessf_widgets.toolkit").load_rules(catalogue.rule_files())
    if name in FUNCTIONS:
        return _function(FUNCTIONS[name])
    if name == "load_stock":
        return _load_stock()
    return getattr(import_module(f"sessf_widgets.{(PANELS | OTHERS)[name]}"), name)


def _function(method: catalogue.Method) -> Callable[..., Any]:
    """The signature shows the defaults, but only the keywords that are given override the stock file."""
    from sessf_widgets import signatures
    from sessf_widgets.sources.loading import load_stock

    signature = signatures.signature(method)
    options = [one.name for one in signatures.options(method.science)]

    def function(stock: Any = signature.parameters["stock"].default, **settings: Any) -> Any:
        if stock is signature.empty:
            raise TypeError(f"{method.identifier}() needs a stock: a bundled name, a path or a data frame.")
        stock = None if stock is None and method.stock_optional else load_stock(stock)
        how = {name: settings.pop(name, None) for name in options}
        return method.compute(stock, method.agreed(stock.agreed if stock else {}, **settings), **how)

    return _described(function, method.identifier, signature, signatures.docstring(method))


def _load_stock() -> Callable[..., Any]:
    from sessf_widgets import signatures
    from sessf_widgets.sources.loading import load_stock

    return _described(
        load_stock, "load_stock", signatures.reading_signature(), signatures.reading_docstring()
    )


def _described(function: Any, name: str, signature: "Signature", docstring: str) -> Callable[..., Any]:
    function.__name__ = function.__qualname__ = name
    function.__module__, function.__doc__, function.__signature__ = "sessf_widgets", docstring, signature
    function.__annotations__ = {name: one.annotation for name, one in signature.parameters.items()}
    function.__annotations__["return"] = signature.return_annotation
    described: Callable[..., Any] = function
    return described


def advice(stock: "Source", *, method: str | None = None, **settings: Any) -> "Advice":
    """The stock's one advice, which its workspace, its sheet and the batch all show.

    The stock file's `[advice]` table can name the method. Otherwise a full assessment leads, then the first
    sound one of Tier 4, Tier 3, Tier 1 and lengths, and then the first that is illustrative.

    Parameters
    ----------
    stock : Source
        A bundled stock's name, a stock file, a table's path, pasted text, a data frame or a `Stock`.
    method : str, optional
        Any method that gives a catch, by its name on the command line.
    **settings
        Facts that the methods share, such as `reference_years`, `natural_mortality` or `current_tac`.
        Also `season`, and the thresholds of `index_check`.

    Returns
    -------
    Advice
        The leading method's result, with `method`, `rbc`, `tac`, `previous_rbc` and `season` whatever the
        method. `chosen_by` says why it leads, and `dissent` names any sound method that is far from it.
        `change` splits the change since the last assessment, and `index_check` tests the index against it.

    Examples
    --------
    >>> result = sessf.advice("mirror-dory-east")
    >>> result.method, round(result.rbc, 1), round(result.tac, 1)
    ('tier4', 137.8, 84.8)
    """
    from sessf_widgets.methods.advice.choice import advise
    from sessf_widgets.methods.advice.working_copy import OF_ADVICE, WorkingCopy
    from sessf_widgets.sources.loading import load_stock

    copy = WorkingCopy(load_stock(stock))
    for key, value in (settings | ({"method": method} if method else {})).items():
        copy.put(f"advice.{key}" if key in OF_ADVICE else key, value)
    return advise(copy.stock)


def explain_change(
    before: "Source | None", after: "Source", *, method: str = "tier4", figure: str | None = None
) -> "Change":
    """Why a method's figure differs between two stocks: new data, revised data and each changed setting.

    Each cause's part is its Shapley value, so the parts sum to the change and no order is favoured.

    Parameters
    ----------
    before : Source or None
        The earlier stock, with its agreed settings. None is the last assessment in `after`'s history.
    after : Source
        The later stock.
    method : str, default 'tier4'
        A method's name, as on the command line.
    figure : str, optional
        The field of its result to explain. By default, its chief one, such as `rbc`.

    Returns
    -------
    Change
        With `before`, `after`, `parts`, `standing`, `to_frame()` and `plot()`.

    Examples
    --------
    >>> change = sessf.explain_change(None, "mirror-dory-east")
    >>> round(change.before, 2), round(change.after, 1)
    (112.93, 137.8)
    """
    from sessf_widgets.methods.advice.change import explain
    from sessf_widgets.methods.advice.history import since_last_assessment
    from sessf_widgets.sources.loading import load_stock

    chosen = catalogue.find(method)
    if before is None:
        return since_last_assessment(load_stock(after), chosen, figure)
    return explain((load_stock(before), chosen), (load_stock(after), chosen), figure)
