"""How many shots caught nothing, and whether an index may leave them out. The thresholds are our own."""

from typing import NamedTuple

import numpy as np

from sessf_widgets.methods.common.checks import Check, at_most
from sessf_widgets.methods.common.data_checks import RECENT_YEARS
from sessf_widgets.methods.logbooks.selection import filtered, values_of
from sessf_widgets.methods.logbooks.settings import FilterSettings
from sessf_widgets.methods.logbooks.terms import effort_column
from sessf_widgets.stocks.annual import Floats, Years
from sessf_widgets.stocks.logbooks.logbook import Logbook

MANY_ZEROS, TOO_MANY_ZEROS = 0.1, 1 / 3
SOME_TREND, LARGE_TREND = 0.05, 0.1
"""Changes in the share of shots with a catch. The log-normal index is wrong by about as much."""
BEYOND_CHANCE = 2.58
"""Standard errors, so that a steady share passes in at least 98 logbooks of 100."""
# It names no setting, since it is repeated by methods whose own `model` is another thing.
_REMEDY = "Standardise with the delta-lognormal or Tweedie model."


def trend(years: Years, means: Floats, shots: Floats, variance: float) -> tuple[float, float, float]:
    """A positive mean early and late, and the change beyond chance as a share of the larger of them.

    It takes the ends of a straight line, or else the recent years against the rest, if those differ more.
    `variance` is that of one shot.
    """
    weights, time = shots / shots.sum(), years - np.average(years, weights=shots)
    slope = weights * time / (weights @ time**2)
    pairs = [(weights + slope * time[0], weights + slope * time[-1])]
    if not (is_recent := years > years[-1] - RECENT_YEARS).all():
        early, late = weights * ~is_recent, weights * is_recent
        pairs.append((early / early.sum(), late / late.sum()))
    slopes = []
    for early, late in pairs:
        error = np.sqrt(variance * np.sum((late - early) ** 2 / shots))
        first, last = np.clip([early @ means, late @ means], means.min(), means.max())
        slopes.append((first, last, max(0, abs(last - first) - BEYOND_CHANCE * error) / max(first, last)))
    return max(slopes, key=lambda ends: ends[2])


class Fishing(NamedTuple):
    """The shots that passed the filters and had effort, by year."""

    years: Years
    shots: Floats
    catches: Floats
    """Those that caught something."""

    @property
    def empty_years(self) -> Years:
        return np.asarray(self.years[self.catches == 0])

    def within(self, years: Years) -> "Fishing":
        places = np.searchsorted(self.years, years)
        return Fishing(years, self.shots[places], self.catches[places])

    def checks_of_leaving_out_zeros(self) -> tuple[Check, ...]:
        """Among the years with a catch, since the index does show the others."""
        rest = self.within(self.years[self.catches > 0])
        share = 1 - rest.catches.sum() / rest.shots.sum()
        first, last, change = trend(rest.years, rest.catches / rest.shots, rest.shots, share * (1 - share))
        return (
            at_most(
                "Trend in the share of shots with a catch",
                change,
                LARGE_TREND if change > LARGE_TREND else SOME_TREND,
                f"Empty shots {'rose' if last < first else 'fell'} from about {1 - first:.0%} to "
                f"{1 - last:.0%}.",
                f"The log-normal index cannot see that. {_REMEDY}",
                matters=bool(change > LARGE_TREND),
            ),
            at_most(
                "Share of shots with no catch",
                share,
                TOO_MANY_ZEROS if share > TOO_MANY_ZEROS else MANY_ZEROS,
                f"{share:.0%} of shots caught nothing.",
                f"The log-normal index leaves them out. {_REMEDY}",
                matters=bool(share > TOO_MANY_ZEROS),
            ),
        )


def fishing_of(logbook: Logbook, settings: FilterSettings) -> Fishing:
    """Each year's number of shots, and how many of them caught something."""

    def count() -> Fishing:
        fished = filtered(logbook, settings).kept
        if name := effort_column(logbook):
            fished = fished & (logbook.numbers[name] != 0)
        shots, catches = logbook.by_year(fished), logbook.by_year(fished & (logbook.catch > 0))
        return Fishing(logbook.years[shots > 0], shots[shots > 0], catches[shots > 0])

    return logbook.remember(("fishing", values_of(settings, FilterSettings)), count)
