"""From a recommended biological catch to an indicative total allowable catch, for any tier.

Sporcic (2023) §5.1, Wayte (2009) §5.3.2 and §10, and Zhou et al. (2013) §5.8. The rules take arrays, so
a simulation can apply them to all its runs at once.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from pydantic import ConfigDict

from sessf_widgets import homes
from sessf_widgets.errors import InputError
from sessf_widgets.methods.common.catches import Catches, DiscardSettings, account, weighted_recent
from sessf_widgets.methods.common.checks import Check
from sessf_widgets.methods.common.data_checks import near_recent_catch, tac_within_rbc
from sessf_widgets.settings import FRACTION, setting, tonnage
from sessf_widgets.spellings import LARGEST
from sessf_widgets.stocks.annual import Floats
from sessf_widgets.stocks.stock import Stock
from sessf_widgets.words import percent, quoted, tonnes

TIER_MULTIPLIERS = {"wayte-tier-1": 1.0, "wayte-tier-2": 0.9, "wayte-tier-3": 0.8, "wayte-tier-4": 0.75}
"""Wayte (2009) §5.3.2, recommendation 6."""
RESPONSES = {"rule-1": 0.5, "rule-2": 1.0}
"""α of each post-assessment rule, Wayte (2009) §10.3."""


class TacPolicy(DiscardSettings):
    model_config = ConfigDict(title="RBC to TAC")
    home = homes.TAC_STEPS

    current_tac: float | None = tonnage(
        "Current TAC", "The total allowable catch now in force for this stock alone. It limits the change."
    )
    discount: float = setting(
        0.15,
        "Discount",
        "Taken off as a precaution, since little is known about the stock.",
        unit=FRACTION,
        slider=(0, 0.5, 0.01),
        ge=0,
        le=1,
        home=homes.DISCOUNT,
    )
    waive_discount: bool = setting(
        False,
        "Waive the discount",
        "Where closures or a stable history give the same protection.",
        home=homes.DISCOUNT,
    )
    discount_preset: Literal["wayte-tier-1", "wayte-tier-2", "wayte-tier-3", "wayte-tier-4"] | None = setting(
        None,
        "Discount preset",
        "Replaces the discount with 0%, 10%, 20% or 25%, as Wayte (2009) proposed.",
        home=homes.DISCOUNT,
    )
    expected_discards: float | None = tonnage(
        "Expected discards", "Replaces the weighted mean of recent discards."
    )
    expected_state_catch: float | None = tonnage(
        "Expected State catch", "Replaces the weighted mean of recent State catch."
    )
    post_assessment: Literal["rule-1", "rule-2"] | None = setting(
        None,
        "Post-assessment rule",
        "Adjusts for the newest CPUE: rule 1 by its ratio, rule 2 by the logarithm. Wayte (2009) tested "
        "both, and they may not be current practice.",
    )
    cpue_after: float | None = setting(
        None,
        "CPUE after the assessment",
        "Standardised CPUE in the year after the data end.",
        ge=1e-12,
        le=LARGEST,
    )
    cpue_before: float | None = setting(
        None,
        "CPUE the year before",
        "On the same scale. If not set, the table's last CPUE.",
        ge=1e-12,
        le=LARGEST,
    )
    post_assessment_response: float | None = setting(
        None,
        "Post-assessment response",
        "The rule's α. If not set, 0.5 for rule 1 and 1 for rule 2.",
        ge=0,
        le=10,
    )
    post_assessment_limit: float = setting(
        0.25,
        "Post-assessment limit",
        "The most that the rule may add or take off.",
        unit=FRACTION,
        slider=(0, 1, 0.05),
        ge=0,
        le=1,
    )
    post_assessment_direction: Literal["both", "up", "down"] = setting(
        "both",
        "Post-assessment direction",
        "The changes in CPUE that the rule answers. Rises alone add to the risk.",
        names={"both": "Rises and falls", "up": "Rises only", "down": "Falls only"},
    )
    small_change: float = setting(
        0.10,
        "Small change",
        "A change smaller than this leaves the current TAC in place.",
        unit=FRACTION,
        slider=(0, 0.3, 0.01),
        ge=0,
        le=1,
    )
    large_change: float = setting(
        0.50,
        "Large change",
        "The most that the TAC may change in a year.",
        unit=FRACTION,
        slider=(0, 1, 0.05),
        ge=0,
        le=1,
    )

    def unused(self) -> dict[str, str]:
        of_rule = (
            "cpue_after",
            "cpue_before",
            "post_assessment_response",
            "post_assessment_limit",
            "post_assessment_direction",
        )
        return (
            super().unused()
            | self.unless(self.post_assessment, "`post_assessment` names a rule", *of_rule)
            | self.unless(self.current_tac, "there is a `current_tac`", "small_change", "large_change")
            | self.unless(not self.discount_preset, "`discount_preset` is cleared", "discount")
            | self.unless(not self.waive_discount, "`waive_discount` is off", "discount", "discount_preset")
        )

    @property
    def discount_in_force(self) -> float:
        stated = 1 - TIER_MULTIPLIERS[self.discount_preset] if self.discount_preset else self.discount
        return 0 if self.waive_discount else stated

    def post_assessment_for(self, cpue_ratio: ArrayLike) -> Floats:
        """The multiplier of its post-assessment rule, which must be chosen."""
        rule, response = str(self.post_assessment), self.post_assessment_response
        response = RESPONSES[rule] if response is None else response
        lowest, highest = {"both": (0, np.inf), "up": (1, np.inf), "down": (0, 1)}[
            self.post_assessment_direction
        ]
        cpue_ratio = np.clip(cpue_ratio, lowest, highest)  # Wayte (2009) §10.3.5
        return post_assessment_multiplier(cpue_ratio, rule, response, self.post_assessment_limit)


class RbcPolicy(TacPolicy):
    """The same steps, after a limit on the change in the RBC itself."""

    model_config = ConfigDict(title="RBC to TAC")
    table, home = "", homes.POLICY

    previous_rbc: float | None = tonnage("Previous RBC", "The last advice. It limits the change.")
    rbc_change_limit: float = setting(
        0.5,
        "Limit on RBC change",
        "The most that the limited RBC may differ from the previous one.",
        unit=FRACTION,
        slider=(0, 1, 0.05),
        ge=0,
        le=1,
    )

    def unused(self) -> dict[str, str]:
        return super().unused() | self.unless(
            self.previous_rbc, "there is a `previous_rbc`", "rbc_change_limit"
        )

    def limited(self, rbc: float) -> float:
        return float(limit_change(rbc, self.previous_rbc or 0, self.rbc_change_limit))


def limit_change(value: ArrayLike, previous: ArrayLike, most: float) -> Floats:
    """Hold a value within a share of the previous one. Zero sets no limit, so a fishery can reopen."""
    previous = np.asarray(previous, dtype=float)
    held = np.minimum(np.maximum(value, (1 - most) * previous), (1 + most) * previous)
    return np.where(previous > 0, held, value)


def is_small_change(value: ArrayLike, previous: ArrayLike, least: float) -> np.ndarray:
    """A change of exactly that share is not small, whichever way the floating point rounds it."""
    return np.asarray(np.abs(np.subtract(value, previous)) < np.multiply(previous, least * (1 - 1e-12)))


def ignore_small_change(value: ArrayLike, previous: ArrayLike, least: float) -> Floats:
    """Keep the previous value where the change is less than a share of it."""
    return np.where(is_small_change(value, previous, least), np.asarray(previous, dtype=float), value)


def post_assessment_multiplier(cpue_ratio: ArrayLike, rule: str, response: float, limit: float) -> Floats:
    """Wayte (2009) §10.3.2 and §10.3.3."""
    ratio = np.asarray(cpue_ratio, dtype=float)
    signal = ratio - 1 if rule == "rule-1" else np.log(ratio) / np.e
    return np.asarray(1 + np.clip(response * signal, -limit, limit))


@dataclass(frozen=True)
class Step:
    name: str
    change: float
    tonnes: float
    """The amount after this step."""
    reason: str
    applied: bool = True
    """The branch that it took: whether its rule acted, or let the amount through."""


@dataclass(frozen=True)
class Tac:
    steps: tuple[Step, ...]
    weighted_discards: float | None
    weighted_state_catch: float | None
    warnings: tuple[str, ...]
    policy: TacPolicy
    catches: Catches | None

    @property
    def tonnes(self) -> float:
        return self.steps[-1].tonnes

    def checks(self, rbc: float) -> tuple[Check, ...]:
        """Those of any tier's advice. `rbc` is the rule's own, before any limit on its change."""
        within = tac_within_rbc(self.tonnes, rbc)
        return (
            (near_recent_catch(rbc, self.catches.removals, self.policy), within)
            if self.catches
            else (within,)
        )


def steps_to_tac(
    rbc: ArrayLike,
    policy: TacPolicy,
    discards: ArrayLike,
    state_catch: ArrayLike,
    cpue_ratio: ArrayLike,
    current_tac: ArrayLike,
) -> Iterator[tuple[str, Floats]]:
    """Each step in its order, with the tonnes that it leaves. The last is the TAC."""
    amount: Floats
    yield "Discards", (amount := np.subtract(rbc, discards, dtype=float))
    yield "State catch", (amount := np.subtract(amount, state_catch, dtype=float))
    yield "Floor", (amount := np.maximum(amount, 0))
    yield "Discount", (amount := amount * (1 - policy.discount_in_force))
    if policy.post_assessment:
        yield "Newest CPUE", (amount := amount * policy.post_assessment_for(cpue_ratio))
    yield from limits_on_change(amount, policy, current_tac)


def limits_on_change(
    amount: ArrayLike, policy: TacPolicy, current_tac: ArrayLike
) -> Iterator[tuple[str, Floats]]:
    """The last two steps, which a shared quota takes on the sum of its stocks."""
    yield "Small change", (amount := ignore_small_change(amount, current_tac, policy.small_change))
    yield "Large change", limit_change(amount, current_tac, policy.large_change)


def step_taken(name: str, before: float, after: float, policy: TacPolicy, cpue_ratio: float = 1) -> Step:
    """One of the steps after the deductions, with the branch that it took and a sentence on that."""
    current, has_acted = policy.current_tac or 0, after != before
    now = f"the current TAC of {tonnes(current)}"
    small, large = percent(policy.small_change), percent(policy.large_change)
    if name == "Small change":
        has_acted = bool(is_small_change(before, current, policy.small_change))
    sentences = {
        ("Floor", True): "A TAC cannot be negative.",
        ("Discount", True): f"{percent(policy.discount_in_force)} is taken off, as a precaution.",
        ("Discount", False): "It is waived." if policy.waive_discount else "Nothing is taken off.",
        ("Small change", True): f"It is within {small} of {now}, so that TAC stays.",
        ("Small change", False): f"It is at least {small} from {now}, so the change goes ahead.",
        ("Large change", True): f"It is held to {large} {'above' if after > current else 'below'} {now}.",
        ("Large change", False): f"It is within {large} of {now}, so the limit does not bind.",
    }
    if name == "Newest CPUE":
        way, change = policy.post_assessment_direction, policy.post_assessment_for(cpue_ratio) - 1
        sentences[name, has_acted] = (
            f"Post-assessment rule {str(policy.post_assessment)[-1]}: CPUE moved {cpue_ratio - 1:+.1%}, "
            f"the TAC {change:+.1%}.{f' It applies only {way}ward.' * (way != 'both')}"
        )
    return Step(name, after - before, after, sentences[name, has_acted], has_acted)


def indicative_tac(rbc: float, policy: TacPolicy, stock: Stock | None, catches: Catches | None) -> Tac:
    """The steps, each with its reason. Without a stock, only the deductions that `policy` states are made."""
    warnings: list[str] = []
    discards = state_catch = None
    if stock and catches:
        latest = catches.landings.period[1]
        discards, of_discards = weighted_recent(catches.discards, latest, policy.weights, "discards")
        state_catch, of_state = weighted_recent(stock["state"], latest, policy.weights, "State catch")
        warnings += of_discards if policy.expected_discards is None else []
        warnings += of_state if policy.expected_state_catch is None else []

    deductions = {
        "Discards": (policy.expected_discards, discards),
        "State catch": (policy.expected_state_catch, state_catch),
    }
    ratio, current = _cpue_ratio(policy, stock) if policy.post_assessment else 1.0, policy.current_tac or 0
    reasons = {
        name: "As stated in the settings."
        if stated is not None
        else "The weighted mean of recent years."
        if weighted
        else "No recent figure, so nothing is deducted."
        for name, (stated, weighted) in deductions.items()
    }
    expected = [
        stated if stated is not None else mean.mean if mean else 0 for stated, mean in deductions.values()
    ]
    steps = [Step("RBC", rbc, rbc, "The recommended biological catch, after any limit on its change.")]
    for name, amount in steps_to_tac(rbc, policy, expected[0], expected[1], ratio, current):
        before, after = steps[-1].tonnes, float(amount)
        if name in reasons:
            steps.append(Step(name, after - before, after, reasons[name], after != before))
        elif (name != "Floor" or before < 0) and (current or not name.endswith("change")):
            steps.append(step_taken(name, before, after, policy, ratio))
    if any(step.name == "Floor" for step in steps):
        warnings.append("Expected discards and State catch exceed the RBC, which leaves nothing for a TAC.")
    if current and stock and (quota := homes.quota_of(stock.agreed)):
        warnings.append(
            f"`current_tac` limits this stock alone, though it shares the quota {quoted(quota)}. If "
            f"{tonnes(current)} is the whole quota's TAC, give it under [[history]] instead."
        )
    if policy.current_tac == 0:
        warnings.append("The current TAC is zero, so the limits on its change do not apply.")
    return Tac(
        tuple(steps),
        discards.mean if discards else None,
        state_catch.mean if state_catch else None,
        tuple(warnings),
        policy,
        catches,
    )


def tac_for(rbc: float, policy: TacPolicy, stock: Stock | None) -> Tac:
    """The steps for a method that has no use of its own for the catches, and may have none."""
    catches = account(stock, policy) if stock and not stock.lacks(["catch"]) else None
    return indicative_tac(rbc, policy, stock, catches)


def _cpue_ratio(policy: TacPolicy, stock: Stock | None) -> float:
    if policy.cpue_after is None:
        raise InputError(
            "The post-assessment rule needs the newest catch rate. Set `cpue_after`.", setting="cpue_after"
        )
    before = policy.cpue_before or (stock["cpue"].values[-1] if stock and stock["cpue"] else 0)
    if not before:
        raise InputError(
            "The post-assessment rule needs the catch rate of the year before, above zero. Set "
            "`cpue_before`.",
            setting="cpue_before",
        )
    return policy.cpue_after / float(before)
