"""The age samples that a catch curve uses, and what can be wrong with them."""

from dataclasses import dataclass, replace

import numpy as np

from sessf_widgets.errors import InputError, suggest
from sessf_widgets.methods.ages.estimators import regression
from sessf_widgets.methods.ages.settings import FITTED, CatchCurveSettings
from sessf_widgets.stocks.ages import AgeSamples
from sessf_widgets.stocks.annual import Floats, Years
from sessf_widgets.stocks.stock import Stock
from sessf_widgets.words import listing, quoted, span, year_list

FEWEST_FISH, FEW_FISH = 30, 100
RAISED = 20_000
"""More fish than anyone ages in one sample."""
ASSUMED_SAMPLE = 100
"""Fish a year behind numbers caught: our own choice, kept small so that the errors are not understated."""


@dataclass(frozen=True, eq=False)
class Chosen:
    regions: tuple[str, ...]
    years: Years
    counts: Floats
    """By region, year and age, for every age in the table."""
    ages: tuple[int, int]
    has_plus_group: bool
    """Whether the last of `ages` is one."""
    warnings: tuple[str, ...]

    @property
    def totals(self) -> Floats:
        return np.asarray(self.counts.sum(axis=(0, 1)))

    @property
    def fish(self) -> float:
        return float(self.totals[self.ages[0] : self.ages[1] + 1].sum())


def _of_fleet(table: AgeSamples, name: str) -> AgeSamples:
    """Wayte (2009) §8.3.3.3 gives the practice of using only the gear that takes most of the catch."""
    has_fish = [counts.any() for counts in table.counts]
    known = [region for region, has in zip(table.regions, has_fish, strict=True) if has and region]
    own = [region for region in known if region.casefold() == name.casefold()]
    if not own:
        raise InputError(
            f"No fish were aged from a fleet or region called {quoted(name)}. "
            f"{suggest(name, known) + ' ' if known else ''}To tell fleets apart, set `region_column` to the "
            "header of their column.",
            setting="fleet",
        )
    return replace(table, regions=(own[0],), counts=table.counts[[table.regions.index(own[0])]])


def choose(stock: Stock, settings: CatchCurveSettings) -> Chosen:
    """The samples of the chosen fleet and years, with warnings."""
    stock.require("ages")
    assert stock.ages
    table, warnings = _of_fleet(stock.ages, settings.fleet) if settings.fleet else stock.ages, []
    sampled = table.years[table.counts.any(axis=(0, 2))]
    first = max(sampled[-1] - settings.sample_years + 1, table.years[0])
    if empty := set(range(first, table.years[-1] + 1)) - set(sampled.tolist()):
        warnings.append(f"No fish were aged in {year_list(empty)}, so the estimate rests on the other years.")
    years = sampled[sampled >= first]
    counts = table.counts[:, np.isin(table.years, years)]
    sizes = counts.sum(axis=-1, keepdims=True)
    if settings.sample_size:
        counts = counts * settings.sample_size / np.where(sizes > 0, sizes, 1)
    elif table.are_shares:
        raise InputError(
            "The age table holds proportions, and an estimate needs the number of fish behind them. Add a "
            "'Sample size' column, or set `sample_size`.",
            setting="sample_size",
        )
    elif table.are_caught:
        counts = counts * ASSUMED_SAMPLE / np.where(sizes > 0, sizes, 1)
        warnings.append(
            "The table holds numbers caught, not fish sampled, so its standard errors assume a sample "
            f"size of {ASSUMED_SAMPLE} fish a year. Set `sample_size` to the number that were aged."
        )
    elif sizes.max() > RAISED:
        warnings.append(
            "The counts seem raised to the whole catch, which makes the standard errors too small. Set "
            "`sample_size`."
        )
    is_sampled = counts.sum(axis=(1, 2)) > 0
    if absent := [quoted(region) for region, has in zip(table.regions, is_sampled, strict=True) if not has]:
        warnings.append(f"No fish were aged from {listing(absent)} in these years.")

    totals = counts.sum(axis=(0, 1))
    oldest = int(np.flatnonzero(totals)[-1])
    within = min(len(totals) - table.has_plus_group, settings.ages[1] + 1 if settings.ages else len(totals))
    commonest = int(totals[: max(1, within)].argmax())
    low, high = settings.ages or (commonest, oldest)
    if high > table.oldest:
        warnings.append(f"The table ends at age {table.labels[-1]}, so the ages used do too.")
        high = table.oldest
    regions = tuple(region for region, has in zip(table.regions, is_sampled, strict=True) if has)
    has_plus_group = table.has_plus_group and high == table.oldest
    if settings.ages and low < commonest and settings.method not in FITTED:
        warnings.append(
            f"Ages below {commonest} are scarcer, so they may not be fully selected. That makes Z too low."
        )
    chosen = Chosen(regions, years, counts[is_sampled], (low, high), has_plus_group, ())
    warnings += _check(chosen, commonest, settings)
    if table.has_plus_group and not settings.ages:  # finding no older fish is evidence too
        high, has_plus_group = table.oldest, True
    return Chosen(regions, years, counts[is_sampled], (low, high), has_plus_group, tuple(warnings))


def _check(chosen: Chosen, commonest: int, settings: CatchCurveSettings) -> list[str]:
    (low, high), totals = chosen.ages, chosen.totals
    if totals.sum() >= FEWEST_FISH or low >= high:
        slope = regression(totals[: high + 1], low, has_plus_group=chosen.has_plus_group).z
        if (
            high - chosen.has_plus_group <= (commonest if settings.method in FITTED else max(low, commonest))
            or slope <= 0
        ):
            raise InputError(
                "The counts have no descending limb: they do not fall over ages "
                f"{span((min(low, high), high))}, and the commonest age is {commonest}. A catch curve needs "
                "older, fully selected fish. Change `ages`, or sample more of them.",
                setting="ages",
            )
    if chosen.fish < FEWEST_FISH:
        raise InputError(
            f"There are too few fish: {chosen.fish:.0f} of ages {span(chosen.ages)}, and at least "
            f"{FEWEST_FISH} are needed. Widen `ages`, or raise `sample_years`.",
            setting="ages",
        )
    warnings = [
        f"Only {chosen.fish:.0f} fish are of ages {span(chosen.ages)}: too few for a firm estimate."
    ] * (chosen.fish < FEW_FISH)
    if settings.method == "chapman-robson" and (older := totals[high + 1 :].sum()) > 0.05 * chosen.fish:
        warnings.append(
            f"Chapman–Robson takes no fish to live past age {high}, yet {older:.0f} did. That makes Z too "
            "high."
        )
    return warnings
