"""The steps from RBC to TAC, as a waterfall and a table."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from sessf_widgets.methods.catch_rates.tac import TacResult
from sessf_widgets.methods.common.catches import recent_catch
from sessf_widgets.methods.common.tac_steps import Step
from sessf_widgets.views.common import charts
from sessf_widgets.views.common.charts import BLUE, GREEN, RED, Axis, Chart, Labels
from sessf_widgets.views.common.outputs import definitions
from sessf_widgets.views.common.tables import Column, Table
from sessf_widgets.views.common.view import Block, Section, View
from sessf_widgets.words import change, tonnes


def view(result: TacResult) -> View:
    return View(
        subject=result.stock.name if result.stock else "RBC to TAC",
        headline=f"Indicative total allowable catch: {tonnes(result.tac)}.",
        detail=f"It follows from an RBC of {tonnes(result.rbc)}. The management authority sets the TAC.",
        warnings=result.warnings,
        sections=(steps_section(result.tac_steps), definitions(result)),
    )


def steps_from(
    rbc: float,
    steps: tuple[Step, ...],
) -> tuple[Step, ...]:
    """The TAC's steps, led by the limit on the RBC's change where that binds."""
    if (limited := steps[0].tonnes) == rbc:
        return steps
    reason = f"It is held to the largest {'rise' if limited < rbc else 'cut'} allowed from the previous RBC."
    return (
        Step("RBC", rbc, rbc, "The rule's own output."),
        Step("RBC limit", limited - rbc, limited, reason),
        *steps[1:],
    )


def steps_section(steps: tuple[Step, ...]) -> Section:
    def blocks() -> Iterator[Block]:
        tac = steps[-1].tonnes
        shown = (*steps, Step("TAC", tac, tac, "Indicative only: the management authority sets the TAC."))
        table = _table(shown)
        yield _waterfall(shown, table)
        yield table

    return Section("RBC to TAC", blocks)


def _table(steps: tuple[Step, ...]) -> Table:
    columns = (
        Column("Step", [step.name for step in steps]),
        Column("Change (t)", [None, *(step.change for step in steps[1:-1]), None], "+z,.3f"),
        Column("Leaves (t)", [step.tonnes for step in steps], ",.3f"),
        Column("Why", [step.reason for step in steps]),
    )
    return Table("Step by step", columns, wide=True)


def _waterfall(steps: tuple[Step, ...], table: Table) -> Chart:
    x = np.arange(len(steps), dtype=float)
    after, change = np.array([(step.tonnes, step.change) for step in steps]).T
    before = after - change
    is_total = (x == 0) | (x == x[-1])
    down, up = ~is_total & (change < 0), ~is_total & (change > 0)
    links = np.column_stack([x[:-1], x[1:], x[1:] * np.nan]).ravel()
    text = tuple(
        f"{amount:,.1f}" if total else f"{amount:+,.1f}".replace("-", "−") if abs(amount) >= 0.05 else "0.0"
        for amount, total in zip(change, is_total, strict=True)
    )
    layers = (
        charts.line(links, np.repeat(after[:-1], 3) + 0 * links, charts.GREY, width=1),
        charts.bars(x[is_total], after[is_total], BLUE, "Amount"),
        charts.bars(x[down], after[down], RED, "Taken off", bottom=before[down]),
        charts.bars(x[up], after[up], GREEN, "Added" * bool(up.any()), bottom=before[up]),
        Labels(x, np.maximum(before, after), text),
    )
    axis = Axis("Step", categories=tuple(step.name for step in steps))
    title = "From recommended biological catch to total allowable catch"
    return Chart(title, axis, Axis("Tonnes"), layers, table, x, wide=True)


def against_last(result: Any, rbc: float) -> str:
    """The end of a headline that sets an RBC beside the previous one, or else beside recent removals."""
    if previous := result.settings.previous_rbc:
        return f", {change(rbc, previous)} the previous one"
    recent = recent_catch(result.stock)
    return f", {change(rbc, recent)} the recent catch of {tonnes(recent)}" if recent else ""


def tac_sentence(tac: float, rbc: float) -> str:
    return f"Indicative total allowable catch {tonnes(tac)}{', which is above the RBC' * (tac > rbc)}."
