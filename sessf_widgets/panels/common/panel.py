"""What every panel does. A subclass names its method and arranges its controls."""

from collections import deque
from collections.abc import Callable, Iterable, Mapping
from functools import reduce
from html import escape
from time import perf_counter
from typing import Any, ClassVar, Self

import ipywidgets as widgets
import traitlets

from sessf_widgets.errors import InputError
from sessf_widgets.methods.common.progress import Progress
from sessf_widgets.panels.common import address
from sessf_widgets.panels.common.attributes import SettingsAsAttributes
from sessf_widgets.panels.common.background import Latest, attempt
from sessf_widgets.panels.common.batched_updates import batched
from sessf_widgets.panels.common.bridge import Bridge, download_button
from sessf_widgets.panels.common.chooser import Chooser, ChosenStock
from sessf_widgets.panels.common.controls import Control, Span, State, field_for
from sessf_widgets.panels.common.display import Display
from sessf_widgets.panels.common.intake import READING_LABELS
from sessf_widgets.panels.common.parts import Fold, Html, alert, box, button, make, set_class
from sessf_widgets.panels.common.picker import StockPicker
from sessf_widgets.panels.common.scenario_store import scenario_store
from sessf_widgets.settings import Settings
from sessf_widgets.sources.loading import Source
from sessf_widgets.sources.stock_file import write_stock_file
from sessf_widgets.spellings import as_text
from sessf_widgets.stocks.stock import Stock
from sessf_widgets.views.common.view import View
from sessf_widgets.views.presenter import view_of
from sessf_widgets.words import renamed

SLOW = 0.1
"""Seconds. Once two calculations in a row take longer, controls have theirs done off the main thread."""

_SAVE = download_button("toml", "Save stock file", "Download these data and settings as one stock file")
_LINK = (
    '<button type="button" class="sessf-button" data-copy="Link" '
    'title="Copy a link to this view">Link</button>'
)


