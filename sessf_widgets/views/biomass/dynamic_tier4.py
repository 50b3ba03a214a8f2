"""Dynamic Tier 4 advice in words and charts, beside the empirical rule's."""

from collections.abc import Iterator

import numpy as np

from sessf_widgets.catalogue import labelled
from sessf_widgets.errors import InputError
from sessf_widgets.methods.biomass.dynamic_tier4.assessment import DynamicTier4Result
from sessf_widgets.methods.biomass.surplus.rule import harvest_rate
from sessf_widgets.views.biomass import fitted, track_record
from sessf_widgets.views.biomass import surplus as biomass
from sessf_widgets.views.catch_rates import tier4_charts
from sessf_widgets.views.catch_rates.tac import steps_from, steps_section, tac_sentence
from sessf_widgets.views.common import charts
from sessf_widgets.views.common.charts import BLUE, GREEN, INK, ORANGE, PURPLE, Axis, Chart, Range
from sessf_widgets.views.common.outputs import definitions
from sessf_widgets.views.common.stock import data_section
from sessf_widgets.views.common.tables import Column, Notes, Table
from sessf_widgets.views.common.verdict import lead
from sessf_widgets.views.common.view import Block, Section, View
from sessf_widgets.words import percent, rounded, span, tonnes


def view(result: DynamicTier4Result) -> View:
    beside = (
        ""
        if result.empirical_rbc is None
        else f", against {tonnes(result.empirical_rbc)} by the empirical rule"
    )
    return View(
        subject=result.stock.name,
        headline=f"{lead(result)} biological catch: {tonnes(result.rbc)}{beside}.",
        detail=_detail(result),
        warnings=result.warnings,
        sections=(
            Section("Advice", lambda: _advice(result)),
            Section("Beside Tier 4", lambda: _comparison(result)),
            Section("Diagnostics", lambda: _diagnostics(result)),
            steps_section(steps_from(result.rbc, result.tac_steps)),
            data_section(result.stock),
            definitions(result),
        ),
    )


def _detail(result: DynamicTier4Result) -> str:
    settings = result.settings
    state = "unfished" if settings.undeveloped else "at B_MSY"
    sentences = [
        f"The stock is at {result.depletion:.0%} of unfished.",
        f"{percent(settings.interval_level)} interval {biomass.between(result.intervals['rbc'])} t, if "
        f"the stock was {state} in {span(result.reference_years)}.",
        f"Limited to {tonnes(result.rbc_limited)}." * (result.rbc_limited != result.rbc),
        tac_sentence(result.tac, result.rbc),
    ]
    return " ".join(filter(None, sentences))


def _advice(result: DynamicTier4Result) -> Iterator[Block]:
    settings = result.settings
    levels = (
        charts.level(settings.target_depletion, GREEN, "Target"),
        charts.level(settings.limit_depletion, ORANGE, "Limit", dashed=True),
    )
    yield fitted.fit(result, Range(result.reference_years, "Reference years", "reference_years"))
    yield fitted.depletion(
        result, settings.interval_level, levels, Range(result.reference_years, "", "reference_years")
    )
    yield _rule(result)
    advice = [charts.level(result.rbc, INK, "RBC", dashed=True), biomass.msy_level(result.msy)]
    if result.empirical_rbc is not None:
        advice.append(charts.level(result.empirical_rbc, PURPLE, "Empirical RBC", dashed=True))
    yield biomass.catch_chart(result.history, advice)
    yield track_record.table(result.record, result.method)


def _rule(result: DynamicTier4Result) -> Chart:
    settings = result.settings
    names = ("Limit", "Break point", "Target", "The stock now")
    x = np.array(
        [settings.limit_depletion, settings.break_depletion, settings.target_depletion, result.depletion]
    )
    corners = np.array([0, *x[:2], max(1, result.depletion)])
    y, curve = (100 * harvest_rate(at, result.r, result.shape, settings) for at in (x, corners))
    layers = (
        charts.line(corners, curve, BLUE, width=2.5),
        charts.points(x[0], y[0], ORANGE, "Limit", size=9),
        charts.points(x[2], y[2], GREEN, "Target", size=9),
        charts.segments(
            *result.intervals["depletion"], y[3], y[3], INK, f"{percent(settings.interval_level)} interval"
        ),
        charts.points(x[3], y[3], INK, names[3]),
    )
    title = "Harvest control rule"
    table = Table(
        title, (Column("Point", names), Column("Share of K", x, ".3f"), Column("Harvest rate (%)", y, ".2f"))
    )
    return Chart(title, Axis("Biomass as a share of unfished"), Axis("Harvest rate (%)"), layers, table, x, y)


