"""Every method, listed once.

The command line, the gallery, the batch and the contract tests all read this list. It names each
method's parts by import path, so that a method costs nothing until it is used.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from pkgutil import resolve_name
from typing import Any

from sessf_widgets.errors import InputError, suggest
from sessf_widgets.settings import Settings
from sessf_widgets.words import quoted

Tables = Mapping[str, Mapping[str, Any]]
"""A stock's agreed settings, by method and then by name."""


@dataclass(frozen=True)
class Method:
    name: str
    """Its command, its table in a stock file, its notebook and its module in `views`."""
    title: str
    summary: str
    module: str
    """The module under `methods` that holds `compute(stock, settings)` and the settings model."""
    model: str
    needs: tuple[str, ...]
    """The series without which it has nothing to say."""
    panel: str | None = None
    """Its class in `panels.<name>`. A method with a panel has a notebook, an app and a batch report."""
    also_reads: tuple[str, ...] = ()
    """Other tables of the stock file that supply settings which its own table leaves out."""
    stock_optional: bool = False

    @property
    def settings_model(self) -> type[Settings]:
        model: type[Settings] = resolve_name(f"sessf_widgets.methods.{self.module}:{self.model}")
        return model

    def agreed(self, tables: Tables, /, **changes: Any) -> Settings:
        """The defaults, overridden by a stock's tables and then by `changes`."""
        model = self.settings_model
        values = {
            key: value
            for table in (*self.also_reads, self.name)
            for key, value in tables.get(table, {}).items()
            if key in model.specs()
        }
        return model(**(values | changes))

    def compute(self, stock: Any, settings: Settings) -> Any:
        """The method's result. An error says which file it is about."""
        try:
            return resolve_name(f"sessf_widgets.methods.{self.module}:compute")(stock, settings)
        except InputError as error:
            raise (error if stock is None else error.within(stock.reading.origin)) from None

    def view(self, result: Any) -> Any:
        return resolve_name(f"sessf_widgets.views.{self.name}:view")(result)

    def html(self, result: Any) -> str:
        return str(resolve_name("sessf_widgets.views.html:static")(self.view(result)))


_METHODS = (
    Method(
        name="tier4",
        title="Tier 4 explorer",
        summary="The recommended biological catch, from catch rates now and in agreed reference years.",
        module="tier4",
        model="Tier4Settings",
        needs=("catch", "cpue"),
        panel="Tier4Explorer",
        also_reads=("discards", "tac"),
    ),
    Method(
        name="discards",
        title="Discard weighting",
        summary="The discards to expect next year, and what they do to the advice.",
        module="discards",
        model="DiscardSettings",
        needs=("catch", "discards"),
        panel="DiscardCalculator",
        also_reads=("tier4",),
    ),
    Method(
        name="gradient",
        title="Gradient rule",
        summary="A catch limit that follows the recent trend in catch rates, for a short series.",
        module="gradient",
        model="GradientSettings",
        needs=("catch", "cpue"),
        panel="GradientExplorer",
        also_reads=("discards", "tac"),
    ),
    Method(
        name="tac",
        title="RBC to TAC",
        summary="The steps from a recommended biological catch to an indicative total allowable catch.",
        module="tac",
        model="TacSettings",
        needs=(),
        also_reads=("discards", "tier4"),
        stock_optional=True,
    ),
)

METHODS = {method.name: method for method in _METHODS}
APPS = tuple(method for method in _METHODS if method.panel)


def find(name: str) -> Method:
    if name not in METHODS:
        raise InputError(f"There is no method {quoted(name)}. {suggest(name, METHODS)}")
    return METHODS[name]
