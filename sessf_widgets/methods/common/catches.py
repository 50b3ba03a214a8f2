"""Landings, discards and removals by year, and the weighted means that project them.

Sporcic (2023) §5.1–5.2. Every method that needs a catch gets it from `account`.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from pydantic import ConfigDict

from sessf_widgets import homes
from sessf_widgets.errors import InputError
from sessf_widgets.methods.common.data_checks import RECENT_YEARS
from sessf_widgets.settings import FRACTION, Settings, setting
from sessf_widgets.spellings import Weights, Yearly, YearRange
from sessf_widgets.stocks.annual import Annual, Floats, Years
from sessf_widgets.stocks.stock import Stock
from sessf_widgets.words import percent, span, year_list

ROUNDING = 0.5
"""Tonnes by which a printed catch may differ from its total; some reports round to whole tonnes."""
_CRAMPED = (
    "The total for {} seems to leave out the filled discards. It is used as given; refill the early years to "
    "add them."
)


class DiscardSettings(Settings):
    model_config = ConfigDict(title="Discards")
    home = homes.DISCARDS
    table = "discards"

    weights: Weights = setting(
        (8.0, 4.0, 2.0, 1.0), "Weights", "The weight of each recent year, from the latest back."
    )
    discard_values: Yearly = setting(
        (), "Edited discards", "Tonnes to use in place of the table's, as 2020=9.5, 2021=40."
    )
    fill_years: YearRange = setting(
        (1998, 2006),
        "Filling window",
        "Earlier years with no estimate take the mean share discarded in these.",
    )
    refill: bool = setting(
        False, "Refill early years", "Fill every year before the window, even where the table has a value."
    )
    ignore_discards: bool = setting(
        False, "Ignore the discards column", "For estimates too sparse to use. A total column still stands."
    )
    high_proportion: float = setting(
        0.5,
        "Warning level",
        "Warn of years in which more than this share of the catch was discarded.",
        unit=FRACTION,
        slider=(0.1, 1, 0.05),
        gt=0,
        le=1,
    )


@dataclass(frozen=True, eq=False)
class Catches:
    landings: Annual
    discards: Annual
    removals: Annual
    """Everything killed: landings, which include State catch, plus discards."""
    proportion: Annual
    """Discards as a share of landings plus discards."""
    fill_proportion: float | None
    filled_years: tuple[int, ...]
    warnings: tuple[str, ...]
    cautions: tuple[tuple[str, Years], ...] = ()
    """The warnings that are about some years alone, each with a {} for them."""

    def warnings_about(self, used: Years) -> list[str]:
        """Its warnings, less whatever is only about years that a method did not use."""
        whole = {words.format(year_list(years)) for words, years in self.cautions}
        found = ((words, np.intersect1d(years, used)) for words, years in self.cautions)
        narrowed = [words.format(year_list(years)) for words, years in found if len(years)]
        return [*(warning for warning in self.warnings if warning not in whole), *narrowed]

    def by_year(self, **others: Annual) -> dict[str, Any]:
        """The columns of a table of every year with a catch, or with a value of the `others`."""
        series = {"landings": self.landings, "discards": self.discards, "removals": self.removals, **others}
        years = np.unique(np.concatenate([one.years for one in series.values()]))
        return {"year": years, **{name: one.on(years) for name, one in series.items()}}

    def removals_throughout(self, period: tuple[int, int], setting: str) -> Floats:
        unknown = set(self.removals.gaps(period)) - set(self.landings.gaps(period))
        if unknown:
            raise InputError(
                f"There is no discard estimate for {year_list(unknown)}, so the removals of {span(period)} "
                "are unknown. Supply the estimates (0 if there were none), move `fill_years` to later "
                "years that have some, or set `ignore_discards`.",
                setting=setting,
            )
        return self.removals.throughout(period, "catch", setting)


def discard_proportion(discards: Floats, landings: Floats) -> Floats:
    """D / (C + D), and zero in a year with no catch at all."""
    caught = landings + discards
    return discards / np.where(caught == 0, 1, caught)


def discards_at(proportion: float, landings: Floats) -> Floats:
    """D = C·p / (1 − p)."""
    return landings * proportion / (1 - proportion)


def account(stock: Stock, settings: DiscardSettings) -> Catches:
    """Reconcile the table's catch, discards and total, then apply the edits and fill the early years."""
    stock.require("catch")
    years = stock.years
    catch, total = stock["catch"].on(years), stock["total"].on(years)
    supplied = (Annual.known() if settings.ignore_discards else stock["discards"]).on(years)
    has_estimates = bool((~np.isnan(supplied)).any())
    cautions, warnings = _check_totals(years, catch, supplied, total), []

    # A printed catch is rounded, so landings come from the total wherever they can.
    landings = _first_known(total - supplied, *((catch, total) if has_estimates else (total, catch)))
    edits = _edits(settings, years, landings)
    discards = _first_known(edits, supplied)
    replaced = ~np.isnan(edits)

    fill_proportion, filled = None, np.zeros(len(years), dtype=bool)
    if has_estimates:
        early = years < max(settings.fill_years[0], years[~np.isnan(supplied)][0])
        filled = early & ~np.isnan(landings) & ~replaced & (np.isnan(supplied) | settings.refill)
        observed = np.where(landings + discards > 0, discard_proportion(discards, landings), np.nan)
        fill_proportion, of_window = _window_mean(Annual.known(years, observed), settings.fill_years)
        warnings += of_window if filled.any() else []
    if fill_proportion is None:
        filled[:] = False
    else:
        only_total = filled & np.isnan(catch) & np.isnan(supplied)
        landings = np.where(only_total, total * (1 - fill_proportion), landings)
        discards = np.where(filled, discards_at(fill_proportion, landings), discards)
        replaced |= filled & settings.refill
        is_cramped = filled & ~replaced & ~only_total & (discards > total - landings + ROUNDING)
        cautions.append((_CRAMPED, years[is_cramped]))

    summed = landings + (discards if has_estimates else np.nan_to_num(discards))
    proportion = discard_proportion(discards, landings)
    high = (
        f"Over {percent(settings.high_proportion)} of the catch was discarded in {{}}. At such rates a small "
        "error in the share makes a large one in tonnes."
    )
    cautions.append((high, years[proportion > settings.high_proportion]))
    cautions = [(words, when) for words, when in cautions if len(when)]
    return Catches(
        landings=Annual.known(years, landings),
        discards=Annual.known(years, discards),
        removals=Annual.known(years, np.where(replaced, summed, _first_known(total, summed))),
        proportion=Annual.known(years, proportion),
        fill_proportion=fill_proportion,
        filled_years=tuple(years[filled].tolist()),
        warnings=(*warnings, *(words.format(year_list(when)) for words, when in cautions)),
        cautions=tuple(cautions),
    )


