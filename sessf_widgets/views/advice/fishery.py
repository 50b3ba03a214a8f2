"""Every stock's methods side by side, from the JSON of their overviews."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from sessf_widgets.methods.advice.figures import Figure
from sessf_widgets.views.advice import overview
from sessf_widgets.views.common import charts
from sessf_widgets.views.common.charts import INK, SEVERAL, Axis, Chart
from sessf_widgets.views.common.tables import Column, Notes, Table
from sessf_widgets.views.common.view import Block, Section, View
from sessf_widgets.words import counted

Record = Mapping[str, Any]


def _figures(record: Record) -> dict[str, Figure]:
    return {name: Figure(**figure) for name, figure in record["figures"].items()}


def view(records: Sequence[Record], warnings: Sequence[str]) -> View:
    leads = [(_figures(record).get(record["leading"]), record["recent_catch"]) for record in records]
    is_above = [
        one.tonnes >= recent
        for one, recent in leads
        if one and recent and one.kind == "RBC" and not one.doubt
    ]

    rest = len(records) - len(is_above)

    def stock(record: Record) -> Iterator[Block]:
        figures = _figures(record)
        locks = overview.unlocking(record["locked"])
        yield Notes(
            f"{record['stock']}: {overview.headline(figures, record['leading'])}",
            tuple(overview.explanation(figures, record["leading"])),
            wide=True,
        )
        yield Notes(f"{record['stock']}: what more data would unlock", locks.items, wide=True)

    return View(
        subject="The fishery",
        headline=(
            f"Of {counted(len(records), 'stock')}, the RBC is above recent catches for {sum(is_above)} "
            f"and below them for {is_above.count(False)}.{f' There is no sound RBC for {rest}.' * bool(rest)}"
        ),
        detail="Each stock is at its agreed settings. Only sound figures are on the chart.",
        warnings=tuple(warnings),
        sections=(
            Section("Side by side", lambda: _side_by_side(records)),
            Section("Stock by stock", lambda: (block for record in records for block in stock(record))),
        ),
    )


def _side_by_side(records: Sequence[Record]) -> Iterator[Block]:
    by_stock = [{one.title: one for one in _figures(record).values()} for record in records]
    titles = list(dict.fromkeys(title for figures in by_stock for title in figures))
    names, recent = [record["stock"] for record in records], [record["recent_catch"] for record in records]
    sound = {
        title: np.array([one.tonnes if (one := s.get(title)) and not one.doubt else np.nan for s in by_stock])
        for title in titles
    }
    kinds = {one.title: one.kind for figures in by_stock for one in figures.values()}
    columns = [
        Column(f"{t} {kinds[t]}".replace("MSY MSY", "MSY"), sound[t], ",.1f")
        for t in titles
        if np.isfinite(sound[t]).any()
    ]
    table = Table(
        "Tonnes a year", (Column("Stock", names), Column("Recent catch", recent, ",.1f"), *columns), wide=True
    )
    y, catch = np.arange(len(records), dtype=float)[::-1], np.array([one or np.nan for one in recent])
    layers = [charts.upright(100, INK, "Recent catch", dashed=True)]
    for i, column in enumerate(columns):
        offset = 0.5 * (0.5 - (i + 0.5) / len(columns))  # so that equal figures do not hide each other
        layers.append(
            charts.points(
                100 * np.asarray(column.values) / catch,
                y + offset,
                SEVERAL[i % len(SEVERAL)],
                column.name,
                size=10,
            )
        )
    axes = (
        Axis("Share of the recent catch (%)"),
        Axis("Stock", categories=charts.rows(names)),
    )
    if columns:
        yield Chart(
            "Each method's catch", *axes, tuple(layers), table, 0 * y, y, wide=True, tall=len(records) > 8
        )
    yield table
    if doubted := [
        (f"{name}, {one.title}", f"{one.standing.capitalize()}. {one.caution}.")
        for name, figures in zip(names, by_stock, strict=True)
        for one in figures.values()
        if one.doubt
    ]:
        yield Notes("Figures left off, and their standing", tuple(doubted), wide=True)
