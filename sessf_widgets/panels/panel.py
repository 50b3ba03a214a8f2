"""What every panel does. A subclass names its method and arranges its controls."""

from collections import deque
from collections.abc import Callable, Iterable, Mapping
from time import perf_counter
from typing import Any, ClassVar

import ipywidgets as widgets
import traitlets

from sessf_widgets import catalogue
from sessf_widgets.errors import InputError
from sessf_widgets.panels.bridge import Bridge
from sessf_widgets.panels.chooser import Chooser
from sessf_widgets.panels.controls import Control, State, Years, field_for
from sessf_widgets.panels.display import Display
from sessf_widgets.panels.intake import READING_LABELS
from sessf_widgets.panels.latest import Latest, attempt
from sessf_widgets.panels.parts import Fold, box, button, make, set_class
from sessf_widgets.panels.picker import StockPicker
from sessf_widgets.panels.together import together
from sessf_widgets.settings import Settings
from sessf_widgets.stocks.sources import Source
from sessf_widgets.stocks.stock import Stock
from sessf_widgets.stocks.stock_file import write_stock_file
from sessf_widgets.words import renamed

SLOW = 0.1
"""Seconds. Once two calculations in a row take longer, controls have theirs done off the main thread."""

_SAVE = (
    '<button type="button" class="sessf-button" data-download="toml" '
    'title="Download these data and settings as one stock file">Save stock file</button>'
)


class Panel(widgets.Box):
    _method: ClassVar[catalogue.Method]
    _main: ClassVar[tuple[str, ...]]
    """The settings that sit beside the charts."""
    _folds: ClassVar[Mapping[str, str]]
    """A title for each group of settings, behind which the rest fold away."""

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

        self._display = Display(self._dragged)
        self._bridge = Bridge(self._display.sheet, lambda: self.stock.name, self.stock_file)
        self._reset = button(
            "Reset", self.reset, "sessf-button", tooltip="Go back to the stock's agreed settings"
        )
        self._fold_of = {group: Fold(title, self._rest_of(group)) for group, title in self._folds.items()}
        controls = box(
            [self._chooser, *self._add(self._main_controls()), *self._fold_of.values()], "sessf-controls"
        )
        actions = box([self._reset, make(widgets.HTML, value=_SAVE)], "sessf-actions")
        children = (self._bridge, box([controls, actions], "sessf-side"), self._display)
        super().__init__(children, _dom_classes=("sessf", "sessf-live", "sessf-panel"))
        self._chooser.observe(self._stock_changed, "stock")
        self._refresh(wait=True)

    @property
    def stock(self) -> Stock:
        """The stock on show. Assigning anything that `load_stock` takes starts from its agreed settings."""
        stock: Stock = self._chooser.stock
        return stock

    @stock.setter
    def stock(self, source: Source) -> None:
        self._chooser.choose(source)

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
        self._draft = self._draft | settings
        self._refresh(wait=True)

    def reset(self) -> None:
        """Go back to the stock's agreed settings."""
        self._draft = {}
        self._refresh(wait=True)

    def stock_file(self) -> str:
        """A stock file, data included, that reproduces the result."""
        if self.error:
            raise InputError("There is no result to save. Put the error right, or reset the settings.")
        return write_stock_file(self.stock.agreeing_to(self._method, self._settings))

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self.stock.name!r}>"

    def _control(self, name: str) -> Control:
        """The control for a setting. A panel overrides this where its task needs a special one."""
        return field_for(self._specs[name], self._edited)

    def _main_controls(self) -> Iterable[Control]:
        return map(self._control, self._main)

    def _folded_controls(self, group: str) -> Iterable[Control]:
        names = (name for name, spec in self._specs.items() if spec.group == group and name not in self._main)
        return map(self._control, names)

    def _rest_of(self, group: str) -> Callable[[], list[Any]]:
        return lambda: self._add(self._folded_controls(group))

    def _add(self, controls: Iterable[Control]) -> list[Any]:
        added = list(controls)
        with self._latest.lock:
            self._controls += added
            for control in added if self._state else ():
                control.show(self._state)  # type: ignore[arg-type]
        return [widget for control in added for widget in control.widgets]

    def _edited(self, changes: dict[str, Any]) -> None:
        self._draft = self._draft | changes
        with together(self._bridge):
            self._refresh(wait=min(self._seconds) < SLOW)

    def _dragged(self, name: str, period: tuple[int, int]) -> None:
        for control in self._controls:
            if isinstance(control, Years) and control.spec.name == name:
                return control.drag_to(period)
        return self._edited({name: period})

    def _stock_changed(self, _: object) -> None:
        self._settings = self._agreed = self._method.agreed(self.stock.agreed)
        self.reset()

    def _refresh(self, *, wait: bool) -> None:
        stock, draft = self.stock, self._draft
        settings = attempt(lambda: self._agreed.replace(**draft))

        def work() -> Any:
            if isinstance(settings, InputError):
                raise settings
            started = perf_counter()
            result = self._method.compute(stock, settings)
            self._seconds.append(perf_counter() - started)
            return result

        if not isinstance(settings, InputError):
            self._settings = settings
        set_class(self._display, "sessf-busy", not wait)
        typed = draft if isinstance(settings, InputError) else {}
        self._latest.run(work, lambda outcome: self._show(outcome, typed), wait=wait)

    def _show(self, outcome: Any, typed: Mapping[str, Any]) -> None:
        if not isinstance(outcome, InputError):
            drawn = attempt(lambda: self._display.show(self.stock, self._method.view(outcome), self._labels))
            outcome = drawn or outcome
        result, error = (None, outcome) if isinstance(outcome, InputError) else (outcome, None)
        message = renamed(str(error or ""), self._labels)
        if error:
            self._display.show_error(self.stock, message)
        set_class(self._display, "sessf-busy", False)

        self._state = State(self.stock, self._agreed, self._settings, typed, result, error, message)
        for control in self._controls:
            control.show(self._state)
        changed = [
            name for name in self._specs if getattr(self._settings, name) != getattr(self._agreed, name)
        ]
        folded = {self._specs[name].group for name in changed if name not in self._main}
        for group, fold in self._fold_of.items():
            set_class(fold, "sessf-changed", group in folded)
        if error and error.setting in self._specs.keys() - self._main:
            self._fold_of[self._specs[error.setting].group].show()
        self._reset.disabled = not (changed or typed)
        self._bridge.stock = self._chooser.address
        with self.hold_trait_notifications():
            self.set_trait("result", result)
            self.set_trait("error", error)
