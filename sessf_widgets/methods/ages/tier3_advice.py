"""From a current fishing mortality to Tier 3's advice, whether ages or lengths gave it."""

import math
from dataclasses import dataclass, replace

from sessf_widgets.errors import InputError
from sessf_widgets.methods.ages.settings import Tier3RuleSettings
from sessf_widgets.methods.ages.tier3_rule import Corners, corners_of, rule_of
from sessf_widgets.methods.biology.life_history import LifeHistory
from sessf_widgets.methods.biology.refpoints import unreachable
from sessf_widgets.methods.common.advice_checks import removals_of
from sessf_widgets.methods.common.catches import account, weighted_recent
from sessf_widgets.methods.common.checks import Check
from sessf_widgets.methods.common.data_checks import CATCH_MULTIPLE, near_recent_catch, up_to_date
from sessf_widgets.methods.common.ramp import RECONSTRUCTED
from sessf_widgets.methods.common.tac_steps import Step, tac_for
from sessf_widgets.stocks.stock import Stock
from sessf_widgets.words import rounded, span, tonnes

CHECKED_LEVEL = 0.9
"""The level of the interval that is checked, so that `interval_level` does not change a result's standing."""


@dataclass(frozen=True, eq=False)
class Tier3Advice:
    """`Tier3Result` defines each figure."""

    corners: Corners
    f_target: float
    f_break: float | None
    f_limit: float | None
    f_rbc: float
    catch_period: tuple[int, int] | None
    current_catch: float
    multiplier: float
    capped: bool
    rbc: float
    rbc_limited: float
    tac: float
    tac_steps: tuple[Step, ...]
    warnings: tuple[str, ...]
    checks: tuple[Check, ...]


def averaged_years(
    sampled: int, last: int, life: LifeHistory, settings: Tier3RuleSettings
) -> tuple[int, int]:
    """The years whose mean is the current catch, from those of the latest sample and the last catch."""
    if not settings.matches_catch:
        return last - settings.recent_catch_years + 1, last
    end = sampled - settings.catch_lag
    return end - (life.values["max_age"] - life.selection_age), end


def _current_catch(
    stock: Stock, sampled: int, life: LifeHistory, settings: Tier3RuleSettings
) -> tuple[float, tuple[int, int] | None, list[str]]:
    """C_CUR of Wayte (2009) §7.2."""
    if settings.current_catch is not None:
        return settings.current_catch, None, []
    if stock.lacks(["catch"]):
        if settings.rule == "cmsy" and settings.c_msy is not None:
            return 0.0, None, []
        raise InputError(
            "Tier 3 adjusts the catch that goes with these samples. Add a yearly table, or set "
            "`current_catch`.",
            setting="current_catch",
        )
    catches = account(stock, settings)
    (first, last), warnings = catches.landings.period, list(catches.warnings)
    wanted = settings.catch_years or averaged_years(sampled or last, last, life, settings)
    period = (max(wanted[0], first), min(wanted[1], last))
    if period[0] > period[1]:
        raise InputError(
            f"The catch of {span(wanted)} is needed, but the table covers {span((first, last))}. Set "
            "`catch_years` or `current_catch`.",
            setting="catch_years",
        )
    if period != wanted:
        warnings.append(f"The catch of {span(wanted)} is wanted, but only that of {span(period)} is known.")
    share, of_share = weighted_recent(catches.proportion, last, settings.weights, "discards")
    if share is None or share.mean >= 1:
        return float(catches.removals_throughout(period, "catch_years").mean()), period, warnings
    return (
        float(catches.landings.throughout(period, "catch", "catch_years").mean()) / (1 - share.mean),
        period,
        warnings + of_share,
    )


def narrow_enough(
    interval: tuple[float, float], advice: Tier3Advice, stock: Stock, settings: Tier3RuleSettings
) -> tuple[Check, ...]:
    """The RBC's interval, held to the same multiple of recent catches as the RBC itself.

    Where catches have fallen far below the one that the rule scales, a small error in F outweighs them all.
    """
    if stock.lacks(["catch"]):
        return ()
    lower, upper = interval
    check = replace(
        near_recent_catch(upper - lower, removals_of(stock), settings),
        name="Width of the RBC's interval (t)",
        finding=f"The doubt about the RBC is over {CATCH_MULTIPLE} times any recent catch.",
        remedy=f"Its {CHECKED_LEVEL:.0%} interval is {rounded(lower)}–{rounded(upper)} t. The rule scales a "
        f"catch of {tonnes(advice.current_catch)}, so a small error in F moves the RBC by more than is now "
        "caught. Use another method. If a closure or the market held catches down, set `current_tac`.",
    )
    return (check,)


def overfishing(f: float | None, f_limit: float | None) -> str:
    """The warning of a method that measures F, and not depletion."""
    if f is None or f_limit is None or f < f_limit:
        return ""
    return f"It puts fishing mortality above its limit, at {f:.3f} against {f_limit:.3f}."


def advise(
    stock: Stock, f: float, sampled: int, sampling: str, life: LifeHistory, settings: Tier3RuleSettings
) -> Tier3Advice:
    """`sampled` is the latest sample's year, or 0 if it has none. `sampling` names it: "age sampling"."""
    corners = corners_of(life.schedule, settings)
    target, turn, limit = (None if math.isnan(rate) else float(rate) for rate in corners)
    if target is None:
        level = settings.target_depletion if settings.aims_at_target else settings.break_depletion
        raise InputError(
            f"{unreachable(life, level)} Lower `selection_50`, or change `rule`.", setting="rule"
        )
    catch, period, of_catch = _current_catch(stock, sampled, life, settings)
    advice = rule_of(settings)(f, corners, catch)
    rbc = float(advice.rbc)
    rbc_limited = settings.limited(rbc)
    tac = tac_for(rbc_limited, settings, stock)

    warnings = [RECONSTRUCTED] * (settings.rule == "cmsy")
    if advice.capped:
        warnings.append(
            "F is so low that the rule would raise the catch without bound. The cap holds it to "
            f"{settings.cap_multiple:g} times the current catch."
        )
    if limit is None:
        warnings.append(f"{unreachable(life, settings.limit_depletion)} The rule therefore has no limit.")
    checks = tac.checks(rbc)
    if tac.catches and sampled:
        checks += (up_to_date(sampling, sampled, tac.catches.landings.period[1]),)
    return Tier3Advice(
        corners=corners,
        f_target=target,
        f_break=turn,
        f_limit=limit,
        f_rbc=float(advice.f_rbc),
        catch_period=period,
        current_catch=catch,
        multiplier=float(advice.multiplier),
        capped=bool(advice.capped),
        rbc=rbc,
        rbc_limited=rbc_limited,
        tac=tac.tonnes,
        tac_steps=tac.steps,
        warnings=(*warnings, *of_catch, *tac.warnings),
        checks=checks,
    )
