"""A catch curve in words and charts, with the estimators side by side."""

from collections.abc import Iterator

import numpy as np

from sessf_widgets.methods.ages.catch_curve import BIAS, CatchCurveResult, Estimate
from sessf_widgets.methods.ages.settings import ESTIMATORS
from sessf_widgets.views.biomass.surplus import TRUTH
from sessf_widgets.views.common import charts
from sessf_widgets.views.common.charts import (
    BLUE,
    GREEN,
    GREY,
    INK,
    ORANGE,
    PURPLE,
    RED,
    SKY,
    Axis,
    Chart,
    Range,
)
from sessf_widgets.views.common.outputs import definitions
from sessf_widgets.views.common.stock import AGE, data_section
from sessf_widgets.views.common.tables import Column, Notes, Table
from sessf_widgets.views.common.view import Block, Section, View
from sessf_widgets.words import listing, span

_COLOURS = dict(zip(ESTIMATORS, (BLUE, ORANGE, PURPLE, SKY), strict=True))


def view(result: CatchCurveResult) -> View:
    return View(
        subject=result.stock.name,
        headline=f"Total mortality is {result.z:.3f} a year, of which fishing is {result.f:.3f}.",
        detail=f"{sampled(result)} M is {result.natural_mortality:g}. {bias_sentence(result)}".strip(),
        warnings=result.warnings,
        sections=(
            Section(
                "Catch curve", lambda: (curve(result), side_by_side(result), residuals(result), parts(result))
            ),
            *fleets_section(result),
            data_section(result.stock),
            definitions(result),
        ),
    )


def sampled(result: CatchCurveResult) -> str:
    source = f" from {result.chosen.regions[0]}" if result.settings.fleet else ""
    return (
        f"{ESTIMATORS[result.settings.method]}, on {result.fish:,} fish of ages {span(result.ages)}{source}, "
        f"with a standard error of {result.se:.3f}."
    )


def fleets_section(result: CatchCurveResult) -> tuple[Section, ...]:
    """There is none unless the age table tells fleets or regions apart."""
    assert result.stock.ages
    return (Section("By fleet or region", lambda: _fleets(result)),) * (len(result.stock.ages.regions) > 1)


def _fleets(result: CatchCurveResult) -> Iterator[Block]:
    assert result.stock.ages
    fleets = result.by_fleet
    if fleets:
        columns = (
            Column("Fleet or region", list(fleets)),
            Column("Fish", [one.fish for one in fleets.values()], ",d"),
            Column("F", [one.f for one in fleets.values()], ".3f"),
            Column("Standard error", [one.se for one in fleets.values()], ".3f"),
        )
        yield Table("Fishing mortality from each one's samples alone", columns)
    missing = [name for name in result.stock.ages.regions if name not in fleets]
    items = (
        ("What F means", "Each is the mortality from all fishing, as that fleet's or region's fish show it."),
        (
            "If they differ",
            "The fish do not mix, or one gear misses old fish. Prefer the one that catches most.",
        ),
        *[("No estimate", f"The samples of {listing(missing or [''])} give none alone.")] * bool(missing),
    )
    yield Notes("How to read these", items)


def _in_order(result: CatchCurveResult) -> Iterator[tuple[str, str, np.ndarray, bool]]:
    """Each usual estimator keeps its place, so that its mark does."""
    for method, name in ESTIMATORS.items():
        if method == "life-history" and method not in result.expected:
            continue
        expected = result.expected.get(method, np.full(len(result.chosen.totals), np.nan))
        yield name, _COLOURS[method], expected, method == result.settings.method


def curve(result: CatchCurveResult) -> Chart:
    counts = result.chosen.totals
    ages, least = np.arange(len(counts)), min(1, counts[counts > 0].min()) / 2
    layers = [
        *(
            charts.line(
                ages,
                np.where(expected >= least, expected, np.nan),
                colour,
                name,
                width=3 if is_chosen else 1.5,
            )
            for name, colour, expected, is_chosen in _in_order(result)
        ),
        charts.points(ages[counts > 0], counts[counts > 0], INK, size=7),
    ]
    columns = (
        Column("Age", ages, "d"),
        Column("Fish", counts, ",.6g"),
        *(Column(name, expected, ",.1f") for name, _, expected, _ in _in_order(result)),
    )
    title, drag = "Fish by age", Range(result.ages, "Ages used", "ages")
    return Chart(
        title, AGE, Axis("Fish (log scale)", log=True), tuple(layers), Table(title, columns), ages, range=drag
    )


def residuals(result: CatchCurveResult) -> Chart:
    counts = result.chosen.totals
    ages, layers, columns = (
        np.arange(len(counts)),
        [charts.line([-0.4, len(counts) - 0.6], [0, 0], GREY, width=1)],
        [],
    )
    for name, colour, expected, is_chosen in _in_order(result):
        misses = (counts - expected) / np.sqrt(np.maximum(expected, 0.01))
        layers.append(charts.line(ages, misses, colour, name, width=3 if is_chosen else 1.5))
        columns.append(Column(name, misses, "+z.2f"))
    table = Table("Residuals", (Column("Age", ages, "d"), *columns))
    return Chart("Residuals", AGE, Axis("Standard deviations"), tuple(layers), table, ages)


def _intervals(result: CatchCurveResult, title: str, label: str, estimates: dict[str, Estimate]) -> Chart:
    names = tuple(reversed(estimates))
    (z, se), y = (
        np.array([(estimates[name].z, estimates[name].se) for name in names]).T,
        np.arange(len(names)),
    )
    layers = [
        charts.upright(result.natural_mortality, GREEN, "Natural, M", dashed=True),
        charts.segments(z - 1.96 * se, z + 1.96 * se, y, y, BLUE, "95%, from sampling alone", width=3),
        charts.points(z, y, INK, size=9),
    ]
    if result.stock.truth and result.stock.truth.z:
        layers.append(charts.upright(result.stock.truth.z, RED, TRUTH, dashed=True))
    columns = (
        Column(label, names),
        Column("Z", z, ".4f"),
        Column("Standard error", se, ".4f"),
        Column("F", z - result.natural_mortality, ".4f"),
    )
    shown = Axis(label, categories=tuple(name if len(name) < 21 else f"{name[:19]}…" for name in names))
    return Chart(
        title, Axis("Total mortality, Z (a year)"), shown, tuple(layers), Table(title, columns), z, y
    )


def side_by_side(result: CatchCurveResult) -> Chart:
    return _intervals(
        result,
        "The estimators side by side",
        "Estimator",
        {ESTIMATORS[m]: found for m, found in result.estimates.items()},
    )


def parts(result: CatchCurveResult) -> Block:
    if found := dict(list(result.by_year.items())[-8:]) | dict(list(result.by_region.items())[:4]):
        return _intervals(result, "Each year or region alone", "Sample", found)
    return Notes(
        "Take care",
        (
            (
                "It assumes",
                "steady recruitment and mortality, and that the gear takes all the older ages alike.",
            ),
        ),
    )


def bias_sentence(result: CatchCurveResult) -> str:
    biased = (check for check in result.checks if check.name == BIAS and not check.passed)
    return "".join(f"Selectivity by length makes F read about {1 - max(c.value, 0):.0%} low." for c in biased)
