"""Advice beside its history: the causes of its change, each season's figures, and the index since."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from sessf_widgets import catalogue, homes
from sessf_widgets.methods.advice.breakout import IndexCheck
from sessf_widgets.methods.advice.change import Change
from sessf_widgets.methods.advice.figures import figure_of
from sessf_widgets.methods.advice.history import change_in, index_since, season_of
from sessf_widgets.methods.advice.quota import Quota
from sessf_widgets.methods.common.catches import agreed_catches
from sessf_widgets.stocks.annual import Annual, years_in
from sessf_widgets.views.advice import change as change_view
from sessf_widgets.views.common import charts
from sessf_widgets.views.common.charts import BLUE, GREEN, INK, PURPLE, RED, Axis, Chart
from sessf_widgets.views.common.stock import YEAR
from sessf_widgets.views.common.tables import Column, Notes, Table
from sessf_widgets.views.common.view import Block, Section, View
from sessf_widgets.words import percent, quoted, tonnes, year_list

TITLE = "History"
SEASONS_SHOWN = 10


def with_history(view: View, result: Any, change: Callable[[], Change | str] | None = None) -> View:
    """A method's view with that section second, if the method gives next year's catch."""
    method = catalogue.METHODS[result.method]
    if not (method.gives and method.gives.kind != "MSY" and result.stock):
        return view
    if getattr(result, method.gives.field) is None:
        return view

    def made() -> Iterator[Block]:
        waiting = "It will be split by cause once the fit is final." * result.provisional
        return blocks(result, waiting or (change() if change else change_in(result)))

    section = Section(TITLE, made, slow=not method.is_quick)
    return replace(view, sections=(*view.sections[:1], section, *view.sections[1:]))


def blocks(result: Any, change: Change | str) -> Iterator[Block]:
    check = index_since(result)
    items = [("The change", change_sentence(change))]
    items += [("The index since", index_sentence(check))] if check else []
    items += [("Shared quota", words)] if (words := quota_sentence(result)) else []
    if chart := by_season(result):
        yield chart
    yield Notes("Since the last assessment", tuple(items))
    if isinstance(change, Change) and change.parts:
        yield change_view.table(change)
        yield replace(change_view.waterfall(change), wide=not check)
    if check:
        yield index_chart(check)


def change_sentence(change: Change | str) -> str:
    return change if isinstance(change, str) else f"{change_view.headline(change)} {change.basis}".strip()


def quota_sentence(result: Any) -> str:
    if not (quota := homes.quota_of(result.stock.agreed)):
        return ""
    return (
        f"This stock's TAC is its part of the quota {quoted(quota)}, whose limits on change apply to the sum."
    )


def quota_summary(quota: Quota) -> str:
    if quota.tac is None:
        return quota.account
    kind = "Illustrative" if quota.standing == "illustrative" else "Indicative"
    return f"{kind} TAC {tonnes(quota.tac)}. {quota.account}"


def index_sentence(check: IndexCheck) -> str:
    year, value = check.years[-1], check.observed[-1]
    expected = f"the {percent(check.level)} range of {check.lower[-1]:.3g} to {check.upper[-1]:.3g}"
    is_outside = year in check.years_outside
    place = "within" if not is_outside else "below" if value < check.lower[-1] else "above"
    sentences = [
        f"The index for {year} is {value:.3g}, {place} {expected} that the data to {check.data_to} led us to "
        "expect."
    ]
    if check.status != "within":
        sentences.append("A TAC that still rests on that assessment should be reviewed.")
    elif is_outside:
        sentences.append("It has not been outside for enough years to call for a review.")
    if len(earlier := check.years_outside[check.years_outside < year]):
        sentences.append(f"It was outside that year's range in {year_list(earlier)}.")
    return " ".join([*sentences, "This check is our own, and no agency's rule."])


def index_chart(check: IndexCheck) -> Chart:
    years, x = years_in(check.index.period), np.r_[check.data_to + 0.5, check.years, check.years[-1] + 0.5]
    lower, upper = (np.r_[edge[0], edge, edge[-1]] for edge in (check.lower, check.upper))
    outside = check.years_outside
    layers = (
        charts.band(x, lower, upper, GREEN, f"Expected, {percent(check.level)} range"),
        charts.series(check.index, BLUE),
        charts.points(outside, check.index.on(outside), RED, "Outside" * bool(len(outside)), size=9),
    )
    title = "The index against what was expected"
    columns = (
        Column("Year", years, "d"),
        Column("Index", check.index.on(years), ",.4f"),
        Column("Lower", Annual(check.years, check.lower).on(years), ",.4f"),
        Column("Upper", Annual(check.years, check.upper).on(years), ",.4f"),
    )
    return Chart(title, YEAR, Axis("Index"), layers, Table(title, columns), years)


def on_record(result: Any, key: str) -> dict[int, float]:
    """The RBC or the TAC of each earlier season. The table's TAC column fills in for the history."""
    stock = result.stock
    listed = dict(zip(stock["tac"].years.tolist(), stock["tac"].values.tolist(), strict=True))
    entries = {entry["season"]: entry[key] for entry in homes.earlier_advice(stock.agreed) if key in entry}
    return dict(sorted(((listed if key == "tac" else {}) | entries).items()))


def by_season(result: Any) -> Chart | None:
    if not (season := season_of(result)):
        return None
    stock, figure = result.stock, figure_of(result)
    removals = Annual.known() if stock.lacks(["catch"]) else agreed_catches(stock).removals
    rbc, tac = (
        Annual.known(list(one), list(one.values())) for one in map(on_record, [result] * 2, ("rbc", "tac"))
    )
    first = min((one.period[0] for one in (removals, rbc, tac) if one), default=season - 1)
    years = years_in((min([max(first, season - SEASONS_SHOWN), *rbc.years[:1], season - 1]), season))
    now = {"RBC": figure.tonnes if figure.kind == "RBC" else None, "TAC": figure.tac}
    now = {name: value if result.reliable else None for name, value in now.items()}
    is_shared = bool(homes.quota_of(stock.agreed))
    tac_label = "TAC of the whole quota" if is_shared else "TAC"
    layers = [
        charts.bars(years, removals.on(years), "#c9d3dc", "Catch" * bool(removals)),
        charts.series(Annual.known(years, tac.on(years)), PURPLE, tac_label * bool(tac)),
        charts.points(years, rbc.on(years), BLUE, "Earlier RBC" * bool(rbc), size=10),
    ]
    for name, label, colour in (("RBC", "This RBC", INK), ("TAC", "Indicative TAC", GREEN)):
        if (value := now[name]) is not None:
            layers.append(charts.points(season, value, colour, label, size=11))
    this = {
        name: Annual.known([season], [np.nan if one is None else one]).on(years) for name, one in now.items()
    }
    columns = (
        Column("Season", years, "d"),
        Column("Catch (t)", removals.on(years), ",.1f"),
        Column("RBC (t)", np.where(years == season, this["RBC"], rbc.on(years)), ",.1f"),
        Column(f"{tac_label} (t)", tac.on(years), ",.1f"),
        Column("Indicative TAC (t)", this["TAC"], ",.1f"),
    )
    is_given = stock.agreed.get("advice", {}).get("season")
    axis = Axis("Season" if is_given else f"Season, taking this advice to be for {season}", years=True)
    title = "RBC, TAC and catch by season"
    return Chart(title, axis, Axis("Tonnes"), tuple(layers), Table(title, columns), years)
