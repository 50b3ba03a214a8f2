"""Reference points. F20, F40 and F48 hold spawning biomass, not that per recruit, at those shares."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from sessf_widgets.methods.biology.equilibrium import HIGHEST_F, Equilibrium
from sessf_widgets.methods.biology.life_history import BiologyResult, LifeHistory, life_history_of
from sessf_widgets.methods.biology.settings import LifeHistorySettings, RefpointSettings
from sessf_widgets.methods.common.result import output
from sessf_widgets.stocks.stock import Stock
from sessf_widgets.words import percent


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ReferenceResult(BiologyResult):
    levels: tuple[float, float, float]
    """The depletions at the rule's limit, break point and target."""

    f_limit: float | None = output(
        "F at the limit", "a year", "The fishing mortality that holds spawning biomass there, if any can."
    )
    f_break: float | None = output("F at the break point", "a year", "The same for the break point.")
    f_target: float | None = output("F at the target", "a year", "The same for the target.")
    f20: float | None = output("F20", "a year", "The same for 20% of unfished, whatever the rule.")
    f40: float | None = output("F40", "a year", "The same for 40%.")
    f48: float | None = output("F48", "a year", "The same for 48%.")
    f_msy: float = output(
        "F_MSY", "a year", "The fishing mortality that gives the greatest equilibrium yield."
    )
    msy: float = output("MSY", "t", "That maximum sustainable yield.")
    depletion_at_msy: float = output(
        "Depletion at MSY", "share of unfished", "The spawning biomass that goes with it."
    )
    curve: Equilibrium = output(
        "Curves",
        "various",
        "By F: SPR, depletion, kg caught a recruit, and catch and exploitable biomass ÷ unfished spawning "
        "biomass.",
    )

    def _columns(self) -> dict[str, Any]:
        curve, size = self.curve, self.life.values["unfished_biomass"]
        return {
            "f": curve.f,
            "equilibrium_yield": size * curve.catch,
            "depletion": curve.depletion,
            "spr": curve.spr,
            "yield_per_recruit": curve.catch_per_recruit,
        }


def unreachable(life: LifeHistory, depletion: float) -> str:
    """The warning for a depletion that no fishing mortality can reach."""
    floor = float(life.schedule.equilibrium(HIGHEST_F).depletion)
    return (
        f"A spawning biomass of {percent(depletion)} is unreachable: so many fish spawn before they can be "
        f"caught that even an F of {HIGHEST_F:g} leaves {percent(floor)}."
    )


def reference_fields(
    life: LifeHistory, levels: tuple[float, float, float]
) -> tuple[dict[str, object], list[str]]:
    """The fields of a `ReferenceResult`, and warnings."""
    schedule = life.schedule
    rates = schedule.f_for([*levels, 0.20, 0.40, 0.48, 1e-4]).tolist()
    *at_levels, f20, f40, f48, crash = (None if math.isnan(f) else f for f in rates)
    f_msy = schedule.f_msy()
    at_msy = schedule.equilibrium(f_msy)
    warnings = [unreachable(life, level) for level, f in zip(levels, at_levels, strict=True) if f is None]
    if f_msy > 0.999 * HIGHEST_F:
        warnings.append(
            f"Yield still rises at an F of {HIGHEST_F:g}, so no true MSY is reachable. That F stands in for "
            "it."
        )
    end = min(crash or HIGHEST_F, 2 * max(f_msy, *(f or 0 for f in at_levels)), HIGHEST_F)
    fields = dict(zip(("f_limit", "f_break", "f_target"), at_levels, strict=True)) | {
        "f20": f20,
        "f40": f40,
        "f48": f48,
        "life": life,
        "levels": levels,
        "f_msy": f_msy,
        "msy": float(at_msy.catch) * life.values["unfished_biomass"],
        "depletion_at_msy": float(at_msy.depletion),
        "curve": schedule.equilibrium(end * np.linspace(0, 1, 61) ** 1.5),
    }
    return fields, warnings


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class RefpointsResult(ReferenceResult):
    method = "refpoints"
    reads_data = False

    settings: LifeHistorySettings

    f01: float | None = output(
        "F0.1", "a year", "Where the slope of yield per recruit falls to a tenth of that with no fishing."
    )
    depletion_at_f01: float | None = output(
        "Depletion at F0.1", "share of unfished", "The spawning biomass that it holds, after recruitment."
    )


def compute(stock: Stock | None, settings: RefpointSettings) -> RefpointsResult:
    """Yield and spawning biomass per recruit, the equilibrium yield curve, F20, F40, F48, F0.1 and MSY.

    F48 is the fishing mortality that holds spawning biomass at 48% of its unfished level, under Beverton–Holt
    recruitment. It is not the F of a 48% spawning potential ratio.

    References
    ----------
    Wayte (2009). Evaluation of new harvest strategies for SESSF species. CSIRO and AFMA. §6 and §7.

    Zhou et al. (2013). Quantitatively defining biological and economic reference points in data
    poor fisheries. FRDC 2010/044. Appendices 2 and 3.

    Examples
    --------
    >>> round(sessf.refpoints(species="flathead-2013").msy)
    2356
    """
    life = life_history_of(settings)
    fields, warnings = reference_fields(
        life, (settings.limit_depletion, settings.break_depletion, settings.target_depletion)
    )
    f01 = life.schedule.f01()
    is_reached = f01 < 0.999 * HIGHEST_F
    return RefpointsResult(
        stock=stock,
        settings=settings,
        warnings=(*warnings, *life.warnings, *life.size_warnings()),
        assumptions=life.assumptions("unfished_biomass"),
        f01=f01 if is_reached else None,
        depletion_at_f01=float(life.schedule.equilibrium(f01).depletion) if is_reached else None,
        **fields,  # type: ignore[arg-type]
    )
