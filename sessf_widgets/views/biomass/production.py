"""A production model in words, with its diagnostics and its projection."""

from collections.abc import Iterator

import numpy as np

from sessf_widgets.methods.biomass.production.assessment import ProductionResult
from sessf_widgets.methods.biomass.surplus.checks import SUPPORT
from sessf_widgets.views.biomass import fitted, track_record
from sessf_widgets.views.biomass import surplus as biomass
from sessf_widgets.views.common import charts
from sessf_widgets.views.common.charts import BLUE, GREEN, INK, ORANGE, PURPLE, RAMP, RED, Axis, Chart
from sessf_widgets.views.common.outputs import definitions
from sessf_widgets.views.common.stock import YEAR, data_section
from sessf_widgets.views.common.tables import Column, Notes, Table
from sessf_widgets.views.common.verdict import lead
from sessf_widgets.views.common.view import Block, Section, View
from sessf_widgets.words import percent, rounded, tonnes

_SHOWN_RISE = 4 * SUPPORT


def view(result: ProductionResult) -> View:
    found = f"{rounded(result.msy)} t a year, with {result.depletion:.0%} of the stock left"
    level, intervals = percent(result.settings.interval_level), result.intervals
    detail = (
        f"{level} intervals {biomass.between(intervals['msy'])} t and "
        f"{biomass.shares(intervals['depletion'])}. Unfished biomass {rounded(result.k)} t. "
        f"{biomass.truth_sentence(result.stock, result.history.period[1] + 1)}"
    )
    return View(
        subject=result.stock.name,
        headline=f"{lead(result, 'Maximum')} sustainable yield: {found}.",
        detail=detail.strip(),
        warnings=result.warnings,
        sections=(
            Section("Fit", lambda: _fit(result)),
            Section("Diagnostics", lambda: _diagnostics(result)),
            Section("Uncertainty", lambda: _uncertainty(result)),
            data_section(result.stock),
            definitions(result),
        ),
    )


def _fit(result: ProductionResult) -> Iterator[Block]:
    yield from (fitted.fit(result), _status(result), fitted.phase(result), _projection(result))
    yield track_record.table(result.record, result.method)


def _limit(result: ProductionResult) -> charts.Path:
    return charts.level(result.settings.limit_depletion, ORANGE, "Limit", dashed=True)


def _status(result: ProductionResult) -> Chart:
    levels = charts.level(result.peak, GREEN, "At MSY"), _limit(result)
    return fitted.depletion(result, result.settings.interval_level, levels)


def _projection(result: ProductionResult) -> Chart:
    years, fan, past = result.projection.years, result.projection_fan, slice(-12, None)
    risk = f"{result.risk:.0%} of refits end below the limit"
    layers = (
        *(charts.band(years, *ends, PURPLE, fill=0.22) for ends in (fan[::4], fan[1::2])),
        charts.level(result.settings.limit_depletion, ORANGE, risk, dashed=True),
        charts.line(result.biomass.years[past], result.biomass.values[past] / result.k, BLUE, width=2.5),
        charts.line(
            years, result.projection.values, PURPLE, f"At {tonnes(result.projection_catch)} a year", width=2.5
        ),
    )
    columns = Column("Year", years, "d"), Column("Share of K", result.projection.values, ".3f")
    table = Table("Projection", (*columns, *biomass.fan_columns(fan, ".3f")))
    return Chart("Projection", YEAR, fitted.SHARE_OF_K, layers, table, years)


def _diagnostics(result: ProductionResult) -> Iterator[Block]:
    yield fitted.residuals(result.index_fits)
    yield _retrospective(result)
    yield _profile(result, "msy", "MSY", "MSY (t)")
    yield _profile(result, "f_msy", "F_MSY", "F_MSY (a year)")


def _retrospective(result: ProductionResult) -> Chart:
    years, whole = result.biomass.years, result.biomass.values / result.k
    rho = "" if result.mohns_rho is None else f"Later years left out: Mohn's ρ {result.mohns_rho:+.2f}"
    layers: list[charts.Path] = []
    columns = [Column("Year", years, "d"), Column("All years", whole, ".3f")]
    for peel in result.retrospective:
        path = peel.depletion
        layers += [
            charts.line(path.years, path.values, RAMP[3], rho * (not layers), width=1.5),
            charts.points(path.years[-1], path.values[-1], RAMP[3], size=6),
        ]
        columns.append(Column(f"Data to {peel.last_year}", path.on(years), ".3f"))
    layers.append(charts.line(years, whole, INK, "All years", width=2.5))
    return Chart(
        "Retrospective", YEAR, fitted.SHARE_OF_K, tuple(layers), Table("Retrospective", tuple(columns)), years
    )


def _profile(result: ProductionResult, name: str, label: str, axis: str) -> Chart:
    found = result.profiles[name]
    # A profile's square root is nearly straight, so it fills in smoothly between the points that were fitted.
    grid = np.exp(
        np.interp(
            np.linspace(0, len(found.values) - 1, 600), np.arange(len(found.values)), np.log(found.values)
        )
    )
    rise = np.interp(np.log(grid), np.log(found.values), np.sqrt(found.rise)) ** 2
    shown = np.flatnonzero(rise <= _SHOWN_RISE)
    x, y = grid[shown[0] : shown[-1] + 1], np.minimum(rise[shown[0] : shown[-1] + 1], _SHOWN_RISE)
    ends = (rounded(limit) if limit else "no limit" for limit in (found.lower, found.upper))
    layers = (
        charts.level(SUPPORT, RED, f"95% range: {' to '.join(ends)}", dashed=True),
        charts.line(x, y, BLUE, width=2.5),
    )
    title = f"Likelihood profile of {label}"
    table = Table(title, (Column(axis, found.values, ",.5g"), Column("Rise in −log L", found.rise, ",.3f")))
    return Chart(title, Axis(axis, log=True), Axis("Rise in −log L"), layers, table, found.values)


def _uncertainty(result: ProductionResult) -> Iterator[Block]:
    values, truth = result.refits.values(), biomass.truth_of(result.stock, result.history.period[1] + 1)
    for name, title, axis in (
        ("msy", "MSY among the refits", Axis("Tonnes a year", from_zero=False)),
        ("depletion", "Depletion among the refits", Axis("Biomass now, as a share of K")),
    ):
        yield biomass.histogram(
            title, axis, values[name], (getattr(result, name), "Best fit"), truth.get(name)
        )
    yield biomass.catch_chart(result.history, [biomass.msy_level(result.msy)])
    settings = result.settings
    items = (
        (
            "Search",
            f"{result.starts_agreeing} of {settings.starts} starts reach the best fit, with −log L "
            f"{result.nll:.5f}.",
        ),
        (
            "Intervals",
            f"come from {settings.bootstraps:,} refits, each to indices with their residuals resampled.",
        ),
        (
            "They assume",
            "exact catches, no process error, and indices in proportion to biomass.",
        ),
    )
    yield Notes("How to read these", items)
