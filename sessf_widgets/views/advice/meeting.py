"""A meeting's scenarios side by side."""

from collections.abc import Iterator, Sequence

import numpy as np

from sessf_widgets import catalogue
from sessf_widgets.catalogue import labelled
from sessf_widgets.errors import InputError
from sessf_widgets.methods.advice.change import Change
from sessf_widgets.sources.scenarios import Logbooks, Meeting, Scenario
from sessf_widgets.spellings import as_text
from sessf_widgets.stocks.stock import Stock
from sessf_widgets.views.advice import change as change_view
from sessf_widgets.views.common import charts
from sessf_widgets.views.common.charts import BLUE, GREEN, Axis, Chart
from sessf_widgets.views.common.tables import Column, Notes, Table
from sessf_widgets.views.common.view import Block, Section, View

_STEPS = (
    ("Pin", "In any app, set up a scenario and press Pin. It appears here, with its data."),
    ("Compare", "Choose two, and see how many tonnes each change accounts for."),
    ("Agree", "Tick one for each stock, and note why."),
    ("Record", "Download the decision record, and save the scenarios for next year."),
)


def opened(scenario: Scenario, logbooks: Logbooks) -> Stock | None:
    try:
        return scenario.stock(logbooks)
    except InputError:
        return None


def correction(scenario: Scenario, logbooks: Logbooks) -> str:
    """For simulations that were pinned, as format 1 had them, without a fit to the stock."""
    if scenario.method != "mse" or scenario.standing:
        return ""
    if not (stock := opened(scenario, logbooks)):
        return ""
    if stock.lacks(["catch", "index"]) or stock.agreed.get("mse", {}).keys() & {
        "start_from",
        "lead_in_catch",
    }:
        return ""
    return (
        f"“{scenario.name}” was pinned from an assumed stock. Simulations are now fitted to the stock's own "
        "catches and index, which corrects its answer."
    )


def board_view(
    meeting: Meeting,
    chosen: Scenario | None,
    other: Scenario | None,
    change: Change | InputError | None,
    logbooks: Logbooks,
) -> View:
    """`change` is from `other`, or else the last assessment, to `chosen`. It is None until it is known."""
    if not chosen:
        steps = Section("Getting started", lambda: [Notes("A meeting in four steps", _STEPS, wide=True)])
        return View(
            "Meeting", "No scenario is pinned yet.", "Pin one in any app, or open a saved file.", (), (steps,)
        )
    same_stock = sorted(meeting.by_stock()[chosen.subject], key=lambda one: one is not chosen)

    corrections = [correction(one, logbooks) for one in same_stock]

    def changed() -> Iterator[Block]:
        if isinstance(change, Change):
            yield from change_view.blocks(change)
        else:
            words = labelled(str(change)) if change else "Running each combination of the changes ..."
            yield Notes("The change by cause", (("Not known" if change else "Working", words),), wide=True)

    origin = f"“{other.name}”" if other else "the last assessment"
    basis = change.basis if isinstance(change, Change) else ""

    def settings() -> Iterator[Block]:
        stocks = [(one, stock) for one in same_stock if (stock := opened(one, logbooks))]
        yield settings_table([one for one, _ in stocks], [stock for _, stock in stocks])

    return View(
        subject=chosen.subject,
        headline=change_view.headline(change) if isinstance(change, Change) else chosen.headline,
        detail=f"{chosen.subject}: from {origin} to “{chosen.name}”. {basis}".strip(),
        warnings=(
            *(f"{words} The decision record has the new one." for words in corrections if words),
            *(change.warnings if isinstance(change, Change) else ()),
        ),
        sections=(
            Section("What changed", changed),
            Section("Scenarios", lambda: [*compared(same_stock), _listed(meeting.scenarios)]),
            Section("Settings", settings),
        ),
    )


def _listed(scenarios: Sequence[Scenario]) -> Table:
    columns = (
        Column("Stock", [one.subject for one in scenarios]),
        Column("Scenario", [one.name + " (agreed)" * one.agreed for one in scenarios]),
        Column("Standing", [one.standing for one in scenarios]),
        Column("Answer", [one.headline for one in scenarios]),
        Column("Notes", [one.notes for one in scenarios]),
    )
    return Table("All scenarios", columns, wide=True)


def compared(scenarios: Sequence[Scenario]) -> Iterator[Block]:
    """Bars for those of one stock that give the same figure as the first, unless it is unusable."""
    like = [one for one in scenarios if one.figure is not None and one.measure == scenarios[0].measure]
    like = [one for one in like if one.standing != "unusable"]
    like.sort(key=lambda one: one.pinned)
    if like:
        x, y = np.array([one.figure for one in like]), np.arange(len(like), dtype=float)[::-1]
        is_agreed = np.array([one.agreed for one in like])
        layers = tuple(
            charts.boxes(0, x[chosen], y[chosen] - 0.3, y[chosen] + 0.3, colour, label * bool(chosen.any()))
            for chosen, colour, label in ((is_agreed, GREEN, "Agreed"), (~is_agreed, BLUE, "Considered"))
        )
        names = [one.name + " (illustrative)" * (one.standing == "illustrative") for one in like]
        data = Table("Scenarios", (Column("Scenario", names), Column(like[0].measure, x, ",.3f")))
        short = charts.rows(names)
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


def settings_table(scenarios: Sequence[Scenario], stocks: Sequence[Stock]) -> Table:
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
            " ".join(as_text(getattr(settings, name)).replace("\n", "; ").split()) or "not set"
            if hasattr(settings, name)
            else ""
            for name in specs
        )
        columns.append(
            Column(scenario.name, [catalogue.METHODS[scenario.method].title, stock.coverage, *values])
        )
    return Table("Settings that are not the defaults", tuple(columns), wide=True)
