"""The state-space model's panel."""

import math
from typing import Any, ClassVar

from sessf_widgets import catalogue
from sessf_widgets.panels.biomass.fmsy import LOOKUP
from sessf_widgets.panels.common.controls import Control, Slider, State, Tonnes, largest_catch
from sessf_widgets.panels.common.panel import Panel


class _Prior(Slider):
    """It shows a default, which comes from the data, to two figures."""

    def in_force(self, value: Any, state: State) -> Any:
        chosen = super().in_force(value, state)
        return chosen if value is not None or chosen is None else float(f"{chosen:.2g}")


class _MsyPrior(Tonnes):
    def entered(self, value: Any) -> None:
        super().entered(value or self.input.step)


class StateSpaceExplorer(Panel):
    """A Bayesian state-space model of a stock, live. Keywords override the stock's agreed settings."""

    _method = catalogue.METHODS["state-space"]
    _folds: ClassVar = {
        "Priors": "More priors",
        "Natural mortality": "More priors",
        "State-space model": "More of the model",
        "Errors": "More of the model",
        "Harvest rule": "Harvest rule",
        "Rebuilding": "Rebuilding",
        "RBC to TAC": "RBC to TAC",
        "Indices": "Data to use",
        "Catch history": "Data to use",
        "Discards": "Data to use",
    }
    _unsets: ClassVar = {**LOOKUP, "natural_mortality": ("r_prior",)}

    def _control(self, name: str) -> Control:
        spec = self._specs[name]
        if name in ("projection_catch", "msy_prior"):
            kind = _MsyPrior if name == "msy_prior" else Tonnes
            return kind(spec, self._edited, lambda state: 1.5 * largest_catch(state))
        if name in ("initial_depletion", "initial_depletion_sd", "r_prior", "r_prior_sd"):
            return _Prior(spec, self._edited)
        return super()._control(name)

    def _dragged(self, name: str, period: tuple[float, float]) -> None:
        """A prior's band on its chart spans one standard deviation on each side of its median, in logs."""
        low, high = period
        median, sd = float(f"{math.sqrt(low * high):.3g}"), round(math.log(high / low) / 2, 2)
        self._edited({name: median, f"{name}_sd": max(sd, 0.02)})
