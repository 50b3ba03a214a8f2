"""What the reader made of a stock's table."""

from collections.abc import Iterator

from sessf_widgets.stocks.stock import SERIES, Stock
from sessf_widgets.views import charts
from sessf_widgets.views.charts import BLUE, INK, ORANGE, PURPLE, SKY, Axis, Chart
from sessf_widgets.views.tables import Column, Notes, Table
from sessf_widgets.views.view import Block, Section
from sessf_widgets.words import listing, quoted, renamed, span, year_list

YEAR = Axis("Year", years=True)
_COLOURS = {"total": INK, "catch": SKY, "discards": ORANGE, "state": PURPLE, "cpue": BLUE}


def data_section(stock: Stock) -> Section:
    return Section("Data", lambda: data_blocks(stock))


def data_blocks(stock: Stock) -> Iterator[Block]:
    yield _reading(stock)
    for title, label, names in (
        ("Catch as read", "Tonnes", ("total", "catch", "discards", "state")),
        ("CPUE as read", "CPUE", ("cpue",)),
    ):
        if held := [name for name in names if name in stock.series]:
            layers = tuple(charts.series(stock[name], _COLOURS[name], SERIES[name]) for name in held)
            yield Chart(title, YEAR, Axis(label), layers, _table(stock, held), stock.years)
    yield _table(stock, list(stock.series))


def _table(stock: Stock, names: list[str]) -> Table:
    columns = (
        Column("CPUE", stock[name].on(stock.years), ",.4f")
        if name == "cpue"
        else Column(f"{SERIES[name]} (t)", stock[name].on(stock.years), ",.3f")
        for name in names
    )
    return Table("Values as read", (Column("Year", stock.years, "d"), *columns), wide=True)


def _reading(stock: Stock) -> Notes:
    reading = stock.reading
    items = [("Table", f"{reading.origin}{f', from {stock.source}' if stock.source else ''}")]
    for name, header in reading.columns.items():
        held = ""
        if name in SERIES and (values := stock[name]):
            gaps = values.gaps(values.period)
            held = f", {span(values.period)}{f', with nothing for {year_list(gaps)}' if gaps else ''}"
        elif name in SERIES:
            held = ", which is empty"
        items.append((SERIES.get(name, name.title()), f"Column {quoted(header) if header else 1}{held}"))
    if reading.unused:
        items.append(("Not used", listing(map(quoted, reading.unused))))
    items += [("Note", renamed(note, {})) for note in (*reading.warnings, *reading.notes)]
    return Notes("What was read", tuple(items), wide=True)
