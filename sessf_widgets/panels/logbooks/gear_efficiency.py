"""The cross-sampling panel."""

from typing import Any, ClassVar

import ipywidgets as widgets

from sessf_widgets import catalogue
from sessf_widgets.panels.common.controls import Change, Control, Field, Slider, State, Tick
from sessf_widgets.panels.common.panel import Panel
from sessf_widgets.panels.common.parts import make, set_options
from sessf_widgets.settings import Spec

_KNOWN = "Catches alone cannot show it. Tick this if a field study does."
_IS_KNOWN, _UNNAMED = "Efficiency of {} is known", "the gear"
_UNKNOWN = {"reference_efficiency": None, "reference_sd": 0}


def _name(state: State) -> str:
    name = state.result.reference_gear if state.result else dict(state.settings)["reference_gear"]
    return str(name or _UNNAMED)[:16]


class _Gear(Field):
    def make_input(self, label: str) -> Any:
        return make(widgets.Dropdown, description=label)

    def put(self, value: Any, state: State) -> None:
        gear = state.stock.logbook.factors.get("gear") if state.stock.logbook else None
        chosen = self.in_force(None, state) if value is None else None
        names = dict.fromkeys([*(gear.names[:100] if gear else ()), *filter(None, [value])])
        options = ((f"({chosen})" if chosen else "The most used", ""), *((name, name) for name in names))
        set_options(self.input, options, value or "")

    def entered(self, value: Any) -> None:
        self._change({self.spec.name: value, **_UNKNOWN})  # what was known of the last gear is not of this


class _IsKnown(Tick):
    """Turning it on starts from the efficiency that the prior gave."""

    def make_input(self, label: str) -> Any:
        return make(widgets.Checkbox, description=_IS_KNOWN.format(_UNNAMED), indent=False)

    def put(self, value: Any, state: State) -> None:
        self._start = self.in_force(None, state) or dict(state.agreed)[self.spec.name] or 0.5
        self.input.value, self.input.description = value is not None, _IS_KNOWN.format(_name(state))

    def entered(self, value: Any) -> None:
        self._change({self.spec.name: self._start} if value else _UNKNOWN)

    def show(self, state: State) -> None:
        with self._own:
            self.put(getattr(state.settings, self.spec.name), state)
        self.note.value = "" if self.input.value else self._help


class _Efficiency(Slider):
    def put(self, value: Any, state: State) -> None:
        super().put(value, state)
        self.input.description = f"Efficiency of {_name(state)}"

    def is_hidden(self, state: State) -> bool:
        return getattr(state.settings, self.spec.name) is None


class _Known:
    """A tick, and the slider that it reveals."""

    def __init__(self, spec: Spec, change: Change) -> None:
        self._parts = (_IsKnown(spec, change, _KNOWN), _Efficiency(spec, change))
        self.widgets = tuple(widget for part in self._parts for widget in part.widgets)

    def show(self, state: State) -> None:
        for part in self._parts:
            part.show(state)


def reference_control(spec: Spec, change: Change) -> Control | None:
    kinds: dict[str, Any] = {"reference_gear": _Gear, "reference_efficiency": _Known}
    return kinds[spec.name](spec, change) if spec.name in kinds else None


class GearEfficiencyExplorer(Panel):
    """Gear efficiencies from a logbook, live. Keywords are settings, and override the agreed ones."""

    _method = catalogue.METHODS["gear-efficiency"]
    _folds: ClassVar = {
        "Area affected": "Area affected",
        "Shots to use": "Shots to use",
        "Cross-sampling": "Chains and draws",
    }
    _is_long = True

    def _control(self, name: str) -> Control:
        return reference_control(self._specs[name], self._edited) or super()._control(name)
