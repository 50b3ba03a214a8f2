"""Total and fishing mortality from a stock's age samples, by each estimator."""

import math
from contextlib import suppress
from dataclasses import dataclass, fields, replace
from functools import cached_property, partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from sessf_widgets.errors import InputError
from sessf_widgets.methods.ages import estimators
from sessf_widgets.methods.ages.estimators import Mortality
from sessf_widgets.methods.ages.life_history_fit import life_history_fit
from sessf_widgets.methods.ages.myef import myef
from sessf_widgets.methods.ages.samples import Chosen, choose
from sessf_widgets.methods.ages.scoring import AgeFit
from sessf_widgets.methods.ages.settings import ESTIMATORS, FITTED, CatchCurveSettings
from sessf_widgets.methods.biology.equilibrium import survivorship
from sessf_widgets.methods.biology.life_history import LifeHistory, life_history_of, mortality_of
from sessf_widgets.methods.biology.settings import LifeHistorySettings
from sessf_widgets.methods.common.checks import Check, at_least
from sessf_widgets.methods.common.result import Result, output, usable
from sessf_widgets.stocks.annual import Floats
from sessf_widgets.stocks.stock import Stock
from sessf_widgets.words import percent, quoted, year_list

BIAS = "F read from exact catches, as a share of the truth"
LEAST_RECOVERY = 0.9
MINOR_SHARE = 0.2
"""Under this share of the fish aged, we take a fleet or region to be a minor part of the fishery."""


def by_region(
    counts: Floats,
    first: ArrayLike,
    mortality: ArrayLike,
    method: str,
    settings: CatchCurveSettings,
    *,
    has_plus_group: bool,
    life: LifeHistory | None = None,
    start: AgeFit | None = None,
) -> tuple[Mortality, AgeFit | None]:
    """Z from counts by replicate, region, year and age, for each region unless they are pooled.

    An estimator that fits selectivity also gives its whole fit, and no estimate where it does not converge.
    """
    counts = counts.sum(axis=-3, keepdims=True) if settings.regions == "pooled" else counts
    if method in FITTED:
        natural = np.asarray(mortality)[..., None]
        fit = partial(life_history_fit, life=life) if life and method == "life-history" else myef
        fitted = fit(counts.sum(axis=-2), natural, has_plus_group=has_plus_group, start=start)
        known = np.where(fitted.converged, 1, np.nan)
        return Mortality((natural + fitted.f) * known, fitted.variance * known), fitted
    return estimators.weighted(_by_year(counts, first, method, settings, has_plus_group)), None


def _by_year(
    counts: Floats, first: ArrayLike, method: str, settings: CatchCurveSettings, has_plus_group: bool
) -> Mortality:
    first = np.asarray(first)[..., None, None]
    if method == "regression":
        return estimators.regression(counts, first, has_plus_group=has_plus_group)
    return estimators.chapman_robson(
        counts, first, has_plus_group=has_plus_group, corrected=settings.bias_correction
    )


def combined(regions: Mortality, settings: CatchCurveSettings) -> Mortality:
    """Wayte (2009) §8.3.3.3."""
    return (estimators.highest if settings.regions == "maximum" else estimators.weighted)(regions)


def _weights(regions: Mortality, settings: CatchCurveSettings) -> Floats:
    """Each region's part in what `combined` gives."""
    if settings.regions == "maximum":
        return np.asarray(np.eye(len(regions.z))[np.nanargmax(regions.z)])
    precision = np.nan_to_num(1 / np.maximum(regions.variance, 1e-30))
    return np.asarray(precision / precision.sum())


@dataclass(frozen=True)
class Estimate:
    z: float
    se: float


