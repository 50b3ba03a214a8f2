"""Equilibrium reference points in words and curves."""

from collections.abc import Iterator

import numpy as np

from sessf_widgets.methods.biology.refpoints import ReferenceResult, RefpointsResult
from sessf_widgets.views.biology import life_history
from sessf_widgets.views.common import charts
from sessf_widgets.views.common.charts import BLUE, GREEN, INK, ORANGE, PURPLE, RED, SKY, Axis, Chart, Path
from sessf_widgets.views.common.outputs import definitions
from sessf_widgets.views.common.tables import Column, Table
from sessf_widgets.views.common.view import Block, Section, View
from sessf_widgets.words import rounded

F = Axis("Fishing mortality, F (a year)")


def view(result: RefpointsResult) -> View:
    found = [
        f"{name} {'is unreachable' if f is None else f'= {f:.3f}'}"
        for name, f, _ in reversed(_points(result))
    ]
    of_f01 = "F0.1 is unreachable."
    if result.f01 is not None:
        of_f01 = f"F0.1 is {result.f01:.3f}, and holds the stock at {result.depletion_at_f01:.0%}."
    return View(
        subject=result.stock.name if result.stock else "Reference points",
        headline=(
            f"{'Illustrative fishing' if result.assumptions else 'Fishing'} mortality a year: "
            f"{', '.join(found)}."
        ),
        detail=(
            f"{life_history.described(result.life)} Maximum sustainable yield (MSY) is "
            f"{rounded(result.msy)} t, at {result.depletion_at_msy:.0%} of unfished. {of_f01}"
        ),
        warnings=result.warnings,
        sections=(section(result, result.f01), life_history.section(result.life), definitions(result)),
    )


def _points(result: ReferenceResult) -> list[tuple[str, float | None, str]]:
    rates = (result.f_limit, result.f_break, result.f_target)
    return [
        (f"F{100 * level:.3g}", f, colour)
        for level, f, colour in zip(result.levels, rates, (RED, ORANGE, GREEN), strict=True)
    ]


def _marks(result: ReferenceResult, x: str, y: str, scale: float = 1) -> list[Path]:
    named = [
        (name, f, colour)
        for name, f, colour in (*_points(result), ("MSY", result.f_msy, INK))
        if f is not None
    ]
    at = result.life.schedule.equilibrium([f for _, f, _ in named])
    return [
        charts.points(getattr(at, x)[i], scale * getattr(at, y)[i], colour, name, size=10)
        for i, (name, _, colour) in enumerate(named)
    ]


def _table(result: ReferenceResult, title: str) -> Table:
    curve = result.curve
    columns = (
        Column("F", curve.f, ".4f"),
        Column("Yield (t)", curve.catch * result.life.values["unfished_biomass"], ",.1f"),
        Column("Depletion", curve.depletion, ".3f"),
        Column("Spawners per recruit", curve.spr, ".3f"),
        Column("Yield per recruit (kg)", curve.catch_per_recruit, ".4g"),
    )
    return Table(title, columns)


def yield_curve(result: ReferenceResult, *, by_f: bool) -> Chart:
    size, name = result.life.values["unfished_biomass"], "f" if by_f else "depletion"
    title, x = f"Equilibrium yield, by {'fishing' if by_f else 'stock size'}", getattr(result.curve, name)
    layers = charts.line(x, size * result.curve.catch, BLUE, width=2.5), *_marks(result, name, "catch", size)
    return Chart(
        title,
        F if by_f else Axis("Spawning biomass ÷ unfished"),
        Axis("Tonnes a year"),
        layers,
        _table(result, title),
        x,
    )


def _spawning(result: ReferenceResult) -> Chart:
    curve, title = result.curve, "Spawning biomass"
    layers = (
        charts.line(curve.f, curve.spr, SKY, "Per recruit", dashed=True),
        charts.line(curve.f, curve.depletion, BLUE, "Whole stock", width=2.5),
        *_marks(result, "f", "depletion"),
    )
    return Chart(title, F, Axis("Share of unfished"), layers, _table(result, title), curve.f)


def section(result: ReferenceResult, f01: float | None = None) -> Section:
    def blocks() -> Iterator[Block]:
        yield yield_curve(result, by_f=True)
        yield _spawning(result)
        yield yield_curve(result, by_f=False)
        curve, title = result.curve, "Yield per recruit"
        layers = [charts.line(curve.f, curve.catch_per_recruit, BLUE, width=2.5)]
        if f01 is not None:
            at_f01 = result.life.schedule.per_recruit(f01).catch
            layers.append(charts.points(f01, at_f01, PURPLE, "F0.1", size=10))
        yield Chart(title, F, Axis("Kilograms"), tuple(layers), _table(result, title), np.asarray(curve.f))

    return Section("Reference points", blocks)
