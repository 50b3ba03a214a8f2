"""Posterior-focused Catch-BRP, §5.7: flat priors, and then the middle of the curve of viable r and K.

The report finds the mid-point among the kept draws, where it moves with the few most extreme. Here it is
found on the exact curve that those draws surround. The report's "10% of points surrounding the mid-point"
is read as a tenth of that curve's length, since most draws lie at its high-r end.
"""

from dataclasses import dataclass, replace

import numpy as np

from sessf_widgets.errors import InputError
from sessf_widgets.methods.biomass.sra.chase_catch import CHAOTIC, k_for
from sessf_widgets.methods.biomass.sra.model import Draws, ReductionModel
from sessf_widgets.methods.biomass.sra.sampling import Prior, Sample, sample, shortfall
from sessf_widgets.methods.biomass.sra.settings import SraSettings
from sessf_widgets.words import rounded, tonnes

_REMEDY = "Raise `tolerance` or `draws`, lower `r_max` or `k_max`, or check `initial_depletion`."


@dataclass(frozen=True, eq=False)
class Ridge:
    """The curve of r and K that end at just the final status, and the part of it that is used."""

    whole: Draws
    trim: tuple[float, float]
    mid_point: tuple[float, float]
    """Its r and K."""
    window: tuple[float, float]
    """The lowest and highest r near the mid-point."""


def catch_brp(model: ReductionModel, settings: SraSettings) -> tuple[Sample, Ridge, Draws, list[str]]:
    """The sample of the whole priors, its curve, the draws near the mid-point, and warnings."""
    k_min = float(model.catch.max())
    # With no growth at all, K is the final biomass and every catch; it is never more.
    ceiling = (
        0
        if model.is_depletion
        else (model.status * (1 + settings.tolerance) + model.catch.sum()) / model.start
    )
    k_max = settings.k_max or max(100 * k_min, ceiling)
    if k_max <= k_min:
        raise InputError(
            f"`k_max` must be above the largest catch, {tonnes(k_min)}. Raise it.", setting="k_max"
        )

    def flat(k: tuple[float, float], r: tuple[float, float]) -> Prior:
        return lambda u: model.draws(k[0] + (k[1] - k[0]) * u[0], r[0] + (r[1] - r[0]) * u[1])

    def rules(
        draws: Draws, _: object = None
    ) -> np.ndarray:  # C_t < B_t ≤ K in every year, and near the final status
        return np.abs(model.miss(model.depletion(draws, strict=True), draws.k)) < settings.tolerance

    retained = sample(flat((k_min, k_max), (0, settings.r_max)), rules, settings, _REMEDY)
    warnings = shortfall(retained, settings)
    curve = k_for(model, min(settings.r_max, CHAOTIC) * np.linspace(0.002, 1, 512) ** 2)
    ridge = _ridge(curve.where(rules(curve) & (curve.k >= k_min) & (curve.k <= k_max)), settings)

    # Few draws fall near the mid-point, so the same flat priors are drawn again in a box around it.
    least, most = (
        k_for(
            replace(model, status=model.status * (1 + side * settings.tolerance)), np.linspace(*ridge.window)
        ).k
        for side in (-1, 1)
    )
    near = sample(
        flat((max(least.min(), k_min), min(most.max(), k_max)), ridge.window), rules, settings, _REMEDY
    )
    of_near = shortfall(near, settings) if near.check.passed else [near.check.message]
    warnings = warnings or of_near

    r = np.linspace(*ridge.trim)
    _, msy = model.peak(model.draws(np.interp(r, ridge.whole.r, ridge.whole.k), r))
    warnings.append(
        "Catches alone cannot tell r from K: the mid-point is a convention, and the intervals cover only the "
        f"draws near it. Along the whole trimmed curve MSY runs from {rounded(msy.min())} to "
        f"{rounded(msy.max())} t."
    )
    return retained, ridge, near.kept, warnings


def _ridge(whole: Draws, settings: SraSettings) -> Ridge:
    if whole.size < 3:
        raise InputError(
            "No r and K within the priors survive the catches and end at the final status. Raise `k_max` or "
            "`r_max`, or check the final status and `initial_depletion`.",
            setting="k_max",
        )
    lowest, highest = settings.trim or (0, np.inf)
    trim = max(lowest, float(whole.r[0])), min(highest, float(whole.r[-1]))
    if trim[0] >= trim[1]:
        raise InputError(
            f"Only growth rates from {whole.r[0]:.2g} to {whole.r[-1]:.2g} are viable. Move `trim` to "
            "include some of them.",
            setting="trim",
        )
    r = np.linspace(*trim, 4000)
    k = np.exp(np.interp(np.log(r), np.log(whole.r), np.log(whole.k)))
    # Standardising each, and then scaling both to one breadth, comes to putting each on 0 to 1.
    across, up = ((values - values.min()) / (np.ptp(values) or 1) for values in (r, k))
    middle = np.hypot(across, up).argmin()
    along = np.r_[0, np.hypot(np.diff(across), np.diff(up)).cumsum()]
    length = settings.share * along[-1]
    start = np.clip(along[middle] - length / 2, 0, along[-1] - length)
    low, high = np.interp([start, start + length], along, r)
    return Ridge(whole, trim, (float(r[middle]), float(k[middle])), (float(low), float(high)))
