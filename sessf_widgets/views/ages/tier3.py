"""Tier 3 advice in words, with its rule and its sensitivity to natural mortality."""

from collections.abc import Iterator

import numpy as np

from sessf_widgets.methods.ages.tier3 import Tier3Result
from sessf_widgets.methods.ages.tier3_rule import rule_of
from sessf_widgets.views.ages import catch_curve
from sessf_widgets.views.ages.catch_curve import bias_sentence
from sessf_widgets.views.biology import life_history
from sessf_widgets.views.biomass.surplus import between
from sessf_widgets.views.catch_rates.tac import against_last, steps_from, steps_section, tac_sentence
from sessf_widgets.views.common import charts
from sessf_widgets.views.common.charts import BLUE, GREEN, INK, RED, Axis, Chart
from sessf_widgets.views.common.outputs import definitions
from sessf_widgets.views.common.stock import data_section
from sessf_widgets.views.common.tables import Column, Notes, Table
from sessf_widgets.views.common.verdict import lead
from sessf_widgets.views.common.view import Block, Section, View
from sessf_widgets.words import percent, rounded, span, tonnes


def view(result: Tier3Result) -> View:
    beside = against_last(result, result.rbc)
    lower, upper = result.intervals["f"]
    sentences = (
        f"{percent(result.settings.interval_level)} interval {between(result.intervals['rbc'])} t.",
        f"Fishing mortality is {result.f:.3f} ({lower:.3f}–{upper:.3f}), against a target of "
        f"{result.f_target:.3f}.",
        bias_sentence(result),
        "The cap binds." * result.capped,
        f"Limited to {tonnes(result.rbc_limited)}." * (result.rbc_limited != result.rbc),
        tac_sentence(result.tac, result.rbc),
    )
    return View(
        subject=result.stock.name,
        headline=f"{lead(result)} biological catch: {tonnes(result.rbc)}{beside}.",
        detail=" ".join(filter(None, sentences)),
        warnings=result.warnings,
        sections=(
            Section(
                "Advice",
                lambda: (
                    catch_curve.curve(result),
                    _rule(result),
                    catch_curve.side_by_side(result),
                    _arithmetic(result),
                ),
            ),
            Section("Checks", lambda: _checks(result)),
            *catch_curve.fleets_section(result),
            life_history.section(result.life),
            steps_section(steps_from(result.rbc, result.tac_steps)),
            data_section(result.stock),
            definitions(result),
        ),
    )


def _rule(result: Tier3Result) -> Chart:
    corners = [f for f in (result.f_target, result.f_break, result.f_limit) if f]
    (lower, upper), level = result.intervals["f"], percent(result.settings.interval_level)
    x = np.unique([*np.linspace(0, 1.15 * max(*corners, upper), 60), *corners])
    marks = np.array([result.f_target, result.f_limit or np.nan, result.f])
    y, heights = (rule_of(result.settings)(at, result.corners, result.current_catch).rbc for at in (x, marks))
    layers = (
        charts.line(x, y, BLUE, width=2.5),
        charts.points(marks[0], heights[0], GREEN, "Target", size=9),
        charts.points(
            marks[1:2][: bool(result.f_limit)], heights[1:2][: bool(result.f_limit)], RED, "Limit", size=9
        ),
        charts.segments(lower, upper, result.rbc, result.rbc, INK, f"{level} interval"),
        charts.points(result.f, result.rbc, INK, "The stock now"),
    )
    title = "Harvest control rule"
    table = Table(title, (Column("Current F", x, ".4f"), Column("RBC (t)", y, ",.1f")))
    return Chart(title, Axis("Current fishing mortality, F"), Axis("RBC (t)"), layers, table, x)


def _arithmetic(result: Tier3Result) -> Notes:
    corners = (("target", result.f_target), ("break", result.f_break), ("limit", result.f_limit))
    formula = f"(1 − e^−{result.f_rbc:.4f}) ÷ (1 − e^−{result.f:.4f}) = " * (
        result.settings.rule not in ("original", "cmsy") and not result.capped
    )
    years = f"mean of {span(result.catch_period)}, with any discards" if result.catch_period else "as given"
    items: tuple[tuple[str, str], ...] = (
        ("Current F", f"Z − M = {result.z:.4f} − {result.natural_mortality:g}, giving {result.f:.4f}"),
        ("The rule's F", ", ".join(f"{name} {f'{f:.4f}' if f else 'unreachable'}" for name, f in corners)),
        ("Multiplier", f"{formula}{result.multiplier:.4f}{', the cap' * result.capped}"),
        ("Catch that it scales", f"{years} = {tonnes(result.current_catch)}"),
        ("RBC", f"{tonnes(result.current_catch)} × {result.multiplier:.4f} = {tonnes(result.rbc)}"),
    )
    if result.settings.rule == "cmsy" and (c_msy := result.settings.c_msy):
        items = (
            *items[:2],
            ("RBC", f"C_MSY of {tonnes(c_msy)} × {result.rbc / c_msy:.4f} = {tonnes(result.rbc)}"),
        )
    if steady := result.equilibrium:
        items += (
            (
                "If it is steady",
                f"this F and catch mean {rounded(steady.spawning_biomass)} t of spawners, "
                f"{steady.depletion:.0%} of {rounded(steady.unfished_biomass)} t, and a C_MSY of "
                f"{rounded(steady.c_msy)} t",
            ),
        )
    return Notes("The arithmetic", items)


def _checks(result: Tier3Result) -> Iterator[Block]:
    mortality, rbc = result.sensitivity
    title = "What the RBC owes to natural mortality"
    layers = (
        charts.line(mortality, rbc, BLUE, width=2.5),
        charts.points(result.natural_mortality, result.rbc, INK, "As used"),
    )
    table = Table(title, (Column("M", mortality, ".3f"), Column("RBC (t)", rbc, ",.1f")))
    yield Chart(
        title, Axis("Natural mortality, M", from_zero=False), Axis("RBC (t)"), layers, table, mortality
    )
    causes = (
        "Sampling",
        "Scatter between years, sampling included",
        f"Recruitment, with an assumed σR of {result.settings.sigma_r_in_force:g}",
        f"M, with an assumed doubt of {result.settings.mortality_cv:g} in logs",
    )
    columns = (Column("Cause", causes), Column("Standard deviation of F", result.f_errors, ".4f"))
    yield Table("What the intervals allow for", columns)
    yield catch_curve.residuals(result)
    yield catch_curve.parts(result)
    items = (
        ("The sample", catch_curve.sampled(result)),
        ("M matters most", "Too high an M hides fishing mortality, and so raises the RBC."),
        ("It is slow", "A catch curve shows the fishing of the past several years, not of the last."),
    )
    yield Notes("How to read these", items)
