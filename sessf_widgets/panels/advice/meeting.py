"""The meeting's board: its pinned scenarios, what separates them, and the record."""

import os
from collections.abc import Callable, Iterable
from functools import partial
from html import escape
from pathlib import Path
from typing import Any, NamedTuple

import ipywidgets as widgets

from sessf_widgets import catalogue
from sessf_widgets.errors import InputError
from sessf_widgets.methods.advice.change import Change, explain
from sessf_widgets.methods.advice.history import since_last_assessment
from sessf_widgets.panels.common import address
from sessf_widgets.panels.common.attributes import ShortDir
from sessf_widgets.panels.common.background import Latest, attempt
from sessf_widgets.panels.common.bridge import Bridge, download_button
from sessf_widgets.panels.common.display import Display
from sessf_widgets.panels.common.parts import Edits, Fold, alert, box, button, make, set_class, set_options
from sessf_widgets.panels.common.scenario_store import scenario_store
from sessf_widgets.panels.common.upload import Upload
from sessf_widgets.sources.scenarios import Meeting, Scenario, read_meeting, write_meeting
from sessf_widgets.stocks.files import file_bytes
from sessf_widgets.stocks.grid import check_size
from sessf_widgets.views.advice import record
from sessf_widgets.views.advice.meeting import board_view

_FIGURES = (
    ("The main one", ""),
    ("RBC", "rbc"),
    ("Limited RBC", "rbc_limited"),
    ("Indicative TAC", "tac"),
    ("MSY", "msy"),
)


class _Fields(NamedTuple):
    """One scenario's own controls. Whatever arrives from them, however late, can reach no other scenario."""

    inputs: dict[str, Any]
    box: Any


