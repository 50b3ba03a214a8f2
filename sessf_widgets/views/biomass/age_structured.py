"""The age-structured model's advice in words, with its fit and what the advice owes to the biology."""

from collections.abc import Iterator

from sessf_widgets.methods.biomass.age_structured.assessment import AgeStructuredResult
from sessf_widgets.methods.biomass.surplus.checks import SUPPORT
from sessf_widgets.views.biology import life_history
from sessf_widgets.views.biology.tier1_rule import reference_levels, rule_chart
from sessf_widgets.views.biomass import fitted, rebuilding, surplus, track_record
from sessf_widgets.views.catch_rates.tac import steps_section, tac_sentence
from sessf_widgets.views.common import charts
from sessf_widgets.views.common.charts import BLUE, GREY, INK, SKY, Axis, Chart
from sessf_widgets.views.common.outputs import definitions
from sessf_widgets.views.common.stock import YEAR, data_section
from sessf_widgets.views.common.tables import Column, Table
from sessf_widgets.views.common.verdict import lead
from sessf_widgets.views.common.view import Block, Section, View
from sessf_widgets.words import percent, rounded

HIGHEST_RISE = 10


def view(result: AgeStructuredResult) -> View:
    intervals, settings = result.intervals, result.settings
    return View(
        subject=result.stock.name,
        headline=(
            f"{lead(result)} biological catch: {rounded(result.rbc)} t, with the stock at "
            f"{result.depletion:.0%} of unfished."
        ),
        detail=(
            f"Its size comes from the {result.basis}. The {percent(settings.interval_level)} intervals, "
            f"{surplus.between(intervals['rbc'])} t and {surplus.shares(intervals['depletion'])}, allow for "
            "doubt about M and steepness, but not for good and bad years of recruitment. "
            f"{tac_sentence(result.tac, result.rbc)} "
            f"{rebuilding.sentence(result.rebuilding)}"
        ).strip(),
        warnings=result.warnings,
        sections=(
            Section("Advice", lambda: (*rebuilding.notes(result.rebuilding), *_advice(result))),
            Section("Checks", lambda: _checks(result)),
            life_history.section(result.life),
            steps_section(result.tac_steps),
            data_section(result.stock),
            definitions(result),
        ),
    )


def _advice(result: AgeStructuredResult) -> Iterator[Block]:
    years, depletion, title = result.history.biomass_years, result.path.depletion, "Stock status"
    layers = (
        *surplus.fan_layers(years, result.fan, result.settings.interval_level),
        *reference_levels(result.levels),
        charts.line(years, depletion, BLUE, width=2.5),
    )
    columns = (
        Column("Year", years, "d"),
        Column("Spawning biomass (t)", result.spawning_biomass.values, ",.0f"),
        Column("Share of unfished", depletion, ".3f"),
        *surplus.fan_columns(result.fan, ".3f"),
    )
    yield Chart(title, YEAR, fitted.SHARE_OF_K, layers, Table(title, columns), years)
    if result.index_fits:
        yield fitted.index_chart(result.index_fits, result.path.biomass[0] / depletion[0])
    yield surplus.catch_chart(
        result.history, [surplus.msy_level(result.msy), charts.level(result.rbc, INK, "RBC")]
    )
    yield rule_chart(result.levels, result.f_target, result.depletion, result.intervals["depletion"])


def _checks(result: AgeStructuredResult) -> Iterator[Block]:
    size, depletion, rise = (x[result.profile.rise <= HIGHEST_RISE] for x in result.profile)
    title = f"Likelihood profile, from the {result.basis}"
    layers = (
        charts.level(SUPPORT, GREY, "95% limit, if errors are independent", dashed=True),
        charts.line(size, rise, BLUE, width=2.5),
        charts.points(result.unfished_biomass, 0, INK, "Estimate"),
    )
    columns = (
        Column("Unfished (t)", size, ",.0f"),
        Column("Depletion", depletion, ".3f"),
        Column("Rise", rise, ".2f"),
    )
    axes = Axis("Unfished spawning biomass (t)", from_zero=False), Axis("Rise in −log L")
    yield Chart(title, *axes, layers, Table(title, columns), size)
    if result.index_fits:
        yield fitted.residuals(result.index_fits)
    for name, words in (("natural_mortality", "natural mortality"), ("steepness", "steepness")):
        x, rbc, title = result.draws[name], result.draws["rbc"], f"What the RBC owes to {words}"
        marks = (
            charts.scatter(x, rbc, SKY, "Draws"),
            charts.points(result.life.values[name], result.rbc, INK, "As used"),
        )
        table = Table(title, (Column(words.capitalize(), x, ".3f"), Column("RBC (t)", rbc, ",.1f")))
        yield Chart(title, Axis(words.capitalize(), from_zero=False), Axis("RBC (t)"), marks, table, x, rbc)
    if result.record:
        yield track_record.table(result.record, result.method)
