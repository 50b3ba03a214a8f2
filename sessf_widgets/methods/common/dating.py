"""When a stock's data end, and whether its previous advice has kept up with them."""

from collections.abc import Iterable, Mapping
from typing import Any

from sessf_widgets import homes
from sessf_widgets.methods.common.data_checks import USUAL_LAG
from sessf_widgets.settings import Tables
from sessf_widgets.stocks.annual import Annual
from sessf_widgets.stocks.stock import Stock
from sessf_widgets.words import tonnes

USUAL_LEAD = 2
"""Years from the last data to the season. Sporcic (2022) uses data to 2021 to advise for 2023."""
FAR_FROM_RECALCULATED = 1.5
"""Our own threshold, as a multiple either way. It matches the usual limit on a rise in the RBC."""


def last_year_of_data(stock: Stock, needs: Iterable[str] = ("catch", "index", "ages", "lengths")) -> int:
    """The last year that has all of those data, passing over any that stopped earlier. It is 0 if undated."""
    held = {
        "catch": [stock["catch"], stock["total"]],
        "cpue": [stock["cpue"]],
        "index": stock.indices.values(),
        "ages": [stock.ages],
        "lengths": [stock.lengths if stock.lengths and stock.lengths.is_dated else None],
    }
    ends = [max((int(one.years[-1]) for one in held.get(need, ()) if one), default=0) for need in needs]
    return min((end for end in ends if end >= max(ends) - USUAL_LAG), default=0)


def lead_of(tables: Tables) -> int:
    """The fewest years that the stock's history has had between its data and its season."""
    dated = [entry for entry in homes.earlier_advice(tables) if "data_to" in entry]
    return min((entry["season"] - entry["data_to"] for entry in dated), default=USUAL_LEAD)


def dated_previous(tables: Tables, previous_rbc: float | None) -> Mapping[str, Any]:
    """The history's entry for that RBC. It is empty if the RBC was stated without one."""
    entry = homes.latest_with(tables, "rbc")
    return entry if entry and entry["rbc"] == previous_rbc else {}


def data_due(tables: Tables) -> int | None:
    """The last year of data that the stock's season should have, if it has a season."""
    advice, has_dates = tables.get("advice", {}), homes.latest_with(tables, "data_to")
    season = advice.get("season")
    return (advice.get("data_to") or season - (lead_of(tables) if has_dates else 1)) if season else None


def overtaken(stock: Stock, needs: Iterable[str]) -> str:
    """A caution, if the data run past that year."""
    if not (expected := data_due(stock.agreed)) or (end := last_year_of_data(stock, needs)) <= expected:
        return ""
    season = stock.agreed["advice"]["season"]
    return (
        f"The data run to {end}, but advice for {season} should have data only to {expected}. The previous "
        "RBC and TAC may be out of date, and so may any change from them. Roll the stock on to its next "
        f"season, or if {season} is right, set `data_to` to {end}."
    )


def far_from_last_year(tables: Tables, previous_rbc: float | None, retrospective: Annual) -> list[str]:
    """A caution, if a previous RBC with no date is unlike the RBC without the last year of data."""
    if not previous_rbc or dated_previous(tables, previous_rbc) or len(retrospective) < 2:
        return []
    then = float(retrospective.values[-2])
    if max(then, previous_rbc) <= FAR_FROM_RECALCULATED * min(then, previous_rbc):
        return []
    return [
        f"The previous RBC of {tonnes(previous_rbc)} has no date, and these settings give {tonnes(then)} "
        f"from the data to {retrospective.years[-2]}. If the data have moved on since it was set, it may be "
        "out of date. Give the last assessment under [[history]] in the stock file."
    ]


def age_of_previous(tables: Tables, previous_rbc: float | None) -> str:
    """A sentence on the previous RBC's season, if that was not the last one."""
    then, now = dated_previous(tables, previous_rbc).get("season"), tables.get("advice", {}).get("season")
    return f"The previous one was for {then}." * bool(then and (not now or then < now - 1))
