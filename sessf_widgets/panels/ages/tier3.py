"""The Tier 3 panel."""

from typing import ClassVar

from sessf_widgets import catalogue
from sessf_widgets.panels.ages.catch_curve import CatchCurveExplorer
from sessf_widgets.panels.biology.life_history import FOLDS


class Tier3Explorer(CatchCurveExplorer):
    """Tier 3 advice from a stock's age samples, live. Keywords override the stock's agreed settings."""

    _method = catalogue.METHODS["tier3"]
    _folds: ClassVar = {
        "Catch curve": "Samples",
        "Tier 3 rule": "More of the rule",
        "Reference levels": "More of the rule",
        "Intervals": "Intervals",
        **dict.fromkeys(FOLDS, "Life history"),
        "RBC to TAC": "RBC to TAC",
        "Discards": "RBC to TAC",
    }
