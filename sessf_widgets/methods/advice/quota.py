"""One TAC for stocks that share a quota. The limits on change apply to the sum of their catches."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from sessf_widgets import homes
from sessf_widgets.errors import InputError
from sessf_widgets.methods.advice.choice import Advice
from sessf_widgets.methods.common.checks import worst
from sessf_widgets.methods.common.tac_steps import TacPolicy, limits_on_change, step_taken
from sessf_widgets.words import listing, tonnes


class Member(NamedTuple):
    name: str
    quota: str
    """Empty if it shares none."""
    advice: Advice | None


@dataclass(frozen=True)
class Quota:
    name: str
    stocks: tuple[str, ...]
    is_shared: bool
    rbc: float | None = None
    tac: float | None = None
    current_tac: float | None = None
    standing: str = ""
    """The worst of its stocks'."""
    account: str = ""
    """How the TAC follows from its stocks, or why there is none."""


def key_of(quota: str) -> str:
    return " ".join(quota.casefold().split())


def quotas(members: Iterable[Member]) -> list[Quota]:
    """Every TAC of a fishery. A stock that names no quota is its own."""
    groups: dict[str | int, list[Member]] = {}
    for number, member in enumerate(members):
        groups.setdefault(key_of(member.quota) or number, []).append(member)
    return [_quota(group) for group in groups.values()]


def _quota(members: Sequence[Member]) -> Quota:
    first, stocks = members[0], tuple(member.name for member in members)
    about = first.quota or first.name, stocks, bool(first.quota)
    usable = [one for _, _, one in members if one and one.reliable and one.tac is not None]
    if without := [name for name, _, advice in members if advice not in usable]:
        return Quota(
            *about, account=f"There is no TAC, because there is no catch advice for {listing(without)}."
        )
    rbc = None if any(one.rbc is None for one in usable) else math.fsum(one.rbc or 0 for one in usable)
    standing = worst(*(one.standing for one in usable))
    if not first.quota:
        return Quota(*about, rbc, usable[0].tac, _policy(usable[0]).current_tac, standing)
    if (seasons := sorted({str(one.season) for one in usable if one.season}))[1:]:
        return Quota(*about, account=f"There is no TAC, since its stocks have advice for {listing(seasons)}.")
    try:
        current, remark = _current_tac(usable)
        tac, sentences = _limited(usable, current)
    except InputError as error:
        return Quota(*about, rbc, account=f"There is no TAC. {error}")
    if not members[1:]:
        sentences.append(f"Only {first.name} names this quota here, so the sum may be incomplete.")
    return Quota(*about, rbc, tac, current, standing, " ".join(filter(None, [*sentences, remark])))


def _policy(advice: Advice) -> TacPolicy:
    settings = advice.settings
    stated = {name: getattr(settings, name) for name in TacPolicy.specs() if name in settings.specs()}
    return TacPolicy.agreed(advice.whole.agreed, **stated)


def _current_tac(advices: Sequence[Advice]) -> tuple[float | None, str]:
    """The quota's, and a sentence on it if it had to be interpreted."""
    tables = [one.whole.agreed for one in advices if one.whole.agreed["advice"].get("tac_from_history", True)]
    if entries := [entry for one in tables if (entry := homes.latest_with(one, "tac"))]:
        season = max(entry["season"] for entry in entries)
        given = sorted({entry["tac"] for entry in entries if entry["season"] == season})
        if given[1:]:
            raise InputError(
                f"The stocks' histories give TACs of {listing(map(tonnes, given))} for {season}. Give the "
                "whole quota's TAC in each."
            )
        return given[0], ""
    stated = [tac for one in advices if (tac := _policy(one).current_tac) is not None]
    if not stated:
        return None, ""
    if len(set(stated)) == 1:
        return stated[0], f"The stated current TAC of {tonnes(stated[0])} is taken to be the whole quota's."
    if len(stated) < len(advices):
        raise InputError("Only some of its stocks have a current TAC. Give the quota's under [[history]].")
    return math.fsum(stated), "The current TAC is the sum of the stocks' own."


def _limited(advices: Sequence[Advice], current: float | None) -> tuple[float, list[str]]:
    policies = [_policy(one) for one in advices]
    parts = [
        next((step.tonnes for step in one.tac_steps[::-1] if not step.name.endswith("change")), one.tac or 0)
        for one in advices
    ]
    named = (f"{tonnes(part)} for {one.whole.name}" for part, one in zip(parts, advices, strict=True))
    amount = math.fsum(parts)
    sentences = [f"The sum is {tonnes(amount)}, from {listing(named)}."]
    if not current:
        return amount, [*sentences, "No current TAC is given, so the limits on change do not apply."]
    if len({(one.small_change, one.large_change) for one in policies}) > 1:
        raise InputError("Its stocks have different limits on change. Give them the same ones.")
    policy = policies[0].replace(current_tac=current)
    for name, after in limits_on_change(amount, policy, current):
        step = step_taken(name, amount, amount := float(after), policy)
        sentences.append(step.reason)
        if step.applied:
            break
    return amount, sentences
