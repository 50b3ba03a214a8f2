"""The length-based assessment in words, with its fit, its years and what the answer owes to assumptions."""

from collections.abc import Iterator

import numpy as np

from sessf_widgets.methods.ages.lengths.assessment import LengthsResult
from sessf_widgets.methods.ages.lengths.model import LN_19
from sessf_widgets.views.ages import length_charts
from sessf_widgets.views.biomass.surplus import between
from sessf_widgets.views.catch_rates.tac import against_last, steps_from, steps_section, tac_sentence
from sessf_widgets.views.common.outputs import definitions
from sessf_widgets.views.common.stock import data_section
from sessf_widgets.views.common.tables import Column, Notes, Table
from sessf_widgets.views.common.verdict import lead
from sessf_widgets.views.common.view import Block, Section, View
from sessf_widgets.words import percent, span, tonnes


def view(result: LengthsResult) -> View:
    lower, upper = result.intervals["spr"]
    spr = f"{result.spr:.2f} ({percent(result.settings.interval_level)} interval {lower:.2f}–{upper:.2f})"
    target = f", against a target of {result.spr_target:.2f}" if result.spr_target else ""
    shorter, longer = result.spr_if_linf_shorter, result.spr_if_linf_longer
    doubt = f"With L∞ 5% shorter, SPR would be {shorter:.2f}, and 5% longer {longer:.2f}."
    sections = [
        Section("Assessment", lambda: _assessment(result)),
        Section("What if", lambda: _what_if(result)),
        Section("By year", lambda: _by_year(result)),
    ]
    if result.advice:
        rule = result.advice.rule
        beside = against_last(result, rule.rbc)
        headline = f"{lead(result)} biological catch: {tonnes(rule.rbc)}{beside}."
        sentences = [
            f"{percent(result.settings.interval_level)} interval {between(result.intervals['rbc'])} t.",
            f"The spawning potential ratio (SPR) is {spr}{target}. {doubt}",
            "The cap binds." * rule.capped,
            f"Limited to {tonnes(rule.rbc_limited)}." * (rule.rbc_limited != rule.rbc),
            tac_sentence(rule.tac, rule.rbc),
        ]
        sections.append(steps_section(steps_from(rule.rbc, rule.tac_steps)))
    else:
        headline = f"Spawning potential ratio: {spr}{target}."
        sentences = [
            doubt,
            f"Fishing mortality is {result.f_over_m:.2f} times natural mortality.",
            result.withheld,
        ]
    return View(
        subject=result.stock.name,
        headline=headline,
        detail=" ".join(filter(None, sentences)),
        warnings=result.warnings,
        sections=(*sections, data_section(result.stock), definitions(result)),
        summary=_years_table(result) if len(result.by_year) > 1 else None,
    )


def _assessment(result: LengthsResult) -> Iterator[Block]:
    yield length_charts.fitted(result)
    yield length_charts.over_years(result, "spr")
    yield length_charts.curves(result)
    yield _life_history(result)
    if result.advice:
        yield _arithmetic(result)


def _life_history(result: LengthsResult) -> Notes:
    values, assumed = result.biology.values, result.biology.assumed
    unit = "cm" if values["maturity_by"] == "length" else "years"
    most = values["maturity_50"] + LN_19 * values["maturity_spread"]
    items = [
        ("L∞", f"{values['linf']:.4g} cm", "linf"),
        ("M/K", f"{values['m_over_k']:.3g}", "m_over_k"),
        ("CV of length", f"{values['length_cv']:g}", "length_cv"),
        ("50% mature", f"{values['maturity_50']:.4g} {unit}", "maturity_50"),
        ("95% mature", f"{most:.3g} {unit}", "maturity_spread"),
        ("Eggs", f"in proportion to length to the power {values['weight_b']:g}", "weight_b"),
    ]
    if result.f is not None:
        items.append(("M", f"{values['natural_mortality']:.3g} a year", "natural_mortality"))
    if result.spr_target:
        items.append(("Steepness", f"{values['steepness']:g}", "steepness"))
    used = ((term, text + ", assumed" * (name in assumed)) for term, text, name in items)
    return Notes("The life history used", (*used, ("The intervals assume", _doubts(result))))


