"""Two editions of a stock's data: where they differ, and what lies between them."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from sessf_widgets.errors import InputError
from sessf_widgets.stocks.ages import AgeSamples
from sessf_widgets.stocks.annual import Annual
from sessf_widgets.stocks.lengths import LengthSamples
from sessf_widgets.stocks.stock import Stock


def _spliced(early: Annual | None, late: Annual | None, *, is_index: bool) -> Annual | None:
    """The first's values while both run, and the second's after. An index is chained to the first's scale."""
    if not (early and late):
        return early
    last, shared = min(early.period[1], late.period[1]), np.intersect1d(early.years, late.years)
    scale = early.on(shared).sum() / total if is_index and (total := late.on(shared).sum()) else 1
    head, tail = early.years <= last, late.years > last
    return Annual.known(
        np.r_[early.years[head], late.years[tail]], np.r_[early.values[head], scale * late.values[tail]]
    )


def _spliced_ages(early: AgeSamples | None, late: AgeSamples | None) -> AgeSamples | None:
    if not (early and late and early.is_dated and early.regions == late.regions):
        return early
    if not (early.has_plus_group or late.has_plus_group):  # a new year can have an older fish
        oldest = max(early.oldest, late.oldest)
        early, late = (
            replace(one, counts=np.pad(one.counts, ((0, 0), (0, 0), (0, oldest - one.oldest))))
            for one in (early, late)
        )
    if early.labels != late.labels:
        return early
    last = min(early.years[-1], late.years[-1])
    head, tail = early.years <= last, late.years > last
    counts = np.concatenate([early.counts[:, head], late.counts[:, tail]], axis=1)
    return replace(early, years=np.r_[early.years[head], late.years[tail]], counts=counts)


def _spliced_lengths(early: LengthSamples | None, late: LengthSamples | None) -> LengthSamples | None:
    """A new year's fish can add bins at either end, so the bins need only agree where both have them."""
    if not (early and late and early.is_dated and late.is_dated and early.are_shares == late.are_shares):
        return early
    last = min(early.years[-1], late.years[-1])
    parts = early.of_years(early.years <= last), late.of_years(late.years > last)
    edges, counts = np.union1d(early.edges, late.edges), []
    for part in parts:
        before = int(np.searchsorted(edges, part.edges[0]))
        after = len(edges) - before - len(part.edges)
        if edges[before + len(part.edges) - 1] != part.edges[-1] or (after and part.has_plus_group):
            return early
        counts.append(np.pad(part.counts, ((0, 0), (before, after))))
    return replace(early, years=np.r_[parts[0].years, parts[1].years], edges=edges, counts=np.vstack(counts))


def mixed(early: Stock, late: Stock) -> Stock:
    """One stock's account of the years that both cover, run on for as long as the other does."""

    def columns(own: Any, others: Any, is_index: Callable[[str], bool]) -> Any:
        return {name: _spliced(own[name], others.get(name), is_index=is_index(name)) for name in own}

    return replace(
        early,
        series=columns(early.series, late.series, "cpue".__eq__),
        further_indices=columns(early.further_indices, late.further_indices, bool),
        ages=_spliced_ages(early.ages, late.ages),
        lengths=_spliced_lengths(early.lengths, late.lengths),
    )


def differing(first: Stock, second: Stock) -> set[int]:
    """The years in which their data differ."""

    def cells(stock: Stock) -> set[tuple[int, str, Any]]:
        found = {
            (int(y), name, v)
            for name, c in stock.columns.items()
            if name != "tac"  # which no method reads
            for y, v in zip(c.years, c.values, strict=True)
        }
        if ages := stock.ages:
            found |= {
                (int(ages.years[year]), f"ages {ages.regions[region]} {age}", ages.counts[region, year, age])
                for region, year, age in np.argwhere(ages.counts)
            }
        if lengths := stock.lengths:
            labels = lengths.labels
            found |= {
                (int(lengths.years[year]), f"lengths {labels[at]}", lengths.counts[year, at])
                for year, at in np.argwhere(lengths.counts)
            }
        return found

    return {year for year, _, _ in cells(first) ^ cells(second)}


def up_to(stock: Stock, year: int) -> Stock:
    """The data as they stood when that year was the latest. A sample with no date stays."""

    def cut(columns: Any) -> Any:
        kept = {name: one.years <= year for name, one in columns.items()}
        return {
            name: Annual(one.years[kept[name]], one.values[kept[name]])
            for name, one in columns.items()
            if kept[name].any()
        }

    ages, lengths = stock.ages, stock.lengths
    if ages and ages.is_dated:
        kept = ages.years <= year
        ages = replace(ages, years=ages.years[kept], counts=ages.counts[:, kept]) if kept.any() else None
    if lengths and lengths.is_dated:
        lengths = lengths.of_years(kept) if (kept := lengths.years <= year).any() else None
    earlier = replace(
        stock,
        series=cut(stock.series),
        further_indices=cut(stock.further_indices),
        ages=ages,
        lengths=lengths,
    )
    if not (earlier.series or ages or lengths):
        raise InputError(f"There are no data before {year + 1}.")
    return earlier
