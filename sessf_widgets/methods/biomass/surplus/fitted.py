"""The result that the production models and Dynamic Tier 4 share."""

from dataclasses import dataclass
from typing import Any

from sessf_widgets.methods.biomass.surplus import curve, summary
from sessf_widgets.methods.biomass.surplus.fitting import Fits, IndexFit, ProductionModel
from sessf_widgets.methods.biomass.surplus.history import History
from sessf_widgets.methods.biomass.surplus.summary import Fan, Intervals, fan_of
from sessf_widgets.methods.biomass.track_record import RECORD, TrackRecord
from sessf_widgets.methods.common.result import Result, output, usable
from sessf_widgets.stocks.annual import Annual
from sessf_widgets.stocks.stock import Stock


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class FittedResult(Result):
    stock: Stock
    history: History
    model: ProductionModel
    index_fits: dict[str, IndexFit]
    refits: Fits
    fan: Fan
    """Depletion by year, among the refits or the posterior draws."""

    k: float = output(*summary.K)
    r: float = output(*summary.R)
    msy: float = output(*summary.MSY)
    b_msy: float = output(*summary.B_MSY)
    f_msy: float = output(*summary.F_MSY)
    shape: float = output("Shape", "exponent", "The curve's p, or z: 1 for Schaefer's, and 0 for Fox's.")
    initial_biomass: float = output("Initial biomass", "t", "The biomass as the first year starts.")
    biomass_now: float = output(*summary.BIOMASS_NOW)
    depletion: float = output(*summary.DEPLETION)
    nll: float = output(
        "−log L", "log units", "The negative log-likelihood of the log indices. Lower fits better."
    )
    reliable: bool = usable("Fit is usable")
    q: dict[str, float] = output("Catchability", "index a tonne", "Each index per tonne of biomass.")
    sigma: dict[str, float] = output(
        "Error", "log units", "The standard deviation of each index about the model."
    )
    intervals: Intervals = output(
        "Intervals", "as above", "The range of each estimate among the bootstrap refits."
    )
    biomass: Annual = output(*summary.BIOMASS)
    record: TrackRecord = output(*RECORD)

    @property
    def peak(self) -> float:
        return float(curve.peak_of(self.shape))

    def _columns(self) -> dict[str, Any]:
        return {
            **self.history.columns(),
            "biomass": self.biomass.values,
            "depletion": self.biomass.values / self.k,
            "depletion_lower": self.fan.lower,
            "depletion_upper": self.fan.upper,
        }


def shared_fields(
    history: History, model: ProductionModel, best: Fits, refits: Fits, level: float
) -> dict[str, Any]:
    """Those fields of a `FittedResult` that follow from its fits alone."""
    values, index_fits = (
        {name: float(value[0]) for name, value in best.values().items()},
        model.index_fits(best),
    )
    return values | {
        "history": history,
        "model": model,
        "index_fits": index_fits,
        "refits": refits,
        "fan": fan_of(refits.depletion.T, level),
        "nll": float(best.nll[0]),
        "q": {name: fit.q for name, fit in index_fits.items()},
        "sigma": {name: fit.sigma for name, fit in index_fits.items()},
        "biomass": Annual.known(history.biomass_years, values["k"] * best.depletion[0]),
    }
