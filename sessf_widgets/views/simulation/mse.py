"""A strategy evaluation in words and tables: who meets the policy, and at what catch."""

from collections.abc import Iterator
from dataclasses import fields

from sessf_widgets.simulation.evaluation import DEPLETABLE, MseResult
from sessf_widgets.simulation.performance import MAX_UNCAUGHT, Performance
from sessf_widgets.simulation.strategies.kinds import KINDS, Choice
from sessf_widgets.simulation.strategies.planning import obstacle
from sessf_widgets.simulation.tuning import Tuning
from sessf_widgets.views.common.outputs import definitions
from sessf_widgets.views.common.tables import Column, Notes, Table
from sessf_widgets.views.common.view import Block, Section, View
from sessf_widgets.views.simulation import mse_charts, mse_studies
from sessf_widgets.words import listing, percent, rounded, span

_MEASURES = {item.name: item.metadata["output"] for item in fields(Performance) if "output" in item.metadata}


def view(result: MseResult) -> View:
    settings = result.settings
    floor = "".join(f" {one.finding}" for one in result.checks if one.name == DEPLETABLE and not one.passed)
    runs = f"{result.simulations:,}"
    runs += f" of {settings.simulations:,}" * (result.simulations < settings.simulations)
    start, tuned = f"{result.start_depletion:.0%}", result.tuning
    if not settings.start_depletion and (limits := result.intervals.get("start_depletion")):
        start += f" ({limits[0]:.0%} to {limits[1]:.0%}, as fitted)"
    left_out = ""
    if result.unavailable and not tuned and len(result.unavailable) < len(result.strategies):
        names = listing([result.titles[name] for name in result.unavailable])
        left_out = f" The headline leaves out {names}, which this stock cannot run."
    studies = [
        *([Section("Tuning", lambda: mse_studies.tuning(result, tuned))] if tuned else []),
        *([Section("Robustness", lambda: mse_studies.robustness(result))] if result.robustness else []),
    ]
    return View(
        subject=result.stock.name if result.stock else "Strategy evaluation",
        headline=_tuned(tuned, result) if tuned else _headline(result),
        detail=(
            f"Simulated: {runs} runs of {result.years} years from {start} of unfished. "
            f"The policy is to stay above {percent(settings.risk_limit)} for "
            f"{percent(1 - settings.risk_level)} of the time.{left_out}{floor}{mse_studies.breaks(result)}"
        ),
        warnings=result.warnings,
        sections=(
            Section("Outlook", lambda: (*mse_charts.outlook(result), _scores(result))),
            *studies,
            Section("RBC to catch", lambda: mse_charts.rbc_to_catch(result)),
            Section("Single runs", lambda: mse_charts.single_runs(result)),
            Section("Measures", lambda: _measures(result)),
            Section("Set-up", lambda: (*mse_charts.past(result), _assumptions(result), *_strategies(result))),
            definitions(result),
        ),
        summary=_scores(result),
    )


def _tuned(tuned: Tuning, result: MseResult) -> str:
    found, title = tuned.confirmed, result.titles[tuned.strategy]
    figures = f"{found.mean_catch:,.0f} t a year at a risk of {found.risk_below_limit:.1%}"
    if tuned.strategy in result.unavailable:
        return f"This stock cannot run {title}. On simulated data it gives {figures}."
    if tuned.is_met:
        return f"Tuned, {title} gives {figures}."
    return f"The objective is not met. {title} comes nearest, with {figures}."


def _headline(result: MseResult) -> str:
    found = {name: one for name, one in result.strategies.items() if name not in result.unavailable}
    titles = result.titles
    if not found:
        which = next(iter(titles.values())) if len(titles) == 1 else "any of these strategies"
        return f"This stock cannot run {which}, so the figures are only for comparison."
    if len(found) == 1:
        [(name, only)] = found.items()
        return (
            f"{titles[name]} {'meets' if only.meets_policy else 'fails'} the policy, with a risk of "
            f"{only.risk_below_limit:.1%} and a mean catch of {only.mean_catch:,.0f} t."
        )
    if not (safe := [name for name in found if found[name].meets_policy]):
        least = min(found, key=lambda name: found[name].risk_below_limit)
        return (
            f"None meets the policy. {titles[least]} has the least risk: {found[least].risk_below_limit:.1%}."
        )
    best = max(safe, key=lambda name: found[name].mean_catch)
    catch = f"{found[best].mean_catch:,.0f} t a year"
    if len(safe) == 1:
        return f"Only {titles[best]} meets the policy, and it catches {catch}."
    rivals = [name for name in safe if name != best and not set(found[name].beaten_by) & set(safe)]
    rivals = [name for name in rivals if found[name].mean_catch]  # a closed fishery is only a yardstick
    for measure, virtue in (("catch_variability", "a steadier"), ("risk_below_limit", "a safer")):
        other = min([best, *rivals], key=lambda name: round(getattr(found[name], measure), 3))
        if other != best:
            return (
                f"Choose {titles[best]} for {found[best].mean_catch:,.0f} t, or {titles[other]} for {virtue} "
                f"{found[other].mean_catch:,.0f} t."
            )
    return (
        f"{titles[best]} is the choice: {catch}, and no fishing that meets the policy is safer or steadier."
    )


