"""The gradient rule: the trend, and what each form of the rule makes of it."""

import numpy as np

from sessf_widgets.methods.catch_rates.gradient import GradientResult, multiplier_for
from sessf_widgets.stocks.annual import years_in
from sessf_widgets.views.common import charts
from sessf_widgets.views.common.charts import BLUE, GREEN, GREY, INK, ORANGE, RED, SKY, Axis, Chart
from sessf_widgets.views.common.outputs import definitions
from sessf_widgets.views.common.stock import YEAR, data_section
from sessf_widgets.views.common.tables import Column, Notes, Table
from sessf_widgets.views.common.view import Section, View
from sessf_widgets.words import change, span, tonnes


def view(result: GradientResult) -> View:
    base, name = (
        (result.mean_catch, "mean catch")
        if result.rule == "original"
        else (result.settings.current_tac, "the current one")
    )
    comparison = f", {change(result.tac, base)} {name}" if base else ""
    trend = f"{'rose' if result.gradient > 0 else 'fell'} {abs(result.gradient):.1%} a year"
    hint = " Give the current TAC for the revised one." if result.tac_revised is None else ""
    return View(
        subject=result.stock.name,
        headline=f"Total allowable catch by the gradient rule: {tonnes(result.tac)}{comparison}.",
        detail=(
            f"Catch rates {trend if result.gradient else 'were level'} over {span(result.recent_period)}. "
            f"It is indicative, from the {result.rule} rule.{hint}"
        ),
        warnings=result.warnings,
        sections=(
            Section(
                "Advice", lambda: (_trend(result), _rule(result), _removals(result), _arithmetic(result))
            ),
            data_section(result.stock),
            definitions(result),
        ),
    )


def _trend(result: GradientResult) -> Chart:
    cpue = result.stock["cpue"]
    years, ends = years_in(cpue.period), np.array(result.recent_period)
    layers = (
        charts.shade(result.recent_period, ORANGE, "Recent years"),
        charts.series(cpue, BLUE),
        charts.line(
            ends,
            result.cpue_recent + result.slope * (ends - cpue.years[cpue.years >= ends[0]].mean()),
            RED,
            "Trend",
            width=3.5,
        ),
    )
    title = "Catch per unit of effort (CPUE)"
    table = Table(title, (Column("Year", years, "d"), Column("CPUE", cpue.on(years), ",.4f")))
    return Chart(title, YEAR, Axis("CPUE"), layers, table, years)


def _outcomes(result: GradientResult) -> list[tuple[str, float, float, str]]:
    """Each form of the rule that can be applied: its name, the tonnes it adjusts, its TAC and its colour."""
    outcomes = [("Original", result.mean_catch, result.tac_original, INK)]
    if result.tac_revised is not None and result.settings.current_tac is not None:
        outcomes.append(("Revised", result.settings.current_tac, result.tac_revised, GREEN))
    return outcomes


def _rule(result: GradientResult) -> Chart:
    reach = max(0.3, 1.2 * abs(result.gradient))
    gradients = np.linspace(-reach, reach, 61)
    multipliers = multiplier_for(gradients, result.settings.response)
    names, _, tacs, _ = zip(*_outcomes(result), strict=True)
    layers = [charts.line([0, 0], [-np.inf, np.inf], GREY, width=1)]
    for name, base, tac, colour in _outcomes(result):
        layers.append(charts.line(100 * gradients, base * multipliers, colour, f"{name} rule"))
        layers.append(charts.points(100 * result.gradient, tac, colour))
    x = np.full(len(names), 100 * result.gradient)
    title = "Harvest control rule"
    table = Table(
        title, (Column("Rule", names), Column("Gradient (%)", x, ".1f"), Column("TAC (t)", tacs, ",.1f"))
    )
    return Chart(title, Axis("Gradient (% a year)"), Axis("TAC (t)"), tuple(layers), table, x, np.array(tacs))


def _removals(result: GradientResult) -> Chart:
    years = years_in(result.catches.landings.period)
    removals = result.catches.removals.on(years)
    layers = (
        charts.bars(years, removals, SKY),
        charts.mean_over(result.recent_period, result.mean_catch, BLUE, "Mean catch"),
        *(
            charts.level(tac, colour, f"{name} TAC", dashed=True)
            for name, _, tac, colour in _outcomes(result)
        ),
    )
    table = Table("Removals", (Column("Year", years, "d"), Column("Removals (t)", removals, ",.1f")))
    return Chart("Removals", YEAR, Axis("Tonnes"), layers, table, years)


def _arithmetic(result: GradientResult) -> Notes:
    multiplier = f"1 + {result.settings.response:g} × {result.gradient:.4f} = {result.multiplier:.4f}"
    items = (
        ("Slope", f"of CPUE over {span(result.recent_period)} = {result.slope:,.4f} a year"),
        ("Gradient", f"{result.slope:,.4f} ÷ mean CPUE of {result.cpue_recent:,.4f} = {result.gradient:.4f}"),
        ("Multiplier", multiplier if result.multiplier else "0, since it cannot be negative"),
        *(
            (f"{name} rule", f"{base:,.3f} t × {result.multiplier:.4f} = {tac:,.3f} t")
            for name, base, tac, _ in _outcomes(result)
        ),
    )
    return Notes("The arithmetic", items)
