"""A meeting's scenarios side by side."""

from collections.abc import Iterator, Sequence

import numpy as np

from sessf_widgets import catalogue
from sessf_widgets.settings import as_text
from sessf_widgets.stocks.meeting import Scenario
from sessf_widgets.stocks.stock import Stock
from sessf_widgets.views import charts
from sessf_widgets.views.charts import BLUE, GREEN, Axis, Chart
from sessf_widgets.views.tables import Column, Table
from sessf_widgets.views.view import Block


def listed(scenarios: Sequence[Scenario], title: str) -> Table:
    columns = (
        Column("Stock", [one.subject for one in scenarios]),
        Column("Scenario", [one.name + " (agreed)" * one.agreed for one in scenarios]),
        Column("Answer", [one.headline for one in scenarios]),
        Column("Notes", [one.notes for one in scenarios]),
    )
    return Table(title, columns, wide=True)


def compared(scenarios: Sequence[Scenario]) -> Iterator[Block]:
    """Bars for those of one stock that give the same figure as the first."""
    like = [one for one in scenarios if one.figure is not None and one.measure == scenarios[0].measure]
    like.sort(key=lambda one: one.pinned)
    if like:
        x, y = np.array([one.figure for one in like]), np.arange(len(like), dtype=float)[::-1]
        is_agreed = np.array([one.agreed for one in like])
        layers = tuple(
            charts.boxes(0, x[chosen], y[chosen] - 0.3, y[chosen] + 0.3, colour, label * bool(chosen.any()))
            for chosen, colour, label in ((is_agreed, GREEN, "Agreed"), (~is_agreed, BLUE, "Considered"))
        )
        names = [one.name for one in like]
        data = Table("Scenarios", (Column("Scenario", names), Column(like[0].measure, x, ",.3f")))
        short = tuple(name if len(name) <= 24 else f"{name[:23]}…" for name in reversed(names))
        yield Chart(
            "This stock's scenarios",
            Axis(like[0].measure),
            Axis("Scenario", categories=short),
            layers,
            data,
            x,
            y,
            wide=True,
        )


def settings_table(scenarios: Sequence[Scenario], stocks: Sequence[Stock], title: str) -> Table:
    """Each setting that any of them has away from its default."""
    chosen = [
        catalogue.METHODS[one.method].agreed(stock.agreed)
        for one, stock in zip(scenarios, stocks, strict=True)
    ]
    specs = {
        name: spec
        for one in chosen
        for name, spec in one.specs().items()
        if getattr(one, name) != spec.default
    }
    labels = ["Method", "Data", *(f"{spec.label}{' (t)' * (spec.unit == 't')}" for spec in specs.values())]
    columns = [Column("Setting", labels)]
    for scenario, stock, settings in zip(scenarios, stocks, chosen, strict=True):
        values = (
            as_text(getattr(settings, name)) or "not set" if hasattr(settings, name) else "" for name in specs
        )
        columns.append(
            Column(scenario.name, [catalogue.METHODS[scenario.method].title, stock.coverage, *values])
        )
    return Table(title, tuple(columns), wide=True)
