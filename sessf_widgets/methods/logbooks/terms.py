"""A standardisation's terms: which factors there are, which shots have them, and their levels."""

from functools import reduce

import numpy as np

from sessf_widgets.errors import InputError, suggest
from sessf_widgets.methods.logbooks.least_squares import Tallies
from sessf_widgets.methods.logbooks.selection import Selection, filtered, values_of
from sessf_widgets.methods.logbooks.settings import FilterSettings, StandardiseSettings
from sessf_widgets.stocks.logbooks.logbook import Factor, Logbook, Mask, ranked
from sessf_widgets.words import listing, quoted

USUAL = ("year", "zone", "gear", "vessel", "month", "daynight", "depth")
MAX_COEFFICIENTS = 4000
WITHOUT_YEAR = " without year"
"""The ending under which an interaction with the year keeps its other factors."""
_MOST_TERMS_KEPT = 40


def available(logbook: Logbook) -> list[str]:
    """The factors that a logbook has, the usual ones first."""
    held = [*logbook.factors, *logbook.undecided, *["depth"] * ("depth" in logbook.numbers)]
    return [name for name in dict.fromkeys([*USUAL, *held]) if name in held]


def usual_terms(logbook: Logbook, settings: FilterSettings) -> tuple[str, ...]:
    """The usual factors that a logbook has, but for any with one level, or left so by a filter."""
    lone = [name for name, chosen in (("gear", settings.gears), ("zone", settings.zones)) if len(chosen) == 1]
    lone += [name for name, factor in logbook.factors.items() if factor.size < 2 and name != "year"]
    return tuple(name for name in available(logbook) if name in USUAL and name not in lone)


def terms_of(logbook: Logbook, settings: StandardiseSettings) -> tuple[str, ...]:
    """The model's terms, as given or by default. A factor that the logbook lacks is refused."""
    held = available(logbook)
    terms = settings.factors or usual_terms(logbook, settings)
    for name in factors_in(terms):
        if name in logbook.undecided:
            question = logbook.undecided[name]
            raise InputError(str(question), setting=question.setting, choices=question.choices)
        if name not in held:
            raise InputError(
                f"`factors` names {quoted(name)}, which the logbook has no column for. {suggest(name, held)}",
                setting="factors",
            )
    return terms


def factors_in(terms: tuple[str, ...]) -> list[str]:
    """The factors that appear in those terms, alone or in an interaction."""
    return list(dict.fromkeys(name for term in terms for name in term.split(":")))


def effort_column(logbook: Logbook) -> str | None:
    return next((name for name in ("effort", "area") if name in logbook.numbers), None)


def _incomplete(logbook: Logbook, terms: tuple[str, ...]) -> tuple[str, ...]:
    gaps = logbook.remember("gaps", lambda: {n for n in available(logbook) if _missing(logbook, n).any()})
    return tuple(name for name in factors_in(terms) if name in gaps and name != "year")


def complete(chosen: Selection, terms: tuple[str, ...]) -> Selection:
    """Those of the shots that have an effort, and every factor."""
    logbook = chosen.logbook
    if name := effort_column(logbook):
        effort = logbook.numbers[name]
        chosen = chosen.without(np.isnan(effort), f"no {name}").without(effort == 0, f"zero {name}")
    for factor in _incomplete(logbook, terms):
        chosen = chosen.without(_missing(logbook, factor), f"no {factor}")
    return chosen


def levels_of(logbook: Logbook, term: str, kept: Mask, width: float) -> Factor:
    """A term's level in each kept shot. An interaction has a level for each combination."""
    return reduce(_crossed, (_levels(logbook, name, kept, width) for name in term.split(":")))


def tallied(
    logbook: Logbook, terms: tuple[str, ...], settings: StandardiseSettings
) -> tuple[Selection, Tallies, tuple[str, ...]]:
    """The shots that have every factor, their tallies, and the name that each term has there."""

    def choose() -> tuple[Selection, Tallies]:
        chosen = complete(filtered(logbook, settings).without(logbook.catch == 0, "a catch of zero"), terms)
        name = effort_column(logbook)
        rate = 1000 * logbook.catch[chosen.kept] / (logbook.numbers[name][chosen.kept] if name else 1)
        return chosen, Tallies(np.log(rate))

    key = ("tallies", values_of(settings, FilterSettings), _incomplete(logbook, terms))
    chosen, tallies = logbook.remember(key, choose)
    if len(tallies.terms) > _MOST_TERMS_KEPT:  # as after dragging through every depth class
        logbook.forget(key)
        chosen, tallies = logbook.remember(key, choose)
    keys = tuple(f"{term} {settings.depth_class}" if "depth" in term.split(":") else term for term in terms)
    for term, name in zip(terms, keys, strict=True):
        if name not in tallies.terms:
            parts = {
                part: _levels(logbook, part, chosen.kept, settings.depth_class) for part in term.split(":")
            }
            if "year" in parts and len(parts) > 1:
                others = (levels for part, levels in parts.items() if part != "year")
                tallies.terms[f"{name}{WITHOUT_YEAR}"] = reduce(_crossed, others)
            tallies.terms[name] = reduce(_crossed, parts.values())
    sizes = {term: tallies.terms[name].size for term, name in zip(terms, keys, strict=True)}
    if sum(sizes.values()) > MAX_COEFFICIENTS:
        largest = [f"{term} has {sizes[term]:,}" for term in sorted(sizes, key=sizes.__getitem__)[:-3:-1]]
        raise InputError(
            f"The model has more than the limit of {MAX_COEFFICIENTS:,} levels: {listing(largest)}. "
            "Leave one out of `factors`, or widen `depth_class`.",
            setting="factors",
        )
    return chosen, tallies, keys


def _missing(logbook: Logbook, name: str) -> Mask:
    if name in logbook.undecided:
        return np.zeros(0, bool)
    return np.isnan(logbook.numbers[name]) if name == "depth" else logbook.factors[name].codes < 0


def _levels(logbook: Logbook, name: str, kept: Mask, width: float) -> Factor:
    """A factor among the shots that are kept, without the levels that none of them has."""
    if name == "depth":
        used, codes = ranked(np.floor(logbook.numbers["depth"][kept] / width + 1e-9).astype(np.int64))
        return Factor(codes, len(used), tuple(f"{i * width:g}–{(i + 1) * width:g} m" for i in used.tolist()))
    factor = logbook.factors[name]
    used, codes = ranked(factor.codes[kept])
    return Factor(codes, len(used), tuple(factor.names[i] for i in used) if factor.names else ())


def _crossed(first: Factor, second: Factor) -> Factor:
    """A level for each pair that occurs. Those that the main effects already span drop out in the fit."""
    used, codes = ranked(first.codes.astype(np.int64) * second.size + second.codes)
    pairs = (divmod(int(pair), second.size) for pair in used) if first.names and second.names else ()
    return Factor(codes, len(used), tuple(f"{first.names[i]}, {second.names[j]}" for i, j in pairs))
