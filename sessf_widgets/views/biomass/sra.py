"""A stock reduction analysis in words, with its sections."""

from collections.abc import Iterator

from sessf_widgets.methods.biomass.sra.assessment import SraResult
from sessf_widgets.methods.biomass.sra.settings import METHOD_NAMES
from sessf_widgets.methods.biomass.track_record import CALIBRATED_LEVEL
from sessf_widgets.views.biomass import sra_charts, sra_sensitivity, track_record
from sessf_widgets.views.biomass import surplus as biomass
from sessf_widgets.views.common.outputs import definitions
from sessf_widgets.views.common.stock import data_section
from sessf_widgets.views.common.tables import Notes
from sessf_widgets.views.common.verdict import lead
from sessf_widgets.views.common.view import Block, Section, View
from sessf_widgets.words import percent, rounded

_METHODS = {
    "chase-catch": "Chase-catch takes r from M and ω, and solves for the K that ends at the final status.",
    "cssra": "Conditional stochastic stock reduction analysis (CSSRA) draws r and K around the chase-catch "
    "answer, and keeps those that end near the final status.",
    "catch-brp": "Catch-BRP, for biological reference points, draws any r and K, and uses the middle of the "
    "curve of those that end near the final status.",
}


def view(result: SraResult) -> View:
    found = (
        f"sustainable yield: {rounded(result.msy)} t a year, with {result.depletion:.0%} of the stock left."
    )
    return View(
        subject=result.stock.name,
        headline=f"{lead(result, 'Maximum')} {found}",
        detail=_detail(result),
        warnings=result.warnings,
        sections=(
            Section("Estimates", lambda: _estimates(result)),
            Section("What matters", lambda: sra_sensitivity.tornadoes(result), slow=True),
            Section("Errors", lambda: sra_sensitivity.experiments(result), slow=True),
            Section("Methods compared", lambda: sra_sensitivity.comparison(result), slow=True),
            data_section(result.stock),
            definitions(result),
        ),
    )


def _detail(result: SraResult) -> str:
    calibrated = biomass.between(result.calibrated_intervals["msy"])
    sentences = [f"{percent(CALIBRATED_LEVEL)} interval {calibrated} t, from its errors on assessed stocks."]
    if result.intervals:
        level, msy = percent(result.settings.interval_level), biomass.between(result.intervals["msy"])
        sentences.append(
            f"{level} of the retained draws span {msy} t and {biomass.shares(result.intervals['depletion'])}."
        )
    sentences.append(f"Unfished biomass {rounded(result.k)} t.")
    return " ".join([*sentences, biomass.truth_sentence(result.stock, result.history.period[1] + 1)]).strip()


def _estimates(result: SraResult) -> Iterator[Block]:
    if result.estimate.sample:
        yield sra_charts.r_k_draws(result, result.estimate.sample)
        yield sra_charts.trajectories(result)
        yield from sra_charts.distributions(result)
    else:
        yield sra_charts.production(result)
        yield sra_charts.trajectories(result)
        yield biomass.catch_chart(result.history, [biomass.msy_level(result.msy)])
    method = result.settings.method
    items = (
        (METHOD_NAMES[method], _METHODS[method]),
        (
            "Take care",
            "The final status is an input. The method shows what follows from it, and cannot test it.",
        ),
    )
    yield Notes("How it works", items, wide=bool(result.estimate.sample))
    yield track_record.table(result.record, result.method)
