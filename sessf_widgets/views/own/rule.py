"""A rule's advice, over the data that it read, with its working."""

from collections.abc import Iterator

from sessf_widgets import catalogue
from sessf_widgets.methods.common.catches import account
from sessf_widgets.methods.own.advice import RuleResult
from sessf_widgets.stocks.annual import years_in
from sessf_widgets.views.catch_rates.tac import against_last, steps_from, steps_section, tac_sentence
from sessf_widgets.views.common import charts
from sessf_widgets.views.common.charts import BLUE, GREY, INK, SKY, Axis, Chart
from sessf_widgets.views.common.outputs import definitions
from sessf_widgets.views.common.stock import YEAR, data_section
from sessf_widgets.views.common.tables import Column, Notes, Table
from sessf_widgets.views.common.verdict import lead
from sessf_widgets.views.common.view import Block, Section, View
from sessf_widgets.words import called, tonnes


def view(result: RuleResult, about: str = "") -> View:
    sentences = (
        f"It is from {called(result.title)}.",
        f"Limited to {tonnes(result.rbc_limited)}." * (result.rbc_limited != result.rbc),
        tac_sentence(result.tac, result.rbc),
    )
    return View(
        subject=result.stock.name,
        headline=f"{lead(result)} biological catch: {tonnes(result.rbc)}{against_last(result, result.rbc)}.",
        detail=" ".join(filter(None, sentences)),
        warnings=result.warnings,
        sections=(
            Section("Advice", lambda: _advice(result, about or catalogue.METHODS[result.method].summary)),
            steps_section(steps_from(result.rbc, result.tac_steps)),
            data_section(result.stock),
            definitions(result),
        ),
    )


def _advice(result: RuleResult, about: str) -> Iterator[Block]:
    stock, previous = result.stock, result.settings.previous_rbc
    for name, index in list(stock.indices.items())[:1]:
        years = years_in(index.period)
        table = Table(name, (Column("Year", years, "d"), Column(name, index.on(years), ",.4f")))
        yield Chart("Index of abundance", YEAR, Axis(name), (charts.series(index, BLUE),), table, years)
    if not stock.lacks(["catch"]) and (removals := account(stock, result.settings).removals):
        layers = [charts.bars(removals.years, removals.values, SKY), charts.level(result.rbc, INK, "RBC")]
        layers += [charts.level(previous, GREY, "Previous RBC", dashed=True)] if previous else []
        columns = (Column("Year", removals.years, "d"), Column("Removals (t)", removals.values, ",.1f"))
        yield Chart(
            "Removals", YEAR, Axis("Tonnes"), tuple(layers), Table("Removals", columns), removals.years
        )
    working = (
        (name.replace("_", " ").capitalize(), f"{value:,.6g}") for name, value in result.figures.items()
    )
    yield Notes("The arithmetic", (("The rule", about), *working, ("RBC", f"{result.rbc:,.3f} t")), wide=True)
