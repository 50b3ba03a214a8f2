"""A result beside the stock's last assessment: when that was, what has changed, and what was expected."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from sessf_widgets import catalogue, homes
from sessf_widgets.errors import InputError
from sessf_widgets.methods.advice.breakout import IndexCheck, index_check
from sessf_widgets.methods.advice.change import Change, Part, explain
from sessf_widgets.methods.advice.settings import AdviceSettings
from sessf_widgets.methods.advice.vintages import up_to
from sessf_widgets.methods.common.dating import dated_previous, last_year_of_data, lead_of
from sessf_widgets.stocks.stock import Stock
from sessf_widgets.words import called, tonnes


@dataclass(frozen=True)
class LastAssessment:
    entry: Mapping[str, Any]
    """From the stock's history. It is empty if the last assessment has no date."""
    data_to: int
    basis: str
    """Sentences on how that year is known."""


def needs_of(result: Any) -> tuple[str, ...]:
    """The dated data that a method reads. One that needs none may still read catches."""
    return catalogue.METHODS[result.method].needs or ("catch",)


def previous_rbc_of(result: Any) -> float | None:
    stated = AdviceSettings.agreed(result.stock.agreed).previous_rbc
    return getattr(result.settings, "previous_rbc", stated)


def previous_tac_of(result: Any) -> float | None:
    """The stock's own, so never that of a quota which it shares."""
    tables = result.stock.agreed
    stated = getattr(result.settings, "current_tac", None)
    listed = None if homes.quota_of(tables) else homes.latest_with(tables, "tac").get("tac")
    return listed if stated is None else stated


def season_of(result: Any) -> int | None:
    """The stock's season, or else the one that follows from its data. Undated data give none."""
    tables, end = result.stock.agreed, last_year_of_data(result.stock, needs_of(result))
    latest = homes.latest_with(tables, "season").get("season", 0)
    return tables.get("advice", {}).get("season") or (max(end + lead_of(tables), latest + 1) if end else None)


def last_assessment(result: Any) -> LastAssessment:
    tables, end = result.stock.agreed, last_year_of_data(result.stock, needs_of(result))
    previous = previous_rbc_of(result)
    entry = dated_previous(tables, previous) if previous is not None else {}
    if not entry and previous is None:
        entry = homes.latest_with(tables, "rbc", "data_to") or homes.latest_with(tables, "tac")
    if not entry:
        assumed = f"The last assessment has no date, so this split assumes that it used data to {end - 1}."
        return LastAssessment({}, end - 1, assumed)
    season, now = entry["season"], tables.get("advice", {}).get("season")
    if data_to := entry.get("data_to"):
        basis = f"The last assessment was for {season}, with data to {data_to}."
    else:
        data_to = season - (now - end if now and now > end else lead_of(tables))
        basis = f"The last assessment was for {season}. It is inferred to have used data to {data_to}."
    return LastAssessment(entry, data_to, f"{basis} {entry.get('note', '')}".strip())


def index_since(result: Any) -> IndexCheck | None:
    """The check of the index that the method read, or else of the stock's first. It needs a dated history."""
    last, stock = last_assessment(result), result.stock
    index = result.cpue if result.method == "tier4" else next(iter(stock.indices.values()), None)
    if not (last.entry and index):
        return None
    return index_check(index, last.data_to, AdviceSettings.agreed(stock.agreed))


def since_last_assessment(stock: Stock, method: catalogue.Method, figure: str | None = None) -> Change:
    """From the figure on record. If there is none, from one recalculated without the newer data."""
    if not method.needs or "logbook" in method.needs:
        raise InputError(
            "This method reads no yearly table, so it cannot be rerun with fewer years. Compare it with last "
            "year's own scenario."
        )
    result = method.run(stock)
    stock, last = result.stock, last_assessment(result)
    try:
        change = explain((up_to(stock, last.data_to), method), (stock, method), figure)
    except InputError as error:
        raise InputError(
            f"The figure cannot be recalculated from the data to {last.data_to}, so its change cannot be "
            f"split. {error}"
        ) from None
    change = replace(change, season=last.entry.get("season"), data_to=last.data_to, basis=last.basis)
    rbc = previous_rbc_of(result)
    previous = {"rbc": rbc, "rbc_limited": rbc, "tac": previous_tac_of(result)}.get(change.figure)
    if previous is None:
        return replace(change, is_recalculated=True, basis=last.basis * bool(last.entry))
    parts = sorted((*change.parts, *_remainder(change, previous, last, method)), key=lambda p: -abs(p.change))
    return replace(change, before=previous, parts=tuple(parts))


def change_in(result: Any) -> Change | str:
    """That of a result's catch, or why it cannot be split."""
    method = catalogue.METHODS[result.method]
    assert method.gives
    if not method.needs:
        return f"{method.gives.title} rests on an assessment made elsewhere, so the change cannot be split."
    if not result.reliable:
        return "The result is not fit for advice, so its change is not split."
    try:
        stock = result.stock.agreeing_to(result.settings)
        change = since_last_assessment(stock, method, method.gives.field)
    except InputError as error:
        return str(error)
    if change.standing == "unusable":
        return f"With the data to {change.data_to} the method fails a check, so the change cannot be split."
    return change


def _remainder(change: Change, previous: float, last: LastAssessment, method: catalogue.Method) -> list[Part]:
    """What lies between the figure on record and the one that is recalculated for the same years."""
    parts = []
    if change.figure == "rbc" and (own := last.entry.get("rule_rbc")) is not None:
        detail = f"The rule then gave {tonnes(own)}, which was held to {tonnes(previous)}."
        parts, previous = [Part("Earlier limits on change", detail, own - previous)], own
    cause = "Revised data or settings"
    detail = f"Today's data to {last.data_to}, under today's settings, give {tonnes(change.before)}."
    if (then := catalogue.METHODS.get(last.entry.get("method", ""))) and then.gives and then is not method:
        cause = "Method, revised data or settings"
        detail += f" The last advice came from {called(then.gives.title)}."
    if change.figure == "tac":
        cause = "Revisions or managers' decisions"
        detail += " The TAC that was set need not have been the indicative one."
    is_nothing = abs(change.before - previous) < 1e-9 * max(previous, 1)
    return parts if is_nothing else [*parts, Part(cause, detail, change.before - previous)]