def agreed_catches(stock: Stock) -> Catches:
    """The same under the stock's agreed settings, for a method that has none of its own for discards."""
    return account(stock, DiscardSettings.agreed(stock.agreed))


def recent_catch(stock: Stock) -> float | None:
    """Mean yearly removals in the latest years, if there are any."""
    removals = None if stock.lacks(["catch"]) else agreed_catches(stock).removals
    return float(removals.values[-RECENT_YEARS:].mean()) if removals else None


def _first_known(first: Floats, *fallbacks: Floats) -> Floats:
    for fallback in fallbacks:
        first = np.where(np.isnan(first), fallback, first)
    return first


def _check_totals(years: Years, catch: Floats, discards: Floats, total: Floats) -> list[tuple[str, Years]]:
    if (impossible := discards > total).any():
        raise InputError(
            f"Discards exceed the total in {year_list(years[impossible])}. The total must include them: "
            "correct it, or set `total_column` to - to use catch plus discards."
        )
    is_short = catch + np.nan_to_num(discards) > total + ROUNDING
    is_absent = np.isnan(total) & ~np.isnan(catch) & ~np.isnan(total).all()
    return [
        (
            "The total is less than catch plus discards in {}. It is used as given; check that it includes "
            "both.",
            years[is_short],
        ),
        ("There is no total for {}, so catch plus discards stands in.", years[is_absent]),
    ]


def _edits(settings: DiscardSettings, years: Years, landings: Floats) -> Floats:
    edits = dict(settings.discard_values)
    if stray := edits.keys() - set(years[~np.isnan(landings)].tolist()):
        raise InputError(
            f"`discard_values` names {year_list(stray)}, when the table has no catch. Use years that have "
            "one.",
            setting="discard_values",
        )
    return Annual.known(list(edits), list(edits.values())).on(years)


def _window_mean(proportions: Annual, window: tuple[int, int]) -> tuple[float | None, list[str]]:
    inside = proportions.values[(proportions.years >= window[0]) & (proportions.years <= window[1])]
    if not len(inside) or inside.mean() >= 1:
        return None, [f"Early discards were not filled, as {span(window)} has no usable estimate."]
    if gaps := proportions.gaps(window):
        return float(inside.mean()), [f"The filling window has no discard estimate for {year_list(gaps)}."]
    return float(inside.mean()), []


@dataclass(frozen=True, eq=False)
class WeightedMean:
    """A weighted mean of recent years, with its working. The latest year is first."""

    years: Years
    weights: Floats
    """Scaled to sum to one."""
    values: Floats

    @property
    def contributions(self) -> Floats:
        return self.weights * self.values

    @property
    def mean(self) -> float:
        return float(self.contributions.sum())


def weighted_latest(series: Floats, weights: tuple[float, ...]) -> Floats:
    """The mean of `weighted_recent` for many runs, with years along the last axis. With no value, it is 0."""
    shares = np.array(weights[: series.shape[-1]])[::-1]
    latest = series[..., -len(shares) :]
    if not np.isnan(total := latest @ shares).any():
        return np.asarray(total / (shares.sum() or np.inf))
    known = ~np.isnan(latest) @ shares
    return np.asarray(np.nan_to_num(latest) @ shares / np.where(known > 0, known, np.inf))


def weighted_recent(
    series: Annual, latest: int, weights: tuple[float, ...], quantity: str
) -> tuple[WeightedMean | None, list[str]]:
    """D_CUR of Sporcic (2023) §5.1, with warnings. A year with no value hands its weight to the others."""
    years, shares = latest - np.arange(len(weights)), np.array(weights)
    values = series.on(years)
    known = ~np.isnan(values)
    gaps = years[~known & (shares > 0)]
    if not shares[known].any():
        unknown = f"There is no figure for {quantity} in {year_list(gaps)}, so none is expected next year."
        return None, [unknown] if len(series) else []
    mean = WeightedMean(years[known], shares[known] / shares[known].sum(), values[known])
    if not len(gaps):
        return mean, []
    return mean, [
        f"There is no figure for {quantity} in {year_list(gaps)}; the other years share the weight."
    ]
