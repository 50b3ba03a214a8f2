"""A user's own table, uploaded or pasted, and the questions that reading it raises."""

from collections.abc import Callable, Iterable
from html import escape
from typing import Any

import ipywidgets as widgets

from sessf_widgets.errors import InputError
from sessf_widgets.panels.latest import Latest, attempt
from sessf_widgets.panels.parts import Edits, Fold, alert, bare, box, button, make, set_class, set_options
from sessf_widgets.panels.upload import Upload
from sessf_widgets.stocks.grid import check_size
from sessf_widgets.stocks.options import LEAVE_OUT, LogbookReadSettings, ReadSettings
from sessf_widgets.stocks.sources import pasted, read_files
from sessf_widgets.stocks.stock import SERIES, Stock
from sessf_widgets.words import quoted, renamed

READING_LABELS = {name: f"“{spec.label}”" for name, spec in ReadSettings.specs().items()}
_SHARED = ("year_column", "catch_column", "stock_column", "unit", "decimal")


def _summary(stock: Stock) -> str:
    columns = "".join(
        f"<li>{SERIES.get(role, role.title())}: {escape(quoted(header) if header else 'column 1')}</li>"
        for role, header in stock.reading.columns.items()
    )
    read = f"Read {escape(stock.reading.origin)}, {stock.coverage}."
    return f'<div class="sessf-read" role="status">{read}<ul>{columns}</ul>The Data tab plots it.</div>'


def _applies(setting: str, stock: Stock) -> bool:
    """Whether a setting is for the kinds of table that were read."""
    if setting in LogbookReadSettings.specs():
        return bool(stock.logbook)
    return bool(stock.series or stock.ages) or setting in _SHARED


class Intake(widgets.VBox):
    def __init__(self, accept: Callable[[Stock, dict[str, bytes]], None]) -> None:
        self._accept = accept
        self._files: dict[str, bytes] = {}
        self._answers: dict[str, str] = {}
        self._menus: dict[str, Any] = {}
        self._asked: list[str] = []
        self._own = Edits()
        self.latest = Latest()
        self.text = make(
            widgets.Textarea, description="Or paste a table", placeholder="Year  Catch  CPUE", rows=3
        )
        self.message = make(widgets.HTML)
        self._questions, self._columns = box(()), box(())
        label = ReadSettings.specs()["index_columns"].label
        self._indices = make(widgets.Text, description=label, placeholder="A, B", continuous_update=False)
        self._own.watch(self._indices, lambda headers: self._answered("index_columns", headers))
        self._fold = Fold("Choose the columns", lambda: [self._columns])
        self._fold.add_class("sessf-hidden")
        read = button("Read pasted table", lambda: self.receive(pasted(self.text.value)), "sessf-button")
        children = (
            Upload(self.receive, self._refuse),
            self.text,
            read,
            self.message,
            self._questions,
            self._fold,
        )
        super().__init__(children, **bare(widgets.VBox, "sessf-intake"))

    def receive(self, files: dict[str, bytes]) -> None:
        """Read new files, off the main thread."""
        self._files, self._answers, self._asked = files, {}, []
        self._questions.children = self._columns.children = ()
        with self._own:
            self._indices.value = ""
        set_class(self._fold, "sessf-hidden", True)
        self._read()

    def _refuse(self, name: str, size: int) -> None:
        if isinstance(error := attempt(lambda: check_size(size)), InputError):
            self.message.value = alert(str(error.within(name)))

    def _read(self) -> None:
        files, answers = self._files, dict(self._answers)
        self.message.value = '<p class="sessf-read" role="status">Reading…</p>'
        self.latest.run(lambda: read_files(files, answers), self._show, wait=False)

    def _show(self, outcome: Stock | InputError) -> None:
        if isinstance(outcome, InputError):
            self.message.value = alert(renamed(str(outcome), READING_LABELS))
            if outcome.setting and outcome.choices and outcome.setting not in (*self._asked, "index_columns"):
                self._asked.append(outcome.setting)
                self._questions.children += (self._menu(outcome.setting, outcome.choices, "Choose…"),)
                self._columns.children = [
                    m for m in self._columns.children if m not in self._questions.children
                ]
            return
        self._accept(outcome, self._files)
        self.message.value = _summary(outcome)
        self._columns.children = [
            self._menu(name, spec.choices or outcome.reading.headers, "Automatic")
            for name, spec in ReadSettings.specs().items()
            if name not in self._asked and (spec.choices or name.endswith("_column"))
            if _applies(name, outcome)
        ]
        self._columns.children += (self._indices,) * _applies("index_columns", outcome)
        set_class(self._fold, "sessf-hidden", False)
        if (outcome.logbook and outcome.logbook.undecided) or (
            outcome.series
            and outcome.lacks(["catch", "cpue"])
            and (outcome.reading.unused or outcome.further_indices)
        ):
            self._fold.show()

    def _menu(self, name: str, choices: Iterable[str], unanswered: str) -> Any:
        if name not in self._menus:
            self._menus[name] = make(widgets.Dropdown, description=ReadSettings.specs()[name].label)
            self._own.watch(self._menus[name], lambda answer: self._answered(name, answer))
        options = {"": unanswered, **{choice: choice for choice in choices}}
        if name.endswith("_column"):
            options[LEAVE_OUT] = "No column"
        answer = self._answers.get(name, "")
        with self._own:
            pairs = tuple((label, value) for value, label in options.items())
            set_options(self._menus[name], pairs, answer if answer in options else "")
        return self._menus[name]

    def _answered(self, name: str, answer: str) -> None:
        self._answers = {key: value for key, value in (self._answers | {name: answer}).items() if value}
        self._read()
