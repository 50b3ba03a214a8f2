"""How far a mixed fishery's result can be trusted: each stock's own verdict, and the fleets'."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from sessf_widgets.methods.common.checks import Check, at_most
from sessf_widgets.simulation.evaluation import MseResult
from sessf_widgets.simulation.mixed.members import Member, as_columns
from sessf_widgets.simulation.mixed.result import FleetPerformance
from sessf_widgets.words import listing, rounded

MOST_EFFORT, MOST_MISMATCH = 3, 3
"""Multiples. Both are this project's own."""


def _by_words(said: Mapping[str, Iterable[str]]) -> dict[str, str]:
    """Each thing that is said, once, with the stocks of which it is said."""
    names: dict[str, list[str]] = {}
    for name, items in said.items():
        for item in items:
            names.setdefault(as_columns(item), []).append(name)
    return {item: listing(of) for item, of in names.items()}


def assumptions_of(evaluations: Mapping[str, MseResult]) -> list[str]:
    said = _by_words({name: evaluation.assumptions for name, evaluation in evaluations.items()})
    return [f"{item} ({names})" for item, names in said.items()]


def warnings_of(evaluations: Mapping[str, MseResult]) -> list[str]:
    """Those that no check carries."""
    said = {
        name: [
            text for text in evaluation.warnings if text not in {check.message for check in evaluation.checks}
        ]
        for name, evaluation in evaluations.items()
    }
    return [f"{names}: {item}" for item, names in _by_words(said).items()]


def stock_checks(member: Member, evaluation: MseResult) -> Iterator[Check]:
    name = member.entry.name
    for check in (*evaluation.checks, *_catches_agree(member)):
        yield replace(
            check,
            name=f"{name}: {check.name}",
            finding=f"{name}: {as_columns(check.finding)}",
            remedy=as_columns(check.remedy),
        )


def _catches_agree(member: Member) -> Iterator[Check]:
    stated, modelled = sum(member.entry.catches.values()), member.recent_catch
    if stated and modelled:
        yield at_most(
            "The table's catch against the model's, as a multiple",
            max(stated / modelled, modelled / stated),
            MOST_MISMATCH,
            f"The fleets catch {rounded(stated)} t of it, but its model's recent catch is "
            f"{rounded(modelled)} t.",
            "That gap decides which quota fills first. Correct its catches, or its unfished_biomass.",
            matters=False,
        )


def effort_is_plausible(fleets: Mapping[str, FleetPerformance]) -> Check:
    """Whether the busiest fleet's mean effort stays within a plausible multiple of today's."""
    name = max(fleets, key=lambda name: fleets[name].effort)
    return at_most(
        "Mean effort, as a multiple of today's",
        fleets[name].effort,
        MOST_EFFORT,
        f"{name}: Its mean effort is {rounded(fleets[name].effort)} times today's.",
        "A real fleet may stop sooner. Set `max_effort`.",
        matters=False,
    )