@dataclass(frozen=True)
class Fleet:
    """What one fleet's or region's samples give alone."""

    fish: int
    f: float
    se: float


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class CatchCurveResult(Result):
    method = "catch-curve"

    stock: Stock
    settings: CatchCurveSettings
    chosen: Chosen
    expected: dict[str, Floats]
    """Each estimator's counts at age, over all the samples. NaN is an age that it does not fit."""
    life: LifeHistory | None
    fit: AgeFit | None
    """The chosen estimator's, if it fits selectivity. It has a row a region, unless they are pooled."""
    weights: Floats
    """Each of those rows' part in the estimate."""

    z: float = output("Total mortality, Z", "a year", "By the chosen estimator.")
    f: float = output("Fishing mortality, F", "a year", "Z less natural mortality, and at least zero.")
    se: float = output("Standard error", "a year", "That of Z and of F, from sampling alone.")
    natural_mortality: float = output(
        "Natural mortality, M", "a year", "As given, from the species, or assumed."
    )
    ages: tuple[int, int] = output(
        "Ages", "years", "The fully selected ages. MYEF reads the younger ones too."
    )
    fish: int = output("Fish", "count", "How many of those ages were sampled.")
    reliable: bool = usable("Estimate is usable")
    estimates: dict[str, Estimate] = output(
        "Estimators", "a year", "Z and its standard error, by each that gives one."
    )
    by_region: dict[str, Estimate] = output(
        "Regions", "a year", "The same by region, unless they are pooled."
    )
    by_year: dict[str, Estimate] = output(
        "Years", "a year", "The same for each year alone, by Chapman–Robson for MYEF."
    )

    @cached_property
    def by_fleet(self) -> dict[str, Fleet]:
        """F from each fleet or region alone, as `fleet` would give it. One with no estimate is left out."""
        assert self.stock.ages
        mortalities = {}
        for name in filter(None, self.stock.ages.regions):
            with suppress(InputError):
                alone = estimate(
                    self.stock, self.settings.replace(fleet=name), self.natural_mortality, self.life
                )
                mortalities[name] = Fleet(alone.fish, alone.f, alone.se)
        return mortalities

    def fields(self, **changes: Any) -> dict[str, Any]:
        return {
            item.name: getattr(self, item.name) for item in fields(CatchCurveResult) if item.init
        } | changes

    def _columns(self) -> dict[str, Any]:
        fish = self.chosen.totals
        fitted = {f"fitted_{name.replace('-', '_')}": counts for name, counts in self.expected.items()}
        return {"age": np.arange(len(fish)), "fish": fish, **fitted}


def _known(labels: Any, mortality: Mortality) -> dict[str, Estimate]:
    pairs = zip(labels, mortality.z.tolist(), mortality.variance.tolist(), strict=True)
    return {str(label): Estimate(z, math.sqrt(variance)) for label, z, variance in pairs if not math.isnan(z)}


def estimate(
    stock: Stock, settings: CatchCurveSettings, mortality: float, life: LifeHistory | None
) -> CatchCurveResult:
    """The life-history fit is made if it is chosen, or if `life` has selectivity by length."""
    chosen = choose(stock, settings)
    (low, high), totals, has_plus_group = chosen.ages, chosen.totals, chosen.has_plus_group
    counts, estimates, expected, regions = chosen.counts[..., : high + 1], {}, {}, {}
    needs_life = settings.method == "life-history" or (life and life.values["selection_by"] == "length")
    for method in (name for name in ESTIMATORS if needs_life or name != "life-history"):
        estimated, fit = by_region(
            counts, low, mortality, method, settings, has_plus_group=has_plus_group, life=life
        )
        if not math.isnan((whole := combined(estimated, settings)).z):
            estimates[method] = Estimate(float(whole.z), math.sqrt(whole.variance))
            expected[method] = np.full(len(totals), np.nan)
            if fit is None:
                expected[method][low : high + 1] = _decline(
                    totals[low : high + 1], float(whole.z), has_plus_group
                )
            else:
                fish = counts.sum(axis=(1, 2)) if len(fit.f) > 1 else counts.sum()[None]
                expected[method][: high + 1] = fish @ fit.proportions
        if method == settings.method:
            own, own_fit = estimated, fit
            regions = _known(chosen.regions, estimated) if settings.regions != "pooled" else {}
    if settings.method not in estimates:
        cause = (
            "its search did not converge"
            if settings.method in FITTED
            else "no sample has fish of enough ages"
        )
        raise InputError(
            f"{ESTIMATORS[settings.method]} gives no estimate: {cause}. Change `method` or `ages`.",
            setting="method",
        )

    yearly = _by_year(counts.sum(axis=0)[None], low, settings.method, settings, has_plus_group)
    by_year = _known(chosen.years, Mortality(yearly.z[0], yearly.variance[0]))
    z, warnings = estimates[settings.method].z, list(chosen.warnings)
    if settings.method not in FITTED and (
        unused := [year for year in chosen.years if str(year) not in by_year]
    ):
        warnings.append(
            f"The sample of {year_list(unused)} has too few fish of these ages to give an estimate, and is "
            "left out."
        )
    if settings.regions != "pooled" and len(regions) < len(chosen.regions):
        warnings.append("A region has too few fish to give an estimate, and is left out.")
    weights, aged = _weights(own, settings), counts.sum(axis=(1, 2))
    if settings.regions == "maximum" and (share := weights @ aged / aged.sum()) < MINOR_SHARE:
        warnings.append(
            f"The highest F is that of {quoted(chosen.regions[weights.argmax()])}, which gave only "
            f"{percent(share)} of the fish, so it may not represent the stock. Set `regions` to "
            "inverse-variance, or set `fleet` to the one that catches most."
        )
    checks = [
        at_least(
            "Total mortality against natural",
            z,
            mortality,
            f"Total mortality is below the natural mortality of {mortality:g}, which is impossible.",
            f"Z is {z:.3f}, and F is taken as zero. Check `natural_mortality` and `ages`.",
        )
    ]
    return CatchCurveResult(
        stock=stock,
        settings=settings,
        warnings=tuple(warnings),
        checks=tuple(checks),
        chosen=chosen,
        expected=expected,
        life=life,
        fit=own_fit,
        weights=weights,
        z=z,
        f=max(0.0, z - mortality),
        se=estimates[settings.method].se,
        natural_mortality=mortality,
        ages=chosen.ages,
        fish=round(chosen.fish),
        estimates=estimates,
        by_region=regions if chosen.regions[0] else {},
        by_year=by_year if chosen.years[0] else {},
    )


