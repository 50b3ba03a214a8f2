"""What the report says of a stock, a sentence at a time. Each kind of statement is one that Sporcic makes."""

from collections.abc import Iterator

import numpy as np

from sessf_widgets.methods.advice.change import NEW, Change
from sessf_widgets.methods.advice.choice import Advice
from sessf_widgets.methods.advice.history import last_assessment, previous_tac_of
from sessf_widgets.methods.catch_rates.tier4 import Tier4Result
from sessf_widgets.methods.common.catches import Catches, agreed_catches
from sessf_widgets.methods.common.dating import dated_previous
from sessf_widgets.stocks.annual import Annual
from sessf_widgets.views.advice.choice import NOT_NEXT_YEARS
from sessf_widgets.views.advice.history import quota_sentence
from sessf_widgets.views.catch_rates.tier4 import status
from sessf_widgets.views.presenter import view_of
from sessf_widgets.words import called, counted, listing, percent, span, tonnes, year_list

NEAR = 0.05
"""A catch rate within this share of the limit is said to be only just above it."""


def catches_of(advice: Advice) -> Catches | None:
    own: Catches | None = getattr(advice.result, "catches", None)
    return own or (None if advice.stock.lacks(["catch"]) else agreed_catches(advice.stock))


def findings(advice: Advice) -> str:
    """A stock's paragraph of the summary."""
    if not advice.reliable:
        return f"{view_of(advice.result).headline} There is no RBC or TAC from {called(advice.figure.title)}."
    sentences = [*_figure(advice), *_causes(advice), *_against_catch(advice)]
    if isinstance(advice.result, Tier4Result):
        sentences += _catch_rates(advice.result)
    elif (depletion := advice.figure.depletion) is not None:
        sentences.append(f"The stock is put at {depletion:.0%} of its unfished size.")
    if advice.tac is not None and advice.figure.kind != "TAC":
        sentences += [f"The indicative TAC is {tonnes(advice.tac)}.", quota_sentence(advice)]
    if (check := advice.index_check) and check.status != "within":
        sentences.append(f"The index is now {check.status} the range expected at the last assessment.")
    return " ".join(filter(None, [*sentences, advice.dissent]))


def _figure(advice: Advice) -> Iterator[str]:
    figure, season = advice.figure, f" for {advice.season}" * bool(advice.season)
    if advice.assumptions:
        yield f"This is illustrative only, since it assumes {listing(advice.assumptions)}."
    if figure.kind == "MSY":
        yield f"The maximum sustainable yield from {called(figure.title)} is {tonnes(figure.tonnes)}."
        yield NOT_NEXT_YEARS
        return
    lead = f"The {figure.kind}{season} from {called(figure.title)} is {tonnes(figure.tonnes)}"
    previous = advice.previous_rbc if figure.kind == "RBC" else previous_tac_of(advice.result)
    if previous is None:
        yield f"{lead}. No earlier {figure.kind} is on record."
        return
    then = dated_previous(advice.whole.agreed, previous).get("season")
    earlier = f"the {tonnes(previous)} for {then}" if then else f"the previous {tonnes(previous)}"
    if tonnes(previous) == tonnes(figure.tonnes):
        yield f"{lead}, the same as {earlier}."
    else:
        way = "an increase" if figure.tonnes > previous else "a decrease"
        yield f"{lead}, {way} of {tonnes(abs(figure.tonnes - previous))} on {earlier}."
    if advice.rbc_limited is not None and advice.rbc_limited != advice.rbc:
        yield f"The limit on change holds it to {tonnes(advice.rbc_limited)}."


def _effect(change: float) -> str:
    return f"{'add' if change > 0 else 'take off'} {tonnes(abs(change))}"


def _causes(advice: Advice) -> Iterator[str]:
    if (
        advice.figure.kind == "MSY"
        or not isinstance(change := advice.change, Change)
        or change.is_recalculated
    ):
        return
    for part in (part for part in change.parts if abs(part.change) >= max(0.05, change.after / 200)):
        if part.cause == NEW:
            yield f"The data after {change.data_to} {_effect(part.change)}{_mean_moved(advice)}."
        else:
            yield f"{part.cause} {_effect(part.change)}."
    if change.season is None:
        yield change.basis


def _mean_moved(advice: Advice) -> str:
    """Tier 4's RBC moves with the mean of its recent years."""
    if not isinstance(result := advice.result, Tier4Result):
        return ""
    count = result.settings.recent_years
    then = result.cpue.values[result.cpue.years <= last_assessment(result).data_to][-count:].mean()
    if f"{then:.3f}" == f"{result.cpue_recent:.3f}":
        return ""
    way = "rose" if result.cpue_recent > then else "fell"
    years = counted(count, "year")
    return f", as the mean CPUE of the latest {years} {way} from {then:.3f} to {result.cpue_recent:.3f}"


