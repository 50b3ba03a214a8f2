"""The indices of abundance that a model is fitted to."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from sessf_widgets.errors import InputError, suggest
from sessf_widgets.methods.biomass.surplus.history import History
from sessf_widgets.methods.biomass.surplus.settings import IndexSettings
from sessf_widgets.methods.common.cpue import with_discards
from sessf_widgets.stocks.annual import Annual, Floats
from sessf_widgets.stocks.stock import SERIES, Stock
from sessf_widgets.words import listing, quoted, span, year_list

FEWEST_POINTS = 3
LEAST_ERROR = 0.2
"""In logs, for all that a sampling error leaves out. Francis et al. (2003) add this to trawl surveys."""


@dataclass(frozen=True, eq=False)
class Indices:
    series: Mapping[str, Annual]
    warnings: tuple[str, ...] = ()
    errors: Mapping[str, Annual] = field(default_factory=dict)
    """The standard errors in logs of any index for which they are known."""

    @property
    def period(self) -> tuple[int, int]:
        firsts, lasts = zip(*(index.period for index in self.series.values()), strict=True)
        return min(firsts), max(lasts)

    @property
    def information(self) -> int:
        """How many values there are, beyond the one that each index spends on its q."""
        return sum(len(index) - 1 for index in self.series.values())

    def weights(self, name: str) -> Floats:
        """Each value's precision, at a mean of 1. No index is taken to be surer than `LEAST_ERROR` allows."""
        known = self.errors.get(name, Annual.known()).on(self.series[name].years)
        if np.isnan(known).all():
            return np.ones(len(known))
        precision = 1 / (np.nan_to_num(known, nan=float(np.nanmean(known))) ** 2 + LEAST_ERROR**2)
        return np.asarray(precision / precision.mean())

    def within(self, first: int, last: int) -> "Indices":
        """Their values in those years, without any index that is then too short to use."""
        cut = {
            name: Annual.known(
                index.years, np.where((index.years >= first) & (index.years <= last), index.values, np.nan)
            )
            for name, index in self.series.items()
        }
        kept = {name: index for name, index in cut.items() if len(index) >= FEWEST_POINTS}
        return Indices(kept, errors=self.errors)


def indices_of(
    stock: Stock, history: History, settings: IndexSettings, *, count_discards: bool, last_year: int
) -> Indices:
    """The chosen indices, from the first catch to `last_year`, each in its own unit."""
    stock.require("index")
    held = stock.indices
    chosen = {name: held[name] for name in (_find(wanted, held) for wanted in settings.indices)} or held
    warnings = []
    if count_discards and (landed := chosen.get(SERIES["cpue"])):
        if not history.catches.discards:
            raise InputError(
                "There are no discard estimates to count in the CPUE. Supply them, or turn off "
                "`discards_in_cpue`.",
                setting="discards_in_cpue",
            )
        chosen[SERIES["cpue"]] = raised = with_discards(landed, history.catches)
        if lost := set(landed.years.tolist()) - set(raised.years.tolist()):
            warnings.append(
                f"The CPUE of {year_list(lost)} is left out, because the discards or landings are missing."
            )

    used = Indices(chosen).within(history.period[0], last_year).series
    for name, index in chosen.items():
        if name not in used:
            warnings.append(
                f"{quoted(name)} is left out, as it has under {FEWEST_POINTS} values in "
                f"{span(history.period)}."
            )
            continue
        if (zeros := used[name].values == 0).any():
            raise InputError(
                f"{quoted(name)} is zero in {year_list(used[name].years[zeros])}, and the fit takes its "
                "logarithm. If nothing was caught, the stock may have collapsed. Leave the cell blank if "
                "there was no measure that year, or correct it."
            )
        if outside := set(index.years.tolist()) - set(used[name].years.tolist()):
            warnings.append(f"{quoted(name)} is not used in {year_list(outside)}, outside the catch history.")
    if not used:
        raise InputError(
            f"No index has {FEWEST_POINTS} values within the catch history of {span(history.period)}. Add "
            "values, or widen `catch_years`.",
            setting="catch_years",
        )
    if all(np.ptp(index.values) == 0 for index in used.values()):
        raise InputError(
            f"{listing(map(quoted, used))} never changes, so it says nothing of the stock's size. Supply an "
            "index that does, or use a stock reduction analysis."
        )
    return Indices(used, tuple(warnings), {SERIES["cpue"]: stock.cpue_error, **stock.index_errors})


def _find(wanted: str, held: Mapping[str, Annual]) -> str:
    for name in held:
        if name.casefold() == wanted.casefold():
            return name
    raise InputError(
        f"`indices` names {quoted(wanted)}, which is not one. {suggest(wanted, held)}", setting="indices"
    )