def _verdict(found: Performance) -> str:
    if found.uncaught > MAX_UNCAUGHT:
        return "Not met: the TAC cannot be taken"
    return ("Met" if found.meets_policy else "Not met") + ", just" * (not found.is_clear)


def _scores(result: MseResult) -> Table:
    found = list(result.strategies.values())
    titles = [
        title + " (not available)" * (name in result.unavailable) for name, title in result.titles.items()
    ]
    columns = [
        Column("Strategy", titles),
        Column("Policy", [_verdict(one) for one in found]),
        Column("Risk", [one.risk_below_limit for one in found], ".1%"),
        Column("Ends at", [one.mean_final_depletion for one in found], ".0%"),
        Column("Catch (t)", [one.mean_catch for one in found], ",.0f"),
        Column("First TAC (t)", [one.first_tac for one in found], ",.0f"),
    ]
    if any(one.failed_runs for one in found):
        columns.append(Column("Failed runs", [one.failed_runs for one in found], ",d"))
    return Table("Scores", tuple(columns))


def _measures(result: MseResult) -> Iterator[Block]:
    """Each measure, and then its error, so that the download holds numbers."""
    labels = [f"{about.label} ({'t' if about.unit == 't' else '%'})" for about in _MEASURES.values()]
    scales = {name: 1 if about.unit == "t" else 100 for name, about in _MEASURES.items()}
    columns = [Column("Measure", labels)]
    for name, found in result.strategies.items():
        columns += [
            Column(
                result.titles[name], [scale * getattr(found, key) for key, scale in scales.items()], ",.1f"
            ),
            Column("±", [scale * found.standard_errors[key] for key, scale in scales.items()], ",.1f"),
        ]
    yield Table("Performance, with one Monte Carlo standard error", tuple(columns), wide=True)
    meanings = tuple((about.label, about.definition) for about in _MEASURES.values())
    close = (
        "Met, just",
        "The risk is within two standard errors of the level allowed. Run more simulations.",
    )
    yield Notes("What they mean", (*meanings, close), wide=True)


def _assumptions(result: MseResult) -> Notes:
    scenario, settings = result.scenario, result.settings
    first, reference = scenario.first_year, scenario.reference
    years = (
        "ten simulated years"
        if first is None
        else span((first + reference.start, first + reference.stop - 1))
    )
    past = "A simulated past that ends near equilibrium" if first is None else "The stock's catch history"
    start = f"{past}, from an unfished {rounded(result.unfished_biomass)} t, with average recruitment."
    of_cpue = f"The SD of log error in CPUE is {result.cpue_cv:.2g}"
    if scenario.fit:
        low, high = map(rounded, result.intervals["unfished_biomass"])
        start = (
            "Each run draws its biology, size and past recruitment from a fit to the stock's catches and "
            f"index. The unfished stock is {rounded(result.unfished_biomass)} t ({low} to {high} t)."
        )
    if scenario.fit and settings.cpue_cv is None:
        of_cpue += f" and its autocorrelation {result.cpue_memory:.2f}, in the middle run of the fit."
    else:
        of_cpue += ", as assumed."
    regions, fleets = len(settings.habitat), len(scenario.species.fleets.share)
    items = (
        (
            "Life history",
            f"{scenario.life.title.capitalize()}, with σR of {scenario.life.values['sigma_r']:g}.",
        ),
        ("Space", f"{regions} region{'s' * (regions > 1)} and {fleets} fleet{'s' * (fleets > 1)}."),
        ("Start", start),
        ("Reference years", f"Those are {years}, when the stock was at {result.reference_depletion:.0%}."),
        (
            "Errors",
            f"{of_cpue} It is assumed to be {settings.assessment_sd:g} in estimates of biomass, and that "
            f"{settings.sample_size:,} fish are aged a year.",
        ),
    )
    return Notes("What is simulated", items, wide=True)


def _strategies(result: MseResult) -> Iterator[Notes]:
    obstacles = {name: obstacle(Choice(name, {}), result.stock) for name in KINDS}
    offered = tuple((name, kind.about) for name, kind in KINDS.items() if not obstacles[name])
    yield Notes("Strategies to choose from", offered, wide=True)
    if others := tuple((name, why) for name, why in obstacles.items() if why):
        yield Notes("Strategies that this stock cannot run", others, wide=True)
