"""A whole cross-sampling analysis of one logbook."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from sessf_widgets.errors import InputError
from sessf_widgets.methods.common import convergence
from sessf_widgets.methods.common.checks import at_least, at_most
from sessf_widgets.methods.common.one_thread import one_thread
from sessf_widgets.methods.common.result import Result, output
from sessf_widgets.methods.logbooks.areas import swept
from sessf_widgets.methods.logbooks.cross_sampling import Chains, sample
from sessf_widgets.methods.logbooks.selection import Removal, level_of, logbook_of, values_of
from sessf_widgets.methods.logbooks.settings import AreaSettings, EfficiencySettings
from sessf_widgets.methods.logbooks.units import Units, units_of
from sessf_widgets.stocks.annual import Floats
from sessf_widgets.stocks.logbooks.logbook import Logbook
from sessf_widgets.stocks.stock import Stock
from sessf_widgets.words import listing, quoted

MOST_R_HAT, LEAST_ESS = 1.01, 400
"""The thresholds of Vehtari et al. (2021)."""
FEW_UNITS = 10
ByGear = dict[str, float]
Ranges = dict[str, tuple[float, float]]


@dataclass(frozen=True, eq=False)
class Estimate:
    units: Units
    reference: int
    chains: Chains

    @property
    def draws(self) -> Floats:
        """Each gear's efficiency, across."""
        return self.chains.efficiency.reshape(-1, len(self.units.gears))

    @property
    def ratios(self) -> Floats:
        return np.asarray(self.draws / self.draws[:, [self.reference]])


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class GearEfficiencyResult(Result):
    method = "gear-efficiency"

    stock: Stock
    settings: EfficiencySettings
    estimate: Estimate

    reference_gear: str = output("Reference gear", "name", "The gear with which the others are compared.")
    ratio: ByGear = output(
        "Ratio", "ratio", "A gear's efficiency over the reference gear's. The data identify this."
    )
    ratio_intervals: Ranges = output("Ratio intervals", "ratio", "The range of each ratio.")
    efficiency: ByGear = output(
        "Efficiency",
        "fraction",
        "The median share of the fish in its area that a gear catches. Its scale rests on the prior.",
    )
    efficiency_intervals: Ranges = output("Efficiency intervals", "fraction", "The range of each efficiency.")
    mean_area: ByGear = output("Area affected", "km²", "The mean area of one shot.")
    r_hat: ByGear = output("R-hat", "ratio", "How far the chains disagree: 1 if they do not at all.")
    ess: ByGear = output("Effective draws", "count", "How many independent draws the chains are worth.")
    converged: bool = output(
        "Converged",
        "yes or no",
        f"Whether every R-hat is under {MOST_R_HAT}, with {LEAST_ESS} effective draws.",
    )
    aggregation: float = output("Aggregation", "shape", "The report's r: the lower, the patchier the fish.")
    units: int = output("Grid-year units", "count", "How many were fished by two or more gears.")
    shots: int = output("Shots used", "count", "The shots in those units.")
    removed: tuple[Removal, ...] = output("Removed", "shots and t", "What each filter and fault left out.")

    def in_force(self, setting: str) -> object:
        if setting == "reference_efficiency":
            return max(round(self.efficiency[self.reference_gear], 2), 0.01)
        return super().in_force(setting)

    def _columns(self) -> dict[str, Any]:
        gears = list(self.efficiency)
        columns: dict[str, Any] = {"gear": gears}
        for name in ("ratio", "efficiency"):
            columns[name] = [getattr(self, name)[gear] for gear in gears]
            limits = [getattr(self, f"{name}_intervals")[gear] for gear in gears]
            columns[f"{name}_lower"], columns[f"{name}_upper"] = zip(*limits, strict=True)
        return columns | {name: [getattr(self, name)[gear] for gear in gears] for name in ("r_hat", "ess")}


def estimate(logbook: Logbook, settings: EfficiencySettings) -> Estimate:
    """The posterior of each gear's efficiency, from the units that the logbook's shots fall in."""

    def make() -> Estimate:
        logbook.require("gear", purpose="Cross-sampling")
        shots = swept(logbook, settings)
        key = ("units", values_of(settings, AreaSettings), settings.unit_size)
        units = logbook.remember(key, lambda: units_of(shots, settings.unit_size))
        reference = int((units.shots.sum(axis=0) * units.catch.any(axis=0)).argmax())
        if settings.reference_gear:
            name = shots.gear.names[level_of(shots.gear, settings.reference_gear, "reference_gear")]
            if name not in units.gears or not units.catch[:, units.gears.index(name)].any():
                raise InputError(
                    f"{quoted(name)} caught nothing where another gear fished. Change `reference_gear`.",
                    setting="reference_gear",
                )
            reference = units.gears.index(name)
        return Estimate(units, reference, sample(units, reference, settings))

    return logbook.remember(values_of(settings, EfficiencySettings, "interval_level"), make)


