"""The index rules' panel."""

from typing import ClassVar

from sessf_widgets import catalogue
from sessf_widgets.panels.common.panel import Panel


class IndexRuleExplorer(Panel):
    """The rules of ICES and NOAA for a stock, live. Keywords are settings, and override the agreed ones."""

    _method = catalogue.METHODS["index-rule"]
    _folds: ClassVar = {"The rule": "More of the rule", "RBC to TAC": "RBC to TAC", "Discards": "RBC to TAC"}
