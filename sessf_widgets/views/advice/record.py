"""The decision record: one offline page, and its summary as a workbook."""

from base64 import b64encode
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from sessf_widgets import catalogue
from sessf_widgets.catalogue import labelled
from sessf_widgets.errors import InputError
from sessf_widgets.methods.advice.change import (
    Change,
    chief_output,
    explain,
    figure_standing,
)
from sessf_widgets.methods.advice.choice import adviser
from sessf_widgets.methods.advice.history import since_last_assessment
from sessf_widgets.methods.advice.working_copy import WorkingCopy
from sessf_widgets.methods.common.result import Result
from sessf_widgets.sources.scenarios import Logbooks, Meeting, Scenario
from sessf_widgets.sources.stock_file import write_stock_file
from sessf_widgets.spellings import as_text
from sessf_widgets.stocks.stock import Stock
from sessf_widgets.version import provenance
from sessf_widgets.views.advice import change as change_view
from sessf_widgets.views.advice.meeting import compared, correction, settings_table
from sessf_widgets.views.common import html
from sessf_widgets.views.common.outputs import outputs_table
from sessf_widgets.views.common.pages import file_name, render, today
from sessf_widgets.views.common.spreadsheet import xlsx
from sessf_widgets.views.common.tables import Table
from sessf_widgets.views.common.view import Block, Section, View
from sessf_widgets.views.presenter import view_of

NOT_RERUN = "It could not be run again, so this is its answer as it was pinned."


@dataclass(frozen=True)
class Entry:
    """A scenario, run again for the record."""

    scenario: Scenario
    stock: Stock
    result: Result
    view: View
    change: Change | None
    """To the agreed one from the last assessment, or to any other from the agreed one."""
    correction: str

    @property
    def drift(self) -> str:
        if self.view.headline == self.scenario.headline:
            return ""
        then = f"When it was pinned, with version {self.scenario.version}, it read: {self.scenario.headline}"
        return f"{self.correction} {then}".strip()


class Unrun(NamedTuple):
    """A scenario that cannot be run again. The record gives its answer as it was pinned."""

    scenario: Scenario
    reason: str


@dataclass(frozen=True)
class Decision:
    """One question about one stock: its catch, its strategy or any other."""

    title: str
    file: str
    """The name of the agreed stock file."""
    agreed: Entry | None
    alternatives: list[Entry]
    unrun: list[Unrun]

    @property
    def entries(self) -> list[Entry]:
        return [*filter(None, [self.agreed]), *self.alternatives]

    @property
    def agreed_unrun(self) -> Scenario | None:
        return next((one.scenario for one in self.unrun if one.scenario.agreed), None)

    @cached_property
    def stock_file(self) -> str:
        assert self.agreed
        stock = _named(self.agreed.scenario, self.agreed.stock)
        return self.agreed.scenario.stock_file if stock is self.agreed.stock else write_stock_file(stock)


def _named(scenario: Scenario, stock: Stock) -> Stock:
    """It names the scenario's method, where another would give the advice."""
    if not catalogue.METHODS[scenario.method].gives or adviser(stock) == scenario.method:
        return stock
    (copy := WorkingCopy(stock)).put("advice.method", scenario.method)
    return copy.stock


def as_agreed(scenario: Scenario, logbooks: Logbooks) -> Stock:
    """The stock whose advice is that of the scenario."""
    return _named(scenario, scenario.stock(logbooks))


def _entry(scenario: Scenario, agreed: Entry | None, logbooks: Logbooks) -> Entry | Unrun:
    method, change = catalogue.METHODS[scenario.method], None
    try:
        result = method.run(stock := scenario.stock(logbooks))
    except InputError as error:
        return Unrun(scenario, labelled(str(error)))
    with suppress(InputError):  # they share no figure, or the earlier data were too few
        if scenario.agreed:
            change = since_last_assessment(stock, method)
        elif agreed:
            change = explain((agreed.stock, catalogue.METHODS[agreed.scenario.method]), (stock, method))
    view = view_of(result)
    chief = chief_output(result)
    named = scenario.model_copy(
        update={"figure": getattr(result, chief or "", None), "standing": figure_standing(result, chief)}
    )
    return Entry(named, stock, result, view, change, correction(scenario, logbooks))


def decisions(meeting: Meeting, logbooks: Logbooks) -> list[Decision]:
    if not meeting.scenarios:
        raise InputError("There is nothing to record yet. Press Pin in any app to keep a scenario.")
    made: list[Decision] = []
    for subject, scenarios in meeting.by_stock().items():
        questions = sorted({one.question for one in scenarios})  # its catch comes first
        for question in questions:
            agreed, outcomes = None, []
            for one in sorted(
                (one for one in scenarios if one.question == question), key=lambda one: not one.agreed
            ):
                outcomes.append(outcome := _entry(one, agreed, logbooks))
                agreed = agreed or (outcome if one.agreed and isinstance(outcome, Entry) else None)
            is_first = question == questions[0]
            title = subject if is_first else f"{subject}: {catalogue.METHODS[question[1]].title}"
            # Only one file for each stock goes among the stocks, or a run would count it twice.
            is_filed = any(other.agreed and other.agreed.scenario.subject == subject for other in made)
            file = file_name(subject, "toml")
            if not is_filed and any(other.agreed and file == other.file for other in made):
                file = f"{len(made) + 1}-{file}"
            file = f"{question[1]}/{file}" if is_filed else file
            others = [one for one in outcomes if isinstance(one, Entry) and one is not agreed]
            made.append(
                Decision(title, file, agreed, others, [one for one in outcomes if isinstance(one, Unrun)])
            )
    return made


