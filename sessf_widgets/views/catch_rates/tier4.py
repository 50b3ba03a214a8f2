"""Tier 4 advice in words, with its arithmetic and its sections."""

from dataclasses import replace

from sessf_widgets.methods.catch_rates.tier4 import Tier4Result
from sessf_widgets.methods.common.dating import age_of_previous
from sessf_widgets.views.catch_rates import tier4_charts as charts
from sessf_widgets.views.catch_rates.tac import steps_from, steps_section, tac_sentence
from sessf_widgets.views.common.outputs import definitions
from sessf_widgets.views.common.stock import data_section
from sessf_widgets.views.common.tables import Notes
from sessf_widgets.views.common.verdict import lead
from sessf_widgets.views.common.view import Section, View
from sessf_widgets.words import change, percent, span, tonnes


def view(result: Tier4Result) -> View:
    previous = result.settings.previous_rbc
    comparison = f", {change(result.rbc, previous)} the previous one" if previous else ""
    return View(
        subject=result.stock.name,
        headline=f"{lead(result)} biological catch: {tonnes(result.rbc)}{comparison}.",
        detail=f"{age_of_previous(result.stock.agreed, previous)} {_detail(result)}".strip(),
        warnings=result.warnings,
        sections=(
            Section(
                "Advice",
                lambda: (
                    charts.cpue(result),
                    charts.rule(result),
                    charts.removals(result),
                    _arithmetic(result),
                ),
            ),
            Section(
                "Reference periods",
                lambda: (charts.periods(result), replace(charts.cpue(result), tall=True), _spread(result)),
            ),
            Section("Past and uncertainty", lambda: (charts.retrospective(result), _assumptions(result))),
            steps_section(steps_from(result.rbc, result.tac_steps)),
            data_section(result.stock),
            definitions(result),
        ),
    )


def status(scaling: float) -> str:
    """Where recent CPUE stands."""
    if scaling == 0:
        return "at or below the limit"
    return "at or above the target" if scaling >= 1 else "between limit and target"


def _detail(result: Tier4Result) -> str:
    sentences = [f"Catch rates are {status(result.scaling)}."]
    if interval := result.interval:
        lower = tonnes(interval.lower).removesuffix(" t")
        sentences.append(f"{percent(interval.level)} interval {lower}–{tonnes(interval.upper)}.")
    if result.rbc_limited != result.rbc:
        sentences.append(f"Limited to {tonnes(result.rbc_limited)}.")
    return " ".join([*sentences, tac_sentence(result.tac, result.rbc)])


def _arithmetic(result: Tier4Result) -> Notes:
    settings = result.settings
    target, limit, recent = (f"{v:,.4f}" for v in (result.cpue_target, result.cpue_limit, result.cpue_recent))
    lowered = f" × {settings.target_share:.4g}" if settings.target_share != 1 else ""
    scaling = f"({recent} − {limit}) ÷ ({target} − {limit})"
    multiple = f"{settings.cap_multiple:g} (the cap)" if result.capped else f"{result.scaling:.4f}"
    items = [
        ("Target CPUE", f"mean of {span(result.reference_years)}{lowered} = {target}"),
        ("Limit CPUE", f"{target} × {settings.limit_depletion:g} ÷ {settings.target_depletion:g} = {limit}"),
        ("Recent CPUE", f"mean of {span(result.recent_period)} = {recent}"),
        ("Scaling", f"{scaling} = {result.scaling:.4f}" if result.scaling else "0, at or below the limit"),
        ("Catch target", f"mean removals of {span(result.catch_period)} = {result.catch_target:,.3f} t"),
        ("RBC", f"{result.catch_target:,.3f} t × {multiple} = {result.rbc:,.3f} t"),
    ]
    if result.c_msy:
        items[3] = (
            "Depletion",
            f"{recent} ÷ {target} × {settings.target_depletion:g} = {result.implied_status()[0]:.4f}",
        )
        items[5] = (
            "RBC",
            f"C_MSY of {result.c_msy:,.3f} t × {result.rbc / result.c_msy:.4f} = {result.rbc:,.3f} t",
        )
    if previous := settings.previous_rbc:
        within = f"within {percent(settings.rbc_change_limit)} of {previous:,g} t"
        items.append(("Limited RBC", f"{within} = {result.rbc_limited:,.3f} t"))
    return Notes("The arithmetic", tuple(items))


def _spread(result: Tier4Result) -> Notes:
    found, (first, last) = result.reference_periods, result.reference_years
    alike = found.rbc[found.last_years - found.first_years == last - first]
    items = (
        ("Each cell", "is the RBC with those first and last reference years, and all else unchanged."),
        (
            "This length",
            f"{last - first + 1}-year periods give from {tonnes(alike.min())} to {tonnes(alike.max())}.",
        ),
        ("Take care", "Choose the years for the state of the stock in them, and not for the answer."),
    )
    return Notes("How much the choice matters", items)


def _assumptions(result: Tier4Result) -> Notes:
    items = [
        (
            "Retrospective",
            "Today's series and settings, cut off at each year. These are not the RBCs given at the time, "
            "since CPUE is restandardised each year.",
        )
    ]
    if interval := result.interval:
        items += [
            (
                "Interval",
                f"{tonnes(interval.lower)} to {tonnes(interval.upper)} holds {percent(interval.level)} of "
                f"{result.settings.draws:,} RBCs, each from CPUE with its noise resampled. The noise is the "
                f"scatter about a smooth trend, which is about {interval.noise:.0%} here."
                + " The standardisation's own errors are counted in that."
                * bool(result.stock.cpue_error),
            ),
            (
                "It assumes",
                "that abundance changes smoothly, that the errors are of one proportional size, and that "
                "catches are exact. It allows for errors that carry over from one year to the next.",
            ),
            (
                "It leaves out",
                "doubt about the reference years, and about whether CPUE follows abundance. Either can "
                "matter more.",
            ),
        ]
    return Notes("How to read these", tuple(items), wide=True)
