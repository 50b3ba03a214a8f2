"""The stochastic MSY panel."""

from functools import partial
from html import escape
from typing import Any, ClassVar

import ipywidgets as widgets

from sessf_widgets import catalogue
from sessf_widgets.methods.biology.stochastic_msy.settings import parse_fleets
from sessf_widgets.panels.common.controls import Change, Control, Lines, State
from sessf_widgets.panels.common.panel import Panel
from sessf_widgets.panels.common.parts import Edits, alert, box, make, set_class

_HELP = "Each fleet's share of the catch. The others adjust."


class _Allocation:
    """A slider for each fleet, which together stay at 100%."""

    def __init__(self, change: Change) -> None:
        self._change, self._own = change, Edits()
        self._sliders: list[Any] = []
        self._box, self._note = box(()), make(widgets.HTML, "sessf-help")
        self.widgets = self._box, self._note

    def show(self, state: State) -> None:
        settings = dict(state.settings)
        names = [fleet.name for fleet in parse_fleets(settings["fleets"])]
        shares = [*settings["allocation"], *[0.0] * len(names)][: len(names)]
        self._shares = [100 * share / (sum(shares) or 1) for share in shares]
        while len(self._sliders) < len(names):
            self._sliders.append(make(widgets.IntSlider))
            self._own.watch(self._sliders[-1], partial(self._moved, len(self._sliders) - 1))
        with self._own:
            for slider, name, share in zip(self._sliders, names, self._shares, strict=False):
                slider.description, slider.value = f"{name} (%)", round(share)
                set_class(slider, "sessf-changed", settings["allocation"] != dict(state.agreed)["allocation"])
        self._box.children = self._sliders[: len(names)]
        at_fault = state.error is not None and state.error.setting == "allocation"
        self._note.value = alert(f"{state.message} Move a slider to set them.") if at_fault else escape(_HELP)

    def _moved(self, fleet: int, share: int) -> None:
        others = [old * (i != fleet) for i, old in enumerate(self._shares)]
        others = others if any(others) else [float(i != fleet) for i in range(len(others))]
        shares = [round((100 - share) * old / (sum(others) or 1), 3) for old in others]
        shares[fleet] = share if len(shares) > 1 else 100
        self._change({"allocation": shares})


class StochasticMsyExplorer(Panel):
    """The maximum constant yield and its risk, live. Keywords override the stock's agreed settings."""

    _method = catalogue.METHODS["stochastic-msy"]
    _folds: ClassVar = {"Stochastic MSY": "More settings, and a grid", "Stock and fleets": "Stock and fleets"}

    def _control(self, name: str) -> Control:
        if name == "allocation":
            return _Allocation(self._edited)
        if name == "fleets" or name.endswith("_at_age"):
            return Lines(self._specs[name], self._edited)
        return super()._control(name)
