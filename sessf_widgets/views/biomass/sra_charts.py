"""The charts of one stock reduction analysis."""

from collections.abc import Iterator

import numpy as np

from sessf_widgets.methods.biomass.sra.assessment import SraResult
from sessf_widgets.methods.biomass.sra.model import Draws
from sessf_widgets.methods.biomass.sra.sampling import SHOWN, Sample
from sessf_widgets.views.biomass import surplus as biomass
from sessf_widgets.views.common import charts
from sessf_widgets.views.common.charts import BLUE, GREEN, INK, ORANGE, RED, Axis, Chart, Range
from sessf_widgets.views.common.stock import YEAR
from sessf_widgets.views.common.tables import Column, Table

_PALE = "#c3ccd5"


def _truth(result: SraResult) -> dict[str, float]:
    return biomass.truth_of(result.stock, result.history.period[1] + 1)


def r_k_draws(result: SraResult, sample: Sample) -> Chart:
    ridge, truth = result.estimate.ridge, _truth(result)
    kept, rejected = sample.kept.where(slice(SHOWN)), sample.rejected
    layers, trim = [], None
    if ridge:
        # A flat prior reaches r = 0, which a logarithmic axis cannot.
        least = min(ridge.whole.r[-1] / 100, ridge.window[0] or np.inf)
        kept, rejected, whole = (draws.where(draws.r >= least) for draws in (kept, rejected, ridge.whole))
        used = result.estimate.draws.where(slice(SHOWN // 2))
        layers = [
            charts.line(whole.r, whole.k, BLUE, width=1),
            charts.scatter(used.r, used.k, ORANGE, "Used"),
        ]
        trim = Range(ridge.trim, "Not trimmed", "trim")
    layers = [
        charts.scatter(rejected.r, rejected.k, _PALE, "Rejected"),
        charts.scatter(kept.r, kept.k, BLUE, "Kept"),
        *layers,
        charts.points(
            *(ridge.mid_point if ridge else (result.r, result.k)),
            INK,
            "Mid-point" if ridge else "Median",
            size=9,
        ),
    ]
    if truth.keys() >= {"r", "k"}:
        layers.append(charts.points(truth["r"], truth["k"], RED, "Truth" if ridge else biomass.TRUTH, size=9))
    shown = Draws(*map(np.concatenate, zip(kept, rejected, strict=True)))
    title = "Draws of r and K"
    outcomes = Column("Draw", ["Kept"] * kept.size + ["Rejected"] * rejected.size)
    table = Table(title, (outcomes, Column("r", shown.r, ".3f"), Column("K (t)", shown.k, ",.0f")))
    x = Axis(f"Growth rate r ({sample.kept.size:,} of {sample.drawn:,} draws kept)", log=True)
    return Chart(
        title, x, Axis("Unfished biomass K (t)", log=True), tuple(layers), table, shown.r, shown.k, range=trim
    )


def trajectories(result: SraResult) -> Chart:
    years, fan, model = result.history.biomass_years, result.fan, result.estimate.model
    is_sampled = bool(result.estimate.sample)
    layers = [
        *(
            biomass.fan_layers(years, fan, result.settings.interval_level, kind="of draws")
            if is_sampled
            else ()
        ),
        charts.line(years, fan.median, BLUE, "Median" * is_sampled, width=2.5),
        charts.points(
            years[model.at],
            model.status * (result.k if model.is_depletion else 1),
            INK,
            f"Status in {result.status_year}" if result.settings.status_year else "Final status",
            size=9,
        ),
        *biomass.truth_line(result.stock, years, as_depletion=False),
    ]
    columns = [Column("Year", years, "d"), Column("Biomass (t)", fan.median, ",.0f")]
    table = Table("Biomass", (*columns, *(biomass.fan_columns(fan, ",.0f", "Draws") if is_sampled else ())))
    return Chart("Biomass", YEAR, Axis("Tonnes"), tuple(layers), table, years)


def distributions(result: SraResult) -> Iterator[Chart]:
    for name, title, axis in (
        ("msy", "Maximum sustainable yield (MSY)", Axis("Tonnes a year", from_zero=False)),
        ("depletion", "Depletion", Axis("Biomass now, as a share of K")),
    ):
        median = getattr(result, name), "Median"
        yield biomass.histogram(title, axis, result.estimate.values[name], median, _truth(result).get(name))


def production(result: SraResult) -> Chart:
    x = np.linspace(0, 1, 101)
    growth = result.k * result.estimate.model.production(x, result.r)
    layers = (
        charts.line(result.k * x, growth, BLUE, width=2.5),
        charts.points(result.b_msy, result.msy, GREEN, "MSY", size=9),
        charts.points(result.biomass_now, np.interp(result.depletion, x, growth), INK, "The stock now"),
    )
    title = "Surplus production"
    table = Table(
        title, (Column("Biomass (t)", result.k * x, ",.0f"), Column("Production (t)", growth, ",.1f"))
    )
    return Chart(title, Axis("Biomass (t)"), Axis("Tonnes a year"), layers, table, result.k * x)
