"""The charts of a Tier 4 assessment."""

import numpy as np

from sessf_widgets.methods.catch_rates.tier4 import Tier4Result
from sessf_widgets.methods.catch_rates.tier4.rule import rule_of
from sessf_widgets.stocks.annual import Annual, years_in
from sessf_widgets.views.common import charts
from sessf_widgets.views.common.charts import (
    BLUE,
    GREEN,
    GREY,
    INK,
    ORANGE,
    PURPLE,
    RAMP,
    RED,
    SKY,
    Axis,
    Chart,
    Range,
)
from sessf_widgets.views.common.scales import round_step
from sessf_widgets.views.common.stock import YEAR
from sessf_widgets.views.common.tables import Column, Table
from sessf_widgets.words import percent


def cpue(result: Tier4Result) -> Chart:
    years = years_in(result.cpue.period)
    layers = [
        charts.series(result.cpue, BLUE),
        charts.level(result.cpue_target, GREEN, "Target"),
        charts.level(result.cpue_limit, RED, "Limit", dashed=True),
        charts.mean_over(result.recent_period, result.cpue_recent, INK, "Recent"),
    ]
    columns = [Column("Year", years, "d"), Column("CPUE", result.cpue.on(years), ",.4f")]
    if result.settings.discards_in_cpue:
        landed = result.stock["cpue"].on(years)
        landed /= np.nanmean(landed)
        layers.insert(0, charts.line(years, landed, GREY, "No discards", width=1))
        columns.append(Column("Without discards", landed, ",.4f"))
    columns += [
        Column(name, np.full(len(years), value), ",.4f")
        for name, value in (("Target", result.cpue_target), ("Limit", result.cpue_limit))
    ]
    title = "Catch per unit of effort (CPUE)"
    drag = Range(result.reference_years, "Reference years", "reference_years")
    return Chart(title, YEAR, Axis("CPUE"), tuple(layers), Table(title, tuple(columns)), years, range=drag)


def removals(result: Tier4Result) -> Chart:
    catches = result.catches
    years = years_in(catches.landings.period)
    landed, total = catches.landings.on(years), catches.removals.on(years)
    layers = (
        charts.bars(years, landed, SKY, "Landed"),
        charts.bars(years, total, ORANGE, "Discarded" if catches.discards else "", bottom=landed),
        charts.level(result.catch_target, GREEN, "Catch target"),
        charts.level(result.rbc, INK, "RBC", dashed=True),
    )
    columns = (
        Column("Year", years, "d"),
        Column("Landed (t)", landed, ",.1f"),
        Column("Discarded (t)", catches.discards.on(years), ",.1f"),
        Column("Removals (t)", total, ",.1f"),
    )
    drag = Range(result.reference_years, "", "reference_years")
    return Chart("Removals", YEAR, Axis("Tonnes"), layers, Table("Removals", columns), years, range=drag)


def rule(result: Tier4Result) -> Chart:
    settings, limit, target = result.settings, result.cpue_limit, result.cpue_target
    end = max(1.3 * target, 1.1 * result.cpue_recent)
    corners = np.array([0, limit, min(end, limit + settings.cap_multiple * (target - limit)), end])
    if settings.scaled_at_msy:
        turn = target * settings.msy_depletion / settings.target_depletion
        corners = np.unique([0, *np.linspace(limit, turn, 12), *np.linspace(turn, max(end, turn), 12)])
    x = np.array([limit, target, result.cpue_recent])
    y, curve = (rule_of(settings)(at, result.cpue_reference, result.catch_target).rbc for at in (x, corners))
    layers = [
        charts.line(corners, curve, BLUE, width=2.5),
        charts.points(x[0], y[0], RED, "Limit", size=9),
        charts.points(x[1], y[1], GREEN, "Target", size=9),
        charts.points(x[2], y[2], INK, "The stock now"),
    ]
    if interval := result.interval:
        label = f"{percent(interval.level)} interval"
        layers.append(charts.line([x[2], x[2]], [interval.lower, interval.upper], INK, label))
    title = "Harvest control rule"
    points = Column("Point", ("Limit", "Target", "The stock now"))
    table = Table(title, (points, Column("CPUE", x, ",.4f"), Column("RBC (t)", y, ",.1f")))
    return Chart(title, Axis("Recent CPUE"), Axis("RBC (t)"), tuple(layers), table, x, y)


def periods(result: Tier4Result) -> Chart:
    found = result.reference_periods
    # A few single years give extreme values, which would otherwise take most of the colours.
    low, high = np.quantile(found.rbc, [0.05, 0.95])
    step = round_step(max(high - low, 0.01 * high) or 1, len(RAMP) - 1)
    breaks = step * np.arange(low // step, high // step + 1)[: len(RAMP)]
    first, last = result.reference_years
    layers = (
        *charts.heat_map(found.first_years, found.last_years, found.rbc, breaks),
        charts.points(first, last, "#ffffff", size=15),
        charts.points(first, last, RED, "Chosen", size=11),
    )
    title = "RBC (t) by reference period"
    columns = (
        Column("First year", found.first_years, "d"),
        Column("Last year", found.last_years, "d"),
        Column("RBC (t)", found.rbc, ",.1f"),
    )
    return Chart(
        title,
        Axis("First reference year", years=True),
        Axis("Last reference year", years=True),
        layers,
        Table(title, columns),
        found.first_years,
        found.last_years,
        picks="reference_years",
        tall=True,
    )


def retrospective(result: Tier4Result) -> Chart:
    # Advice from the data to one year is for the next, and is drawn beside that year's catch.
    advised = Annual.known(result.retrospective.years + 1, result.retrospective.values)
    years = years_in((result.catches.landings.period[0], advised.period[1]))
    taken, tac = result.catches.removals.on(years), result.stock["tac"]
    layers = (
        charts.bars(years, taken, "#c9d3dc", "Removals"),
        charts.series(
            tac, PURPLE, "TAC in the table, which may cover other stocks too" if tac else "", dots=False
        ),
        charts.series(advised, BLUE, "RBC from the data to the year before"),
    )
    title = "What the rule would have advised"
    columns = (
        Column("Year", years, "d"),
        Column("RBC (t)", advised.on(years), ",.1f"),
        Column("Removals (t)", taken, ",.1f"),
        Column("TAC in the table (t)", tac.on(years), ",.1f"),
    )
    return Chart(title, YEAR, Axis("Tonnes"), layers, Table(title, columns), years, wide=True)
