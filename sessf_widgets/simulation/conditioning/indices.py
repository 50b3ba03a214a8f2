"""The indices that a stock's simulations are fitted to, or what it lacks."""

from typing import NamedTuple

from sessf_widgets.methods.biomass.surplus.history import History
from sessf_widgets.methods.common.cpue import raised_for_discards
from sessf_widgets.stocks.annual import Annual
from sessf_widgets.stocks.stock import SERIES, Stock
from sessf_widgets.words import quoted, span, year_list

FEWEST_VALUES, FEWEST_OF_OTHERS = 5, 3


class Evidence(NamedTuple):
    indices: dict[str, Annual]
    """Above zero, and within the catches' years. The first is the one that the rules read."""
    as_read: Annual
    """That one as the stock's table has it."""
    counts_discards: bool
    warnings: list[str]


def evidence_of(stock: Stock, history: History) -> Evidence | str:
    """Or what is missing, as words to follow "it has"."""
    years, catches, usable, warnings = history.years, history.catches, {}, []
    counts_discards = bool(
        stock.agreed.get("tier4", {}).get("discards_in_cpue") and stock["cpue"] and catches.discards
    )
    for name, index in stock.indices.items():
        values = index.on(years)
        if counts_discards and name == SERIES["cpue"]:
            values = raised_for_discards(values, catches.discards.on(years), catches.landings.on(years))
        if (values > 0).any() and (zeros := values == 0).any():
            values[zeros] = values[values > 0].min() / 2
            warnings.append(
                f"{quoted(name)} is zero in {year_list(years[zeros])}. The fit takes that as half its lowest "
                "other value."
            )
        if (values > 0).sum() >= FEWEST_OF_OTHERS:
            usable[name] = Annual.known(years, values)
    long = [name for name in usable if len(usable[name]) >= FEWEST_VALUES]
    if not long:
        return (
            f"no index with {FEWEST_VALUES} values in {span(history.period)}"
            if stock.indices
            else "no catch rate (CPUE) or survey index"
        )
    chief = max(long, key=lambda name: (name == SERIES["cpue"], usable[name].period[1], len(usable[name])))
    if len(usable) > 1:
        warnings.append(
            f"All {len(usable)} indices are fitted, but only {quoted(chief)} goes on into the future."
        )
    counts_discards &= chief == SERIES["cpue"]
    return Evidence({chief: usable[chief]} | usable, stock.indices[chief], counts_discards, warnings)
