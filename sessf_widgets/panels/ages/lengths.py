"""The panel of the length-based assessment."""

from dataclasses import replace
from typing import ClassVar

from sessf_widgets import catalogue
from sessf_widgets.panels.common.controls import Control, Menu, Slider, State
from sessf_widgets.panels.common.panel import Panel
from sessf_widgets.views.common.scales import round_step

_HELP = {
    "linf": "The mean length of the oldest fish.",
    "maturity_50": "A length in cm, or an age if maturity is by age.",
}


class _Trait(Slider):
    """Until it is set, it says whether its value is assumed or a preset's."""

    def show(self, state: State) -> None:
        is_assumed = state.result and self.spec.name in state.result.biology.assumed
        unset = "Assumed." if is_assumed else "Preset." if state.settings.to_dict()["species"] else ""
        self.spec = replace(self.spec, unset=unset)
        super().show(state)


class _Length(_Trait):
    """Its range follows the fish that were measured, whether sardines or sharks."""

    def scale(self, value: float, state: State) -> tuple[float, float, float]:
        if not state.stock.lengths:
            return super().scale(value, state)
        long = state.stock.lengths.quantile(0.99)
        step = round_step(long, 120)
        low, high = (0.6, 1.8) if self.spec.name == "linf" else (0, 1)
        return round(round(low * long / step) * step, 6), round(round(high * long / step) * step, 6), step


class LengthExplorer(Panel):
    """SPR and advice from a stock's length samples, live. Keywords override the stock's agreed settings."""

    _method = catalogue.METHODS["lengths"]
    _folds: ClassVar = {
        "Lengths": "More of the model",
        "Intervals": "Intervals",
        "Life history": "Life history",
        "Males": "Life history",
        "Tier 3 rule": "The rule",
        "Reference levels": "The rule",
        "RBC to TAC": "RBC to TAC",
        "Discards": "RBC to TAC",
    }
    _unsets: ClassVar = {"growth_k": ("m_over_k",)}

    def _control(self, name: str) -> Control:
        spec = self._specs[name]
        if name == "species":
            return Menu(replace(spec, unset=""), self._edited)
        if name in _HELP:
            return _Length(spec, self._edited, _HELP[name])
        if spec.slider and spec.optional and name != "sigma_r":
            return _Trait(spec, self._edited)
        return super()._control(name)

    def _edited(self, changes: dict[str, object]) -> None:
        # A slider that showed a length must not be read as an age once it is moved.
        if "maturity_50" in changes and self.result and not self.settings.to_dict()["maturity_by"]:
            changes = {"maturity_by": self.result.in_force("maturity_by")} | changes
        super()._edited(changes)
