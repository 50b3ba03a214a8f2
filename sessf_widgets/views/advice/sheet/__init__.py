"""The advice sheet: two A4 pages for a stock, as HTML or as a Word file, from one description."""

from dataclasses import dataclass

from sessf_widgets.stocks.stock import Stock
from sessf_widgets.views.advice.sheet.content import LONGEST_NAME, pages
from sessf_widgets.views.advice.sheet.document import printable
from sessf_widgets.views.advice.sheet.evidence import Evidence, gathered
from sessf_widgets.views.advice.sheet.forms import Document
from sessf_widgets.views.common.pages import today


@dataclass(frozen=True)
class AdviceSheet(Document):
    evidence: Evidence


def advice_sheet(stock: Stock) -> AdviceSheet:
    """The sheet at the stock's agreed settings. It runs every method that the data support."""
    return sheet_from(gathered(stock), today())


def sheet_from(evidence: Evidence, date: str) -> AdviceSheet:
    """The sheet from results that are already at hand."""
    title = f"{printable(evidence.name, LONGEST_NAME)}: advice sheet"
    return AdviceSheet(title, pages(evidence, date), evidence)
