"""Checks of any method's catch. A large rise needs strong evidence, and a warning needs little.

The thresholds are our own.
"""

from collections.abc import Iterator

import numpy as np

from sessf_widgets.methods.common.checks import Check, at_least, at_most
from sessf_widgets.methods.common.data_checks import RECENT_YEARS
from sessf_widgets.stocks.annual import Annual
from sessf_widgets.stocks.stock import Stock
from sessf_widgets.words import listing, percent, quoted, rounded, tonnes

LOW_INDEX = 0.2
"""A stock at this share of its best years is at or below a limit of 20% of unfished."""
INDEX_YEARS, RERUNS = 3, 3
STABILITY = "Swing in the answer over the last years"
MOST_SWING = 0.6
"""As a share of the largest of those answers, or of the recent catch if that is more."""


def removals_of(stock: Stock) -> Annual:
    """Near enough for a check, whatever the settings for discards."""
    landed = stock["catch"]
    if stock["discards"]:
        landed = Annual(landed.years, landed.values + np.nan_to_num(stock["discards"].on(landed.years)))
    return landed.updated(stock["total"])


def index_level(index: Annual) -> float:
    """The mean of its last three values, over its best such mean."""
    means = np.convolve(index.values, np.ones(INDEX_YEARS), "valid")
    return float(means[-1] / means.max()) if means.max() else 1.0


def of_any_catch(stock: Stock, figure: float, kind: str) -> Iterator[Check]:
    """`kind` is RBC, TAC or MSY. A rule that gives a TAC alone has no limit at which it stops fishing."""
    removals = removals_of(stock).values
    if levels := {
        name: index_level(one) for name, one in stock.indices.items() if len(one) > INDEX_YEARS + 1
    }:
        name = min(levels, key=levels.__getitem__)
        is_rise = len(removals) and figure > removals[-RECENT_YEARS:].mean()
        yield at_least(
            "Index against its best years",
            levels[name],
            LOW_INDEX,
            f"{'The index' if len(levels) == 1 else quoted(name)} is at {levels[name]:.0%} of its best "
            "years, so the stock may have collapsed.",
            "This rule has no limit at which it stops fishing. Use one that has."
            if kind == "TAC"
            else "Look for another cause of the fall before relying on this figure.",
            matters=max(levels.values()) < LOW_INDEX
            and bool(figure if kind == "TAC" else kind == "RBC" and is_rise),
        )
    if kind != "MSY" and len(removals) > RECENT_YEARS:
        yield at_most(
            "Advice against every past catch (t)",
            figure,
            removals.max(),
            "The advice is above every catch ever taken.",
            f"The largest was {tonnes(removals.max())}, so nothing shows that the stock can bear this one.",
            matters=False,
        )


def swing(figures: np.ndarray, recent_catch: float) -> float:
    """How far the answers went and came back, or how far today's has leapt above all the others.

    A steady trend or a sudden fall is no swing, since either can be a real change in the stock.
    """
    there_and_back = (np.abs(np.diff(figures)).sum() - abs(figures[-1] - figures[0])) / 2
    leap = figures[-1] - max(figures[:-1].max(), recent_catch)
    return float(max(there_and_back, leap, 0) / (max(figures.max(), recent_catch) or 1))


def stability(figures: Annual, stock: Stock) -> tuple[Check, ...]:
    """`figures` has the method's catch from the data to each of several years. The last is today's."""
    if len(figures) < 2:
        return ()
    removals = removals_of(stock).values[-RECENT_YEARS:]
    values, years = figures.values[-RERUNS - 1 :], figures.years[-RERUNS - 1 :]
    size = swing(values, float(removals.mean()) if len(removals) else 0)
    return (
        at_most(
            STABILITY,
            size,
            MOST_SWING,
            "The answer swings from year to year.",
            f"With the data to {listing(map(str, years))} it is {listing(map(rounded, values))} t, a swing "
            f"of {percent(size)}. Pool more years of data, or use another method.",
        ),
    )