class Panel(SettingsAsAttributes, ChosenStock, widgets.Box):
    _main: ClassVar[tuple[str, ...]]
    """The settings that sit beside the charts."""
    _folds: ClassVar[Mapping[str, str]]
    """A title for each group of settings, behind which the rest fold away. Groups can share one."""
    _unsets: ClassVar[Mapping[str, tuple[str, ...]]] = {}
    """For a control, other settings that would otherwise override it."""
    _is_long = False
    """Whether any change could take seconds, so that controls never wait for one."""
    _how: Mapping[str, Any] = {}
    """Keywords for its method that are not settings."""
    _workspace: Callable[[], object] | None = None
    """In a workspace, which keeps the address, what to call as the view changes."""
    _others: tuple[Settings, ...] = ()
    """In a workspace, the changed settings of other methods that this one runs."""

    result = traitlets.Any(read_only=True, help="The method's result, or None while there is an error.")
    error = traitlets.Any(read_only=True, help="The InputError on show, or None.")

    def __init__(self, stock: "Source | StockPicker | Chooser | None" = None, **settings: Any) -> None:
        chooser = stock._chooser if isinstance(stock, StockPicker) else stock
        self._chooser = chooser if isinstance(chooser, Chooser) else Chooser(chooser)
        self._agreed = self._method.agreed(self.stock.agreed)
        self._settings = self._agreed.replace(**settings)
        self._draft = dict(settings)
        self._specs = self._agreed.specs()
        self._labels = READING_LABELS | {name: f"“{spec.label}”" for name, spec in self._specs.items()}
        self._latest, self._seconds = Latest(), deque([0.0], maxlen=2)
        self._controls: list[Control] = []
        self._state: State | None = None

        self._display = Display(self._dragged, lambda: self._refresh(wait=False))
        self._bridge = Bridge(
            self._display.sheet,
            lambda: self.stock.name,
            {"toml": lambda: self.stock_file().encode()},
            is_nested=bool(self._workspace),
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
        pin = button("Pin", self._pin, "sessf-button", tooltip="Keep this scenario, to compare and record")
        link, save = make(widgets.HTML, "sessf-served", value=_LINK), make(widgets.HTML, value=_SAVE)
        actions = box([self._reset, pin, link, save, self._pinned], "sessf-actions")
        self._display.on_tab(self._show_address)
        children = (self._bridge, box([controls, actions], "sessf-side"), self._display)
        super().__init__(children, _dom_classes=("sessf", "sessf-live", "sessf-panel"))
        if not self._workspace:
            self._chooser.observe(self._stock_changed, "stock")
            self._refresh(wait=True)

    @property
    def settings(self) -> Settings:
        """The last valid settings. Assign others, or a dict of changes to the agreed ones."""
        return self._settings

    @settings.setter
    def settings(self, settings: Settings | Mapping[str, Any]) -> None:
        self._draft = dict(self._agreed.replace(**dict(settings)))
        self._refresh(wait=True)

    def change(self, **settings: Any) -> None:
        """Change some settings as the controls do: a bad value is shown in place, and is not raised."""
        self._draft = self._agreed.overlay(self._draft, settings)
        self._refresh(wait=True)

    def reset(self) -> None:
        """Go back to the stock's agreed settings."""
        self._draft = {}
        self._refresh(wait=True)

    def stock_file(self) -> str:
        """A stock file, data included, that reproduces the result."""
        if self.error:
            raise InputError("There is no result to save. Put the error right, or reset the settings.")
        return write_stock_file(self._stock_in_use().agreeing_to(self._settings))

    def pin(self, name: str | None = None) -> None:
        """Keep the scenario on show, with its data, for a `ScenarioBoard`. By default its changes name it."""
        if self.error:
            raise InputError("There is no result to pin. Put the error right, or reset the settings.")
        if self.result.provisional:
            raise InputError("This answer is still provisional. Pin it in a moment, when it is final.")
        changes = self._changes(self.result.settings).items()
        words = ", ".join(f"{self._specs[key].label} {text or 'not set'}" for key, text in changes)
        scenario_store().pin(self.result, name or words[:80] or f"{self._method.title} as it stands")

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self.stock.name!r}>"

    def _assign(self, name: str, value: Any) -> None:
        unset = dict.fromkeys(self._unsets.get(name, ()))
        self.settings = self._settings.replace(**unset, **{name: value})

    def _control(self, name: str) -> Control:
        """The control for a setting. A panel overrides this where its task needs a special one."""
        return field_for(self._specs[name], self._edited)

    def _main_controls(self) -> Iterable[Control]:
        return map(self._control, self._main)

    def _folded_controls(self, group: str) -> Iterable[Control]:
        names = (name for name, spec in self._specs.items() if spec.group == group and name not in self._main)
        return map(self._control, names)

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

    def _changes(self, settings: Settings) -> dict[str, str]:
        """Those that differ from the agreed ones, as text."""
        return {name: as_text(value) for name, value in settings if value != getattr(self._agreed, name)}

    def _pin(self) -> None:
        if isinstance(error := attempt(self.pin), InputError):
            self._pinned.value = alert(str(error))
        else:
            name = escape(scenario_store().meeting.scenarios[-1].name)
            link = '<a class="sessf-served" href="meeting.ipynb">Compare</a>'
            board = "It is under Record." if self._workspace else link
            self._pinned.value = f'<p role="status">Pinned “{name}”. {board}</p>'

    @classmethod
    def _nested(cls, chooser: Chooser, changed: Callable[[], object]) -> Self:
        """One for a workspace. It has no result, and follows its stock, only when restored."""
        panel: Self = cls.__new__(cls)
        panel._workspace = changed
        cls.__init__(panel, chooser)
        return panel

    def _restore(self, changes: Mapping[str, str], others: tuple[Settings, ...], *, wait: bool) -> None:
        """Show its stock with those changes to the agreed settings, unless it already does.

        Unless `wait`, a slow method shows a provisional answer, and goes on to the final one.
        """
        agreed = self._method.agreed(self.stock.agreed)
        wanted, state = attempt(lambda: agreed.replace(**changes)), self._state
        is_same = state and state.stock is self.stock and not state.typed
        if not is_same or (wanted, others) != (self._settings, self._others):
            self._settings = self._agreed = agreed
            self._draft, self._others = dict(changes), others
            is_glimpsed = not wait and self._glimpse()
            self._refresh(wait=not is_glimpsed, joined=is_glimpsed, is_glimpsed=is_glimpsed)
        elif wait:
            self._latest.finish()

    def _show_address(self) -> None:
        if self._workspace:
            self._workspace()
            return
        link, tab = self._chooser.link, self._display.tab
        self._bridge.stock = address.written(link)
        self._bridge.view = address.written(
            link | self._changes(self._settings) | ({"tab": tab} if tab else {})
        )

    def _edited(self, changes: dict[str, Any]) -> None:
        unset = {other: None for name in changes for other in self._unsets.get(name, ())}
        self._draft = self._agreed.overlay(self._draft, unset | changes)
        is_slow = (
            self._is_long or self._method.has_preview or min(self._seconds) >= SLOW or self._display.is_slow
        )
        self._refresh(wait=not is_slow, joined=True)

    def _dragged(self, name: str, period: tuple[float, float]) -> None:
        for control in self._controls:
            if isinstance(control, Span) and control.spec.name == name:
                return control.drag_to(period)
        return self._edited({name: period})

    def _stock_changed(self, _: object) -> None:
        self._settings = self._agreed = self._method.agreed(self.stock.agreed)
        self.reset()

    def _stock_in_use(self) -> Stock:
        return reduce(Stock.agreeing_to, self._others, self.stock)

    def _glimpse(self) -> bool:
        """Show a provisional answer now, if the method has one."""

        def work() -> tuple[Any, View]:
            self._settings = self._agreed.replace(**self._draft)
            result = self._method.preview(self._stock_in_use(), self._settings, None)
            return result, view_of(result)

        if self._method.has_preview and not isinstance(outcome := attempt(work), InputError):
            self._latest.run(lambda: outcome, lambda _: self._show(self.stock, outcome, {}), wait=True)
            return True
        return False

    def _refresh(self, *, wait: bool, joined: bool = False, is_glimpsed: bool = False) -> None:
        stock, in_use, draft = self.stock, self._stock_in_use(), self._draft
        settings = attempt(lambda: self._agreed.replace(**draft))

        settled: list[tuple[Any, View]] = []

        def preview() -> tuple[Any, View] | None:
            if isinstance(settings, InputError) or not self._method.has_preview or is_glimpsed:
                return None
            result = self._method.preview(in_use, settings, self.result)
            outcome = result, self._display.prepared(view_of(result))
            if result.provisional:
                return outcome
            settled.append(outcome)  # the change needed no new fit
            return None

        def work() -> tuple[Any, View]:
            if isinstance(settings, InputError):
                raise settings
            if settled:
                return settled[0]
            started = perf_counter()
            result = self._method.compute(in_use, settings, **self._how)
            self._seconds.append(perf_counter() - started)
            return result, self._display.prepared(view_of(result))

        def passing(outcome: tuple[Any, View]) -> None:
            with batched(self._bridge, is_on=joined):
                self._display.show(stock, outcome[1], self._labels)

        def interim(progress: Progress) -> bool:
            self._display.show_progress(progress)
            if progress.so_far:
                result = progress.so_far()
                passing((result, view_of(result)))
            return bool(progress.so_far)

        def deliver(outcome: tuple[Any, View] | InputError) -> None:
            with batched(self._bridge, is_on=joined):
                self._show(stock, outcome, typed)

        if not isinstance(settings, InputError):
            self._settings = settings
        set_class(self._display, "sessf-busy", not wait)
        typed = draft if isinstance(settings, InputError) else {}
        self._latest.run(
            work, deliver, wait=wait, passing=passing, interim=interim, preview=preview, pause=is_glimpsed
        )

    def _show(self, stock: Stock, outcome: tuple[Any, View] | InputError, typed: Mapping[str, Any]) -> None:
        """`stock` is the one that was worked on, which a workspace may since have left."""
        if not isinstance(outcome, InputError):
            view = outcome[1]
            outcome = attempt(lambda: self._display.show(stock, view, self._labels)) or outcome
        result, error = (None, outcome) if isinstance(outcome, InputError) else (outcome[0], None)
        message = renamed(str(error or ""), self._labels)
        if error:
            self._display.show_error(stock, message)
        set_class(self._display, "sessf-busy", False)
        self._display.show_progress(None)

        self._state = State(stock, self._agreed, self._settings, typed, result, error, message)
        for control in self._controls:
            control.show(self._state)
        changed = self._changes(self._settings)
        folded = {
            name: self._folds[spec.group] for name, spec in self._specs.items() if name not in self._main
        }
        idle = self._settings.idle_for(stock)
        for title, fold in self._titled.items():
            held = [name for name in folded if folded[name] == title]
            set_class(fold, "sessf-hidden", bool(held) and all(name in idle for name in held))
            set_class(fold, "sessf-changed", title in map(folded.get, changed))
        if error and error.setting in folded:
            self._titled[folded[error.setting]].show()
        self._reset.disabled = not (changed or typed)
        self._pinned.value = ""
        self._show_address()
        with self.hold_trait_notifications():
            self.set_trait("result", result)
            self.set_trait("error", error)
