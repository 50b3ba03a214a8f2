"""A stock's data brought up to date from a newer table, which may hold every year or only the new ones."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from sessf_widgets.errors import InputError
from sessf_widgets.methods.advice.vintages import differing, mixed, up_to
from sessf_widgets.stocks.annual import Annual
from sessf_widgets.stocks.stock import SERIES, Stock
from sessf_widgets.words import listing, quoted, span, year_list

OTHER_SCALE, OTHER_UNIT = 1.1, 100
"""Our own thresholds: the multiples past which an index has been rescaled, and a catch is in another unit."""


class Revision(NamedTuple):
    year: int
    series: str
    before: float
    after: float | None


@dataclass(frozen=True)
class Update:
    stock: Stock
    revisions: tuple[Revision, ...]
    sentences: tuple[str, ...]
    """What was added and revised, and any cautions."""


def _label(name: str) -> str:
    return SERIES.get(name) or quoted(name)


def _revised(old: Annual, new: Annual) -> np.ndarray:
    """The years in which both have a value, and those differ."""
    now = new.on(old.years)
    return np.asarray(old.years[~np.isnan(now) & ~np.isclose(old.values, now, rtol=1e-9, atol=0)])


def _ratio(old: Annual, new: Annual, fewest: int) -> float:
    """The typical multiple between them, either way, in the years that both have."""
    now = new.on(old.years)
    both = (now > 0) & (old.values > 0)
    return float(np.exp(abs(np.median(np.log(now[both] / old.values[both]))))) if both.sum() >= fewest else 1


def _index_cautions(name: str, old: Annual, new: Annual) -> list[str]:
    """An index is standardised afresh each year, so a part of one may not fit the rest."""
    if not len(kept := np.setdiff1d(old.years, new.years)):
        return []
    if _ratio(old, new, 3) > OTHER_SCALE:
        raise InputError(
            f"The new {_label(name)} is on another scale, and lacks {year_list(kept)}. Give the whole series."
        )
    return [
        f"The new {_label(name)} lacks {year_list(kept)}, so the old values are kept and both are taken to "
        "be on one scale. If it was standardised again, give the whole series."
    ]


def _check_unit(old: Stock, new: Stock) -> None:
    before, after = (stock["catch"] or stock["total"] for stock in (old, new))
    if not (before and after):
        return
    peak = before.values.max()
    if _ratio(before, after, 1) > OTHER_UNIT or after.values.max() > OTHER_UNIT * peak > 0:
        raise InputError(
            f"The new catches differ from the old by over {OTHER_UNIT} times, so they may be in another "
            "unit. Put the unit in their header, as in 'Catch (kg)'."
        )


def _samples(old: Stock, new: Stock, kind: str) -> object:
    """The new ages or lengths, after the old ones of any earlier years."""
    before, after = getattr(old, kind), getattr(new, kind)
    if not (before and after):
        return after or before
    if not (before.is_dated and after.is_dated) or set(before.years) <= set(after.years):
        return after
    first = int(after.years[0])
    if set(before.years[before.years >= first]) <= set(after.years):
        earlier = up_to(old, first - 1)
        if (joined := getattr(mixed(earlier, new), kind)) is not getattr(earlier, kind):
            return joined
    raise InputError(
        f"The new {kind} cannot be joined to the old, since their classes differ or they skip a year that "
        "the old ones have. Give every year in the new table."
    )


def updated(old: Stock, new: Stock) -> Update:
    """A year that both have takes the new value. A value that the new data lack is kept."""
    _check_unit(old, new)
    if new.logbook and old.logbook and new.logbook.period[0] > old.logbook.period[0]:
        raise InputError(f"The new logbook covers only {span(new.logbook.period)}. Give all of its years.")
    if (
        old.indices
        and (strangers := new.indices.keys() - old.indices.keys()) == new.indices.keys()
        and strangers
    ):
        raise InputError(
            f"The new data have {listing(map(quoted, sorted(strangers)))}, where the stock has "
            f"{listing(map(quoted, old.indices))}. Give the columns the same headers."
        )
    empty, cautions = Annual.known(), []
    columns = {
        name: old.columns.get(name, empty).updated(new.columns.get(name))
        for name in old.columns | new.columns
    }
    if "total" in columns:  # an old total would hide a revised catch or discard
        stale = np.setdiff1d(
            [y for name in ("catch", "discards") for y in _revised(old[name], new[name])], new["total"].years
        )
        total = columns["total"]
        columns["total"] = Annual.known(
            total.years, np.where(np.isin(total.years, stale), np.nan, total.values)
        )
    for name in old.columns.keys() & new.columns.keys() & {"cpue", *old.further_indices}:
        cautions += _index_cautions(name, old.columns[name], new.columns[name])
    stock = replace(
        old,
        series={name: columns[name] for name in SERIES if columns.get(name)},
        further_indices={name: one for name, one in columns.items() if name not in SERIES},
        geometric_mean=old.geometric_mean.updated(new.geometric_mean),
        cpue_error=old.cpue_error.updated(new.cpue_error),
        index_errors={
            name: old.index_errors.get(name, empty).updated(new.index_errors.get(name))
            for name in {**old.index_errors, **new.index_errors}
        },
        ages=_samples(old, new, "ages"),  # type: ignore[arg-type]
        lengths=_samples(old, new, "lengths"),  # type: ignore[arg-type]
        logbook=new.logbook or old.logbook,
        synthesis=new.synthesis or old.synthesis,
        reading=replace(
            old.reading.adding((), (*new.reading.warnings, *cautions)),
            checksums={**old.reading.checksums, **new.reading.checksums},
        ),
    )
    revisions = [
        Revision(int(year), _label(name), float(value), None if np.isnan(now) else float(now))
        for name, series in old.columns.items()
        for year, value, now in zip(series.years, series.values, columns[name].on(series.years), strict=True)
        if not np.isclose(value, now, rtol=1e-9, atol=0)
    ]
    sentences = _account(old, stock, new, revisions)
    return Update(stock, tuple(revisions), (*sentences, *new.reading.warnings, *cautions))


def _account(old: Stock, stock: Stock, new: Stock, revisions: list[Revision]) -> list[str]:
    added = {
        _label(name): set(series.years) - set(old.columns.get(name, Annual.known()).years)
        for name, series in stock.columns.items()
    }
    revised = {name: {one.year for one in revisions if one.series == name} for name in added}
    for kind in (kind for kind in ("ages", "lengths") if getattr(new, kind)):
        other = "lengths" if kind == "ages" else "ages"
        bare = (replace(one, series={}, further_indices={}, **{other: None}) for one in (old, stock))  # type: ignore[arg-type]
        changed, held = differing(*bare), set(getattr(getattr(old, kind), "years", ()))
        added[kind.capitalize()], revised[kind.capitalize()] = changed - held, changed & held
    sentences = []
    for verb, found in (("Added", added), ("Revised", revised)):
        words = {
            name: year_list(years) if min(years) else "one sample" for name, years in found.items() if years
        }
        for years in dict.fromkeys(words.values()):
            sentences.append(
                f"{verb} for {years}: {listing(name for name in words if words[name] == years)}."
            )
    sentences += ["The new logbook replaces any old one."] * bool(new.logbook)
    sentences += ["The new assessment replaces any old one."] * bool(new.synthesis)
    if (left := [name for name in old.series if name not in new.series]) and new.series:
        running = [_label(name) for name in left if name != "tac" and old[name].period[1] >= old.period[1]]
        sentences += [f"The new data have no column for {listing(running)}."] if running else []
    return sentences or ["The new data add and revise nothing."]
