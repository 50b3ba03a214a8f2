"""The strategy evaluation panel."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any, ClassVar

import ipywidgets as widgets

from sessf_widgets import catalogue
from sessf_widgets.methods.catch_rates.gradient import GradientSettings
from sessf_widgets.panels.common.controls import Change, Control, Field, State
from sessf_widgets.panels.common.panel import Panel
from sessf_widgets.panels.common.parts import box, make, set_class
from sessf_widgets.settings import Spec
from sessf_widgets.simulation.evaluation import YARDSTICKS, first_look
from sessf_widgets.simulation.settings import MseSettings
from sessf_widgets.simulation.strategies.kinds import KINDS, RERUN_COST, Choice
from sessf_widgets.simulation.strategies.planning import obstacle

if TYPE_CHECKING:
    from sessf_widgets.simulation.strategies.own import Rule


def _common() -> list[str]:
    """Each method's plain rule, unless it takes minutes, those that need no method, and ICES's usual one."""
    names = (*catalogue.METHODS, "rfb")
    return [
        name for name, kind in KINDS.items() if (name in names or not kind.method) and kind.cost <= RERUN_COST
    ]


class _Strategies(Field):
    """A tick for each common one that the stock can run or that is chosen, and the whole list as text."""

    def __init__(self, spec: Spec, change: Change) -> None:
        super().__init__(spec, change, "Tick above, or type variants: see Set-up.")
        self._ticks = {
            name: make(widgets.Checkbox, description=KINDS[name].title, indent=False) for name in _common()
        }
        for name, tick in self._ticks.items():
            self._own.watch(tick, partial(self._ticked, name))
        self._box = box(self._ticks.values(), "sessf-ticks")

    @property
    def widgets(self) -> tuple[Any, ...]:
        return self._box, *super().widgets

    def show(self, state: State) -> None:
        """Unless the stock names its strategies, a change is from those usual ones that it can run."""
        if state.settings.has("strategy") and not state.agreed.has("strategy"):
            usual = [one.name for one in MseSettings().choices if not obstacle(one, state.stock)]
            state = replace(state, agreed=state.agreed.replace(strategy=usual or YARDSTICKS))
        super().show(state)

    def put(self, value: Any, state: State) -> None:
        value = (
            state.result.settings.strategy if state.result and not state.settings.has("strategy") else value
        )
        super().put(value, state)
        self._chosen = value
        stock = state.result.stock if state.result else state.stock
        for name, tick in self._ticks.items():
            tick.value = name in value
            set_class(tick, "sessf-hidden", not tick.value and bool(obstacle(Choice(name, {}), stock)))

    def _ticked(self, name: str, is_on: bool) -> None:
        self._chosen = (*(other for other in self._chosen if other != name), *[name] * is_on)
        self.entered(self._chosen)


class StrategyExplorer(Panel):
    """Harvest strategies compared on a simulated stock, live. Keywords override the stock's agreed settings.

    `rules` are functions of your own by name, as for `mse`.
    """

    _method = catalogue.METHODS["mse"]
    _folds: ClassVar = {
        "The rules": "The rules",
        "Tuning and robustness": "Tuning and robustness",
        "Strategy evaluation": "Runs and policy",
        "Starting point": "Starting point",
        "What assessments assume": "What assessments assume",
        "Data and catch": "Data and catch",
        "Life history": "Life history",
        "Males": "Life history",
        "Regions and fleets": "Regions, fleets and variation",
        "Further variation": "Regions, fleets and variation",
    }
    _is_long = True

    def __init__(
        self, stock: Any = None, *, rules: "Mapping[str, Rule] | None" = None, **settings: Any
    ) -> None:
        self._how = {"rules": rules}
        super().__init__(stock, **settings)

    def _edit(self, changes: Mapping[str, Any], unset: Iterable[str] = ()) -> None:
        """Tier 4 and the gradient rule each have their own recent years, and this control moves both."""
        super()._edit(changes, unset)
        if "recent_years" in changes:
            years = self._model.stated(self._copy.stock.agreed).get(
                "recent_years", GradientSettings().recent_years
            )
            self._copy.edit(GradientSettings, {"recent_years": years})

    def _preview(self, stock: Any, earlier: Any) -> Any:
        """Only opening the page is hurried. A control that needs a new fit shows that fit's progress."""
        if self._how["rules"]:
            return None
        return first_look(self._method.prepared(stock), MseSettings.agreed(stock.agreed))

    def _control(self, name: str) -> Control:
        return _Strategies(self._specs[name], self._edited) if name == "strategy" else super()._control(name)
