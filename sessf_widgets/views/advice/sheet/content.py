"""What a stock's sheet says, part by part, and what it gives up to stay on two pages."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

from sessf_widgets import catalogue
from sessf_widgets.methods.advice.change import Change
from sessf_widgets.methods.advice.choice import NO_TIER
from sessf_widgets.methods.common.checks import failures
from sessf_widgets.methods.common.dating import dated_previous
from sessf_widgets.spellings import as_text
from sessf_widgets.version import provenance
from sessf_widgets.views.advice import overview
from sessf_widgets.views.advice.history import change_sentence, quota_sentence
from sessf_widgets.views.advice.sheet.document import (
    Block,
    Grid,
    Page,
    Picture,
    Pictures,
    Text,
    Tiles,
    message,
    printable,
)
from sessf_widgets.views.advice.sheet.evidence import Evidence
from sessf_widgets.views.advice.sheet.paging import paged
from sessf_widgets.views.catch_rates.tac import steps_from
from sessf_widgets.views.common.charts import Chart
from sessf_widgets.views.common.stock import data_blocks
from sessf_widgets.views.common.verdict import ILLUSTRATIVE, UNFIT, standing_sentence
from sessf_widgets.views.common.view import View
from sessf_widgets.views.presenter import view_of
from sessf_widgets.words import change, counted, listing, percent, tonnes

NO_ADVICE = "No catch advice."
LONGEST_NAME = 120
LONGEST_CAUTION, MOST_CAUTIONS = 500, 30


class Allowance(NamedTuple):
    charts: int
    fewest_cautions: int
    """As many more are shown as fit."""
    items: int
    """In the list of input files, and in that of notes on the data."""
    characters: int
    """In a cell of a table."""


ALLOWANCES = (
    Allowance(4, MOST_CAUTIONS, 8, 600),
    Allowance(2, 5, 4, 400),
    Allowance(2, 3, 2, 220),
    Allowance(0, 2, 2, 220),
    Allowance(0, 1, 1, 110),
    Allowance(0, 1, 1, 50),
)
"""The first that fits is used, so two charts go before any caution does."""


def pages(evidence: Evidence, date: str) -> tuple[Page, ...]:
    view = view_of(evidence.result) if evidence.result else None
    moved = evidence.result.change if evidence.is_advice else ""
    answer, cautions = list(_answer(evidence, view)), cautions_of(evidence)
    pictures = [Picture(chart) for chart in charts_of(evidence, view)]
    for allowed in ALLOWANCES:
        before = [answer, list(_change(evidence, moved, allowed))]
        after = [
            list(steps(evidence, allowed)),
            *_chart_rows(evidence, pictures[: allowed.charts]),
            [*other_methods(evidence, allowed), *origins(evidence, date, allowed)],
        ]
        most = min(len(cautions), MOST_CAUTIONS)
        for count in range(most, min(most, allowed.fewest_cautions) - 1, -1):
            parts = [*before, list(_sureness(evidence, view, cautions, count)), *after]
            if both := paged(parts, _running_head(evidence)):
                return both
    return (tuple(chain(*parts)),)  # it flows on to a third page, which is better than no sheet


def _running_head(evidence: Evidence) -> Text:
    """The second page may be read alone, so it repeats any doubt."""
    doubts = {"": NO_ADVICE, "illustrative": f"{ILLUSTRATIVE} only.", "unusable": UNFIT, "sound": ""}
    words = f"{printable(evidence.name, 45)}: advice sheet, page 2. {doubts[evidence.standing]}"
    return Text(words.strip(), "subtitle")


def signed(change: float) -> str:
    return f"{change:+,.1f}".replace("-", "−") if abs(change) >= 0.05 else "0.0"


def cells(values: Iterable[str], most: int, style: str = "cell") -> tuple[Text, ...]:
    return tuple(Text(message(value, most), style) for value in values)


def _more(evidence: Evidence, count: int, noun: str) -> str:
    where = "the full report" if evidence.report else "the stock's workspace"
    return f"And {counted(count, f'more {noun}')}: see {where}."


def _first(evidence: Evidence, items: Sequence[str], most: int, noun: str) -> list[str]:
    """The first items, and a count of any others."""
    return [*items[:most], _more(evidence, len(items) - most, noun)] if items[most:] else list(items)


def _answer(evidence: Evidence, view: View | None) -> Iterator[Block]:
    yield Text(printable(evidence.name, LONGEST_NAME), "title")
    coverage = f"Data for {evidence.stock.coverage}" if evidence.stock else ""
    season = f" for {evidence.result.season}" if evidence.result and evidence.result.season else ""
    yield Text(" · ".join(filter(None, (f"Advice sheet{season}", evidence.method, coverage))), "subtitle")
    if not view:
        yield Text(NO_ADVICE, "unusable")
        yield Text(message(evidence.problem or NO_TIER, 900))
        return
    yield Text(in_labels(evidence, view.headline, 400), view.standing)
    if not evidence.is_advice:
        yield Text(
            f"This sheet gives no RBC or TAC, because the assessment by {evidence.method} failed a check."
        )
        return
    yield Text(in_labels(evidence, view.detail, 900))
    yield Tiles(
        tuple(
            (Text(label, "cell"), Text(value, "figure"), Text(note, "small"))
            for label, value, note in _figures(evidence)
        )
    )


def _figures(evidence: Evidence) -> Iterator[tuple[str, str, str]]:
    advice, doubt = evidence.result, "Illustrative " * (evidence.standing != "sound")
    figure, level = advice.figure, percent(getattr(advice.settings, "interval_level", 0.9))
    if figure.kind != "TAC":
        spread = (
            figure.interval and f"{level} interval {figure.interval[0]:,.1f}–{tonnes(figure.interval[1])}"
        )
        yield f"{doubt}{figure.kind}", tonnes(figure.tonnes), spread or "No interval"
    if advice.rbc_limited != advice.rbc:
        yield "Limited RBC", tonnes(advice.rbc_limited), "After the limit on change"
    if advice.tac is not None:
        note = "Its part of a shared quota" if advice.quota else "After the steps below"
        note = "Above the RBC" if advice.tac > figure.tonnes else note
        yield (
            f"{doubt or 'Indicative '}TAC",
            tonnes(advice.tac),
            note if advice.tac_steps else "From the rule itself",
        )
    if (previous := advice.previous_rbc) and advice.rbc is not None:
        season = dated_previous(advice.whole.agreed, previous).get("season")
        yield (
            f"RBC for {season}" if season else "Previous RBC",
            tonnes(previous),
            f"The RBC is {change(advice.rbc, previous)} it",
        )
    if (recent := evidence.overview.get("recent_catch")) is not None:
        yield "Recent catch", tonnes(recent), "Removals, 4-year mean"


def _change(evidence: Evidence, moved: Change | str, allowed: Allowance) -> Iterator[Block]:
    if not evidence.is_advice:
        return
    yield Text("The change since the last assessment", "heading")
    yield Text(message(change_sentence(moved), max(allowed.characters, 220)))
    if isinstance(moved, Change) and moved.parts:
        rows = (cells((one.cause, signed(one.change), one.detail), allowed.characters) for one in moved.parts)
        yield Grid(("Cause", "Change (t)", "What changed"), tuple(rows), (0.24, 0.13, 0.63), (1,))


def in_labels(evidence: Evidence, words: str, most: int) -> str:
    """With each setting called by its label, as in the apps."""
    return printable(catalogue.labelled(words, type(evidence.result.settings)), most)


def cautions_of(evidence: Evidence) -> list[Text]:
    """The checks that make it unusable come first."""
    if not (result := evidence.result):
        return []
    failed = [check.message for check in failures(result.checks) if check.matters]
    return [
        Text(in_labels(evidence, f"Failed check. {words}", LONGEST_CAUTION), "failure")
        if words in failed
        else Text(in_labels(evidence, words, LONGEST_CAUTION), "bullet")
        for words in dict.fromkeys(filter(None, (*failed, evidence.problem, *result.warnings)))
    ]


def _sureness(evidence: Evidence, view: View | None, cautions: list[Text], count: int) -> Iterator[Block]:
    if not view:
        return
    yield Text("How sure it is" if evidence.is_advice else "Why it is not advice", "heading")
    basis = f"The method rests on {evidence.result.figure.rests_on}."
    yield Text(in_labels(evidence, " ".join([standing_sentence(view), basis, *view.ignored]), 700))
    yield from cautions[:count]
    if cautions[count:]:
        yield Text(_more(evidence, len(cautions) - count, "caution"), "bullet")


def steps(evidence: Evidence, allowed: Allowance) -> Iterator[Block]:
    if not (evidence.is_advice and (result := evidence.result).tac_steps):
        return
    taken = steps_from(result.rbc, result.tac_steps)
    rows = [
        cells(
            (step.name, signed(step.change) * bool(i), f"{step.tonnes:,.1f}", step.reason),
            allowed.characters,
        )
        for i, step in enumerate(taken)
    ]
    why = f"{quota_sentence(result)} Indicative only: the management authority sets the TAC."
    last = ("TAC", "", f"{result.tac:,.1f}", why)
    yield Text("From RBC to TAC", "heading")
    header = ("Step", "Change (t)", "Leaves (t)", "Why")
    yield Grid(header, (*rows, cells(last, 240, "strong")), (0.16, 0.13, 0.13, 0.58), (1, 2))


def charts_of(evidence: Evidence, view: View | None) -> list[Chart]:
    """Those of the method's first tab, and then the data's. Without advice, a rule's would show a figure."""
    own = list(view.sections[0].blocks()) if view and evidence.is_advice else []
    charts = [block for block in own if isinstance(block, Chart)]
    if evidence.stock and not (charts and evidence.result.method == "tier4"):  # its own show the data
        charts += [block for block in data_blocks(evidence.stock) if isinstance(block, Chart)]
    usable = {name: one for name, one in evidence.figures.items() if one.standing != "unusable"}
    if evidence.is_advice and len(usable) > 1:
        compared = overview.chart(usable, evidence.overview["recent_catch"])
        return [*charts[:3], replace(compared, title=compared.title.replace(", with any interval", ""))]
    return charts[:4]


