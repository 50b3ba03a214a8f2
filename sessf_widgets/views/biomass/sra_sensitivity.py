"""What a stock reduction analysis owes to each assumption, and to its method."""

from collections.abc import Iterator

import numpy as np

from sessf_widgets.catalogue import labelled
from sessf_widgets.errors import InputError
from sessf_widgets.methods.biomass.sra.assessment import SraResult
from sessf_widgets.methods.biomass.sra.estimate import Estimate
from sessf_widgets.methods.biomass.surplus.summary import intervals_of
from sessf_widgets.views.biomass import surplus as biomass
from sessf_widgets.views.common import charts
from sessf_widgets.views.common.charts import BLUE, GREEN, INK, ORANGE, PURPLE, RED, Axis, Chart
from sessf_widgets.views.common.tables import Column, Notes, Table
from sessf_widgets.views.common.view import Block
from sessf_widgets.words import percent, rounded

_QUANTITIES = {
    "msy": ("MSY", " (t)", ",.0f"),
    "k": ("K", " (t)", ",.0f"),
    "depletion": ("Depletion", "", ".3f"),
}


def tornadoes(result: SraResult) -> Iterator[Block]:
    for name in _QUANTITIES:
        yield _tornado(result, name)
    sensitivities = result.sensitivities
    items = [
        ("Each bar", "is the change in the estimate when one assumption moves and the rest stay."),
        ("M and ω", "move by one standard deviation, as Zhou et al. (2013) found them."),
        ("The others", "move by amounts chosen for illustration. The table gives them."),
    ]
    if failed := [case.assumption for case in sensitivities if None in case.medians]:
        items.append(("No answer", f"at one end or both of: {', '.join(failed).lower()}."))
    yield Notes("How to read these", tuple(items))
    lowered, raised = ([rounded(case.tried[end]) for case in sensitivities] for end in (0, 1))
    names = Column("Assumption", [case.assumption for case in sensitivities])
    yield Table("Values tried", (names, Column("Lowered to", lowered, ">"), Column("Raised to", raised, ">")))


def _tornado(result: SraResult, name: str) -> Chart:
    label, unit, spec = _QUANTITIES[name]
    found = np.array([[m[name] if m else np.nan for m in case.medians] for case in result.sensitivities])
    change = 100 * (found / getattr(result, name) - 1)
    order = np.ptp(np.nan_to_num(np.c_[change, np.zeros(len(change))]), axis=1).argsort(kind="stable")
    sensitivities, found, change, y = (
        [result.sensitivities[i] for i in order],
        found[order],
        change[order],
        np.arange(len(order)),
    )
    # Where both ends move the estimate the same way, each takes half the bar's height.
    overlap = change[:, 0] * change[:, 1] > 0
    layers = (
        charts.boxes(0, change[:, 0], y - 0.36 * ~overlap, y + 0.36, ORANGE, "Assumption lowered"),
        charts.boxes(0, change[:, 1], y - 0.36, y + 0.36 * ~overlap, BLUE, "Assumption raised"),
        charts.line([0, 0], [-np.inf, np.inf], INK, width=1),
    )
    names = tuple(case.assumption for case in sensitivities)
    columns = (
        Column("Assumption", names),
        Column("Lowered to", [rounded(case.tried[0]) for case in sensitivities], ">"),
        Column(f"{label} if lowered{unit}", found[:, 0], spec),
        Column("Raised to", [rounded(case.tried[1]) for case in sensitivities], ">"),
        Column(f"{label} if raised{unit}", found[:, 1], spec),
    )
    title = f"What moves {label.replace('Dep', 'dep')}"
    x, rows = Axis(f"Change in {label.replace('Dep', 'dep')} (%)"), Axis("Assumption", categories=names)
    return Chart(title, x, rows, layers, Table(title, columns), 0 * y, y)


def experiments(result: SraResult) -> Iterator[Block]:
    shown = {"k": ("K", BLUE), "r": ("r", ORANGE), "msy": ("MSY", GREEN), "depletion": ("Depletion", PURPLE)}
    for name, found in result.experiments.items():
        layers = [
            charts.level(0, INK),
            charts.upright(getattr(result.settings, name), INK, "As set", dashed=True),
        ]
        columns = [Column(found.label, found.tried, ".1f")]
        for quantity, (label, colour) in shown.items():
            layers.append(charts.line(found.tried, 100 * found.changes[quantity], colour, label))
            columns.append(Column(f"Change in {label} (%)", 100 * found.changes[quantity], "+.1f"))
        title, axes = f"{found.label}: its effect", (Axis(found.label), Axis("Change in the estimate (%)"))
        yield Chart(title, *axes, tuple(layers), Table(title, tuple(columns)), found.tried)
    items = (
        ("Each line", "is the change from the answer with no bias, as one input moves and the rest stay."),
        ("A bias", "of −0.5 halves the input, and one of 1 doubles it, as in Zhou et al. (2013) §5.6.2."),
        ("A gap", "is a value at which the method has no usable answer."),
    )
    yield Notes("How to read these", items)


def comparison(result: SraResult) -> Iterator[Block]:
    found = {label: run for label, run in result.comparison.items() if isinstance(run, Estimate)}
    for name in _QUANTITIES if found else ():
        yield _side_by_side(result, found, name)
    items = tuple(
        (label, f"No answer. {labelled(str(run))}" if isinstance(run, InputError) else _summary(run))
        for label, run in result.comparison.items()
    )
    yield Notes("Under the same assumptions", items)


def _summary(run: Estimate) -> str:
    figures = f"MSY {rounded(run.median('msy'))} t, K {rounded(run.median('k'))} t, r {run.median('r'):.2f}"
    is_thin = bool(run.sample and not run.sample.check.passed)
    return f"{figures}.{' Unreliable: too few draws were kept.' * is_thin}"


def _side_by_side(result: SraResult, found: dict[str, Estimate], name: str) -> Chart:
    label, unit, spec = _QUANTITIES[name]
    level, names = result.settings.interval_level, tuple(reversed(found))
    lower, upper = np.array([intervals_of(found[method].values, level)[name] for method in names]).T
    medians, y = np.array([found[method].median(name) for method in names]), np.arange(len(names))
    layers = [
        charts.segments(lower, upper, y, y, BLUE, f"{percent(level)} of draws", width=3),
        charts.points(medians, y, INK, "Estimate", size=10),
    ]
    if truth := biomass.truth_of(result.stock, result.history.period[1] + 1).get(name):
        layers.append(charts.upright(truth, RED, biomass.TRUTH, dashed=True))
    columns = (
        Column("Method", names),
        Column(f"{label}{unit}", medians, spec),
        Column("Draws, from", lower, spec),
        Column("Draws, to", upper, spec),
    )
    title = f"{label} by method"
    x = Axis(f"{label}{unit}", from_zero=False)
    return Chart(title, x, Axis("Method", categories=names), tuple(layers), Table(title, columns), medians, y)