def diagnostics(estimated: Estimate) -> tuple[Floats, Floats]:
    """Each gear's worse R-hat and effective size, of its efficiency and its ratio. A fixed value has none."""
    shape = estimated.chains.efficiency.shape
    series = np.moveaxis(np.stack([estimated.chains.efficiency, estimated.ratios.reshape(shape)]), -1, 0)
    is_fixed = np.ptp(series, axis=(-2, -1)) == 0
    series[is_fixed] = estimated.chains.log_shape
    r_hat, ess = convergence.r_hat(series), convergence.bulk_effective_size(series)
    return np.nan_to_num(r_hat, nan=99, posinf=99).max(axis=1), np.nan_to_num(ess).min(axis=1)


def cautions(estimated: Estimate, settings: EfficiencySettings) -> list[str]:
    """Those that any use of the efficiencies must repeat."""
    units, warnings = estimated.units, []
    if settings.reference_efficiency is None:
        warnings.append(
            "Catches show how gears compare, not how efficient any is. The scale rests on the prior, which "
            f"puts the best of {len(units.gears)} gears near {0.5 ** (1 / len(units.gears)):.2f}. If a study "
            "gives one gear's, set `reference_efficiency`."
        )
    if thin := [
        quoted(gear) for gear, n in zip(units.gears, np.diag(units.overlap), strict=True) if n < FEW_UNITS
    ]:
        warnings.append(f"Under {FEW_UNITS} grid-year units compare {listing(thin)} with another gear.")
    return [*warnings, *units.warnings]


@one_thread()
def compute(stock: Stock, settings: EfficiencySettings) -> GearEfficiencyResult:
    """Each gear's efficiency and its ratio to a reference gear's, by Bayesian cross-sampling.

    Where gears fish the same cell in the same year they meet the same density, which identifies their ratios.
    Absolute efficiency rests mostly on the reference gear's prior.

    References
    ----------
    Zhou et al. (2013). Quantitatively defining biological and economic reference points in data
    poor fisheries. FRDC 2010/044. §5.5.2.

    Examples
    --------
    >>> result = sessf.gear_efficiency("simulated-logbook", seed=1)
    >>> lower, upper = result.efficiency_intervals["Danish seine"]
    >>> lower < 0.8 < upper  # the efficiency with which the logbook was simulated
    True
    """
    estimated = estimate(logbook_of(stock), settings)
    units, tail = estimated.units, (1 - settings.interval_level) / 2
    r_hat, ess = diagnostics(estimated)

    def by_gear(values: Floats) -> ByGear:
        return dict(zip(units.gears, values.tolist(), strict=True))

    def ranges(draws: Floats) -> Ranges:
        ends = np.quantile(draws, [tail, 1 - tail], axis=0).T.tolist()
        return {gear: (low, high) for gear, (low, high) in zip(units.gears, ends, strict=True)}

    warnings = [*cautions(estimated, settings), *units.selection.warnings]
    finding = "The chains have not converged."
    remedy = (
        f"R-hat reaches {r_hat.max():.3f}, with as few as {ess.min():,.0f} effective draws. Raise `draws`."
    )
    checks = (
        at_most("Largest R-hat", r_hat.max(), MOST_R_HAT, finding, remedy),
        at_least("Fewest effective draws", ess.min(), LEAST_ESS, finding, remedy),
    )
    return GearEfficiencyResult(
        stock=stock,
        settings=settings,
        warnings=tuple(warnings),
        checks=checks,
        estimate=estimated,
        reference_gear=units.gears[estimated.reference],
        ratio=by_gear(np.median(estimated.ratios, axis=0)),
        ratio_intervals=ranges(estimated.ratios),
        efficiency=by_gear(np.median(estimated.draws, axis=0)),
        efficiency_intervals=ranges(estimated.draws),
        mean_area=by_gear(units.area.sum(axis=0) / units.shots.sum(axis=0)),
        r_hat=by_gear(r_hat),
        ess=by_gear(ess),
        converged=all(check.passed for check in checks),
        aggregation=float(np.exp(np.median(estimated.chains.log_shape))),
        units=len(units.shots),
        shots=int(units.shots.sum()),
        removed=units.selection.removals,
    )
