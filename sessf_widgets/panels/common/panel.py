"""What every panel does. A subclass names its method and arranges its controls."""

from collections import deque
from collections.abc import Callable, Iterable, Mapping
from functools import cached_property
from html import escape
from time import perf_counter
from typing import Any, ClassVar, Protocol, Self

import ipywidgets as widgets
import traitlets

from sessf_widgets.catalogue import labelled
from sessf_widgets.errors import InputError
from sessf_widgets.methods.advice.reruns import is_unchecked
from sessf_widgets.methods.advice.working_copy import WorkingCopy
from sessf_widgets.methods.common.progress import Progress
from sessf_widgets.panels.common import address
from sessf_widgets.panels.common.attributes import SettingsAsAttributes
from sessf_widgets.panels.common.background import PAUSE, Latest, attempt
from sessf_widgets.panels.common.batched_updates import batched
from sessf_widgets.panels.common.bridge import Bridge, download_button
from sessf_widgets.panels.common.chooser import Chooser, ChosenStock
from sessf_widgets.panels.common.controls import Control, Field, Span, State, field_for
from sessf_widgets.panels.common.display import Display
from sessf_widgets.panels.common.parts import Fold, Html, alert, box, button, make, set_class
from sessf_widgets.panels.common.picker import StockPicker
from sessf_widgets.panels.common.scenario_store import scenario_store, self_contained
from sessf_widgets.settings import Settings
from sessf_widgets.sources.loading import Source
from sessf_widgets.sources.stock_file import write_stock_file
from sessf_widgets.spellings import as_text
from sessf_widgets.stocks.stock import Stock
from sessf_widgets.views.advice.history import with_history
from sessf_widgets.views.common.view import View
from sessf_widgets.views.presenter import view_of

SLOW = 0.1
"""Seconds. Once two calculations in a row take longer, controls have theirs done off the main thread."""

_SAVE = download_button("toml", "Save stock file", "Download these data and settings as one stock file")
_LINK = (
    '<button type="button" class="sessf-button" data-copy="Link" '
    'title="Copy a link to this view">Link</button>'
)


class Host(Protocol):
    """What shows several panels of one working copy, and keeps the address."""

    def _panel_changed(self, panel: "Panel", *, wait: bool) -> None: ...


