"""What a stock's workspace offers, in the order of a meeting."""

from collections.abc import Mapping

from sessf_widgets import catalogue
from sessf_widgets.methods.advice.choice import able, named
from sessf_widgets.stocks.stock import Stock

DATA, ADVICE, RECORD, REPORT = "data", "advice", "record", "report"
STEPS = ("Data", "Advice", "Other methods", "What if", "Record", "Report")
_OF_THE_DATA = ("discards", "standardise")


def title_of(place: str) -> str:
    return {DATA: "The data as read", RECORD: "Record", REPORT: "Report"}.get(place) or catalogue.METHODS[
        place
    ].title


def rule_of(name: str) -> str:
    method = catalogue.METHODS[name]
    return (method.gives or method).title


def offered(stock: Stock) -> list[str]:
    """The places that its data support. The overview says what would unlock the rest."""
    apps = (app for app in catalogue.METHODS.values() if app.panel and not app.names_stocks)
    return [
        DATA,
        *(app.name for app in apps if not stock.lacks(app.needs) or app.name == named(stock)),
        RECORD,
        REPORT,
    ]


def places_for(stock: Stock, leading: str | None) -> dict[str, list[str]]:
    """Those places by step, given the method that leads."""
    names = offered(stock)
    data = [name for name in names if name in (DATA, *_OF_THE_DATA)]
    what_if = [
        app.name for app in catalogue.APPS if app.name in names and app.subject in ("simulation", "economics")
    ]
    others = [name for name in names if name not in (*data, leading, *what_if, RECORD, REPORT)]
    places = (data, [leading] if leading else [], others, what_if, [RECORD], [REPORT])
    return {step: found for step, found in zip(STEPS, places, strict=True) if found}


def advisers(stock: Stock, leading: str) -> dict[str, str]:
    """The menu under Advice, by each choice's title. The first leaves the method to the usual order."""
    names = dict.fromkeys([*(method.name for method in able(stock) if method.panel), leading])
    automatic = "Automatic" if named(stock) else f"Automatic: {rule_of(leading)}"
    return {automatic: ADVICE} | {rule_of(name): name for name in names}


def place_asked(stock: Stock, link: Mapping[str, str]) -> str:
    """The one that an address names, if the stock has it, or else its advice."""
    asked = link.get("at", DATA if "upload" in link else "")
    return asked if asked in offered(stock) else ADVICE
