"""What a stock's workspace offers, in the order of a meeting."""

from collections.abc import Mapping

from sessf_widgets import catalogue
from sessf_widgets.stocks.stock import Stock
from sessf_widgets.views.advice.sheet.evidence import adviser

DATA, RECORD = "data", "record"
STEPS = ("Data", "Advice", "Other methods", "What if", "Record")
_OF_THE_DATA = ("discards", "standardise")


def title_of(place: str) -> str:
    return {DATA: "The data as read", RECORD: "Scenarios"}.get(place) or catalogue.METHODS[place].title


def places_for(stock: Stock) -> dict[str, list[str]]:
    """By step, the methods that its data support. The overview says what would unlock the rest."""
    able = [app for app in catalogue.APPS if not (stock.lacks(app.needs) or app.names_stocks)]
    names = [app.name for app in able]
    advice = [lead] if (lead := adviser(stock)) else ["sra"] * ("sra" in names)
    data = [DATA, *(name for name in _OF_THE_DATA if name in names)]
    what_if = [app.name for app in able if app.subject in ("simulation", "economics")]
    others = [name for name in names if name not in (*data, *advice, *what_if)]
    places = (data, advice, others, what_if, [RECORD])
    return {step: found for step, found in zip(STEPS, places, strict=True) if found}


def place_asked(places: Mapping[str, list[str]], link: Mapping[str, str]) -> str:
    """The one that an address names, if the stock has it, or else its advice."""
    asked = link.get("at", DATA if "upload" in link else "")
    return asked if any(asked in found for found in places.values()) else places.get("Advice", [DATA])[0]
