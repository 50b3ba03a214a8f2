"""How the answer moves with each assumption, and with the method. Every run has the same random numbers."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from sessf_widgets.errors import InputError
from sessf_widgets.methods.biomass.fmsy import MORTALITY_CV, log_sd
from sessf_widgets.methods.biomass.sra.estimate import Estimate, estimate
from sessf_widgets.methods.biomass.sra.model import ASSUMED_DEPLETION
from sessf_widgets.methods.biomass.sra.settings import HIGHEST_PEAK, LOWEST_PEAK, ErrorSettings, SraSettings
from sessf_widgets.methods.biomass.surplus import curve
from sessf_widgets.methods.biomass.surplus.history import History
from sessf_widgets.stocks.annual import Floats

RANKED = ("msy", "k", "depletion")
ERRORS = np.arange(-4, 6) / 5
"""The report's, from −0.8 to 1."""
WIDTHS = np.arange(1, 10) / 10
"""The report goes on to 1, at which a log-uniform prior would reach zero."""


@dataclass(frozen=True)
class Sensitivity:
    """One assumption, lowered and raised with all else held."""

    assumption: str
    tried: tuple[float, float]
    medians: tuple[dict[str, float] | None, dict[str, float] | None]
    """None where that value gives no estimate."""


@dataclass(frozen=True, eq=False)
class Experiment:
    """One setting, run through the range of §5.6.2 with all else held."""

    label: str
    tried: Floats
    changes: dict[str, Floats]
    """The relative change in K, r, MSY and depletion from the unbiased answer, or NaN if unusable."""


def _ranges(settings: SraSettings, base: Estimate) -> Iterator[tuple[str, str, float, float]]:
    """M and ω move by a standard deviation of the report's Appendix 3. The other ranges are ours."""
    if rates := base.productivity:
        for label, name, value, cv in (
            ("Natural mortality", "natural_mortality", rates.natural_mortality, MORTALITY_CV),
            ("Omega", "omega", rates.omega, rates.omega_cv),
        ):
            yield label, name, value / math.exp(log_sd(cv)), value * math.exp(log_sd(cv))
    name = next((name for name in settings.alternatives if getattr(settings, name)), "final_depletion")
    status = getattr(settings, name) or ASSUMED_DEPLETION
    yield (
        "Final status",
        name,
        0.75 * status,
        min(1.25 * status, math.inf if settings.final_biomass else 0.99),
    )
    start = settings.initial_depletion
    yield "Initial depletion", "initial_depletion", 0.75 * start, min(1, 1.25 * start)
    if not settings.draws_peaks:
        peak = float(curve.peak_of(base.model.shape))
        yield "Peak of the curve", "peak", max(LOWEST_PEAK, peak - 0.1), min(HIGHEST_PEAK, peak + 0.1)
    for name in ("r_width", "k_width", "tolerance", "share"):
        if name not in settings.idle():
            value = getattr(settings, name)
            yield settings.specs()[name].label, name, 0.5 * value, min(1.5 * value, max(0.95, value))
    if base.ridge:
        yield (
            "Upper trim limit",
            "trim",
            0.5 * base.ridge.trim[1],
            min(1.5 * base.ridge.trim[1], base.ridge.whole.r[-1]),
        )


def sensitivities(history: History, settings: SraSettings, base: Estimate) -> tuple[Sensitivity, ...]:
    """The median estimates with each assumption in turn at a low and a high value."""

    def medians(history: History, **changes: Any) -> dict[str, float] | None:
        try:
            reduction = estimate(history, settings.replace(**changes))
        except InputError:
            return None
        return {name: reduction.median(name) for name in RANKED}

    def changed(name: str, value: float) -> dict[str, float] | None:
        if name == "peak" and settings.curve == "schaefer":
            return medians(history, peak=value, curve="pella-tomlinson")
        if name == "trim":
            return medians(history, trim=(settings.trim[0] if settings.trim else 0, value))
        return medians(history, **{name: value})

    rows = [
        Sensitivity(label, (low, high), (changed(name, low), changed(name, high)))
        for label, name, low, high in _ranges(settings, base)
    ]
    less, more = (medians(replace(history, catch=factor * history.catch)) for factor in (0.9, 1.1))
    return (*rows, Sensitivity("Every catch", (0.9, 1.1), (less, more)))


def experiments(history: History, settings: SraSettings) -> dict[str, Experiment]:
    """By setting. The report measures errors from a simulated truth, for which the unbiased answer stands."""
    names, unbiased = ("r", *RANKED), settings.replace(**dict.fromkeys(ErrorSettings.specs(), 0))

    def medians(**changes: float) -> Floats:
        try:
            reduction = estimate(history, unbiased.replace(**changes))
        except InputError:
            return np.full(len(names), np.nan)
        is_usable = not reduction.sample or reduction.sample.check.passed
        return np.array([reduction.median(name) if is_usable else np.nan for name in names])

    ranges = dict.fromkeys(ErrorSettings.specs(), ERRORS) | dict.fromkeys(("r_width", "k_width"), WIDTHS)
    base, made = medians(), {}
    for name, tried in ranges.items():
        if name not in settings.idle():
            changes = np.array([medians(**{name: float(value)}) for value in tried]) / base - 1
            made[name] = Experiment(
                settings.specs()[name].label, tried, dict(zip(names, changes.T, strict=True))
            )
    return made


def comparison(history: History, settings: SraSettings) -> dict[str, Estimate | InputError]:
    """Each method under the same assumptions, or why it has no answer."""
    plain = "schaefer" if settings.curve == "hybrid" else settings.curve
    by_method: dict[str, Estimate | InputError] = {}
    for label, method, shape in (
        ("Chase-catch", "chase-catch", plain),
        ("CSSRA", "cssra", plain),
        ("CSSRA hybrid", "cssra", "hybrid"),
        ("Catch-BRP", "catch-brp", plain),
    ):
        try:
            by_method[label] = estimate(history, settings.replace(method=method, curve=shape))
        except InputError as error:
            by_method[label] = error
    return by_method
