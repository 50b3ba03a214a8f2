"""The density and biomass panel, with its map by year."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, ClassVar, cast

from sessf_widgets import catalogue
from sessf_widgets.methods.biomass.fmsy import MortalitySettings
from sessf_widgets.panels.biomass.fmsy import LOOKUP
from sessf_widgets.panels.common.chained import Buttons, ChainedPanel
from sessf_widgets.panels.common.controls import Control, Slider, State
from sessf_widgets.panels.logbooks.gear_efficiency import reference_control
from sessf_widgets.panels.logbooks.standardise import logged_years

if TYPE_CHECKING:
    from sessf_widgets.panels.biomass.sra import SraExplorer


_NO_REFIT = {"year", "cell_size", "areas", "map_cell", "least_vessels", *MortalitySettings.specs()}


class _Year(Slider):
    """It passes over any year without shots, in the direction that it was moved."""

    def scale(self, value: float, state: State) -> tuple[float, float, float]:
        self._years = state.result.years.tolist() if state.result else []
        first, last = (self._years[0], self._years[-1]) if self._years else logged_years(state.stock)
        return first, last, 1

    def entered(self, value: Any) -> None:
        ahead = [year for year in self._years if (year - value) * (value - self._shown) >= 0]
        super().entered(min(ahead or [value], key=lambda year: abs(year - value)))


class DensityExplorer(ChainedPanel):
    """Density, biomass and F from a logbook, live. Keywords are settings, and override the agreed ones."""

    _method = catalogue.METHODS["density"]
    _folds: ClassVar = {
        "Density and biomass": "Area, surface and map",
        "Cross-sampling": "Gears",
        "Area affected": "Gears",
        "Natural mortality": "Look up ω",
        "Shots to use": "Shots to use",
    }
    _unsets = LOOKUP

    def to_sra(self) -> "SraExplorer":
        """Open a stock reduction analysis in its place, ending at this biomass with its error."""
        passed = ("final_biomass", "final_cv", "catch_years", "status_year")
        return cast("SraExplorer", self._hand_on("sra", "Back to the density map", *passed))

    def _edited(self, changes: dict[str, Any]) -> None:
        self._is_long = not changes.keys() <= _NO_REFIT
        super()._edited(changes)

    def _main_controls(self) -> Iterator[Control]:
        yield from super()._main_controls()
        yield Buttons({"Use the biomass in a stock reduction": self.to_sra})

    def _control(self, name: str) -> Control:
        if name == "year":
            return _Year(self._specs[name], self._edited, "The year of the map and the answer.")
        return reference_control(self._specs[name], self._edited) or super()._control(name)