def _chart_rows(evidence: Evidence, pictures: list[Picture]) -> list[list[Block]]:
    rows: list[list[Block]] = [[Pictures(tuple(pictures[at : at + 2]))] for at in range(0, len(pictures), 2)]
    if rows:
        rows[0].insert(0, Text("The evidence" if evidence.is_advice else "The data", "heading"))
    return rows


def other_methods(evidence: Evidence, allowed: Allowance) -> Iterator[Block]:
    if not evidence.overview:
        return
    yield Text("What other methods say", "heading")
    own = evidence.result.method if evidence.result else ""
    figures = evidence.figures
    others = {one.title: one for name, one in figures.items() if name != own}
    rows = tuple(
        cells((title, others[title].kind, words), allowed.characters)
        for title, words in overview.explanation(figures, own)
        if title in others
    )
    if not rows:
        yield Text("No other method gives a figure from these data.")
    else:
        if not evidence.is_advice:
            yield Text("These are for comparison only. None of them is this stock's advice.")
        elif own in figures and not math.isclose(
            figures[own].tonnes, evidence.result.figure.tonnes, rel_tol=1e-6
        ):
            other = tonnes(figures[own].tonnes)
            yield Text(f"They are compared under other settings, with which {evidence.method} gives {other}.")
        yield Grid(("Method", "Gives", "Finding"), rows, (0.24, 0.08, 0.68))
    locked = (catalogue.METHODS[name] for name in evidence.overview["locked"] if name != own)
    if names := [method.gives.title for method in locked if method.gives and not method.on_request]:
        yield Text(f"These cannot run on the data and settings given: {listing(names)}.")