class Panel(SettingsAsAttributes, ChosenStock, widgets.Box):
    _folds: ClassVar[Mapping[str, str]]
    """A title for each group of settings, behind which the rest fold away. Groups can share one."""
    _unsets: ClassVar[Mapping[str, tuple[str, ...]]] = {}
    """For a control, other settings that would otherwise override it."""
    _is_long = False
    """Whether any change could take seconds, so that controls never wait for one."""
    _how: Mapping[str, Any] = {}
    """Keywords for its method that are not settings."""
    _host: Host | None = None
    _copy: WorkingCopy
    children: tuple[Any, ...]
    _last_pinned: tuple[str, Stock] | None = None
    """The scenario that its button last made, and the working copy then. A second press makes no other."""

    result = traitlets.Any(read_only=True, help="The method's result, or None while there is an error.")
    error = traitlets.Any(read_only=True, help="The InputError on show, or None.")

    def __init__(self, stock: "Source | StockPicker | Chooser | None" = None, **settings: Any) -> None:
        chooser = stock._chooser if isinstance(stock, StockPicker) else stock
        self._chooser = chooser if isinstance(chooser, Chooser) else Chooser(chooser)
        self._copy = self._copy if self._host else WorkingCopy(self.stock)
        self._model, self._specs = self._method.settings_model, self._method.settings_model.specs()
        self._typed: dict[str, Any] = {}
        """What was entered, while it is not valid and so is not in the working copy."""
        self._fault: InputError | None = None
        self._shown_for: Stock | None = None
        self._edit(settings)
        self._read_settings()
        self._latest, self._seconds = Latest(), deque([0.0], maxlen=2)
        self._controls: list[Control] = []
        self._state: State | None = None

        self._display = Display(self._dragged, lambda: self._refresh(wait=False))
        self._bridge = Bridge(
            self._display.sheet,
            lambda: self.stock.name,
            {"toml": lambda: self.stock_file().encode()},
            entered=self._typed_in,
            is_nested=bool(self._host),
        )
        self._reset = button(
            "Reset", self.reset, "sessf-button", tooltip="Go back to the stock's agreed settings"
        )
        self._titled = {
            title: Fold(title, self._rest_of(title)) for title in dict.fromkeys(self._folds.values())
        }
        controls = box(
            [self._chooser, *self._add(self._main_controls()), *self._titled.values()], "sessf-controls"
        )
        self._pinned = make(Html, "sessf-pinned")
        pin = button(
            "Pin",
            self._pin,
            "sessf-button",
            "sessf-once",
            tooltip="Keep this scenario, to compare and record",
        )
        link, save = make(widgets.HTML, "sessf-served", value=_LINK), make(widgets.HTML, value=_SAVE)
        actions = box([self._reset, pin, link, save, self._pinned], "sessf-actions")
        self._display.on_tab(self._show_address)
        children = (self._bridge, box([controls, actions], "sessf-side"), self._display)
        super().__init__(children, _dom_classes=("sessf", "sessf-live", "sessf-panel"))
        if not self._host:
            self._chooser.observe(self._stock_changed, "stock")
            self._chooser.observe(self._show_refusal, "is_refusing")
            self._refresh(wait=True)

    @property
    def settings(self) -> Settings:
        """The last valid settings. Assign others, or a dict of changes to the agreed ones."""
        return self._settings

    @settings.setter
    def settings(self, settings: Settings | Mapping[str, Any]) -> None:
        wanted = self._agreed.replace(**dict(settings))
        self._edit({name: value for name, value in wanted if value != getattr(self._settings, name)})
        self._refresh(wait=True)

    def change(self, **settings: Any) -> None:
        """Change some settings as the controls do: a bad value is shown in place, and is not raised."""
        self._enter(settings)
        self._refresh(wait=True)

    def reset(self) -> None:
        """Go back to the stock's agreed settings."""
        self._copy.reset(self._model)
        self._typed, self._fault = {}, None
        self._refresh(wait=True)

    def stock_file(self) -> str:
        """A stock file, data included, that reproduces the result and holds every edit to the stock."""
        if self.error:
            raise InputError("There is no result to save. Correct the error, or reset the settings.")
        in_use = self._copy.stock
        return write_stock_file(self_contained(self.result, in_use) if self._handed else in_use)

    def pin(self, name: str | None = None) -> None:
        """Keep the scenario on show, with its data, for a `ScenarioBoard`. By default its changes name it."""
        result, copy = self._final_result("pin"), self._copy
        scenario_store().pin(
            result, copy.stock, name or copy.summary() or f"{self._method.title} as it stands"
        )

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self.stock.name!r}>"

    def _final_result(self, action: str) -> Any:
        with self._latest.lock:
            if self._shown_for is not self._copy.stock or (self.result and self.result.provisional):
                raise InputError(
                    f"This answer is still provisional. "
                    f"{action.capitalize()} it in a moment, when it is final."
                )
            if self.error:
                raise InputError(f"There is no result to {action}. Correct the error, or reset the settings.")
            return self._method.checked(self.result)

    def _read_settings(self) -> None:
        """They may conflict, after an edit on another page. The controls then show them, to be put right."""
        self._agreed, self._settings = (
            self._model.unchecked(**self._model.stated(stock.agreed))
            for stock in (self._copy.agreed, self._copy.stock)
        )

    def _edit(self, changes: Mapping[str, Any], unset: Iterable[str] = ()) -> None:
        """Change the working copy, or raise. Other methods keep what is unset, if it has another home."""
        homes = {self._specs[name].home for name in changes if name in self._specs}
        own = [name for name in unset if self._specs[name].home not in homes]
        self._copy.edit(self._model, {**dict.fromkeys(unset), **changes}, own)
        self._typed, self._fault = {}, None

    def _enter(self, changes: Mapping[str, Any], unset: Iterable[str] = ()) -> None:
        replaced = self._model.overlay({}, changes)
        typed = {name: value for name, value in self._typed.items() if name not in replaced} | dict(changes)
        if error := attempt(lambda: self._edit(typed, unset)):
            self._typed, self._fault = typed, error

    def _assign(self, name: str, value: Any) -> None:
        self._edit({name: value}, self._unsets.get(name, ()))
        self._refresh(wait=True)

    def _control(self, name: str) -> Control:
        """The control for a setting. A panel overrides this where its task needs a special one."""
        return field_for(self._specs[name], self._edited)

    def _main_controls(self) -> Iterable[Control]:
        return map(self._control, self._method.main)

    def _folded_controls(self, group: str) -> Iterable[Control]:
        return (self._control(name) for name, its_group in self._folded.items() if its_group == group)

    @cached_property
    def _folded(self) -> dict[str, str]:
        """The group of each setting that is shown, but not beside the charts."""
        shown = self._model.shown().items()
        return {name: spec.group for name, spec in shown if name not in self._method.main}

    def _rest_of(self, title: str) -> Callable[[], list[Any]]:
        groups = [group for group in self._folds if self._folds[group] == title]
        return lambda: self._add(control for group in groups for control in self._folded_controls(group))

    def _add(self, controls: Iterable[Control]) -> list[Any]:
        added = list(controls)
        with self._latest.lock:
            self._controls += added
            for control in added if self._state else ():
                control.show(self._state)  # type: ignore[arg-type]
        return [widget for control in added for widget in control.widgets]

    def _changes(self) -> dict[str, str]:
        """The settings that differ from the agreed ones, as text."""
        return {
            name: as_text(value) for name, value in self._settings if value != getattr(self._agreed, name)
        }

    def _pin(self) -> None:
        kept = scenario_store().meeting.scenarios
        is_repeat = kept and self._last_pinned == (kept[-1].id, self._copy.stock)
        if not is_repeat and isinstance(error := attempt(self.pin), InputError):
            self._pinned.value = alert(str(error))
        else:
            scenario = scenario_store().meeting.scenarios[-1]
            self._last_pinned, name = (scenario.id, self._copy.stock), escape(scenario.name)
            link = '<a class="sessf-served" href="meeting.ipynb">Compare</a>'
            board = link if self._bridge.view else "It is under Record."
            self._pinned.value = f'<p role="status">Pinned “{name}”. {board}</p>'

    @classmethod
    def _nested(cls, chooser: Chooser, copy: WorkingCopy, host: Host) -> Self:
        """One of several on a working copy. It has no result, and follows that copy, only when restored."""
        panel: Self = cls.__new__(cls)
        panel._host, panel._copy = host, copy
        cls.__init__(panel, chooser)
        return panel

    def _restore(self, *, wait: bool) -> None:
        """Show the working copy as it now stands, unless it already does.

        Unless `wait`, a slow method shows a provisional answer, and goes on to the final one.
        """
        if self._typed or self._shown_for is not self._copy.stock:
            self._typed, self._fault = {}, None
            glimpsed = None if wait else self._glimpse()
            if not glimpsed or glimpsed.provisional:
                self._refresh(
                    wait=not glimpsed, joined=bool(glimpsed), is_glimpsed=bool(glimpsed), is_hurried=not wait
                )
        elif wait:
            self._latest.finish()
            self._check(wait=True)

    def _show_address(self, *, wait: bool = False) -> None:
        if self._host:
            return self._host._panel_changed(self, wait=wait)
        link, edits, changes, tab = self._chooser.link, self._copy.link, self._changes(), self._display.tab
        of_others = {key: text for key, text in edits.items() if key.rpartition(".")[2] not in changes}
        with self._bridge.hold_sync():
            self._bridge.stock = address.written(link | edits)
            self._bridge.view = address.written(link | of_others | changes | ({"tab": tab} if tab else {}))
        return None

    def _typed_in(self, name: str, text: str | None) -> None:
        """Text typed over a slider's number, or None to confirm the value that was assumed."""
        for control in self._controls:
            if isinstance(control, Field) and control.spec.name == name and self._state:
                assumed = control.in_force(getattr(self._settings, name), self._state)
                return self._edited({name: assumed if text is None else text})
        return None

    def _edited(self, changes: dict[str, Any]) -> None:
        self._enter(changes, [other for name in changes for other in self._unsets.get(name, ())])
        is_slow = (
            self._is_long or self._method.has_preview or min(self._seconds) >= SLOW or self._display.is_slow
        )
        self._refresh(wait=not is_slow, joined=True)

    def _dragged(self, name: str, period: tuple[float, float]) -> None:
        for control in self._controls:
            if isinstance(control, Span) and control.spec.name == name:
                return control.drag_to(period)
        return self._edited({name: period})

    def _show_refusal(self, _: object) -> None:
        """The refused table takes the place of the answer, which is another stock's."""
        set_class(self, "sessf-refused", is_refusing := self._chooser.is_refusing)
        if is_refusing:
            self._displaced = self.children
            self.children = (*self.children[:2], box([self._chooser.grid()], "sessf-display"))
        else:
            self.children = self._displaced

    def _stock_changed(self, _: object) -> None:
        # A fishery of several stocks is not about the one that is chosen.
        self._copy.restart(self.stock, keep_edits=self._chooser.is_reread or self._method.names_stocks)
        self._typed, self._fault = (self._typed, self._fault) if self._method.names_stocks else ({}, None)
        self._refresh(wait=True)

    def _view(self, result: Any) -> View:
        """In a workspace, a catch is also set beside the stock's history."""
        return with_history(view_of(result), result) if self._host else view_of(result)

    def _preview(self, stock: Stock, earlier: Any) -> Any:
        """The method's quick result for a page that is opening, or None if it has none."""
        method = self._method
        return method.preview(stock, method.agreed(stock.agreed), earlier) if method.has_preview else None

    def _glimpse(self) -> Any:
        """Show a first answer now, if the method has one, and give its result."""
        stock, in_use = self._copy.agreed, self._copy.stock
        earlier = None if self._method.runs_others else self.result

        def work() -> tuple[Any, View] | None:
            result = self._preview(in_use, earlier)
            return None if result is None else (result, self._view(result))

        if (outcome := attempt(work)) is None or isinstance(outcome, InputError):
            return None
        self._read_settings()
        self._latest.run(lambda: outcome, lambda _: self._show(stock, in_use, outcome, {}), wait=True)
        return outcome[0]

    def _refresh(
        self, *, wait: bool, joined: bool = False, is_glimpsed: bool = False, is_hurried: bool = False
    ) -> None:
        is_staged = (joined or is_hurried) and not self._method.has_preview
        self._read_settings()
        stock, in_use, typed = self._copy.agreed, self._copy.stock, self._typed
        settings = self._fault or attempt(self._settings.check) or self._settings

        settled: list[tuple[Any, View]] = []

        def preview() -> tuple[Any, View] | None:
            if isinstance(settings, InputError) or not self._method.has_preview or is_glimpsed:
                return None
            result = self._method.preview(in_use, settings, self.result)
            outcome = result, self._display.prepared(self._view(result))
            if not result.provisional:
                settled.append(outcome)  # the change needed no new fit
            return outcome if result.provisional or is_unchecked(self._method, result) else None

        def work() -> tuple[Any, View]:
            if isinstance(settings, InputError):
                raise settings
            if settled:
                result = self._method.checked(settled[0][0])
                return (
                    settled[0]
                    if result is settled[0][0]
                    else (result, self._display.prepared(self._view(result)))
                )
            started = perf_counter()
            result = self._method.unchecked(in_use, settings, **self._how)
            self._seconds.append(perf_counter() - started)
            result = result if is_staged else self._method.checked(result)
            return result, self._display.prepared(self._view(result))

        def passing(outcome: tuple[Any, View]) -> None:
            with batched(self._bridge, is_on=joined):
                self._display.show(stock, outcome[1])

        def interim(progress: Progress) -> bool:
            self._display.show_progress(progress)
            if progress.so_far:
                result = progress.so_far()
                passing((result, view_of(result)))
            return bool(progress.so_far)

        def deliver(outcome: tuple[Any, View] | InputError) -> None:
            with batched(self._bridge, is_on=joined):
                self._show(stock, in_use, outcome, typed)
                self._show_address(wait=wait and not joined)
            if is_staged:
                self._check(wait=False)

        if not wait:
            self._show_address()
        set_class(self._display, "sessf-busy", not wait)
        self._latest.run(
            work,
            deliver,
            wait=wait,
            passing=passing,
            interim=interim,
            preview=preview,
            pause=PAUSE * is_glimpsed,
        )

    def _check(self, *, wait: bool) -> None:
        """Add the check that reruns the method, once the first answer is on show and the controls rest."""
        first, stock = self.result, self._copy.agreed
        if not (first and is_unchecked(self._method, first)):
            return

        def work() -> tuple[Any, View]:
            result = self._method.checked(first)
            return result, self._display.prepared(self._view(result))

        def deliver(outcome: tuple[Any, View] | InputError) -> None:
            if self.result is first and not isinstance(outcome, InputError) and outcome[0] is not first:
                self._display.show(stock, outcome[1])
                self.set_trait("result", outcome[0])
                if outcome[0].standing != first.standing:
                    self._show_address(wait=wait)

        self._latest.run(work, deliver, wait=wait, pause=2 * PAUSE)

    def _show(
        self, stock: Stock, in_use: Stock, outcome: tuple[Any, View] | InputError, typed: Mapping[str, Any]
    ) -> None:
        """`in_use` is the working copy of `stock` that was worked on, which may since have changed."""
        if not isinstance(outcome, InputError):
            view = outcome[1]
            outcome = attempt(lambda: self._display.show(stock, view)) or outcome
        result, error = (None, outcome) if isinstance(outcome, InputError) else (outcome[0], None)
        message = labelled(str(error or ""), self._model)
        if error:
            self._display.show_error(stock, message)
        set_class(self._display, "sessf-busy", False)
        self._display.show_progress(None)

        self._state = State(stock, self._agreed, self._settings, typed, result, error, message)
        for control in self._controls:
            control.show(self._state)
        changed = self._changes()
        folded = {name: self._folds[group] for name, group in self._folded.items()}
        idle = self._settings.idle_for(stock)
        for title, fold in self._titled.items():
            held = [name for name in folded if folded[name] == title]
            set_class(fold, "sessf-hidden", bool(held) and all(name in idle for name in held))
            set_class(fold, "sessf-changed", title in map(folded.get, changed))
        if error and error.setting in folded:
            self._titled[folded[error.setting]].show()
        self._reset.disabled = not (typed or self._copy.reaching(self._model))
        self._pinned.value = ""
        self._shown_for = in_use
        with self.hold_trait_notifications():
            self.set_trait("result", result)
            self.set_trait("error", error)
