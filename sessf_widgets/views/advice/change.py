"""A change by cause, as a waterfall and a table."""

import numpy as np

from sessf_widgets.methods.advice.change import Change
from sessf_widgets.views.common import charts
from sessf_widgets.views.common.charts import BLUE, GREEN, RED, Axis, Chart
from sessf_widgets.views.common.tables import Column, Table
from sessf_widgets.views.common.verdict import ILLUSTRATIVE, UNFIT
from sessf_widgets.views.common.view import Block, Section, View


def _spec(change: Change) -> str:
    return {"t": ",.1f", "$": ",.0f"}.get(change.unit, ",.3f")


def amount(change: Change, value: float) -> str:
    return f"{'$' * (change.unit == '$')}{value:{_spec(change)}}{' t' * (change.unit == 't')}"


def headline(change: Change) -> str:
    if change.standing == "unusable":
        return f"{UNFIT} One of the two figures failed a check."
    return f"{f'{ILLUSTRATIVE} only. ' * (change.standing == 'illustrative')}{_movement(change)}"


def _movement(change: Change) -> str:
    before, after = amount(change, change.before), amount(change, change.after)
    if change.is_recalculated:
        return (
            f"{change.label}: {after}. No earlier one is on record. Recalculated from the data to "
            f"{change.data_to}, it would be {before}."
        )
    if before == after:
        return f"{change.label}: unchanged at {after}."
    way, size = "up" if change.after > change.before else "down", abs(change.after - change.before)
    return f"{change.label}: {way} {amount(change, size)}, from {before} to {after}."


def view(change: Change) -> View:
    return View(
        subject=change.subject,
        headline=headline(change),
        detail=change.basis
        or "Each part is a cause's mean effect over every order of the changes. They sum to the whole.",
        warnings=change.warnings,
        sections=(Section("What changed", lambda: blocks(change)),),
        summary=table(change),
        standing=change.standing,
    )


def table(change: Change, title: str = "The change by cause") -> Table:
    columns = (
        Column("Cause", [*(part.cause for part in change.parts), "All causes"]),
        Column(
            f"Change ({change.unit})",
            [*(p.change for p in change.parts), change.after - change.before],
            f"+z{_spec(change)}",
        ),
        Column("What changed", [*(part.detail for part in change.parts), ""]),
    )
    return Table(title, columns, wide=True)


def blocks(change: Change) -> tuple[Block, ...]:
    return waterfall(change), table(change)


def waterfall(change: Change) -> Chart:
    steps = np.array([part.change for part in change.parts])
    ends = change.before + np.cumsum(steps)
    y = np.arange(len(steps) + 2, dtype=float)[::-1]
    layers = [
        charts.boxes(
            0, [change.before, change.after], y[[0, -1]] - 0.36, y[[0, -1]] + 0.36, BLUE, change.label
        )
    ]
    for chosen, colour, label in ((steps > 0, GREEN, "Added"), (steps < 0, RED, "Taken off")):
        rows = y[1:-1][chosen]
        layers.append(
            charts.boxes(
                (ends - steps)[chosen],
                ends[chosen],
                rows - 0.36,
                rows + 0.36,
                colour,
                label * bool(chosen.any()),
            )
        )
    levels = np.r_[change.before, ends]
    layers.append(charts.segments(levels, levels, y[:-1] + 0.36, y[1:] - 0.36, charts.GREY, width=1))
    names = [
        "Recalculated" if change.is_recalculated else "Before",
        *(part.cause for part in change.parts),
        "After",
    ]
    title = "From one figure to the other"
    data = Table(
        title,
        (
            Column("Step", names),
            Column(change.unit, np.r_[change.before, steps, change.after], _spec(change)),
        ),
    )
    short = charts.rows(names)
    axes = Axis(f"{change.label} ({change.unit})"), Axis("Cause", categories=short)
    return Chart(title, *axes, tuple(layers), data, 0 * y, y, wide=True)
