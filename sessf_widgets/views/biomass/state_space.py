"""A state-space assessment: one sentence and one chart, with the evidence in its other sections."""

from collections.abc import Iterator
from itertools import cycle

import numpy as np

from sessf_widgets.methods.biomass.state_space.assessment import StateSpaceResult
from sessf_widgets.methods.biomass.surplus.summary import Fan
from sessf_widgets.methods.common.data_checks import AGAINST_RECENT_CATCH
from sessf_widgets.stocks.annual import Annual
from sessf_widgets.views.biomass import fitted, rebuilding, state_space_priors, track_record
from sessf_widgets.views.biomass import surplus as biomass
from sessf_widgets.views.catch_rates.tac import steps_from, steps_section, tac_sentence
from sessf_widgets.views.common import charts
from sessf_widgets.views.common.charts import (
    BLUE,
    GREEN,
    GREY,
    INK,
    ORANGE,
    PURPLE,
    RAMP,
    SEVERAL,
    Axis,
    Chart,
)
from sessf_widgets.views.common.outputs import definitions
from sessf_widgets.views.common.stock import YEAR, data_section
from sessf_widgets.views.common.tables import Column, Table
from sessf_widgets.views.common.verdict import lead
from sessf_widgets.views.common.view import Block, Section, View
from sessf_widgets.words import percent, rounded

_KOBE_DRAWS = 300


def view(result: StateSpaceResult) -> View:
    intervals = result.intervals
    sentences = (
        f"{percent(result.settings.interval_level)} intervals {biomass.between(intervals['rbc'])} t and "
        f"{biomass.shares(intervals['depletion'])}.",
        "The data say little, so the prior is doing the work." * result.rests_on_prior,
        *(
            check.finding
            for check in result.checks
            if check.name == AGAINST_RECENT_CATCH and not check.passed
        ),
        tac_sentence(result.tac, result.rbc),
        f"The median RBC is {rounded(result.rbc_median)} t." * (result.rbc != result.rbc_median),
        rebuilding.sentence(result.rebuilding),
    )
    return View(
        subject=result.stock.name,
        headline=f"{lead(result)} biological catch: {rounded(result.rbc)} t, "
        f"with {result.depletion:.0%} of the stock left.",
        detail=" ".join(filter(None, sentences)),
        warnings=result.warnings,
        sections=(
            Section(
                "Advice",
                lambda: (
                    *rebuilding.notes(result.rebuilding),
                    _status(result),
                    track_record.table(result.record, result.method),
                ),
            ),
            Section("Options", lambda: (_options(result), _risk(result))),
            Section("Fit", lambda: _fit(result)),
            Section("Priors", lambda: state_space_priors.charts_of(result)),
            Section("Diagnostics", lambda: _diagnostics(result)),
            steps_section(steps_from(result.rbc, result.tac_steps)),
            data_section(result.stock),
            definitions(result),
        ),
        summary=_options(result),
    )


def _status(result: StateSpaceResult) -> Chart:
    settings, past = result.settings, result.history.biomass_years
    fan, ahead = result.fan, result.projection_fan
    future = past[-1] + np.arange(settings.projection_years + 1)
    layers = (
        *biomass.fan_layers(past, fan, settings.interval_level),
        charts.band(future, ahead.lower, ahead.upper, PURPLE, fill=0.2),
        charts.band(future, ahead.lower_quartile, ahead.upper_quartile, PURPLE, fill=0.2),
        charts.level(settings.target_depletion, GREEN, "Target"),
        charts.level(settings.limit_depletion, ORANGE, "Limit", dashed=True),
        charts.line(past, fan.median, BLUE, "Estimate", width=3),
        charts.line(future, ahead.median, PURPLE, f"At {rounded(result.projection_catch)} t a year", width=3),
        *biomass.truth_line(result.stock, past, as_depletion=True),
    )
    years = np.r_[past, future[1:]]
    whole = Fan(*np.hstack([fan, np.array(ahead)[:, 1:]]))
    columns = Column("Year", years, "d"), Column("Share of K", whole.median, ".3f")
    title = "The stock, and where it is heading"
    table = Table(title, (*columns, *biomass.fan_columns(whole, ".3f")))
    return Chart(title, YEAR, fitted.SHARE_OF_K, layers, table, years, wide=True, tall=not result.rebuilding)


def _options(result: StateSpaceResult) -> Table:
    options, end = result.catch_options, result.history.period[1] + 1 + result.settings.projection_years
    columns = (
        Column("Option", [option.name for option in options]),
        Column("Catch (t)", [option.catch for option in options], ",.1f"),
        Column(f"Stock in {end}", [option.depletion for option in options], ".0%"),
        Column("Below the limit then", [option.below_limit for option in options], ".0%"),
        Column("Or at any time", [option.ever_below_limit for option in options], ".0%"),
        Column("At the target then", [option.reaches_target for option in options], ".0%"),
    )
    return Table("Catch options, with the probability of each outcome", columns, wide=True)


def _risk(result: StateSpaceResult) -> Chart:
    catch, below, reached = np.array(
        [(one.catch, 100 * one.below_limit, 100 * one.reaches_target) for one in result.catch_options]
    ).T
    layers = (
        charts.upright(result.rbc, INK, "RBC", dashed=True),
        charts.Path(catch, reached, GREEN, "At the target", width=2.5, marker=6),
        charts.Path(catch, below, ORANGE, "Below the limit", width=2.5, marker=6),
    )
    title = f"After {result.settings.projection_years} years"
    x, y = Axis("Yearly catch (t)"), Axis("Probability (%)", limits=(0, 100))
    return Chart(title, x, y, layers, _options(result), catch, wide=True)


