"""The unbroken run of removals that drives a biomass model."""

from dataclasses import dataclass

import numpy as np

from sessf_widgets.errors import InputError
from sessf_widgets.methods.biomass.surplus.settings import HistorySettings
from sessf_widgets.methods.common.catches import Catches, account
from sessf_widgets.stocks.annual import Annual, Floats, Years, years_in
from sessf_widgets.stocks.stock import Stock
from sessf_widgets.words import percent, span, tonnes, year_list

FEWEST_YEARS = 5
LATE_START = 0.25
"""A first catch above this share of the largest suggests that fishing began before the series did."""


@dataclass(frozen=True, eq=False)
class History:
    period: tuple[int, int]
    catch: Floats
    """Each year's removals, in tonnes."""
    catches: Catches
    warnings: tuple[str, ...]

    @classmethod
    def of_removals(cls, removals: Floats) -> "History":
        """A simulated one, whose years count from 0."""
        series, none = Annual.known(np.arange(len(removals)), removals), Annual.known()
        return cls((0, len(removals) - 1), removals, Catches(series, none, series, none, None, (), ()), ())

    @property
    def years(self) -> Years:
        return years_in(self.period)

    @property
    def biomass_years(self) -> Years:
        """Biomass is counted as a year starts, so there is one more, after the last catch."""
        return years_in((self.period[0], self.period[1] + 1))

    def unfished_start(self) -> tuple[str, ...]:
        """The assumption of a model that starts unfished, if the catches put it in doubt."""
        return (f"an unfished stock in {self.period[0]}",) * bool(self.late_start(""))

    def columns(self) -> dict[str, Years | Floats]:
        """The first columns of a table of biomass by year, whose last year has no catch yet."""
        return {"year": self.biomass_years, "removals": np.append(self.catch, np.nan)}

    def late_start(self, remedy: str) -> list[str]:
        """A warning for a model that starts unfished, if the catches say otherwise."""
        if (share := self.catch[0] / self.catch.max()) <= LATE_START:
            return []
        return [
            f"The stock is taken to be unfished in {self.period[0]}, yet that year's catch of "
            f"{tonnes(self.catch[0])} is {percent(share)} of the largest. If fishing began earlier, {remedy}."
        ]


def history_of(stock: Stock, settings: HistorySettings) -> History:
    """The removals in tonnes over the chosen years. A gap, or too few years, is refused."""
    catches = account(stock, settings)
    first, last = known = catches.landings.period
    period = settings.catch_years or known
    if period[0] < first or period[1] > last:
        raise InputError(
            f"The catch covers {span(known)}, not all of {span(period)}. Set `catch_years` within it.",
            setting="catch_years",
        )
    if gaps := catches.landings.gaps(period):
        raise InputError(
            f"There is no catch for {year_list(gaps)}, inside the catch history of {span(period)}. Supply it "
            "(0 if nothing was caught), or set `catch_years` to a run without a gap.",
            setting="catch_years",
        )
    catch = catches.removals_throughout(period, "catch_years")
    if len(catch) < FEWEST_YEARS or not catch.any():
        raise InputError(
            f"{span(period)} has {len(catch)} years of catch, {np.count_nonzero(catch)} of them above zero. "
            f"A biomass model needs at least {FEWEST_YEARS}, and some catch. Add years, or widen "
            "`catch_years`.",
            setting="catch_years",
        )
    return History(period, catch, catches, catches.warnings)
