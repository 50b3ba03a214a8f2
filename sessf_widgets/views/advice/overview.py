"""One stock's methods side by side, and why they disagree."""

from collections.abc import Iterator, Mapping

import numpy as np

from sessf_widgets import catalogue
from sessf_widgets.methods.advice.figures import Figure
from sessf_widgets.methods.advice.overview import OverviewResult
from sessf_widgets.methods.advice.settings import AdviceSettings
from sessf_widgets.methods.common.real_record import GUESS, real_record
from sessf_widgets.views.common import charts
from sessf_widgets.views.common.charts import BLUE, GREEN, GREY, INK, ORANGE, RED, Axis, Chart
from sessf_widgets.views.common.outputs import definitions
from sessf_widgets.views.common.stock import data_section
from sessf_widgets.views.common.tables import Column, Notes, Table
from sessf_widgets.views.common.view import Block, Section, View
from sessf_widgets.words import called, listing, rounded

ALIKE, SAME_STATE = 1.15, 0.05
"""Tonnes within that ratio, and shares of unfished within that difference, are said to agree."""
_KINDS = {
    "RBC": (BLUE, "RBC"),
    "TAC": (ORANGE, "TAC"),
    "MSY": (GREEN, "Long-term yield"),
    "illustrative": (GREY, "Illustrative"),
    "unusable": (RED, "Not fit for advice"),
}

Figures = Mapping[str, Figure]


def view(result: OverviewResult) -> View:
    def blocks() -> Iterator[Block]:
        if result.figures:
            yield chart(result.figures, result.recent_catch)
            yield Notes("For the meeting", tuple(for_the_meeting(result)), wide=True)
            yield Notes("Why they differ", tuple(explanation(result.figures, result.leading)), wide=True)
        else:
            yield unlocking(result.locked)

    def evidence() -> Iterator[Block]:
        yield unlocking(result.locked)
        items = tuple((one.title, _rests_on(one)) for one in result.figures.values())
        yield Notes("What each figure rests on", items, wide=True)

    recent = f"Recent catches average {rounded(result.recent_catch)} t. " if result.recent_catch else ""
    key = "RBC is the recommended biological catch, and TAC the total allowable catch."
    awaited = f"Still running: {listing(result.awaited)}. " if result.awaited else ""
    return View(
        subject=result.stock.name,
        headline=headline(result.figures, result.leading),
        detail=f"{awaited}{recent}{key}",
        warnings=result.warnings,
        sections=(
            Section("Methods", blocks),
            Section("Records and assumptions", lambda: (_records(result), *_sensitivities(result))),
            Section("What more data would unlock", evidence),
            data_section(result.stock),
            definitions(result),
        ),
        summary=_table(result.figures),
    )


def _amount(kind: str, value: float) -> str:
    return f"{'a' if kind == 'TAC' else 'an'} {kind} of {rounded(value)} t"


def headline(figures: Figures, leading: str | None) -> str:
    """The stock's advice, and the range of its like. Typing an assumed value moves no figure in or out."""
    lead = figures.get(leading or "")
    if not lead or lead.kind == "MSY" or lead.standing == "unusable":
        return "This stock has no catch advice for next year."
    advice = (
        f"The {'illustrative ' * bool(lead.doubt)}advice is {_amount(lead.kind, lead.tonnes)} ({lead.title})."
    )
    others = sorted(one.tonnes for one in _usable(figures, lead.kind) if one is not lead)
    if not others:
        return advice
    ends = " to ".join(dict.fromkeys(map(rounded, (others[0], others[-1]))))
    return (
        f"{advice} {f'Other usable {lead.kind}s are' if others[1:] else f'Another {lead.kind} is'} {ends} t."
    )


def _usable(figures: Figures, *kinds: str) -> list[Figure]:
    return [one for one in figures.values() if one.kind in kinds and one.standing != "unusable"]


