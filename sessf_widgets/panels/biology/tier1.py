"""The Tier 1 panel, and the rule's controls for other panels."""

from collections.abc import Mapping
from typing import ClassVar

from sessf_widgets import catalogue
from sessf_widgets.panels.biology.life_history import FOLDS
from sessf_widgets.panels.common.controls import Control, Limits
from sessf_widgets.panels.common.panel import Panel


class Tier1RulePanel(Panel):
    _folds: ClassVar[Mapping[str, str]] = {
        **FOLDS,
        "Tier 1 rule": "RBC to TAC",
        "RBC to TAC": "RBC to TAC",
        "Discards": "RBC to TAC",
    }
    _unsets: ClassVar[Mapping[str, tuple[str, ...]]] = {"rule": ("ramp", "target_depletion")}

    def _control(self, name: str) -> Control:
        if name == "ramp":
            return Limits(
                self._specs[name], self._edited, lambda state: 0.9, "Drag here or on the chart.", step=0.01
            )
        return super()._control(name)


class Tier1Explorer(Tier1RulePanel):
    """The Tier 1 rule, for a Stock Synthesis report or stated figures. Keywords override agreed settings."""

    _method = catalogue.METHODS["tier1"]
    _folds: ClassVar = {"Stock Synthesis report": "More of the report", **Tier1RulePanel._folds}