def _side(value: float, other: float) -> str:
    return "the same as" if tonnes(value) == tonnes(other) else "more than" if value > other else "less than"


def _against_catch(advice: Advice) -> Iterator[str]:
    """An RBC covers discards too, so it is set against both."""
    if not ((catches := catches_of(advice)) and catches.landings):
        return
    figure, year, landed = advice.figure, catches.landings.years[-1:], float(catches.landings.values[-1])
    words = f"The {figure.kind} is {_side(figure.tonnes, landed)} the {tonnes(landed)} landed in {year[0]}"
    removed = float(catches.removals.on(year)[0])
    if figure.kind != "TAC" and not np.isnan(removed) and tonnes(removed) != tonnes(landed):
        side = _side(figure.tonnes, removed)
        joiner = "and" if side == _side(figure.tonnes, landed) else "but"
        words += f", {joiner} {side} the {tonnes(removed)} with discards"
    yield f"{words}."


def _catch_rates(result: Tier4Result) -> Iterator[str]:
    cpue, target, limit = result.cpue, result.cpue_target, result.cpue_limit
    zones = (cpue.values > limit).astype(int) + (cpue.values >= target)
    places = (
        f"at or below the limit of {limit:.3f}",
        f"between the limit of {limit:.3f} and the target of {target:.3f}",
        f"above the target of {target:.3f}" if cpue.values[-1] > target else "at the target",
    )
    name = "CPUE with discards" if result.settings.discards_in_cpue else "CPUE"
    yield f"The {name} for {cpue.years[-1]} is {cpue.values[-1]:.3f}, {places[zones[-1]]}."
    start = int(np.flatnonzero(np.r_[True, np.diff(zones) != 0])[-1])
    short = ("at or below the limit", "between the limit and the target", "above the target")
    if start < len(cpue) - 1:
        yield f"It has been {short[zones[-1]]} since {cpue.years[start]}."
    elif len(cpue) > 1:
        yield f"In {cpue.years[-2]} it was {cpue.values[-2]:.3f}, {short[zones[-2]]}."
    if len(cpue) > 1 and limit and 1 < cpue.values[-2] / limit < 1 + NEAR:
        yield f"In {cpue.years[-2]} it was only just above the limit, at {cpue.values[-2]:.3f}."
    if result.settings.recent_years > 1:
        yield f"The rule reads the mean of {span(result.recent_period)}, which is {status(result.scaling)}."


def _last_move(name: str, series: Annual) -> str:
    if len(series) < 2 or series.values[-1] == series.values[-2]:
        return ""
    way = "rose" if series.values[-1] > series.values[-2] else "fell"
    return f"{name} {way} from {series.years[-2]} to {series.years[-1]}."


def on_the_data(advice: Advice) -> str:
    """The latest movements, the reference years, and what was done with discards."""
    catches, stock, result = catches_of(advice), advice.stock, advice.result
    sentences = [_last_move("The landed catch", catches.landings)] if catches else []
    sentences.append(_last_move("The standardised CPUE", stock["cpue"]))
    if isinstance(result, Tier4Result):
        sentences += _reference(result)
    if catches:
        sentences += _discards(catches, advice)
    if stock["state"]:
        sentences.append("The catch includes that taken under State rules.")
    return " ".join(filter(None, sentences))


def _reference(result: Tier4Result) -> Iterator[str]:
    settings, years = result.settings, span(result.reference_years)
    if settings.target_share == 1:
        yield f"The stock is taken to have been at its target in {years}, whose mean CPUE is the target."
    else:
        state = f"at {percent(settings.assumed_depletion)} of" if settings.assumed_depletion else "near"
        yield (
            f"The stock is taken to have been {state} its unfished size in {years}, so the target is "
            f"{percent(settings.target_share)} of the mean CPUE then."
        )
    if (gap := result.recent_period[0] - result.reference_years[1] - 1) > 0:
        yield f"There is a gap of {counted(gap, 'year')} between the reference years and the recent ones."


def _discards(catches: Catches, advice: Advice) -> Iterator[str]:
    settings = advice.settings
    if not catches.discards:
        reason = (
            "The discard estimates are not used"
            if advice.stock["discards"]
            else "There are no discard estimates"
        )
        yield f"{reason}, so none are {'deducted' if advice.stock['total'] else 'counted'}."
        return
    is_raised = getattr(settings, "discards_in_cpue", False)
    yield f"Discards are counted in the removals{' and in the CPUE' * is_raised}."
    if catches.filled_years:
        share = percent(catches.fill_proportion or 0)
        yield f"The discards of {year_list(catches.filled_years)} are filled in, at {share} of the catch."
    if edited := dict(getattr(settings, "discard_values", ())):
        yield f"The estimates for {year_list(edited)} were replaced by agreed values."
