"""The standardisation panel: tick a factor, and the index and the advice move."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, ClassVar, cast

import ipywidgets as widgets

from sessf_widgets import catalogue
from sessf_widgets.methods.logbooks.settings import StandardiseSettings
from sessf_widgets.methods.logbooks.terms import available, usual_terms
from sessf_widgets.panels.common.chained import Buttons, ChainedPanel
from sessf_widgets.panels.common.controls import Control, Field, State, Years
from sessf_widgets.panels.common.parts import Html, box, make
from sessf_widgets.stocks.stock import Stock
from sessf_widgets.views.logbooks.by_year import label

if TYPE_CHECKING:
    from sessf_widgets.panels.biomass.production import ProductionExplorer
    from sessf_widgets.panels.catch_rates.tier4 import Tier4Explorer

MOST_TICKS = 14
_BACK = "Back to the standardisation"
_HELP = "Pairs whose effects depend on each other, as zone:month."


class _Factors(Field):
    """A tick for each factor of the logbook, above a box for their interactions."""

    def make_input(self, label: str) -> Any:
        self._ticks: dict[str, Any] = {}
        self._title = make(Html, value='<p style="margin:8px 0 0;font-weight:600">Allow for</p>')
        self._grid = box((), "sessf-ticks")
        return make(widgets.Text, description="Interactions", placeholder="None", continuous_update=False)

    @property
    def widgets(self) -> tuple[Any, ...]:
        return self._title, self._grid, self.input, self.note

    def put(self, value: Any, state: State) -> None:
        logbook, settings = state.stock.logbook, cast(StandardiseSettings, state.settings)
        self._held, usual = (available(logbook), usual_terms(logbook, settings)) if logbook else ([], ())
        self._agreed = dict(state.agreed)["factors"]
        self._shown, self._as_agreed = value or usual, self._agreed or usual
        names = dict.fromkeys([*self._held[:MOST_TICKS], *(term for term in self._shown if ":" not in term)])
        for name in names.keys() - self._ticks.keys():
            self._ticks[name] = make(widgets.Checkbox, description=label(name).capitalize(), indent=False)
            self._own.watch(self._ticks[name], self._ticker(name))
        for name in names:
            self._ticks[name].value = name in self._shown
        self._grid.children = tuple(self._ticks[name] for name in names if name != "year")
        self.input.value = ", ".join(term for term in self._shown if ":" in term)

    def _ticker(self, name: str) -> Any:
        def ticked(is_on: bool) -> None:
            terms = [term for term in self._shown if name not in term.split(":")]
            # A factor comes back to its agreed place, so that the nested models do too.
            order = list(dict.fromkeys([*self._agreed, *self._held, *self._shown, name]))
            self._choose(sorted([*terms, *[name] * is_on], key=lambda term: (":" in term, order.index(term))))

        return ticked

    def entered(self, value: Any) -> None:
        self._choose([*(term for term in self._shown if ":" not in term), value])

    def _choose(self, terms: list[str]) -> None:
        self._shown = tuple(filter(None, terms))
        self._change({"factors": self._agreed if self._shown == self._as_agreed else ",".join(self._shown)})


def logged_years(stock: Stock) -> tuple[int, int]:
    return stock.logbook.period if stock.logbook else stock.period


class StandardisationExplorer(ChainedPanel):
    """A logbook's CPUE standardisation, live. Keywords are settings, and override the agreed ones."""

    _method = catalogue.METHODS["standardise"]
    _folds: ClassVar = {"Shots to use": "Shots to use", "Standardisation": "Interval"}

    def to_tier4(self) -> "Tier4Explorer":
        """Open the Tier 4 explorer in its place, on this index and its errors."""
        return cast("Tier4Explorer", self._use_in("tier4"))

    def to_production(self) -> "ProductionExplorer":
        """Open a production model in its place, on this index and its errors."""
        return cast("ProductionExplorer", self._use_in("production"))

    def _use_in(self, name: str) -> Any:
        if self.stock.indices:
            self.change(replace_cpue=True)
        return self._hand_on(name, _BACK)

    def _main_controls(self) -> Iterator[Control]:
        yield from super()._main_controls()
        yield Buttons({"Use in Tier 4": self.to_tier4, "Fit production": self.to_production})

    def _control(self, name: str) -> Control:
        if name == "factors":
            return _Factors(self._specs[name], self._edited, _HELP)
        if name == "reference_years":
            return Years(self._specs[name], self._edited, logged_years)
        return super()._control(name)
