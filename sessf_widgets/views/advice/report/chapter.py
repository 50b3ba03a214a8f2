"""One stock's section of the assessment report. Its captions are numbered when the report is put together."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from sessf_widgets.methods.advice.change import Change
from sessf_widgets.methods.advice.choice import NO_TIER, Advice
from sessf_widgets.methods.catch_rates.tier4 import Tier4Result
from sessf_widgets.methods.common.catches import Catches
from sessf_widgets.stocks.stock import Stock
from sessf_widgets.views.advice import change as change_view
from sessf_widgets.views.advice import history
from sessf_widgets.views.advice.report import statements
from sessf_widgets.views.advice.report.prose import joined, paragraphs
from sessf_widgets.views.advice.report.tables import calculation, data_table, grid_of
from sessf_widgets.views.advice.sheet import content
from sessf_widgets.views.advice.sheet.content import LONGEST_NAME, NO_ADVICE, Allowance, in_labels
from sessf_widgets.views.advice.sheet.document import (
    Block,
    Grid,
    Page,
    Picture,
    Pictures,
    Span,
    Text,
    message,
    printable,
)
from sessf_widgets.views.advice.sheet.evidence import Evidence
from sessf_widgets.views.advice.sheet.forms import Document
from sessf_widgets.views.catch_rates import tier4_charts
from sessf_widgets.views.common import charts
from sessf_widgets.views.common.charts import INK, ORANGE, PURPLE, Axis, Chart
from sessf_widgets.views.common.stock import YEAR
from sessf_widgets.views.common.tables import Column, Table
from sessf_widgets.views.common.verdict import standing_sentence
from sessf_widgets.views.presenter import view_of
from sessf_widgets.words import listing, span

_EVERYTHING = Allowance(4, 100, 30, 2000)


@dataclass(frozen=True)
class Chapter:
    evidence: Evidence
    findings: str
    """Its paragraph of the summary."""
    blocks: Page

    def draw(self) -> None:
        Document("", (self.blocks,)).draw()


def figure(anchor: str, caption: str, *shown: Chart) -> Iterator[Block]:
    yield from (Pictures(tuple(map(Picture, shown[at : at + 2]))) for at in range(0, len(shown), 2))
    yield Text(printable(caption, 2000), "caption", anchor=anchor)


def table(anchor: str, caption: str, grid: Grid) -> Iterator[Block]:
    yield Text(printable(caption, 2000), "table-caption", anchor=anchor)
    yield grid


def _captioned(anchor: str, caption: str, blocks: Iterable[Block]) -> Iterator[Block]:
    """A part of the advice sheet, with a caption on its table."""
    for block in blocks:
        yield from table(anchor, caption, block) if isinstance(block, Grid) else (block,)


def chapter_of(evidence: Evidence, date: str) -> Chapter:
    advice, name = evidence.result, printable(evidence.name, LONGEST_NAME)
    if advice:
        findings = in_labels(evidence, statements.findings(advice), 5000)
    else:
        findings = message(f"{NO_ADVICE} {evidence.problem or NO_TIER}", 2000)
    blocks = [Text(name, "title"), Text(findings), *_assessment(evidence, name), *_discussion(evidence)]
    if evidence.is_advice and advice.tac is not None:
        blocks += _change(advice, name)
        blocks += _captioned(
            "steps", f"{name}: the steps to an indicative TAC.", content.steps(evidence, _EVERYTHING)
        )
    others = content.other_methods(evidence, _EVERYTHING)
    blocks += _captioned("others", f"{name}: the other methods that its data support.", others)
    blocks += _cautions(evidence)
    blocks += content.origins(replace(evidence, report=""), date, _EVERYTHING)
    return Chapter(evidence, findings, tuple(blocks))


def _assessment(evidence: Evidence, name: str) -> Iterator[Block]:
    if not (stock := evidence.result.stock if evidence.result else evidence.stock):
        return
    advice, blocks, parts = evidence.result, list[Block](), list[str | Span]()
    result = advice.result if evidence.is_advice else None
    if shown := _charts(evidence):
        blocks += figure("main", f"{name}: {shown[0]}", *shown[1])
        parts += [Span("", target="main"), " shows the evidence. "]
    if result:
        caption = f"{name}: the calculation by {advice.figure.title}."
        blocks += table("calculation", caption, calculation(advice))
        parts += [Span("", target="calculation"), " gives the calculation. "]
    catches = statements.catches_of(advice) if advice else None
    if stock.series and (catches or stock.indices):
        is_raised = isinstance(result, Tier4Result) and result.settings.discards_in_cpue
        grid, notes = data_table(stock, catches, advice.cpue if is_raised else None)
        source = f" The source is {stock.source.rstrip('.')}." * bool(stock.source)
        blocks += table("data", f"{name}: the data for {span(stock.period)}. {notes}{source}", grid)
        parts += [Span("", target="data"), " gives the data. "]
    if catches and (catches.discards or stock["state"]):
        caption = f"{name}: total removals beside the parts of them that the TAC does not cover."
        blocks += figure("parts", caption, *_parts(stock, catches))
    if blocks:
        yield Text("The assessment" if result else "The data", "heading")
        yield joined(f"{advice.chosen_by} " if advice else "", *parts)
        yield from blocks


def _charts(evidence: Evidence) -> tuple[str, list[Chart]] | None:
    """With their caption."""
    advice = evidence.result
    if evidence.is_advice and isinstance(result := advice.result, Tier4Result):
        words = (
            "total removals with the catch target, and standardised CPUE with its target and limit. The "
            "reference years are shaded, and the thick line is the recent mean."
        )
        words += " The thin line is the CPUE before discards are counted." * result.settings.discards_in_cpue
        return words, [tier4_charts.removals(result), tier4_charts.cpue(result)]
    view = view_of(advice.result) if advice else None
    shown = content.charts_of(replace(evidence, overview={}), view)
    return (f"{listing(f'“{chart.title}”' for chart in shown)}.", shown) if shown else None


def _parts(stock: Stock, catches: Catches) -> Iterator[Chart]:
    years, whole = stock.years, charts.series(catches.removals, INK, "Total removals", dots=False)
    for title, part, colour in (
        ("State catch", stock["state"], PURPLE),
        ("Discards", catches.discards, ORANGE),
    ):
        if part:
            data = Table(title, (Column("Year", years, "d"), Column(title, part.on(years), ",.1f")))
            layers = (charts.bars(years, part.on(years), colour, title), whole)
            yield Chart(title, YEAR, Axis("Tonnes"), layers, data, years)


def _discussion(evidence: Evidence) -> Iterator[Block]:
    own = evidence.stock.agreed.get("advice", {}).get("discussion") if evidence.stock else None
    generated = statements.on_the_data(evidence.result) if evidence.result else ""
    if own or generated:
        yield Text("Discussion", "heading")
        yield from paragraphs(own or "")
        yield from [Text(printable(generated, 5000))] * bool(generated)


def _change(advice: Advice, name: str) -> Iterator[Block]:
    yield Text("Since the last assessment", "heading")
    yield Text(message(history.change_sentence(change := advice.change), 2000))
    if isinstance(change, Change) and change.parts:
        causes, amounts, details = change_view.table(change).columns
        signed = Column(amounts.name, list(map(content.signed, amounts.values)), ">")
        grid = grid_of((causes, signed, details), (0.26, 0.13, 0.61))
        yield from table("change", f"{name}: the change by cause.", grid)
    if check := advice.index_check:
        yield Text(history.index_sentence(check))
    if shown := [
        *filter(None, [history.by_season(advice.result), history.index_chart(check) if check else None])
    ]:
        caption = (
            f"{name}: advice and catch by season{', and the index against what was expected' * bool(check)}."
        )
        yield from figure("seasons", caption, *shown)


def _cautions(evidence: Evidence) -> Iterator[Block]:
    if advice := evidence.result:
        view = view_of(advice.result)
        level, interval = getattr(advice.settings, "interval_level", 0.9), ""
        if evidence.is_advice and (ends := advice.figure.interval):
            limits = f"{ends[0]:,.1f} to {ends[1]:,.1f} t"
            interval = f"The {level:.0%} interval of the {advice.figure.kind} is {limits}."
        yield Text("How sure it is" if evidence.is_advice else "Why it is not advice", "heading")
        yield Text(
            in_labels(
                evidence, " ".join([interval, standing_sentence(view), view.record, *view.ignored]), 2000
            )
        )
        yield from content.cautions_of(evidence)
