"""What a stock's sheet rests on: its advice, last year's figure and the other methods."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from sessf_widgets import catalogue
from sessf_widgets.errors import InputError
from sessf_widgets.methods.advice.choice import advise
from sessf_widgets.methods.advice.figures import Figure, outcome_of
from sessf_widgets.stocks.stock import Stock


@dataclass(frozen=True)
class Evidence:
    name: str
    stock: Stock | None
    """None if it could not be read."""
    result: Any = None
    """Its `Advice`, if it has any."""
    overview: Mapping[str, Any] = field(default_factory=dict)
    """The JSON of its overview."""
    problem: str = ""
    """Why there is no advice, or what else failed."""
    report: str = ""
    """The address of its full report, if one was written."""

    @property
    def standing(self) -> str:
        """Its result's, or nothing."""
        return str(self.result.standing) if self.result else ""

    @property
    def is_advice(self) -> bool:
        return self.standing in ("sound", "illustrative")

    @property
    def method(self) -> str:
        return self.result.figure.title if self.result else ""

    @property
    def figures(self) -> dict[str, Figure]:
        return {name: Figure(**figure) for name, figure in self.overview.get("figures", {}).items()}


def gathered(stock: Stock) -> Evidence:
    """Run every method that the stock's data support."""
    overview, problem = outcome_of(stock, catalogue.METHODS["overview"]), ""
    if isinstance(overview, InputError):
        overview, problem = None, f"The other methods cannot be compared. {overview}"
    record = overview.to_dict() if overview else {}
    # An [overview] table runs the methods under settings that are not the stock's.
    results = overview.results if overview and not stock.agreed.get("overview") else {}
    try:
        advice = advise(stock, lambda stock, method: results.get(method.name) or outcome_of(stock, method))
    except InputError as error:
        return Evidence(stock.name, stock, None, record, str(error))
    return Evidence(
        stock.name, stock, advice.beside(overview.figures) if results else advice, record, problem
    )