def _doubts(result: LengthsResult) -> str:
    settings = result.settings
    return (
        f"standard deviations in logs of {settings.linf_cv:g} for L∞, {settings.m_over_k_cv:g} for M/K and "
        f"{settings.sigma_r_in_force:g} for recruitment"
    )


def _arithmetic(result: LengthsResult) -> Notes:
    assert result.advice and result.f is not None
    rule, mortality = result.advice.rule, result.biology.values["natural_mortality"]
    corners = {"target": rule.f_target, "break": rule.f_break, "limit": rule.f_limit}
    source = f"the mean of {span(rule.catch_period)}" if rule.catch_period else "as given"
    lower, upper = result.intervals["rbc"]
    items = (
        ("Current F", f"F/M × M = {result.f_over_m:.4f} × {mortality:.4g} = {result.f:.4f}"),
        ("At this selectivity", ", ".join(f"{name} F {f:.4f}" for name, f in corners.items() if f)),
        (
            "The rule allows",
            f"an F of {rule.f_rbc:.4f}, or {rule.multiplier:.4f} times the catch that it scales",
        ),
        ("Catch that it scales", f"{tonnes(rule.current_catch)}, {source}"),
        ("RBC", f"{tonnes(rule.rbc)}, with an interval of {tonnes(lower)} to {tonnes(upper)}"),
    )
    return Notes("The arithmetic", items, wide=True)


def _what_if(result: LengthsResult) -> Iterator[Block]:
    yield length_charts.what_if(result, "linf")
    yield length_charts.what_if(result, "selection_at_linf")
    refits = result.sensitivity
    words = {"linf": "L∞ were {:.3g} cm", "m_over_k": "M/K were {:.3g}"}
    cases = [words.get(one.setting, "Selectivity at L∞ were {:.0%}").format(one.value) for one in refits]
    columns = [
        Column("If", ["All were as used", *cases]),
        Column("SPR", [result.spr, *(one.spr for one in refits)], ".2f"),
        Column("F/M", [result.f_over_m, *(one.f_over_m for one in refits)], ".2f"),
        Column("RBC (t)", [result.rbc, *(one.rbc for one in refits)], ",.1f"),
    ]
    yield Table("The same lengths, fitted again", tuple(columns[: 4 if result.advice else 3]))
    items = (
        ("L∞ matters most", "Too short an L∞ makes the fish look old, hides fishing and raises the advice."),
        ("A dome", "If large fish escape the gear, their absence passes for fishing, and SPR is too low."),
        ("M/K", "Too high a value counts deaths from fishing as natural ones."),
        (
            "The intervals",
            f"They assume {_doubts(result)}. They leave out a dome, which lengths cannot tell from fishing.",
        ),
    )
    yield Notes("How to read these", items)


def _years_table(result: LengthsResult) -> Table:
    def ranged(name: str, digits: int) -> list[str]:
        return [
            "{:.{d}f} ({:.{d}f}–{:.{d}f})".format(*row, d=digits)
            for row in np.transpose(length_charts.of_years(result, name))
        ]

    faults = [year.fault for year in result.by_year]
    columns = (
        length_charts.year_column(result),
        Column("Fish", [year.fish for year in result.by_year], ",.0f"),
        Column("SPR", ranged("spr", 2), ">"),
        Column("F/M", ranged("f_over_m", 2), ">"),
        Column("50% selected (cm)", ranged("selection_50", 1), ">"),
        Column("95% selected (cm)", ranged("selection_95", 1), ">"),
        *[Column("Not to be used", faults)] * any(faults),
    )
    return Table(
        f"Each year alone, with {percent(result.settings.interval_level)} intervals", columns, wide=True
    )


def _by_year(result: LengthsResult) -> Iterator[Block]:
    yield length_charts.over_years(result, "f_over_m")
    yield length_charts.over_years(result, "selection_50")
    yield _years_table(result)
