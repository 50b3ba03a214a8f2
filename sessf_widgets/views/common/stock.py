"""What the reader made of a stock's table."""

from collections.abc import Iterator
from itertools import cycle

import numpy as np

from sessf_widgets.catalogue import labelled
from sessf_widgets.stocks.ages import AgeSamples
from sessf_widgets.stocks.annual import Annual, Floats
from sessf_widgets.stocks.lengths import LengthSamples
from sessf_widgets.stocks.logbooks.logbook import Logbook
from sessf_widgets.stocks.stock import SERIES, Stock
from sessf_widgets.views.common import charts
from sessf_widgets.views.common.charts import INK, ORANGE, PURPLE, SKY, Axis, Chart
from sessf_widgets.views.common.tables import Column, Notes, Table
from sessf_widgets.views.common.view import Block, Section
from sessf_widgets.words import listing, quoted, span, year_list

YEAR = Axis("Year", years=True)
AGE = Axis("Age (years)", years=True)
LENGTH = Axis("Length (cm)")
_COLOURS = {"total": INK, "catch": SKY, "discards": ORANGE, "state": PURPLE}


def data_section(stock: Stock) -> Section:
    return Section("Data", lambda: data_blocks(stock))


def data_blocks(stock: Stock) -> Iterator[Block]:
    yield _reading(stock)
    weights = {
        name: Column(f"{SERIES[name]} (t)", stock[name].on(stock.years), ",.3f")
        for name in stock.series
        if name != "cpue"
    }
    indices = [Column(name, index.on(stock.years), ",.4f") for name, index in stock.indices.items()]
    if held := [name for name in _COLOURS if name in weights]:
        layers = tuple(charts.series(stock[name], _COLOURS[name], SERIES[name]) for name in held)
        table = _table(stock, [weights[name] for name in held])
        yield Chart("Catch as read", YEAR, Axis("Tonnes"), layers, table, stock.years)
    if indices:
        is_one = len(indices) == 1
        layers = tuple(
            charts.series(
                Annual(index.years, index.values / (is_one or index.values.mean() or 1)), colour, name
            )
            for (name, index), colour in zip(stock.indices.items(), cycle(charts.SEVERAL))
        )
        axis = Axis("CPUE" if is_one else "Index ÷ its mean")
        yield Chart("CPUE as read", YEAR, axis, layers, _table(stock, indices), stock.years)
    if stock.series:
        yield _table(stock, [*weights.values(), *indices])
    if stock.ages:
        yield from _age_blocks(stock.ages)
    if stock.lengths:
        yield from _length_blocks(stock.lengths)
    if stock.logbook:
        yield from _logbook_blocks(stock.logbook)


def _logbook_blocks(logbook: Logbook) -> Iterator[Block]:
    """Only yearly sums, since shots are confidential."""
    years, shots = logbook.years, logbook.by_year(np.ones(len(logbook), bool))
    columns = (
        Column("Year", years, "d"),
        Column("Shots", shots, ",.0f"),
        Column("With no catch", logbook.by_year(logbook.catch == 0), ",.0f"),
        Column("Catch (t)", logbook.landings.values, ",.1f"),
    )
    table = Table("The logbook by year", columns)
    for title, axis, values in (("Shots", "Shots", shots), ("Catch", "Tonnes", logbook.landings.values)):
        yield Chart(
            f"{title} in the logbook", YEAR, Axis(axis), (charts.bars(years, values, SKY),), table, years
        )


def _age_blocks(samples: AgeSamples) -> Iterator[Block]:
    ages, totals = np.arange(samples.oldest + 1), samples.counts.sum(axis=(0, 1))
    columns = [
        Column(
            f"{samples.regions[region]} {samples.years[year] or ''}".strip() or "Count",
            samples.counts[region, year],
            ",.6g",
        )
        for region, year in np.argwhere(samples.counts.any(axis=-1))
    ]
    table = Table("Ages as read", (Column("Age", samples.labels), *columns), wide=True)
    axis = Axis(
        "Sum of proportions" if samples.are_shares else "Numbers caught" if samples.are_caught else "Fish"
    )
    yield Chart("Ages, in all samples", AGE, axis, (charts.bars(ages, totals, SKY),), table, ages)
    yield table


def length_bars(samples: LengthSamples, counts: Floats, label: str = "") -> charts.Path:
    """A wider bin is drawn lower, so that area stands for fish."""
    widths = np.diff(samples.edges)
    left, right = samples.middles - 0.46 * widths, samples.middles + 0.46 * widths
    return charts.boxes(left, right, 0, counts * np.median(widths) / widths, SKY, label)


def _length_blocks(samples: LengthSamples) -> Iterator[Block]:
    columns = [
        Column(str(year) if samples.is_dated else f"Sample {year}" if year else "Count", counts, ",.6g")
        for year, counts in zip(samples.years, samples.counts, strict=True)
    ]
    table = Table("Lengths as read", (Column("Length (cm)", samples.labels), *columns), wide=True)
    axis, bars = Axis("Sum of proportions" if samples.are_shares else "Fish"), samples.counts.sum(axis=0)
    yield Chart(
        "Lengths, in all samples", LENGTH, axis, (length_bars(samples, bars),), table, samples.middles
    )
    yield table


def _table(stock: Stock, columns: list[Column]) -> Table:
    return Table("Values as read", (Column("Year", stock.years, "d"), *columns), wide=True)


def _reading(stock: Stock) -> Notes:
    reading = stock.reading
    items = [("Table", f"{reading.origin}{f', from {stock.source}' if stock.source else ''}")]
    for name, header in reading.columns.items():
        held = ""
        if values := stock[name] if name in SERIES else stock.further_indices.get(header):
            gaps = values.gaps(values.period)
            held = f", {span(values.period)}{f', with nothing for {year_list(gaps)}' if gaps else ''}"
        elif name in SERIES and (stock.series or not stock.logbook):
            held = ", which is empty"
        items.append((SERIES.get(name, name.title()), f"Column {quoted(header) if header else 1}{held}"))
    if reading.unused:
        items.append(
            (
                "Not used" if stock.series or not stock.logbook else "Other columns",
                listing(map(quoted, reading.unused)),
            )
        )
    items += [("Caution", labelled(caution)) for caution in reading.warnings]
    items += [("Note", labelled(note)) for note in reading.changes()]
    return Notes("What was read", tuple(items), wide=True)