def _blocks(decision: Decision) -> dict[str, str]:
    entries, agreed = decision.entries, decision.agreed
    scenarios = [entry.scenario for entry in entries]
    blocks: dict[str, list[Block]] = {
        "settings": [],
        "compared": list(compared(scenarios)) if len(entries) > 1 else [],
    }
    for first in range(0, len(entries), 4):  # more would not fit across a page
        some = entries[first : first + 4]
        blocks["settings"].append(settings_table([e.scenario for e in some], [e.stock for e in some]))
    if agreed:
        shown = [agreed.view.sections[0], *_studies(agreed)]
        blocks["charts"] = [block for section in shown for block in section.blocks()]
        blocks["outputs"] = [outputs_table(agreed.result)]
    for entry in entries:
        if change := entry.change:
            title = f"{_origin(entry)}. {change_view.headline(change)} {change.basis}".strip()
            blocks[entry.scenario.id] = [change_view.table(change, title)]
    return {name: html.grid(found) for name, found in blocks.items()}


def _studies(entry: Entry) -> list[Section]:
    """A strategy is agreed on its tuning and its robustness as well as its outlook."""
    return [section for section in entry.view.sections if section.title in ("Tuning", "Robustness")]


def _origin(entry: Entry) -> str:
    if entry.change and entry.change.is_recalculated:
        return "From a recalculated figure"
    return "From the last assessment" if entry.scenario.agreed else "From the agreed scenario"


def page(meeting: Meeting, made: list[Decision]) -> str:
    return render(
        "record.html.j2",
        meeting=meeting,
        decisions=[(decision, _blocks(decision)) for decision in made],
        methods=catalogue.METHODS,
        style=html.stylesheet(),
        date=today(),
        verdict=html.verdict,
        not_rerun=NOT_RERUN,
        labelled=labelled,
        encoded=lambda text: b64encode(text.encode()).decode(),
    )


def workbook(meeting: Meeting, made: list[Decision]) -> bytes:
    figures = {
        "rbc": "RBC (t)",
        "rbc_limited": "Limited RBC (t)",
        "tac": "Indicative TAC (t)",
        "msy": "MSY (t)",
    }
    sheets: dict[str, list[list[Any]]] = {
        "Summary": [
            [
                "Stock",
                "Scenario",
                "Agreed",
                "Method",
                *figures.values(),
                "Answer",
                "Notes",
                "Cautions",
                "Standing",
            ]
        ],
        "Changes": [["Stock", "Scenario", "From", "Figure", "Cause", "Change", "Unit", "What changed"]],
        "Settings": [["Stock", "Scenario", "Setting", "Value"]],
        "Meeting": [
            ["Item", "Value"],
            ["Title", meeting.title],
            ["Notes", meeting.notes],
            ["Recorded", today()],
            ["Software", f"sessf-widgets {provenance()}"],
        ],
    }
    for entry in (entry for decision in made for entry in decision.entries):
        one, result, change = entry.scenario, entry.result, entry.change
        lead, cautions = [one.subject, one.name], labelled(" ".join(result.warnings), type(result.settings))
        found = (getattr(result, name) if name in result.outputs() else None for name in figures)
        sheets["Summary"].append(
            [
                *lead,
                as_text(one.agreed),
                catalogue.METHODS[one.method].title,
                *found,
                entry.view.headline,
                one.notes,
                cautions,
                one.standing,
            ]
        )
        sheets["Settings"] += [
            [*lead, name, as_text(getattr(result.settings, name))] for name in result.settings.specs()
        ]
        sheets["Meeting"] += [
            [f"{one.name}: SHA-256 of {name}", digest] for name, digest in one.checksums.items()
        ]
        if change:
            origin = _origin(entry).removeprefix("From ").capitalize()
            sheets["Changes"] += [
                [*lead, origin, change.label, p.cause, p.change, change.unit, p.detail] for p in change.parts
            ]
        for section in _studies(entry) if one.agreed else ():
            for found_table in (block for block in section.blocks() if isinstance(block, Table)):
                rows = zip(*(column.values for column in found_table.columns), strict=True)
                header = [column.name for column in found_table.columns]
                sheets.setdefault(section.title, []).extend(
                    [["Stock", "Scenario", *header], *([*lead, *row] for row in rows)]
                )
    for one, reason in (unrun for decision in made for unrun in decision.unrun):
        title, caution = catalogue.METHODS[one.method].title, f"{NOT_RERUN} {reason}"
        blanks = [None] * len(figures)
        sheets["Summary"].append(
            [
                one.subject,
                one.name,
                as_text(one.agreed),
                title,
                *blanks,
                one.headline,
                one.notes,
                caution,
                one.standing,
            ]
        )
    return xlsx(sheets)