def agreement(result: OverviewResult) -> str:
    """Of the methods that give an RBC. One that only assumes the stock's status has no say in that."""
    found, sentences = _usable(result.figures, "RBC"), []
    if len(found) < 2:
        return "Fewer than two methods give a usable RBC, so there is nothing to compare."
    policy = AdviceSettings.agreed(result.stock.agreed)
    limit, target = policy.limit_depletion or 0.2, policy.target_depletion or 0.48
    states = [
        one.depletion for one in found if one.depletion is not None and "final depletion" not in one.caution
    ]
    if len(states) > 1:
        low, high = min(states), max(states)
        places = ["below its limit"] * (high <= limit) or ["above its target"] * (low >= target)
        places = places or ["above its limit"] * (low > limit) + ["below its target"] * (high < target)
        spread = f"{low:.0%} to {high:.0%} of unfished"
        sentences.append(
            f"All {len(states)} that judge the stock put it {listing(places)}, at {spread}."
            if places
            else f"They do not agree on the stock, which they put at {spread}."
        )
    if recent := result.recent_catch:
        above = sum(one.tonnes > recent for one in found)
        some = f"{above} of the {len(found)} RBCs {'are' if above > 1 else 'is'}"
        count = f"All {len(found)} RBCs are" if above in (0, len(found)) else some
        sentences.append(f"{count} {'above' if above else 'below'} the recent catch of {rounded(recent)} t.")
    return " ".join(sentences)


def for_the_meeting(result: OverviewResult) -> Iterator[tuple[str, str]]:
    yield "What they agree on", agreement(result)
    own = [one for one in result.sensitivities if one.highest > one.lowest]
    if own:
        ranges = [
            f"{one.assumption} ({one.tried}): {rounded(one.lowest)} to {rounded(one.highest)} t."
            for one in own[:2]
        ]
        yield "What matters most", " Then: ".join(ranges)


def _sensitivities(result: OverviewResult) -> Iterator[Table]:
    if found := result.sensitivities:
        columns = (
            Column("Assumption", [one.assumption for one in found]),
            Column("Tried", [one.tried for one in found]),
            Column("From (t)", [one.lowest for one in found], ",.1f"),
            Column("To (t)", [one.highest for one in found], ",.1f"),
        )
        yield Table("The advice under other assumptions", columns, wide=True)


def _records(result: OverviewResult) -> Table:
    """A method that needs more than a catch and an index has none."""
    records = {one.title: real_record(result.results[name].scored_as) for name, one in result.figures.items()}
    records["The recent catch, as a plain guess"] = real_record(GUESS)

    def column(title: str, name: str, form: str) -> Column:
        return Column(title, [getattr(record, name, None) for record in records.values()], form)

    columns = (
        Column("Method", [title + " (not scored)" * (not record) for title, record in records.items()]),
        column("Answered", "answered", ".0%"),
        column("Cases scored", "scored", "d"),
        column("Over twice the sustainable catch", "too_high", ".0%"),
        column("Typical multiple of it", "typical", ".2f"),
        column("Rank correlation of status", "rank_correlation", ".2f"),
    )
    return Table("Each method's record on assessed stocks with real indices", columns, wide=True)


def _rests_on(figure: Figure) -> str:
    return f"It rests on {figure.rests_on}.{f' {figure.caution}.' * bool(figure.caution)}"


def _ratio(first: float, second: float) -> float:
    return max(first, second, 1e-9) / max(min(first, second), 1e-9)


def _against(one: Figure, lead: Figure) -> str:
    """How one method's reading of the stock differs from the leading one's."""
    if None in (one.depletion, lead.depletion) or not (one.sustainable and lead.sustainable):
        return f"It rests on {one.rests_on}."
    states = f"{one.depletion:.0%} of unfished, against {lead.depletion:.0%}"
    yields = f"{rounded(one.sustainable)} t a year when healthy, against {rounded(lead.sustainable)} t"
    gap = (one.depletion or 0) - (lead.depletion or 0)
    reasons = [f"{'healthier' if gap > 0 else 'more depleted'} ({states})"] * (abs(gap) > SAME_STATE)
    if _ratio(one.sustainable, lead.sustainable) > ALIKE:
        reasons.append(f"{'more' if one.sustainable > lead.sustainable else 'less'} productive ({yields})")
    if reasons:
        return f"It finds the stock {listing(reasons)}."
    is_apart = (pair := one.beside(lead)) and _ratio(*pair[1:]) > ALIKE
    cause = ", so the gap comes from their control rules" * bool(is_apart)
    return f"It reads the stock as {called(lead.title)} does{cause}."


