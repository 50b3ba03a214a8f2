"""A user's own table, uploaded or pasted, and the questions that reading it raises."""

from collections.abc import Callable, Iterable, Mapping
from html import escape
from typing import Any

import ipywidgets as widgets

from sessf_widgets.catalogue import labelled
from sessf_widgets.errors import InputError
from sessf_widgets.panels.common.background import Latest, attempt
from sessf_widgets.panels.common.grid import TableGrid
from sessf_widgets.panels.common.parts import (
    Edits,
    Fold,
    alert,
    bare,
    box,
    button,
    make,
    set_class,
    set_options,
)
from sessf_widgets.panels.common.upload import Upload
from sessf_widgets.sources.choices import RIVAL
from sessf_widgets.sources.loading import is_stock_file, pasted, read_files, with_files
from sessf_widgets.stocks.grid import check_size
from sessf_widgets.stocks.options import LEAVE_OUT, LogbookReadSettings, ReadSettings
from sessf_widgets.stocks.parsing.header import FLEET
from sessf_widgets.stocks.stock import SERIES, Stock
from sessf_widgets.words import quoted

_SHARED = ("year_column", "catch_column", "stock_column", "unit", "decimal", "hidden_rows")
_OF_LENGTHS = ("fish_length_column", "length_unit", "length_bins")
_OF_SAMPLES = ("year_column", "stock_column", "count_column", "decimal", "hidden_rows")
_MOST_TICKS = 60
_OTHER_ANSWERS = {"catch_column": ("fleet_columns", "cpue_column"), "count_column": ("count_columns",)}


def _summary(stock: Stock) -> str:
    columns = "".join(
        f"<li>{SERIES.get(role, role.title())}: {escape(quoted(header) if header else 'column 1')}</li>"
        for role, header in stock.reading.columns.items()
    )
    read = f"Read {escape(stock.reading.origin)}, {stock.coverage}."
    changes = "".join(
        f"<li>{escape(labelled(text))}</li>" for text in (*stock.reading.warnings, *stock.reading.changes())
    )
    return (
        f'<div class="sessf-read" role="status">{read}<ul>{columns}{changes}</ul>The Data tab plots it.</div>'
    )


def _read(files: dict[str, bytes], answers: dict[str, Any], base: Stock | None) -> Stock:
    return (base and with_files(base, files, answers)) or read_files(files, answers)


def _possible_fleets(stock: Stock) -> list[str]:
    others = {
        h for role, h in stock.reading.columns.items() if not role.startswith((FLEET, "catch", "state"))
    }
    return [header for header in stock.reading.headers if header not in others]


def _applies(setting: str, stock: Stock) -> bool:
    """Whether a setting is for the kinds of table that were read."""
    if setting in LogbookReadSettings.specs():
        return bool(stock.logbook)
    if setting in _OF_LENGTHS:
        return bool(stock.lengths)
    return bool(stock.series or stock.ages) or setting in (_SHARED if stock.logbook else _OF_SAMPLES)


class Ticks(widgets.VBox):
    """A choice of several, which is read only once the button is pressed."""

    def __init__(
        self,
        label: str,
        choices: Iterable[str],
        ticked: Iterable[str],
        accept: Callable[[tuple[str, ...]], None],
    ) -> None:
        offered, ticked = list(dict.fromkeys(choices))[:_MOST_TICKS], set(ticked)
        ticks = [
            make(widgets.Checkbox, description=name, value=name in ticked, indent=False) for name in offered
        ]
        heading = make(widgets.HTML, value=f"<b>{escape(label)}</b>")
        apply = button(
            f"Use these: {label.lower()}",
            lambda: accept(tuple(name for name, tick in zip(offered, ticks, strict=True) if tick.value)),
            "sessf-button",
        )
        super().__init__((heading, *ticks, apply), **bare(widgets.VBox, "sessf-ticks"))


