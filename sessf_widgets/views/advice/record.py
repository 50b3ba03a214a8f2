"""The decision record: one offline page, and its summary as a workbook."""

from base64 import b64encode
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from sessf_widgets import catalogue
from sessf_widgets.catalogue import labelled
from sessf_widgets.errors import InputError
from sessf_widgets.methods.advice.change import (
    Change,
    chief_output,
    explain,
    figure_standing,
    since_last_year,
)
from sessf_widgets.methods.advice.choice import adviser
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
from sessf_widgets.views.common.view import Block, View
from sessf_widgets.views.presenter import view_of


@dataclass(frozen=True)
class Entry:
    """A scenario, run again for the record."""

    scenario: Scenario
    stock: Stock
    result: Result
    view: View
    change: Change | None
    """To the agreed one from last year's advice, or to any other from the agreed one."""
    correction: str

    @property
    def drift(self) -> str:
        if self.view.headline == self.scenario.headline:
            return ""
        then = f"When it was pinned, with version {self.scenario.version}, it read: {self.scenario.headline}"
        return f"{self.correction} {then}".strip()


@dataclass(frozen=True)
class Decision:
    subject: str
    file: str
    """The name of the agreed stock file."""
    agreed: Entry | None
    alternatives: list[Entry]

    @property
    def entries(self) -> list[Entry]:
        return [*filter(None, [self.agreed]), *self.alternatives]

    @cached_property
    def stock_file(self) -> str:
        """The agreed one. It names the agreed scenario's method, where another would give the advice."""
        assert self.agreed
        scenario, copy = self.agreed.scenario, WorkingCopy(self.agreed.stock)
        if not catalogue.METHODS[scenario.method].gives or adviser(copy.stock) == scenario.method:
            return scenario.stock_file
        copy.put("advice.method", scenario.method)
        return write_stock_file(copy.stock)


def _entry(scenario: Scenario, agreed: Entry | None, logbooks: Logbooks) -> Entry:
    stock, method = scenario.stock(logbooks), catalogue.METHODS[scenario.method]
    result, change = method.run(stock), None
    try:
        if scenario.agreed:
            change = since_last_year(stock, method)
        elif agreed:
            change = explain((agreed.stock, catalogue.METHODS[agreed.scenario.method]), (stock, method))
    except InputError:  # they share no figure, or last year's data were too few
        pass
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
        agreed = next((_entry(one, None, logbooks) for one in scenarios if one.agreed), None)
        others = [
            _entry(one, agreed, logbooks) for one in scenarios if not agreed or one.id != agreed.scenario.id
        ]
        file = file_name(subject, "toml")
        if any(file == other.file for other in made):
            file = f"{len(made) + 1}-{file}"
        made.append(Decision(subject, file, agreed, others))
    return made


def _blocks(decision: Decision) -> dict[str, str]:
    entries, agreed = decision.entries, decision.agreed
    scenarios = [entry.scenario for entry in entries]
    blocks: dict[str, list[Block]] = {
        "settings": [],
        "compared": list(compared(scenarios)) * (len(entries) > 1),
    }
    for first in range(0, len(entries), 4):  # more would not fit across a page
        some = entries[first : first + 4]
        blocks["settings"].append(settings_table([e.scenario for e in some], [e.stock for e in some]))
    if agreed:
        blocks["charts"] = list(agreed.view.sections[0].blocks())
        blocks["outputs"] = [outputs_table(agreed.result)]
    for entry in entries:
        if change := entry.change:
            origin = "last year" if entry is agreed else "the agreed scenario"
            blocks[entry.scenario.id] = [
                change_view.table(change, f"From {origin}. {change_view.headline(change)}")
            ]
    return {name: html.grid(found) for name, found in blocks.items()}


def page(meeting: Meeting, made: list[Decision]) -> str:
    return render(
        "record.html.j2",
        meeting=meeting,
        decisions=[(decision, _blocks(decision)) for decision in made],
        methods=catalogue.METHODS,
        style=html.stylesheet(),
        date=today(),
        verdict=html.verdict,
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
            origin = "Last year" if one.agreed else "The agreed scenario"
            sheets["Changes"] += [
                [*lead, origin, change.label, p.cause, p.change, change.unit, p.detail] for p in change.parts
            ]
    return xlsx(sheets)
