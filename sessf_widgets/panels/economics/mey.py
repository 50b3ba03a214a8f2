"""The cost-share regression-tree lookup."""

from typing import Any, ClassVar

from sessf_widgets import catalogue
from sessf_widgets.panels.common.controls import Control, Menu
from sessf_widgets.panels.common.panel import Panel


class MeyLookup(Panel):
    """A proxy target for maximum economic yield, live. Keywords override the stock's agreed settings."""

    _method = catalogue.METHODS["mey"]
    _folds: ClassVar = {
        "Economic target": "The policy's targets",
        "Vessel": "More about the vessel",
        "Dollars": "More about the vessel",
        "Simulated fisheries": "Simulated fisheries",
    }

    def _control(self, name: str) -> Control:
        if name == "cost_share_from":
            return Menu(self._specs[name], self._source_chosen, "That is, cost ÷ revenue at MSY.")
        return super()._control(name)

    def _source_chosen(self, changes: dict[str, Any]) -> None:
        """A share to be given starts from the one on show."""
        if changes["cost_share_from"] == "given" and dict(self.settings)["cost_share"] is None:
            changes["cost_share"] = round(self.result.cost_share, 2) if self.result else 0.5
        self._edited(changes)
