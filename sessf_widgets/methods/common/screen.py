"""Values that look like slips, whatever table they came from, each with the ways to mend it.

Real fisheries start, collapse and close, so a step counts only if it is about the size of a change of unit
and the series is steady on both sides of it. The thresholds are our own.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import lru_cache, partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from sessf_widgets.settings import Settings
from sessf_widgets.stocks.annual import Annual, Floats, Years
from sessf_widgets.stocks.logbooks.logbook import Logbook
from sessf_widgets.stocks.stock import SERIES, Stock
from sessf_widgets.words import counted, quoted, rounded, tonnes, year_list

Mend = Callable[[Stock, Settings], tuple[Stock, Settings]]
UNIT_RATIOS = (10, 60, 100, 1000, 2204.62)
STEADY, FAR_FROM_CATCH = 4, 50


class Suspect(NamedTuple):
    key: str
    """What `confirmed` calls it."""
    finding: str
    mends: tuple[Mend, ...]
    series: str = ""
    years: tuple[int, ...] = ()


class Limits(NamedTuple):
    """Ratios: of one value to its neighbours, above and below, and the least and most of a step."""

    spike: float
    dip: float
    least_step: float
    most_step: float


OF_CATCH, OF_INDEX, OF_SHOTS = Limits(8, 300, 400, 6000), Limits(8, 30, 50, 1e7), Limits(20, 20, 20, 1e7)


class Slip(NamedTuple):
    years: Years
    ratio: float
    """How many times too large they are."""
    others: Years | None = None
    """The years that might be the wrong ones instead."""


def _nearest_unit(ratio: float) -> float:
    size = max(ratio, 1 / ratio)
    unit = min(UNIT_RATIOS, key=lambda unit: abs(np.log(size / unit)) + 0.3 * (unit in (60, 2204.62)))
    size = unit if 0.4 < size / unit < 2.5 else size
    return size if ratio > 1 else 1 / size


def _spikes(years: Years, values: Floats, limits: Limits) -> Iterator[Slip]:
    for i, value in enumerate(values):
        near = np.r_[values[max(i - 2, 0) : i], values[i + 1 : i + 3]]
        is_spike = value > limits.spike * np.median(near) and value > 3 * np.delete(values, i).max()
        is_spike = (
            is_spike or value > limits.least_step * near.max() < STEADY * limits.least_step * near.min()
        )
        if is_spike or (value * limits.dip < near.min() and near.max() < STEADY * near.min()):
            yield Slip(years[i : i + 1], _nearest_unit(value / np.median(near)))


def _steps(years: Years, values: Floats, limits: Limits) -> Iterator[Slip]:
    jumps = np.abs(np.diff(np.log(values)))
    ends = [0, *(np.flatnonzero(jumps > np.log(limits.least_step)) + 1), len(values)]
    stretches = [slice(*pair) for pair in pairwise(ends)]
    longest = max(stretches, key=lambda stretch: (stretch.stop - stretch.start, stretch.start))
    for before, after in pairwise(stretches):
        left, right = values[before][-3:], values[after][:3]
        ratio = float(np.median(right) / np.median(left))
        is_steady = all(side.max() < STEADY * side.min() for side in (left, right))
        if is_steady and longest in (before, after) and max(ratio, 1 / ratio) < limits.most_step:
            odd, ratio = (after, ratio) if before == longest else (before, 1 / ratio)
            is_even = len(stretches) == 2 and len(years[odd]) > 2
            yield Slip(years[odd], _nearest_unit(ratio), years[longest] if is_even else None)


@lru_cache(maxsize=64)
def slips(series: Annual, limits: Limits) -> tuple[Slip, ...]:
    years, values = series.years[series.values > 0], series.values[series.values > 0]
    if len(values) < 5 or values.max() < min(limits) * values.min():
        return ()
    spikes = list(_spikes(years, values, limits))
    rest = ~np.isin(years, [spike.years[0] for spike in spikes])
    return (*spikes, *_steps(years[rest], values[rest], limits))


def _scaled(
    name: str, years: Years, factor: float, stock: Stock, settings: Settings
) -> tuple[Stock, Settings]:
    old = stock.columns[name]
    new = Annual.known(old.years, np.where(np.isin(old.years, years), old.values * factor, old.values))
    if name in SERIES:
        return replace(stock, series={**stock.series, name: new}), settings
    return replace(stock, further_indices={**stock.further_indices, name: new}), settings


def _shots_scaled(
    name: str, shots: np.ndarray, factor: float, stock: Stock, settings: Settings
) -> tuple[Stock, Settings]:
    """`shots` is a mask, or the years of them."""
    book = stock.logbook
    assert book
    chosen = shots if shots.dtype == bool else np.isin(book.years, shots)[book.factors["year"].codes]
    values = {"catch": book.catch, **book.numbers}[name] * np.where(chosen, factor, 1)
    changed = (
        replace(book, catch=values)
        if name == "catch"
        else replace(book, numbers={**book.numbers, name: values})
    )
    return replace(stock, logbook=changed), settings


def _setting(name: str, value: float, stock: Stock, settings: Settings) -> tuple[Stock, Settings]:
    return stock, settings.replace(**{name: value})


def _out_by_a_unit(
    name: str, subject: str, slip: Slip, scaled: Callable[..., tuple[Stock, Settings]]
) -> Suspect:
    size = max(slip.ratio, 1 / slip.ratio)
    cause = {10: "a slipped decimal point", 100: "a slipped decimal point"}.get(round(size), "another unit")
    if name != "effort" and not subject.endswith("index"):
        cause = {1000: "kilograms among tonnes", 2205: "pounds among tonnes"}.get(round(size), cause)
    elif name == "effort" and size == 60:
        cause = "minutes among hours"
    mends = [partial(scaled, name, slip.years, 1 / slip.ratio)]
    mends += [] if slip.others is None else [partial(scaled, name, slip.others, slip.ratio)]
    return Suspect(
        f"{name} {slip.years[0]}",
        f"{subject} of {year_list(slip.years)} is about {rounded(size)} times too "
        f"{'large' if slip.ratio > 1 else 'small'} for the years beside it, which suggests {cause}.",
        tuple(mends),
        name,
        tuple(slip.years.tolist()),
    )


def _of_series(name: str, series: Annual) -> Iterator[Suspect]:
    is_index = name == "cpue" or name not in SERIES
    subject = (
        "The index"
        if name == "cpue"
        else f"The {quoted(name)} index"
        if is_index
        else f"The {SERIES[name].lower()}"
    )
    for slip in slips(series, OF_INDEX if is_index else OF_CATCH):
        yield _out_by_a_unit(name, subject, slip, _scaled)
    if is_index and not series.values.all():  # zeros that end it may be a collapse, and have their own check
        zeros = series.years[(series.values == 0) & (series.values[::-1].cumsum()[::-1] > 0)]
        if len(zeros):
            finding = f"{subject} is zero in {year_list(zeros)}, which may mean that there was no survey."
            yield Suspect(
                f"{name} zeros",
                finding,
                (partial(_scaled, name, zeros, np.nan),),
                name,
                tuple(zeros.tolist()),
            )


def _of_logbook(book: Logbook) -> Iterator[Suspect]:
    some = slice(None, None, len(book) // 100_000 + 1)
    year = book.factors["year"].codes[some]
    for name, values in {"catch": book.catch, **book.numbers}.items():
        if name in ("catch", "effort", "area"):
            known = (values[some] > 0) & (year >= 0)
            logs, counts = (
                np.bincount(year[known], weights, len(book.years))
                for weights in (np.log(values[some][known]), None)
            )
            usual = Annual.known(book.years, np.exp(logs / np.where(counts > 4, counts, np.nan)))
            for slip in slips(usual, OF_SHOTS if name != "catch" else OF_CATCH):
                yield _out_by_a_unit(name, f"The usual shot's {name}", slip, _shots_scaled)._replace(
                    series=""
                )
    if book.copies is not None:
        years = book.years[book.by_year(book.copies) > 0]
        finding = (
            f"{counted(int(book.copies.sum()), 'row')} of the logbook, in {year_list(years)}, seem to be "
            "copies."
        )
        yield Suspect("repeated rows", finding, (partial(_shots_scaled, "catch", book.copies, np.nan),))


def _of_settings(stock: Stock, settings: Settings) -> Iterator[Suspect]:
    catches = (stock["total"] or stock["catch"]).values
    for name in ("current_tac", "previous_rbc") if catches.any() else ():
        value, recent = getattr(settings, name, None) or 0, float(catches[-4:].mean())
        if (is_large := value > FAR_FROM_CATCH * catches.max()) or 0 < value < recent / OF_CATCH.dip:
            finding = (
                f"`{name}` is {tonnes(value)}, against a recent catch of {tonnes(recent)}, which suggests "
                f"{'kilograms' if is_large else 'thousands of tonnes'}."
            )
            yield Suspect(name, finding, (partial(_setting, name, value * (1e-3 if is_large else 1e3)),))


def suspects(stock: Stock, settings: Settings) -> list[Suspect]:
    """Those that the user has not confirmed."""
    names = (name for name in stock.columns if name not in ("tac", "state"))
    every = [suspect for name in names for suspect in _of_series(name, stock.columns[name])]
    if book := stock.logbook:
        every += book.remember("suspects", lambda: list(_of_logbook(book)))
    confirmed = {key.casefold() for key in stock.layout.get("confirmed", ())}
    return [one for one in (*every, *_of_settings(stock, settings)) if one.key.casefold() not in confirmed]
