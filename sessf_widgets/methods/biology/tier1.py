"""Tier 1 advice for a stock that has been assessed elsewhere, from its report or from stated figures."""

import math
from dataclasses import dataclass
from typing import Any

from sessf_widgets.errors import InputError
from sessf_widgets.methods.biology.equilibrium import HIGHEST_F
from sessf_widgets.methods.biology.life_history import life_history_of
from sessf_widgets.methods.biology.refpoints import ReferenceResult, reference_fields, unreachable
from sessf_widgets.methods.biology.settings import Tier1Settings
from sessf_widgets.methods.biology.synthesis.assessment import SynthesisResult, assess
from sessf_widgets.methods.biology.tier1_rule import levels_of, rule_warnings, tier1_rule
from sessf_widgets.methods.common.result import output
from sessf_widgets.methods.common.tac_steps import Step, tac_for
from sessf_widgets.stocks.stock import Stock

ASSUMED_DEPLETION = 0.4


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Tier1Result(ReferenceResult):
    method = "tier1"

    settings: Tier1Settings

    depletion: float = output("Depletion", "share of unfished", "The spawning biomass, as given or assumed.")
    biomass: float = output(
        "Biomass", "t", "That open to the gear at mid-year: as given, or else at equilibrium."
    )
    target_depletion: float = output(
        "Target biomass", "share of unfished", "Where the rule's full rate holds the stock."
    )
    f_rbc: float = output("F for the RBC", "a year", "The fishing mortality that the rule allows.")
    rbc: float = output("RBC", "t", "The recommended biological catch: the biomass times 1 − e^(−F).")
    tac: float = output(
        "Indicative TAC",
        "t",
        "The total allowable catch that follows. The management authority sets the real one.",
    )
    tac_steps: tuple[Step, ...] = output("Steps to the TAC", "t", "Each change from the RBC to the TAC.")

    @property
    def is_assessment(self) -> bool:
        """A stated depletion gives no tonnes without a stated size, unless it closes the fishery."""
        has_size = self.settings.biomass is not None or not self.life.size_warnings()
        return self.settings.depletion is not None and (has_size or not self.rbc)

    def in_force(self, setting: str) -> Any:
        return self.levels[:2] if setting == "ramp" else super().in_force(setting)


def compute(stock: Stock | None, settings: Tier1Settings) -> Tier1Result | SynthesisResult:
    """The Tier 1 recommended biological catch (RBC) and indicative TAC, for a stock assessed elsewhere.

    Fishing mortality is the target's while depletion is above the rule's breakpoint, and falls linearly to 0
    at the limit. A Stock Synthesis report gives the depletion, the numbers at age and the biology. A
    list of reports compares sensitivities with the first. Without one, state `depletion` and `biomass`.

    References
    ----------
    Wayte (2009). Evaluation of new harvest strategies for SESSF species. CSIRO and AFMA. §6.

    Examples
    --------
    >>> result = sessf.tier1(species="flathead", rule="20:40:48", depletion=0.3, biomass=6000)
    >>> round(result.f_rbc / result.f48, 3)  # half-way from the limit to the breakpoint
    0.5
    """
    if stock and stock.synthesis:
        return assess(stock, settings)
    life, (ramp, target) = life_history_of(settings), levels_of(settings)
    fields, warnings = reference_fields(life, (max(ramp[0], 1e-3), ramp[1], target))
    if not isinstance(f_target := fields["f_target"], float):
        raise InputError(
            f"{unreachable(life, target)} Raise `target_depletion`, or lower `selection_50`.",
            setting="selection_50",
        )
    warnings += rule_warnings(settings)

    depletion = ASSUMED_DEPLETION if settings.depletion is None else settings.depletion
    biomass, assumptions = settings.biomass, list(life.assumptions())
    if settings.depletion is None:
        assumptions.insert(0, f"a depletion of {depletion:g}")
        warnings.insert(
            0, f"No depletion was given, so {depletion:g} is assumed. Set `depletion` from an assessment."
        )
    if biomass is None:
        f = float(life.schedule.f_for(min(max(depletion, 1e-4), 1)))
        steady = life.schedule.equilibrium(HIGHEST_F if math.isnan(f) else f)
        biomass = float(steady.exploitable / steady.depletion) * depletion * life.values["unfished_biomass"]
        assumptions.append("the biomass of a steady stock")
        warnings += [
            "No biomass was given, so that of a steady stock at this depletion is assumed. Set `biomass`.",
            *life.size_warnings(),
        ]
    f_rbc, rbc = map(float, tier1_rule(depletion, biomass, f_target, ramp))
    tac = tac_for(rbc, settings, stock)
    return Tier1Result(
        stock=stock,
        settings=settings,
        warnings=(*warnings, *life.warnings, *tac.warnings),
        # Tonnes from a stock of assumed size are not this stock's, to be set against its catches.
        checks=tac.checks(rbc) if settings.biomass is not None or not life.size_warnings() else (),
        assumptions=tuple(assumptions),
        **fields,  # type: ignore[arg-type]
        depletion=depletion,
        biomass=biomass,
        target_depletion=target,
        f_rbc=f_rbc,
        rbc=rbc,
        tac=tac.tonnes,
        tac_steps=tac.steps,
    )