class ScenarioBoard(ShortDir, widgets.Box):
    """The scenarios that panels have pinned, to name, compare, agree and record. `file` adds saved ones."""

    def __init__(self, file: "str | os.PathLike[str] | None" = None) -> None:
        self._own, self._latest, self._before = Edits(), Latest(), Meeting()  # what Undo would restore
        self._compared: tuple[Any, ...] = ()
        self._uploads: dict[str, bytes] = {}
        self._change: Change | InputError | None = None
        self._chosen = self._input(widgets.Dropdown, "Scenario", self._show, "sessf-long", "sessf-chosen")
        self._other = self._input(widgets.Dropdown, "Compare with", self._show, "sessf-long")
        self._figure = self._input(widgets.Dropdown, "Figure", self._show, options=_FIGURES)
        self._fields: dict[str, _Fields] = {}
        self._shown = box(())
        self._title = self._input(
            widgets.Text, "Meeting", partial(self._retitle, "title"), "sessf-long", "sessf-kept-title"
        )
        self._notes = self._input(
            widgets.Textarea,
            "Notes of the meeting",
            partial(self._retitle, "notes"),
            "sessf-prose",
            "sessf-kept-notes",
            rows=3,
        )
        self._message = make(widgets.HTML)
        self._undo = button("Undo", lambda: self._guarded(self._restore), "sessf-button", "sessf-hidden")
        self._editor = box([self._chosen, self._shown, self._other, self._figure])
        upload = Upload(
            lambda files: self._guarded(self._open, files), lambda _, size: self._guarded(check_size, size)
        )
        upload.prompt = "Choose or drop a file of scenarios"
        clear = button(
            "Clear the meeting", self._clear, "sessf-button", tooltip="Remove all that this browser keeps"
        )
        folds = (
            Fold("Title and notes", lambda: [self._title, self._notes]),
            Fold("Open or clear", lambda: [upload, clear]),
        )

        self._display = Display(lambda name, period: None, lambda: None)
        files: dict[str, Callable[[], bytes]] = {
            "json": lambda: self.scenarios_file().encode(),
            "html": lambda: self.record().encode(),
            "xlsx": self.workbook,
        }
        bridge = Bridge(self._display.sheet, lambda: scenario_store().meeting.title or "meeting", files)
        buttons = (("html", "Decision record"), ("xlsx", "Summary xlsx"), ("json", "Save scenarios"))
        actions = box(
            [make(widgets.HTML, value=download_button(*pair)) for pair in buttons],
            "sessf-actions",
            "sessf-pair",
        )
        side = box(
            [box([self._editor, self._message, self._undo, *folds], "sessf-controls"), actions], "sessf-side"
        )
        super().__init__((bridge, side, self._display), _dom_classes=("sessf", "sessf-live", "sessf-panel"))
        if file is not None:
            scenario_store().folder = (path := Path(file).expanduser()).parent
            self._open({path.name: file_bytes(path)})
        scenario_store().observe(self._show, "meeting")
        scenario_store().observe(self._show_pinned, "pinned")
        self._show()

    def scenarios_file(self) -> str:
        """The text of **Save scenarios**, data included."""
        return write_meeting(scenario_store().meeting)

    def record(self) -> str:
        """The decision record, as one page of HTML."""
        return record.page(
            meeting := scenario_store().meeting, record.decisions(meeting, scenario_store().logbook)
        )

    def workbook(self) -> bytes:
        """Its summary, as xlsx."""
        return record.workbook(
            meeting := scenario_store().meeting, record.decisions(meeting, scenario_store().logbook)
        )

    def __repr__(self) -> str:
        return f"<ScenarioBoard of {len(scenario_store().meeting.scenarios)} scenarios>"

    def _input(
        self, kind: Any, label: str, changed: Callable[[Any], object], *classes: str, **traits: Any
    ) -> Any:
        widget = make(kind, *classes, description=label, **traits)
        self._own.watch(widget, changed)
        return widget

    def _find(self, menu: Any) -> Scenario | None:
        return scenario_store().meeting.find(menu.value)

    def _say(self, sentences: Iterable[str]) -> None:
        self._message.value = "".join(
            f'<p class="sessf-read" role="status">{escape(s)}</p>' for s in sentences
        )

    def _edit(self, key: str, field: str, value: Any) -> None:
        meeting = scenario_store().meeting
        if scenario := meeting.find(key):
            rival = meeting.rival_of(scenario) if field == "agreed" and value else None
            scenario_store().meeting = meeting.changing(scenario, **{field: value})
            if field == "agreed":
                self._say([f"“{rival.name}” is no longer the agreed one."] if rival else [])

    def _retitle(self, field: str, text: str) -> None:
        scenario_store().meeting = scenario_store().meeting.model_copy(update={field: text})

    def _guarded(self, action: Callable[..., object], *arguments: Any) -> None:
        self._message.value = ""
        if isinstance(outcome := attempt(lambda: action(*arguments)), InputError):
            self._message.value = alert(str(outcome))

    def _open(self, files: dict[str, bytes]) -> None:
        for name, data in files.items():
            self._join(read_meeting(data, name), name)

    def _join(self, other: Meeting, origin: str) -> None:
        meeting = scenario_store().meeting = scenario_store().meeting.joined(other)
        self._say(
            f"“{rival.name}” is still agreed for {one.subject}, though {origin} had agreed “{one.name}”."
            for one in other.scenarios
            if one.agreed and (rival := meeting.rival_of(one))
        )

    def _drop(self, dropped: Meeting, left: Meeting) -> None:
        self._before, scenario_store().meeting = self._before.joined(dropped), left
        set_class(self._undo, "sessf-hidden", False)

    def _remove(self, key: str) -> None:
        if scenario := scenario_store().meeting.find(key):
            meeting = scenario_store().meeting
            self._drop(
                Meeting(scenarios=(scenario,)),
                meeting.with_scenarios(s for s in meeting.scenarios if s is not scenario),
            )

    def _clear(self) -> None:
        self._uploads, scenario_store().uploads = self._uploads | scenario_store().uploads, {}
        self._drop(scenario_store().meeting, Meeting())

    def _restore(self) -> None:
        scenario_store().uploads = self._uploads | scenario_store().uploads
        before, self._before = self._before, Meeting()
        self._join(before, "what was removed")
        set_class(self._undo, "sessf-hidden", True)

    def _show(self, _: object = None) -> None:
        meeting = scenario_store().meeting
        with self._own, self._latest.lock:
            labels = {one.id: f"{one.name} · {one.subject}" for one in meeting.scenarios}
            _offer(self._chosen, labels, None)  # a new one never takes the place of one being written on
            chosen = self._find(self._chosen)
            rivals = {key: label for key, label in labels.items() if key != self._chosen.value}
            is_new = chosen and self._compared[:1] != (chosen.id,)
            same_stock = sorted(
                (one for one in meeting.scenarios if chosen and one.question == chosen.question),
                key=lambda one: not one.agreed,
            )
            _offer(
                self._other,
                {"": "The last assessment"} | rivals,
                next((s.id for s in same_stock if s is not chosen), "") if is_new else None,
            )
            self._title.value, self._notes.value = meeting.title, meeting.notes
            set_class(self._editor, "sessf-hidden", not chosen)
            if chosen:
                self._show_fields(chosen)
        compared = (self._chosen.value, self._other.value, self._figure.value)
        if compared != self._compared:
            self._compared, self._change = compared, None
            if chosen:
                work = partial(_change, chosen, self._find(self._other), self._figure.value or None)
                self._latest.run(work, self._explained, wait=False, interim=self._display.show_progress)
        self._draw()

    def _show_pinned(self, pinned: Any) -> None:
        """One that was pinned in this page is shown, but not one from another tab."""
        self._chosen.value = pinned.new

    def _show_fields(self, chosen: Scenario) -> None:
        if chosen.id not in self._fields:
            self._fields[chosen.id] = self._fields_for(chosen)
        inputs, fields = self._fields[chosen.id]
        for field, widget in inputs.items():
            widget.value = getattr(chosen, field)
        fields._dom_classes = ("sessf-fields", f"sessf-at-{self._chosen.index}")
        self._shown.children = (fields,)

    def _fields_for(self, scenario: Scenario) -> _Fields:
        def field(kind: Any, name: str, label: str, *classes: str, **traits: Any) -> Any:
            kept = [f"sessf-kept-{name}-{scenario.id}"] * bool(
                classes
            )  # storage.js keeps what is typed there
            return self._input(kind, label, partial(self._edit, scenario.id, name), *classes, *kept, **traits)

        inputs = {
            "name": field(widgets.Text, "name", "Name", "sessf-long"),
            "agreed": field(widgets.Checkbox, "agreed", "Agreed for its stock", indent=False),
            "notes": field(widgets.Textarea, "notes", "Notes on it", "sessf-prose", rows=2),
        }
        end = address.written(address.carrying(scenario.stock_file, scenario.logbook_checksum))
        link = (
            f'<a class="sessf-button" href="{escape(scenario.method)}.ipynb{escape(end)}">Open in its app</a>'
        )
        remove = button("Remove", partial(self._remove, scenario.id), "sessf-button", "sessf-once")
        row = box([make(widgets.HTML, "sessf-served", value=link), remove], "sessf-pair")
        return _Fields(inputs, box([*inputs.values(), row]))

    def _explained(self, change: Change | InputError) -> None:
        self._change = change
        self._display.show_progress(None)
        self._draw()

    def _draw(self) -> None:
        with self._latest.lock:
            chosen, other = self._find(self._chosen), self._find(self._other)
            view = board_view(scenario_store().meeting, chosen, other, self._change, scenario_store().logbook)
            if isinstance(error := attempt(lambda: self._display.show(None, view)), InputError):
                self._message.value = alert(str(error))


def _offer(menu: Any, labels: dict[str, str], value: str | None) -> None:
    """It keeps the choice, unless given another or that is gone."""
    value = (
        value if value is not None else menu.value if menu.value in labels else next(reversed(labels), None)
    )
    options = tuple((label, key) for key, label in labels.items())
    if (options, value) != (menu.options, menu.value):
        set_options(menu, options, value)


def _change(chosen: Scenario, other: Scenario | None, figure: str | None) -> Change:
    after = chosen.stock(scenario_store().logbook), catalogue.METHODS[chosen.method]
    if other is None:
        return since_last_assessment(*after, figure)
    return explain((other.stock(scenario_store().logbook), catalogue.METHODS[other.method]), after, figure)