def explanation(figures: Figures, leading: str | None) -> Iterator[tuple[str, str]]:
    """Each method against the one that gives the advice: an RBC with an RBC, and otherwise the TACs."""
    lead = figures.get(leading or "")
    lead = lead if lead and lead.standing != "unusable" else None
    for one in sorted(figures.values(), key=lambda one: (one is not lead, bool(one.doubt))):
        amount = f"{rounded(one.tonnes)} t"
        if one.doubt:
            words = f"{amount}, but illustrative. {one.caution}."
            words = f"Not fit for advice. {one.caution}." if one.doubt == "unreliable" else words
        elif lead and one is not lead and one.kind == "MSY":
            words = f"{amount} is a long-term yield, not advice for next year. {_against(one, lead)}"
        elif lead and one is not lead and (pair := one.beside(lead)):
            kind, own, leads = pair
            side = "close to" if _ratio(own, leads) <= ALIKE else "above" if own > leads else "below"
            words = (
                f"Its {kind} of {rounded(own)} t is {side} the {rounded(leads)} t of {called(lead.title)}. "
            )
            words += _against(one, lead)
        else:
            state = (
                f" It puts the stock at {one.depletion:.0%} of unfished." if one.depletion is not None else ""
            )
            words = f"{amount}.{state} It rests on {one.rests_on}."
        yield one.title, words


def unlocking(locked: Mapping[str, str]) -> Notes:
    """Methods with the same want share a line."""
    items = tuple(
        (
            reason.removeprefix("It needs ").rstrip(".").capitalize().replace("cpue", "CPUE"),
            f"Unlocks: {names}.",
        )
        if reason.startswith("It needs ")
        else (names, reason)
        for reason in dict.fromkeys(locked.values())
        for names in [listing(catalogue.METHODS[name].title for name in locked if locked[name] == reason)]
    )
    return Notes(
        "Methods that cannot run", items or (("None", "These data support every method."),), wide=True
    )


def _table(figures: Figures) -> Table:
    found = list(figures.values())
    low, high = ([one.interval[end] if one.interval else None for one in found] for end in (0, 1))
    columns = (
        Column("Method", [one.title for one in found]),
        Column("Gives", [one.kind for one in found]),
        Column("Tonnes", [one.tonnes for one in found], ",.1f"),
        Column("From", low, ",.1f"),
        Column("To", high, ",.1f"),
        Column("TAC", [one.tac for one in found], ",.1f"),
        Column("Stock left", [one.depletion for one in found], ".0%"),
        Column("Standing", [one.standing for one in found]),
    )
    return Table("Each method's catch", columns)


def chart(figures: Figures, recent: float | None) -> Chart:
    found = list(figures.values())
    x, y = np.array([one.tonnes for one in found]), np.arange(len(found))[::-1]
    kinds = np.array([one.standing if one.doubt else one.kind for one in found])
    ends = np.array([one.interval or (np.nan, np.nan) for one in found], dtype=float)
    # A fit that has run away would squash the rest against the axis.
    most = 2.5 * max([recent or 0, *x[[not one.doubt for one in found]]]) or np.inf
    x, ends = np.where(x > most, np.inf, x), np.where(ends > most, np.inf, ends)
    layers = [charts.upright(recent, INK, "Recent catch", dashed=True)] if recent else []
    for kind, (colour, label) in _KINDS.items():
        if (chosen := kinds == kind).any():
            layers.append(
                charts.segments(ends[chosen, 0], ends[chosen, 1], y[chosen], y[chosen], colour, width=3)
            )
            layers.append(charts.points(x[chosen], y[chosen], colour, label))
    table, names = _table(figures), tuple(one.title for one in reversed(found))
    is_cut = bool(np.isinf(x).any() or np.isinf(ends).any())
    title = f"{table.title}, with any interval" + ". What reaches the edge is off the scale" * is_cut
    axes = Axis("Tonnes a year"), Axis("Method", categories=names)
    return Chart(title, *axes, tuple(layers), table, np.minimum(x, most), y, wide=True)