def _decline(counts: Floats, z: float, has_plus_group: bool) -> Floats:
    """The same number of fish, falling with age at that rate."""
    shape = np.exp(-z * np.arange(len(counts)))
    if has_plus_group:
        shape[-1] /= -math.expm1(-max(z, 1e-3))
    return np.asarray(shape * counts.sum() / shape.sum())


def selectivity_bias(result: CatchCurveResult, life: LifeHistory) -> tuple[Check, ...]:
    """What the estimator reads from exact catches at age, if selectivity goes on rising with length."""
    if life.values["selection_by"] != "length" or result.settings.method == "life-history":
        return ()
    settings, chosen, mortality = result.settings, result.chosen, result.natural_mortality
    (low, high), true_f = chosen.ages, max(result.f, mortality / 2)
    survival, caught = life.schedule.fates(true_f)
    by_age = (survivorship(survival) * caught).sum(axis=0)
    exact = np.zeros(high + 1)
    exact[: len(by_age)] = by_age[: high + 1]
    if len(by_age) <= high + 1:  # the model's plus group goes on into the sample's older ages
        exact[len(by_age) - 1 :] = _decline(exact[len(by_age) - 1 :], mortality + true_f, True)
        exact[-1] *= 1 if chosen.has_plus_group else -math.expm1(-mortality - true_f)
    elif chosen.has_plus_group:
        exact[-1] += by_age[high + 1 :].sum()
    counts = (1e5 * exact / (exact.sum() or 1))[None, None]
    estimated, _ = by_region(
        counts, low, mortality, settings.method, settings, has_plus_group=chosen.has_plus_group
    )
    if math.isnan(read := float(estimated.z[0]) - mortality):
        return ()
    return (
        at_least(
            BIAS,
            read / true_f,
            LEAST_RECOVERY,
            f"{ESTIMATORS[settings.method]} reads fishing mortality too low when selectivity is by length.",
            f"From this life history's exact catches, it reads an F of {true_f:.2f} as {max(read, 0):.2f}. "
            "Any catch advice from it is too high. Set `method` to life-history.",
            matters=False,
        ),
    )


def compute(stock: Stock, settings: CatchCurveSettings) -> CatchCurveResult:
    r"""Total and fishing mortality from the stock's age samples, by each estimator.

    The estimators are Chapman–Robson, a regression of log numbers on age, and the multi-year equilibrium fit
    (MYEF). A fourth makes that fit under a life history's own growth, for selectivity by length. Each assumes
    steady recruitment and mortality.

    References
    ----------
    Wayte (2009). Evaluation of new harvest strategies for SESSF species. CSIRO and AFMA. §8,
    equations 1–5.

    Examples
    --------
    >>> halving = "age,count\n2,800\n3,400\n4,200\n5,100\n6,50"
    >>> result = sessf.catch_curve(halving, method="regression", ages=(2, 6), natural_mortality=0.2)
    >>> round(result.z, 3), round(result.f, 3)
    (0.693, 0.493)
    """
    (mortality, warnings), life = mortality_of(settings), None
    assumptions = (f"a natural mortality of {mortality:g}",) * bool(warnings)
    if settings.species or settings.method == "life-history":
        own = {"species": settings.species, "natural_mortality": settings.natural_mortality}
        life = life_history_of(LifeHistorySettings.agreed(stock.agreed, **own))
    if life and settings.method == "life-history":
        warnings, assumptions = list(life.warnings), life.assumptions()
    result = estimate(stock, settings, mortality, life)
    return replace(
        result,
        warnings=(*result.warnings, *warnings),
        checks=(*result.checks, *(selectivity_bias(result, life) if life else ())),
        assumptions=assumptions,
    )
