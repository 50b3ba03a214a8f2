"""Next season's stock: this season's advice joins its history, and any new data join its own."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from sessf_widgets import catalogue, homes
from sessf_widgets.errors import InputError
from sessf_widgets.methods.advice.choice import Advice, advise
from sessf_widgets.methods.advice.history import needs_of, season_of
from sessf_widgets.methods.advice.quota import Quota
from sessf_widgets.methods.advice.revisions import Revision, updated
from sessf_widgets.methods.advice.settings import AdviceSettings
from sessf_widgets.methods.advice.vintages import up_to
from sessf_widgets.methods.common.dating import data_due, last_year_of_data, lead_of
from sessf_widgets.stocks.stock import Stock
from sessf_widgets.words import listing, tonnes

_FOR_THE_HISTORY = {"previous_rbc": "rbc", "current_tac": "tac"}
_FOR_ONE_SEASON = ("post_assessment", "cpue_after", "cpue_before", "data_to")
"""They name one year's data, so they would be wrong in any other."""
_TO_REVIEW = (
    *("discussion", "expected_discards", "expected_state_catch", "discard_values"),
    *("depletion", "final_depletion", "final_biomass", "current_catch", "rbc"),
)
"""They may describe one year, and only the scientist can tell."""


@dataclass(frozen=True)
class NextSeason:
    stock: Stock
    season: int
    revisions: tuple[Revision, ...]
    sentences: tuple[str, ...]
    """All that was done, and all that is left to check."""


def this_season(stock: Stock) -> Advice | None:
    """Its advice, if it has any. Data that were added after its season's own are left out."""
    with suppress(InputError):
        advice, due = advise(stock), data_due(stock.agreed)
        if due and last_year_of_data(advice.stock, needs_of(advice)) > due:
            return advise(up_to(advice.stock, due))
        return advice
    return None


def _entry(advice: Advice | None, quota: Quota, source: str) -> dict[str, Any]:
    """Advice that is not fit, or that is only a long-term yield, leaves no figure to limit the next."""
    if not (advice and advice.reliable and advice.tac is not None):
        return {}
    notes = [source, "It was illustrative." * (advice.standing == "illustrative")]
    notes += ["Its TAC is the indicative one, and may not be the one that was set."] * (quota.tac is not None)
    figures = {
        "data_to": last_year_of_data(advice.stock, needs_of(advice)) or None,
        "rbc": advice.rbc_limited,
        "rule_rbc": advice.rbc if advice.rbc != advice.rbc_limited else None,
        "tac": quota.tac,
        "method": advice.method,
        "note": " ".join(filter(None, notes)) or None,
    }
    return {key: value for key, value in figures.items() if value is not None}


def _undated(stock: Stock, advice: Advice | None, season: int) -> dict[str, Any]:
    """An entry for any previous RBC or current TAC that the file states, and that its history has not."""
    settings = advice.settings if advice else None
    stated = catalogue.model_of("tier4").stated(stock.agreed)
    values = {key: getattr(settings, name, stated.get(name)) for name, key in _FOR_THE_HISTORY.items()}
    entry = {
        key: value
        for key, value in values.items()
        if value is not None and value != homes.latest_with(stock.agreed, key).get(key)
    }
    return entry and {
        "season": season - 1,
        **entry,
        "note": "It was given with no date, so its season is assumed.",
    }


def _joining(entry: dict[str, Any], quota: Quota) -> str:
    figures = [f"an RBC of {tonnes(entry['rbc'])}"] if "rbc" in entry else []
    figures += (
        [f"a TAC of {tonnes(entry['tac'])}{' for its whole quota' * quota.is_shared}"]
        if "tac" in entry
        else []
    )
    sentence = (
        f"The advice for {entry['season']} joins the history, with {listing(figures or ['no figure'])}."
    )
    return f"{sentence} {entry.get('note', '')} {quota.account * ('tac' not in entry)}".strip()


def next_season(
    stock: Stock,
    advice: Advice | None,
    quota: Quota,
    newer: Sequence[Stock] = (),
    *,
    season: int | None = None,
    source: str = "",
    is_assessed: bool = True,
) -> NextSeason:
    """`advice` and `quota` are this season's. `source` is a sentence on who agreed them."""
    table, needs = stock.agreed.get("advice", {}), needs_of(advice) if advice else ("catch", "index")
    end = last_year_of_data(advice.stock if advice else stock, needs)
    now = table.get("season") or (season_of(advice) if advice else end and end + lead_of(stock.agreed))
    if not (now := now or (season and season - 1)):
        raise InputError("Its data have no dates, so its season is unknown. Set `season`.")
    sentences = [f"It had no season, so its advice is taken to be for {now}."] * (not table.get("season"))
    history = {entry["season"]: dict(entry) for entry in table.get("history", ())}
    if undated := _undated(stock, advice, now):
        history[now - 1] = undated | history.get(now - 1, {})
    entry = _entry(advice, quota, source) if is_assessed else {}
    if entry or now in history:  # what the user has recorded for this season stands
        own = history.get(now, {})
        history[now] = (
            {"season": now} | {k: v for k, v in entry.items() if k != "note" or "tac" not in own} | own
        )
        sentences.append(_joining(history[now], quota))
    else:
        reason = "It has no advice that is fit to record" if is_assessed else "It was not assessed"
        sentences.append(f"{reason}, so its history gains nothing for {now}.")

    revisions: list[Revision] = []
    for data in newer:
        update = updated(stock, data)
        stock, revisions = update.stock, [*revisions, *update.revisions]
        sentences += update.sentences
    sentences += ["No new data were given for it."] * (not newer)
    later = (
        stock.logbook.period[1] if stock.logbook and not stock.indices else last_year_of_data(stock, needs)
    )
    season = season or now + max(1, later - end if end else 1)
    if season <= now:
        raise InputError(f"Its advice is already for {now}, so `season` must be later.")

    dropped = (*_FOR_THE_HISTORY, *_FOR_ONE_SEASON, *["tac_from_history"] * ("tac" in entry))
    stated = {name for one in stock.agreed.values() for name, value in one.items() if value is not None}
    tables = {name: {k: v for k, v in one.items() if k not in dropped} for name, one in stock.agreed.items()}
    tables = {name: one for name, one in tables.items() if one or not stock.agreed[name]}
    dated = AdviceSettings.unchecked(history=list(history.values())).to_dict()["history"]
    tables["advice"] = {**tables.get("advice", {}), "season": season, **({"history": dated} if dated else {})}
    if later > (data_due(tables) or later):
        tables["advice"]["data_to"] = later
    if gone := [f"`{name}`" for name in _FOR_ONE_SEASON[:-1] if name in stated]:
        sentences.append(f"Removed, as being for one season: {listing(gone)}.")
    if kept := [f"`{name}`" for name in _TO_REVIEW if name in stated]:
        sentences.append(f"Carried over, and to be checked for {season}: {listing(kept)}.")
    return NextSeason(
        replace(stock, agreed=tables, unedited=None), season, tuple(revisions), tuple(sentences)
    )
