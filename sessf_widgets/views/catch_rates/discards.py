"""The discard-weighting calculation, and its effect on the advice."""

from collections.abc import Iterator

import numpy as np

from sessf_widgets.methods.catch_rates.discards import DiscardsResult
from sessf_widgets.methods.common.catches import WeightedMean
from sessf_widgets.stocks.annual import years_in
from sessf_widgets.views.common import charts
from sessf_widgets.views.common.charts import BLUE, GREY, INK, ORANGE, PURPLE, RED, Axis, Chart
from sessf_widgets.views.common.outputs import definitions
from sessf_widgets.views.common.stock import YEAR, data_section
from sessf_widgets.views.common.tables import Column, Table
from sessf_widgets.views.common.view import Block, Section, View
from sessf_widgets.words import percent, span, tonnes, year_list


def view(result: DiscardsResult) -> View:
    headline = "No recent discard estimates, so none are expected next year."
    if result.weighted_discards is not None and result.weighted_proportion is not None:
        share = percent(result.weighted_proportion)
        headline = (
            f"Expected discards next year: {tonnes(result.weighted_discards)}, or {share} of the catch."
        )
    sentences = []
    if result.rbc is not None and result.tac is not None:
        kind = "Illustrative" if result.rbc_standing == "illustrative" else "Recommended"
        sentences.append(
            "The Tier 4 result is not fit for advice: see the cautions."
            if result.rbc_standing == "unusable"
            else f"{kind} biological catch (RBC) {tonnes(result.rbc)}; "
            f"indicative total allowable catch (TAC) {tonnes(result.tac)}, under Tier 4."
        )
    if result.filled_years and result.fill_proportion is not None:
        sentences.append(f"{year_list(result.filled_years)} filled at {percent(result.fill_proportion)}.")
    return View(
        subject=result.stock.name,
        headline=headline,
        detail=" ".join(sentences),
        warnings=result.warnings,
        sections=(
            Section("Weighting", lambda: _weighting(result)),
            Section("Year by year", lambda: (_proportions(result), _by_year(result))),
            data_section(result.stock),
            definitions(result),
        ),
    )


def _weighting(result: DiscardsResult) -> Iterator[Block]:
    yield _discards(result)
    if result.cpue_with_discards:
        yield _cpue(result)
    if result.weighting:
        yield _contributions(result.weighting)
    if effects := result.effects:
        columns = (
            Column("Case", [effect.case for effect in effects]),
            Column(
                "Recent ÷ target CPUE", [effect.cpue_recent / effect.cpue_target for effect in effects], ".3f"
            ),
            Column("RBC (t)", [effect.rbc for effect in effects], ",.1f"),
            Column("TAC (t)", [effect.tac for effect in effects], ",.1f"),
        )
        yield Table("Effect on Tier 4 advice", columns)


def _contributions(weighting: WeightedMean) -> Table:
    columns = (
        Column("Year", [*map(str, weighting.years), "Sum"]),
        Column("Discards (t)", [*weighting.values, None], ",.3f"),
        Column("Share of weight", [*weighting.weights, weighting.weights.sum()], ".1%"),
        Column("Contribution (t)", [*weighting.contributions, weighting.mean], ",.3f"),
    )
    return Table("Each year's contribution", columns)


def _origins(result: DiscardsResult, years: np.ndarray) -> np.ndarray:
    edited = [year for year, _ in result.settings.discard_values]
    cases = [
        np.isin(years, edited),
        np.isin(years, result.filled_years),
        np.isin(years, result.catches.discards.years),
    ]
    return np.select(cases, ["Edited", "Filled", "From the table"], "No estimate")


def _by_year(result: DiscardsResult) -> Table:
    catches = result.catches
    years = years_in(catches.landings.period)
    columns = (
        Column("Year", years, "d"),
        Column("Landed (t)", catches.landings.on(years), ",.3f"),
        Column("Discards (t)", catches.discards.on(years), ",.3f"),
        Column("Share discarded", catches.proportion.on(years), ".1%"),
        Column("Removals (t)", catches.removals.on(years), ",.3f"),
        Column("Estimate", _origins(result, years)),
    )
    return Table("Landings and discards", columns, wide=True)


def _discards(result: DiscardsResult) -> Chart:
    years = years_in(result.catches.landings.period)
    discards, origins = result.catches.discards.on(years), _origins(result, years)
    layers = [charts.line(years, 0 * years, GREY, width=0)]  # holds the axis open where estimates are few
    for origin, colour in (("From the table", ORANGE), ("Filled", GREY), ("Edited", PURPLE)):
        these = origins == origin
        layers.append(charts.bars(years[these], discards[these], colour, origin * bool(these.any())))
    if weighting := result.weighting:
        period = (int(weighting.years[-1]), int(weighting.years[0]))
        layers.append(charts.mean_over(period, weighting.mean, INK, "Weighted mean"))
    return Chart("Discards", YEAR, Axis("Tonnes"), tuple(layers), _by_year(result), years)


def _cpue(result: DiscardsResult) -> Chart:
    years = years_in(result.stock["cpue"].period)
    landed = result.stock["cpue"].on(years)
    landed /= np.nanmean(landed) or 1
    layers = (
        charts.line(years, landed, GREY, "Landings only"),
        charts.series(result.cpue_with_discards, BLUE, "Counting discards"),
    )
    title = "Effect on catch per unit of effort (CPUE)"
    columns = (
        Column("Year", years, "d"),
        Column("Landings only", landed, ".4f"),
        Column("Counting discards", result.cpue_with_discards.on(years), ".4f"),
    )
    return Chart(title, YEAR, Axis("CPUE, mean of 1"), layers, Table(title, columns), years)


def _proportions(result: DiscardsResult) -> Chart:
    years = years_in(result.catches.landings.period)
    window = result.settings.fill_years
    layers = [
        charts.bars(years, 100 * result.catches.proportion.on(years), ORANGE),
        charts.line(
            years[[0, -1]], [100 * result.settings.high_proportion] * 2, RED, "Warning level", dashed=True
        ),
    ]
    if result.fill_proportion is not None:
        layers.append(charts.mean_over(window, 100 * result.fill_proportion, INK, f"Mean of {span(window)}"))
    drag = charts.Range(window, "Filling window", "fill_years")
    title = "Share of the catch discarded"
    return Chart(title, YEAR, Axis("Per cent"), tuple(layers), _by_year(result), years, range=drag, wide=True)
