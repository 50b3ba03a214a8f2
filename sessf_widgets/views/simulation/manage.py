"""Manage this fishery: what a manager sees, and at the end the truth."""

from collections.abc import Iterator

from sessf_widgets.simulation.game import LIMIT, TARGET, GameResult, Play
from sessf_widgets.views.common import charts
from sessf_widgets.views.common.charts import BLUE, GREEN, ORANGE, RED, SKY, Axis, Chart
from sessf_widgets.views.common.outputs import definitions
from sessf_widgets.views.common.stock import YEAR
from sessf_widgets.views.common.tables import Column, Notes, Table
from sessf_widgets.views.common.verdict import ILLUSTRATIVE
from sessf_widgets.views.common.view import Block, Section, View
from sessf_widgets.words import counted, rounded

_SCORE = (
    "It is the mean catch in tonnes. A year that ends below the limit counts as nothing, and the whole is "
    "scaled down if the stock ends below its target. This measure is our own."
)


def view(result: GameResult) -> View:
    year = result.year if result.is_dated else f"year {result.year}"
    headline = f"{ILLUSTRATIVE} fishery: set the TAC for {year}."
    detail = (
        f"You have {counted(result.years_left, 'year')} to go. The last TAC was {rounded(result.last_tac)} t."
    )
    if (own := result.player) and (rival := result.tier4):
        headline = (
            f"{ILLUSTRATIVE} fishery: you scored {rounded(own.score)}, and Tier 4 scored "
            f"{rounded(rival.score)}."
        )
        detail = (
            f"You left {own.final_depletion:.0%} of the unfished stock, and Tier 4 left "
            f"{rival.final_depletion:.0%}. The seed was {result.settings.seed}."
        )
    return View(
        subject=result.stock.name if result.stock else "Manage this fishery",
        headline=headline,
        detail=detail,
        warnings=result.warnings,
        sections=(Section("The fishery", lambda: _blocks(result)), definitions(result)),
    )


def _blocks(result: GameResult) -> Iterator[Block]:
    years, cpue = result.catch.years, result.cpue.on(result.catch.years)
    if result.player and result.tier4:
        yield from _truth(result.player, result.tier4, years[0])
    layers = (
        charts.shade(result.reference_years, GREEN, "Reference years"),
        charts.series(result.cpue, BLUE),
    )
    table = Table("CPUE", (Column("Year", years, "d"), Column("CPUE", cpue, ",.3f")))
    yield Chart("Catch per unit of effort (CPUE)", YEAR, Axis("CPUE"), layers, table, years)
    is_own = years >= result.year - len(result.settings.tacs or ())
    bars = (
        charts.bars(years[~is_own], result.catch.values[~is_own], SKY, "Before you"),
        charts.bars(years[is_own], result.catch.values[is_own], BLUE, "Under your TACs"),
    )
    table = Table("Catch", (Column("Year", years, "d"), Column("Catch (t)", result.catch.values, ",.1f")))
    yield Chart("Catch", YEAR, Axis("Tonnes"), bars, table, years)
    aim = (
        f"Catch all that you can, and leave the stock at {TARGET:.0%} of unfished. Keep it above {LIMIT:.0%}."
    )
    yield Notes("How to play", (("The aim", aim), ("The score", _SCORE)), wide=True)


def _truth(own: Play, rival: Play, first: int) -> Iterator[Block]:
    years = own.depletion.years[own.depletion.years >= first]
    plays = {"You": (own, BLUE), "Tier 4": (rival, ORANGE)}
    lines = [
        charts.line(years, play.depletion.on(years), colour, name)
        for name, (play, colour) in reversed(plays.items())
    ]
    marks = charts.level(TARGET, GREEN, "Target"), charts.level(LIMIT, RED, "Limit", dashed=True)
    columns = (Column(name, play.depletion.on(years), ".1%") for name, (play, _) in plays.items())
    table = Table("The true stock", (Column("Year", years, "d"), *columns))
    yield Chart("The true stock", YEAR, Axis("Share of unfished"), (*marks, *lines), table, years)
    columns = (Column(f"{name} (t)", play.tacs.values, ",.1f") for name, (play, _) in plays.items())
    table = Table("TACs", (Column("Year", own.tacs.years, "d"), *columns))
    lines = [charts.series(play.tacs, colour, name) for name, (play, colour) in plays.items()]
    yield Chart("The TACs that were set", YEAR, Axis("Tonnes"), tuple(lines), table, own.tacs.years)
    yield Table(
        "How each fared",
        (
            Column("Manager", list(plays)),
            Column("Score", [own.score, rival.score], ",.1f"),
            Column("Mean catch (t)", [own.mean_catch, rival.mean_catch], ",.1f"),
            Column("Stock at the end", [own.final_depletion, rival.final_depletion], ".0%"),
            Column("Years below the limit", [own.years_below_limit, rival.years_below_limit], "d"),
        ),
        wide=True,
    )