def _fit(result: StateSpaceResult) -> Iterator[Block]:
    yield _indices(result)
    yield _biomass(result)
    yield _kobe(result)
    levels = charts.level(result.rbc, INK, "RBC", dashed=True), biomass.msy_level(result.msy)
    yield biomass.catch_chart(result.history, levels)


def _indices(result: StateSpaceResult) -> Chart:
    """Several indices share an axis as the depletion that each implies."""
    fits, is_one = result.index_fits, len(result.index_fits) == 1
    years = np.unique(np.concatenate([fit.observed.years for fit in fits.values()]))
    model: list[charts.Path] = []
    observed: list[charts.Path] = []
    columns = [Column("Year", years, "d")]
    for (name, fit), colour in zip(fits.items(), cycle(SEVERAL)):
        x, scale = fit.observed.years, 1 if is_one else fit.q * result.k
        lower, _, median, _, upper = (values / scale for values in fit.expected)
        model += [charts.band(x, lower, upper, GREY, fill=0.2)] * is_one
        model.append(charts.line(x, median, INK, "Model" * (not observed)))
        observed.append(charts.points(x, fit.observed.values / scale, colour, name, size=6))
        columns += [
            Column(name, fit.observed.on(years), ",.4f"),
            Column(f"{name}, fitted", Annual.known(x, fit.expected.median).on(years), ",.4f"),
        ]
    title, axis = "Fit to the indices", Axis(next(iter(fits))) if is_one else fitted.SHARE_OF_K
    return Chart(title, YEAR, axis, (*model, *observed), Table(title, tuple(columns)), years)


def _biomass(result: StateSpaceResult) -> Chart:
    years, fan = result.history.biomass_years, result.biomass_fan
    layers = (
        *biomass.fan_layers(years, fan, result.settings.interval_level),
        charts.level(result.b_msy, GREEN, "At MSY"),
        charts.line(years, fan.median, BLUE, width=2.5),
        *biomass.truth_line(result.stock, years, as_depletion=False),
    )
    columns = Column("Year", years, "d"), Column("Biomass (t)", fan.median, ",.0f")
    table = Table("Biomass", (*columns, *biomass.fan_columns(fan, ",.0f")))
    return Chart("Biomass", YEAR, Axis("Tonnes"), layers, table, years)


def _kobe(result: StateSpaceResult) -> Chart:
    """The last year's draws are of its biomass as it starts, as the path is. The farthest are left out."""
    step = max(1, len(result.last_b_over_bmsy) // _KOBE_DRAWS)
    x, y = result.last_b_over_bmsy[::step], result.posterior_draws["f_over_fmsy"][::step]
    is_near = (x <= np.quantile(x, 0.98)) & (y <= np.quantile(y, 0.98))
    path = result.b_over_bmsy_by_year.values[:-1], result.f_over_fmsy_by_year.values
    return fitted.kobe("Kobe plot", result.history.years, *path, charts.scatter(x[is_near], y[is_near], GREY))


def _diagnostics(result: StateSpaceResult) -> Iterator[Block]:
    yield fitted.residuals(result.index_fits)
    yield fitted.deviations(result.deviations)
    yield _retrospective(result)
    yield _chains(result)


def _retrospective(result: StateSpaceResult) -> Chart:
    whole = result.b_over_bmsy_by_year
    rho = "" if result.mohns_rho is None else f"Later indices left out: Mohn's ρ {result.mohns_rho:+z.2f}"
    layers: list[charts.Path] = []
    columns = [Column("Year", whole.years, "d"), Column("All years", whole.values, ".3f")]
    for peel in result.retrospective:
        path = peel.b_over_bmsy
        layers += [
            charts.line(path.years, path.values, RAMP[3], rho * (not layers), width=1.5),
            charts.points(path.years[-1], path.values[-1], RAMP[3], size=6),
        ]
        columns.append(Column(f"Indices to {peel.last_year}", path.on(whole.years), ".3f"))
    layers.append(charts.line(whole.years, whole.values, INK, "All years", width=2.5))
    table = Table("Retrospective", tuple(columns))
    return Chart("Retrospective", YEAR, Axis("Biomass ÷ that at MSY"), tuple(layers), table, whole.years)


def _chains(result: StateSpaceResult) -> Chart:
    chains = result.posterior.values["depletion"]
    draws = np.arange(0, chains.shape[1], max(1, chains.shape[1] // 100))
    label = "" if result.r_hat is None else f"R-hat {result.r_hat:.3f}, {result.ess:,.0f} effective draws"
    layers = tuple(
        charts.line(draws + 1, chain[draws], SEVERAL[i], label * (i == 0), width=1)
        for i, chain in enumerate(chains)
    )
    columns = (Column(f"Chain {i}", chain[draws], ".3f") for i, chain in enumerate(chains, 1))
    table = Table("Chains", (Column("Draw", draws + 1, "d"), *columns))
    return Chart("The sampler's chains", Axis("Draw"), Axis("Depletion now"), layers, table, draws + 1)
