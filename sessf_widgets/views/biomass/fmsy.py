"""F_MSY from natural mortality, with its spread and the lookup behind it."""

from collections.abc import Iterator

import numpy as np

from sessf_widgets.methods.biomass.fmsy import OMEGA, FmsyResult, log_sd
from sessf_widgets.views.biomass.surplus import between
from sessf_widgets.views.common import charts
from sessf_widgets.views.common.charts import BLUE, GREY, INK, RED, Axis, Chart
from sessf_widgets.views.common.outputs import definitions
from sessf_widgets.views.common.tables import Column, Notes, Table
from sessf_widgets.views.common.view import Block, Section, View
from sessf_widgets.words import percent


def view(result: FmsyResult) -> View:
    lead = "Illustrative fishing" if result.assumptions else "Fishing"
    level = percent(result.settings.interval_level)
    return View(
        subject=result.stock.name if result.stock else "Sustainable fishing rate",
        headline=f"{lead} mortality for the greatest sustainable yield: {result.f_msy:.3g} a year.",
        detail=f"F_MSY = ω × M = {result.omega:g} × "
        f"{result.natural_mortality:g}. {level} interval {between(result.intervals['f_msy'])}.",
        warnings=result.warnings,
        sections=(Section("Estimate", lambda: _blocks(result)), definitions(result)),
    )


def _blocks(result: FmsyResult) -> Iterator[Block]:
    yield _spread(result)
    yield _lookup(result)
    items = (
        (
            "Source",
            "Zhou et al. (2013) Appendix 3, which related reference points to M in stocks around the world.",
        ),
        (
            "Interval",
            "Log-normal, from the doubt in ω, in M and in the relation itself. The doubt in M is the "
            "largest.",
        ),
    )
    yield Notes("How to read these", items, wide=True)


def _spread(result: FmsyResult) -> Chart:
    sigma, (lower, upper) = log_sd(result.cv), result.intervals["f_msy"]

    def density(f: np.ndarray) -> np.ndarray:
        return np.asarray(
            np.exp(-((np.log(f / result.f_msy) / sigma) ** 2) / 2) / (f * sigma * np.sqrt(2 * np.pi))
        )

    x, inside = (
        np.geomspace(result.f_msy * np.exp(-4 * sigma), 1.3 * upper, 120),
        np.geomspace(lower, upper, 80),
    )
    layers = (
        charts.band(
            inside, 0 * inside, density(inside), BLUE, f"{percent(result.settings.interval_level)} interval"
        ),
        charts.line(x, density(x), BLUE),
        charts.upright(result.f_msy, INK, "Median"),
        charts.upright(result.natural_mortality, GREY, "M", dashed=True),
    )
    title = "How sure F_MSY is"
    table = Table(title, (Column("F_MSY", x, ".4f"), Column("Density", density(x), ".3f")))
    return Chart(title, Axis("F_MSY (a year)"), Axis("Probability density"), layers, table, x, tall=True)


def _lookup(result: FmsyResult) -> Chart:
    taxa = dict(reversed(OMEGA[result.settings.omega_basis].items()))
    names = tuple(taxon.replace("-", " ").capitalize() for taxon in taxa)
    (mean, sd, stocks), y = np.array(list(taxa.values())).T, np.arange(len(taxa))
    layers = (
        charts.segments(mean - sd, mean + sd, y, y, BLUE, "± 1 standard deviation (SD)", width=3),
        charts.points(mean, y, INK, "Mean", size=8),
        charts.points(result.omega, list(taxa).index(result.settings.taxon), RED, "In use"),
    )
    title = "ω by class and order"
    columns = (
        Column("Taxon", names),
        Column("ω", mean, ".3f"),
        Column("SD", sd, ".3f"),
        Column("Stocks", stocks, ".0f"),
    )
    taxon = Axis("Class or order", categories=names)
    return Chart(title, Axis("ω = F_MSY ÷ M"), taxon, layers, Table(title, columns), mean, y, tall=True)
