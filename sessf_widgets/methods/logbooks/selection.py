"""Choosing the shots to use, and accounting for every one that is left out."""

from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from sessf_widgets.errors import InputError, suggest
from sessf_widgets.methods.logbooks.settings import FilterSettings
from sessf_widgets.settings import Settings
from sessf_widgets.spellings import as_text
from sessf_widgets.stocks.logbooks.logbook import Factor, Logbook, Mask
from sessf_widgets.stocks.logbooks.values import level_key
from sessf_widgets.stocks.stock import Stock
from sessf_widgets.words import counted, listing, percent, quoted, span, tonnes


class Removal(NamedTuple):
    reason: str
    shots: int
    tonnes: float
    is_filter: bool
    """Whether a setting asked for it. Otherwise the shots could not be used."""


@dataclass(frozen=True, eq=False)
class Selection:
    logbook: Logbook
    kept: Mask
    removals: tuple[Removal, ...] = ()
    """In order, so that a shot is counted under the first reason that applies."""

    def without(self, unwanted: Mask, reason: str, setting: str | None = None) -> Self:
        gone = self.kept & unwanted
        if not (shots := int(np.count_nonzero(gone))) and not setting:
            return self
        if not (kept := self.kept & ~unwanted).any():
            remedy = f"Change `{setting}`." if setting else "Fill in the values, or choose another column."
            raise InputError(f"No shot is left after removing those with {reason}. {remedy}", setting=setting)
        removal = Removal(reason, shots, float(np.nansum(self.logbook.catch[gone])), bool(setting))
        return type(self)(self.logbook, kept, (*self.removals, removal))

    @property
    def shots(self) -> int:
        return int(np.count_nonzero(self.kept))

    @property
    def warnings(self) -> list[str]:
        if not (unusable := [removal for removal in self.removals if not removal.is_filter]):
            return []
        shots, weight = sum(item.shots for item in unusable), sum(item.tonnes for item in unusable)
        reasons = listing(f"{item.shots:,} with {item.reason}" for item in unusable)
        share = percent(shots / len(self.logbook))
        return [f"{counted(shots, 'shot')} ({share}, {tonnes(weight)}) could not be used: {reasons}."]


def logbook_of(stock: Stock) -> Logbook:
    stock.require("logbook")
    assert stock.logbook is not None
    return stock.logbook


def values_of(settings: Settings, model: type[Settings], *leaving: str) -> tuple[object, ...]:
    """The settings that one model declares or inherits, as a key under which to remember work."""
    return (model, *(getattr(settings, name) for name in model.specs() if name not in leaving))


def level_of(factor: Factor, wanted: str, setting: str) -> int:
    """The number of the level that a setting names."""
    keys = list(map(level_key, factor.names))
    if level_key(wanted) not in keys:
        raise InputError(
            f"`{setting}` names {quoted(wanted)}, which is not in the logbook. "
            f"{suggest(wanted, factor.names[:100])}",
            setting=setting,
        )
    return keys.index(level_key(wanted))


def filtered(logbook: Logbook, settings: FilterSettings) -> Selection:
    """The shots that pass the settings' filters, with a count of those left out for each reason."""
    return logbook.remember(values_of(settings, FilterSettings), lambda: _filtered(logbook, settings))


def _filtered(logbook: Logbook, settings: FilterSettings) -> Selection:
    year = logbook.factors["year"]
    chosen = Selection(logbook, np.ones(len(logbook), bool)).without(year.codes < 0, "no year")
    if years := settings.shot_years:
        outside = (logbook.years < years[0]) | (logbook.years > years[1])
        chosen = chosen.without(outside[year.codes], f"a year outside {span(years)}", "shot_years")
    for name, wanted in (("gear", settings.gears), ("zone", settings.zones)):
        if wanted:
            logbook.require(name, purpose=f"`{name}s`")
            factor = logbook.factors[name]
            is_wanted = np.isin(factor.codes, [level_of(factor, level, f"{name}s") for level in wanted])
            chosen = chosen.without(factor.codes < 0, f"no {name}")
            chosen = chosen.without(~is_wanted, f"a {name} other than {listing(wanted)}", f"{name}s")
    if depths := settings.depths:
        logbook.require("depth", purpose="`depths`")
        depth, limits = logbook.numbers["depth"], "–".join(map(as_text, depths))
        chosen = chosen.without(np.isnan(depth), "no depth")
        chosen = chosen.without(
            (depth < depths[0]) | (depth > depths[1]), f"a depth outside {limits} m", "depths"
        )
    if (least := settings.vessel_years) > 1:
        logbook.require("vessel", purpose="`vessel_years`")
        vessel = logbook.factors["vessel"]
        chosen = chosen.without(vessel.codes < 0, "no vessel")
        caught, fished = chosen.kept & (logbook.catch > 0), np.zeros((vessel.size, year.size), bool)
        fished[vessel.codes[caught], year.codes[caught]] = True
        is_brief = (fished.sum(axis=1) < least)[vessel.codes]
        chosen = chosen.without(is_brief, f"a vessel of under {least} years in the fishery", "vessel_years")
    return chosen.without(np.isnan(logbook.catch), "no catch recorded")