def _comparison(result: DynamicTier4Result) -> Iterator[Block]:
    empirical, settings = result.empirical, result.settings
    if isinstance(empirical, InputError):
        yield Notes("The empirical rule", (("No answer", labelled(str(empirical))),), wide=True)
    else:
        # The empirical rule's target CPUE stands for the target biomass.
        implied = settings.target_depletion * empirical.cpue_recent / empirical.cpue_target
        interval = empirical.interval
        rows = {
            "RBC": (tonnes(result.rbc), tonnes(empirical.rbc)),
            f"{percent(settings.interval_level)} interval (t)": (
                biomass.between(result.intervals["rbc"]),
                biomass.between((interval.lower, interval.upper)) if interval else "none",
            ),
            "Indicative TAC": (tonnes(result.tac), tonnes(empirical.tac)),
            "Stock now, of unfished": (f"{result.depletion:.0%}", f"{implied:.0%}"),
            "Stock in the reference years": (
                f"{_reference_level(result):.0%}",
                f"{settings.target_depletion * empirical.cpue_reference / empirical.cpue_target:.0%}",
            ),
            "Yearly catch at the target": (tonnes(_target_yield(result)), tonnes(empirical.catch_target)),
        }
        dynamic, other = zip(*rows.values(), strict=True)
        yield Table(
            "The two rules",
            (
                Column("Quantity", list(rows)),
                Column("Dynamic", dynamic, ">"),
                Column("Empirical", other, ">"),
            ),
        )
        yield tier4_charts.cpue(empirical)
    yield _arithmetic(result)


def _reference_level(result: DynamicTier4Result) -> float:
    return float(result.biomass.values[result.model.problem.reference].mean() / result.k)


def _target_yield(result: DynamicTier4Result) -> float:
    target = result.settings.target_depletion
    return float(result.r * (1 - target**result.shape) * target * result.k)


def _arithmetic(result: DynamicTier4Result) -> Notes:
    settings, z = result.settings, result.shape
    full = result.r * (1 - settings.target_depletion**z)
    cut = f", cut to {result.harvest_rate:.4f} below {percent(settings.break_depletion)} of K" * (
        result.depletion < settings.break_depletion
    )
    tied = "unfished" if settings.undeveloped else f"at B_MSY, {percent(result.peak)} of K"
    items = (
        (
            "Assumed",
            f"The stock was {tied}, in {span(result.reference_years)}. Process error is "
            f"{result.process_error:.2g}.",
        ),
        (
            "Model",
            f"K = {rounded(result.k)} t, r = {result.r:.4f}, z = {z:.4f}, and so MSY = {tonnes(result.msy)}",
        ),
        ("Harvest rate", f"{result.r:.4f} × (1 − {settings.target_depletion:g}^{z:.4f}) = {full:.4f}{cut}"),
        (
            "RBC",
            f"{result.harvest_rate:.4f} × {tonnes(result.biomass_now)} in {result.history.period[1] + 1} = "
            f"{tonnes(result.rbc)}",
        ),
    )
    return Notes("The dynamic rule's arithmetic", items, wide=True)


def _diagnostics(result: DynamicTier4Result) -> Iterator[Block]:
    yield fitted.residuals(result.index_fits)
    yield fitted.phase(result)
    if result.deviations:
        yield fitted.deviations(
            result.deviations, charts.shade(result.reference_years, GREEN, "Reference years")
        )
    items = (
        (
            "Intervals",
            "are credible intervals, from the posterior that gives the estimates.",
        ),
        (
            "They leave out",
            "doubt that MSY is the mean reference catch, where that is assumed, and doubt in the catches.",
        ),
        ("Validation", "No published fit was found. It is tested on simulated and assessed stocks."),
    )
    yield Notes("How to read these", items)