class Intake(widgets.VBox):
    def __init__(
        self,
        report: Callable[[Stock | InputError | None, dict[str, bytes]], None],
        settled: Callable[[], None],
    ) -> None:
        """`report` gets each reading's outcome, or None if the user gives up a table that was refused.

        `settled` is called when a table is read at once, and leaves nothing to choose.
        """
        self._report, self._settled = report, settled
        self.outcome: Stock | InputError | None = None
        self._open: Stock | None = None
        self._base: Stock | None = None
        """The stock to which the files are being added."""
        self._grid: TableGrid | None = None
        self._files: dict[str, bytes] = {}
        self._answers: dict[str, Any] = {}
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
        self.adding = make(widgets.Checkbox, description="Add to this stock", indent=False)
        self.adding.tooltip = (
            "Ages, lengths, an index or a logbook join it. Another catch starts a new stock."
        )
        children = (
            Upload(self.receive, self._refuse),
            self.adding,
            self.text,
            read,
            self.message,
            self._questions,
            self._fold,
        )
        super().__init__(children, **bare(widgets.VBox, "sessf-intake"))

    @property
    def grid(self) -> TableGrid:
        if not self._grid:
            self._grid = TableGrid(self._answered_in_grid, lambda: self._report(None, self._files))
            self._show_grid()
        return self._grid

    def offer_adding_to(self, stock: Stock, *, is_usual: bool) -> None:
        if not self._open or stock.name != self._open.name:
            self.adding.value = is_usual
        self._open = stock

    def adopt(self, stock: Stock, files: dict[str, bytes]) -> None:
        """Show a stock that was read elsewhere, from those files."""
        is_saved = all(map(is_stock_file, files))  # so its tables are in our own layout, and not its user's
        self._start(
            files, {key: value for key, value in stock.layout.items() if key == "confirmed" or not is_saved}
        )
        self.outcome, self.message.value = stock, ""
        self._show_grid()

    def receive(self, files: dict[str, bytes]) -> None:
        """Read new files, off the main thread."""
        self._start(files, {})
        self._base = self._open if self.adding.value else None
        self._read()

    def _start(self, files: dict[str, bytes], answers: dict[str, Any]) -> None:
        self._files, self._answers, self._asked, self._base = files, answers, [], None
        self._questions.children = self._columns.children = ()
        with self._own:
            self._indices.value = ""
        set_class(self._fold, "sessf-hidden", True)

    def _show_grid(self) -> None:
        if self._grid and self.outcome:
            self._grid.show(self._files, self._answers, self.outcome)

    def _answered_in_grid(self, answers: Mapping[str, Any]) -> None:
        self._answers = dict(answers)
        self._read()

    def _refuse(self, name: str, size: int) -> None:
        if isinstance(error := attempt(lambda: check_size(size)), InputError):
            self.message.value = alert(str(error.within(name)))

    def _read(self) -> None:
        files, answers, base = self._files, dict(self._answers), self._base
        self.message.value = '<p class="sessf-read" role="status">Reading…</p>'
        self.latest.run(lambda: _read(files, answers, base), self._show, wait=False)

    def _show(self, outcome: Stock | InputError) -> None:
        self.outcome = outcome
        self._report(outcome, self._files)
        self._show_grid()
        if isinstance(outcome, InputError):
            self.message.value = ""  # the grid gives the reason, above the cell that it marks
            self._ask(outcome)
            return
        self.message.value = _summary(outcome)
        self._columns.children = [
            self._menu(name, spec.choices or outcome.reading.headers, "Automatic")
            for name, spec in ReadSettings.specs().items()
            if name not in self._asked and (spec.choices or name.endswith("_column"))
            if _applies(name, outcome)
        ]
        if (
            outcome.series
            and "fleet_columns" not in self._asked
            and len(fleets := _possible_fleets(outcome)) > 1
        ):
            ticked = (header for role, header in outcome.reading.columns.items() if role.startswith(FLEET))
            self._columns.children += (self._ticks("fleet_columns", fleets, ticked),)
        self._columns.children += (self._indices,) * _applies("index_columns", outcome)
        set_class(self._fold, "sessf-hidden", False)
        if (outcome.logbook and outcome.logbook.undecided) or (
            outcome.series
            and outcome.lacks(["catch", "cpue"])
            and (outcome.reading.unused or outcome.further_indices)
        ):
            self._fold.show()
        elif not self._answers:
            self._settled()

    def _ask(self, question: InputError) -> None:
        """Offer a picker for the setting that it is about, and for any other way out that it names."""
        specs = ReadSettings.specs()
        if question.setting not in specs or not question.choices:
            return
        others = [
            name for name in _OTHER_ANSWERS.get(question.setting or "", ()) if f"`{name}`" in str(question)
        ]
        for name in (question.setting or "", *others):
            if name not in (*self._asked, "index_columns"):
                self._asked.append(name)
                is_several = name.endswith("_columns") or name == "only_rows"
                self._questions.children += (
                    self._ticks(name, question.choices, ())
                    if is_several
                    else self._menu(name, question.choices, "Choose…"),
                )
        self._columns.children = [m for m in self._columns.children if m not in self._questions.children]

    def _ticks(self, name: str, choices: Iterable[str], ticked: Iterable[str]) -> Ticks:
        return Ticks(
            ReadSettings.specs()[name].label, choices, ticked, lambda chosen: self._answered(name, chosen)
        )

    def _menu(self, name: str, choices: Iterable[str], unanswered: str) -> Any:
        if name not in self._menus:
            self._menus[name] = make(widgets.Dropdown, description=ReadSettings.specs()[name].label)
            self._own.watch(self._menus[name], lambda answer: self._answered(name, answer))
        options = {"": unanswered, **{choice: choice for choice in choices}}
        if name.endswith("_column"):
            options[LEAVE_OUT] = "No column"
        answer = self._answers.get(name) or ""
        with self._own:
            pairs = tuple((label, value) for value, label in options.items())
            set_options(self._menus[name], pairs, answer if answer in options else "")
        return self._menus[name]

    def _answered(self, name: str, answer: str | tuple[str, ...]) -> None:
        if answer and (rival := RIVAL.get(name)) and self._answers.pop(rival, None) and rival in self._menus:
            with self._own:
                self._menus[rival].value = ""
        self._answers = {key: value for key, value in (self._answers | {name: answer}).items() if value}
        self._read()