def origins(evidence: Evidence, date: str, allowed: Allowance) -> Iterator[Block]:
    items = [("Made", f"{date}, with sessf-widgets {provenance()}")]
    if stock := evidence.stock:
        items += [("Source", stock.source)] * bool(stock.source)
        files = [
            f"{printable(name, 60)}, SHA-256 {digest}" for name, digest in stock.reading.checksums.items()
        ]
        items += [("Input", file) for file in _first(evidence, files, allowed.items, "file")]
        notes = _first(evidence, stock.reading.changes(), allowed.items, "note")
        items += [("In reading", note) for note in notes]
    if evidence.result:
        items.append(("Settings", _settings(evidence)))
    rows = [cells(item, max(allowed.characters, 140), "small") for item in items]
    if evidence.report:
        link = Text("The full report, with every method, chart and setting", "small", evidence.report)
        rows.append((Text("Appendix", "small"), link))
    yield Text("Provenance", "heading")
    yield Grid((), tuple(rows), (0.11, 0.89))


def _settings(evidence: Evidence) -> str:
    settings = evidence.result.settings
    defaults = type(settings).model_fields
    given = [
        f"{spec.label}: {printable(as_text(value), 60)}."
        for name, spec in settings.specs().items()
        if (value := getattr(settings, name)) != defaults[name].default
    ]
    return " ".join([*given, "The rest are the defaults."]) if given else "The defaults."
