"""The age-structured model's panel."""

from typing import ClassVar

from sessf_widgets import catalogue
from sessf_widgets.panels.biology.tier1 import Tier1RulePanel


class AgeStructuredExplorer(Tier1RulePanel):
    """An age-structured model of a stock's catches, live. Keywords override the stock's agreed settings."""

    _method = catalogue.METHODS["age-structured"]
    _folds: ClassVar = {
        **dict.fromkeys(("Age-structured model", "Catch history", "Indices"), "More of the model"),
        **Tier1RulePanel._folds,
        "Rebuilding": "Rebuilding",
    }
