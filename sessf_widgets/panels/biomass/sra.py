"""The stock reduction analysis panel, with its sensitivity sliders."""

import math
from collections.abc import Iterator
from typing import Any, ClassVar

import ipywidgets as widgets

from sessf_widgets import catalogue
from sessf_widgets.methods.biomass.sra.model import ASSUMED_DEPLETION, status_years
from sessf_widgets.panels.biomass.fmsy import LOOKUP
from sessf_widgets.panels.common.controls import Change, Control, Limits, Slider, State, Tonnes, largest_catch
from sessf_widgets.panels.common.panel import Panel
from sessf_widgets.panels.common.parts import Edits, make

_KINDS = {"final_depletion": "Depletion", "final_biomass": "Biomass", "final_f": "Fishing mortality"}
_TRIM = "Growth rates beyond these are left out. Drag here or on the chart."


def _kind(state: State) -> str:
    return next((name for name in _KINDS if getattr(state.settings, name)), "final_depletion")


class _StatusKind:
    """Which of the three sliders gives the final status. Changing it carries the present status over."""

    def __init__(self, change: Change) -> None:
        self._change, self._own = change, Edits()
        options = [(label, name) for name, label in _KINDS.items()]
        self._menu = make(widgets.Dropdown, description="Final status as", options=options)
        self._own.watch(self._menu, self._chosen)
        self.widgets = (self._menu,)

    def show(self, state: State) -> None:
        self._state = state
        with self._own:
            self._menu.value = _kind(state)

    def _chosen(self, name: str) -> None:
        values = {
            "final_depletion": ASSUMED_DEPLETION,
            "final_f": 0.1,
            "final_biomass": 5 * largest_catch(self._state),
        }
        if result := self._state.result:
            catch, bias = result.history.catch, 1 + result.settings.status_error
            at = result.estimate.model.at if result.settings.status_year else len(catch)
            biomass, fished = result.fan.median / bias, min(at, len(catch) - 1)
            depletion = result.depletion / bias if at == len(catch) else biomass[at] / result.k
            values = {
                "final_depletion": min(max(depletion, 0.01), 0.95),
                "final_f": min(max(catch[fished] / biomass[fished], 0.001), 0.95),
                "final_biomass": result.biomass_now / bias if at == len(catch) else biomass[at],
            }
        self._change({name: float(f"{values[name]:.{3 if name == 'final_biomass' else 2}g}")})


class _Share(Slider):
    def is_hidden(self, state: State) -> bool:
        return self.spec.name != _kind(state)

    def in_force(self, value: Any, state: State) -> Any:
        return value or ASSUMED_DEPLETION


class _Biomass(Tonnes):
    def is_hidden(self, state: State) -> bool:
        return self.spec.name != _kind(state)

    def entered(self, value: Any) -> None:
        super().entered(value or self.input.step)


class _Error(Slider):
    """Only a biomass comes with one, as a rule."""

    def is_hidden(self, state: State) -> bool:
        return super().is_hidden(state) or not (
            _kind(state) == "final_biomass" or dict(state.settings)["final_cv"]
        )


class _Year(Slider):
    """At its end it is not set, so that the status stays the latest when the catches or its kind change."""

    def scale(self, value: float, state: State) -> tuple[float, float, float]:
        if state.result:
            self._years = status_years(state.result.history, state.result.settings)
        elif not hasattr(self, "_years"):
            catch = state.stock["catch"] or state.stock["total"]
            self._years = (catch.period[0] + 1, catch.period[1] + 1) if catch else (0, 1)
        return *self._years, 1

    def in_force(self, value: Any, state: State) -> Any:
        return value or self.scale(0, state)[1]

    def entered(self, value: Any) -> None:
        self._change({self.spec.name: None if value == self._years[1] else value})


def _most_biomass(state: State) -> float:
    return max(2 * (dict(state.agreed)["final_biomass"] or 0), 15 * largest_catch(state))


def _most_r(state: State) -> float:
    ridge = state.result and state.result.estimate.ridge
    return math.ceil(10 * ridge.whole.r[-1]) / 10 if ridge else 2.0


class SraExplorer(Panel):
    """A stock reduction analysis, live. Keywords are settings, and override the stock's agreed ones."""

    _method = catalogue.METHODS["sra"]
    _folds: ClassVar = {
        "Natural mortality": "Look up ω",
        "Errors to try": "Errors to try",
        "Stock reduction": "More of the model",
        "Catch history": "Data to use",
        "Discards": "Data to use",
    }
    _unsets = LOOKUP

    def _main_controls(self) -> Iterator[Control]:
        method, *rest = super()._main_controls()
        yield from (method, _StatusKind(self._edited), *rest)

    def _control(self, name: str) -> Control:
        spec = self._specs[name]
        if name == "final_biomass":
            return _Biomass(spec, self._edited, _most_biomass)
        if name == "final_cv":
            return _Error(spec, self._edited)
        if name == "status_year":
            return _Year(spec, self._edited)
        if name == "trim":
            return Limits(spec, self._edited, _most_r, _TRIM)
        return _Share(spec, self._edited) if name in _KINDS else super()._control(name)
