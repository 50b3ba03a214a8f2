"""The panel of Manage this fishery."""

from collections.abc import Callable, Iterable
from typing import Any, ClassVar

import ipywidgets as widgets

from sessf_widgets import catalogue
from sessf_widgets.errors import InputError
from sessf_widgets.panels.common.controls import Control, State
from sessf_widgets.panels.common.panel import Panel
from sessf_widgets.panels.common.parts import button, make
from sessf_widgets.views.common.scales import round_step


class _Turn:
    """Next year's TAC, which is no setting until the year is fished."""

    def __init__(self, fish: Callable[[float], None], restart: Callable[[], None]) -> None:
        self._tac = make(widgets.FloatSlider, description="Next TAC (t)", readout_format=",.0f")
        self._fish = button("Fish for a year", lambda: fish(self._tac.value), "sessf-button", "sessf-go")
        self.widgets: tuple[Any, ...] = (
            self._tac,
            self._fish,
            button("Start again", restart, "sessf-button", "sessf-again"),
        )

    def show(self, state: State) -> None:
        self._tac.disabled = self._fish.disabled = not (state.result and state.result.years_left)
        if result := state.result:
            before = result.catch.values[: len(result.catch) - len(result.settings.tacs or ())]
            most = max(2 * float(before.max()), result.last_tac, 1)
            step = round_step(most, 200)
            with self._tac.hold_trait_notifications():
                self._tac.max, self._tac.step = most, step
                self._tac.value = (
                    result.last_tac if result.settings.tacs else round(result.last_tac / step) * step
                )


class FisheryGame(Panel):
    """Manage a simulated fishery year by year. `fish(tac)` takes a turn, as its button does."""

    _method = catalogue.METHODS["manage"]
    _folds: ClassVar = {"Manage this fishery": "Your TACs"}
    _unsets: ClassVar = {"seed": ("tacs",), "years": ("tacs",)}

    def fish(self, tac: float) -> None:
        """Set next year's TAC, in tonnes, and let the year pass."""
        if len(self.settings.tacs or ()) == self.settings.years:  # type: ignore[attr-defined]
            raise InputError("The last year has been fished. Start again with reset().")
        self._assign("tacs", self._with(tac))

    def _with(self, tac: float) -> tuple[float, ...]:
        return (*(self._settings.tacs or ()), tac)  # type: ignore[attr-defined]

    def _main_controls(self) -> Iterable[Control]:
        yield _Turn(
            lambda tac: self._edited({"tacs": self._with(round(tac, 3))}),
            lambda: self._edited({"tacs": None}),
        )
        yield from super()._main_controls()
