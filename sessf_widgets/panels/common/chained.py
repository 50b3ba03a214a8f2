"""A panel that leads on to another method, on the same working copy."""

from collections.abc import Callable, Mapping
from pkgutil import resolve_name
from typing import Any, cast

import ipywidgets as widgets

from sessf_widgets import catalogue
from sessf_widgets.catalogue import labelled
from sessf_widgets.errors import InputError
from sessf_widgets.panels.common.background import attempt
from sessf_widgets.panels.common.controls import State
from sessf_widgets.panels.common.panel import Panel
from sessf_widgets.panels.common.parts import alert, button, make, set_class

_SPACED = "10px 0 2px"


class Buttons:
    """Buttons that pass a result to the next method. They are enabled only while there is a result."""

    def __init__(self, actions: Mapping[str, Callable[[], object]]) -> None:
        self._buttons = [
            button(text, self._trying(action), "sessf-button") for text, action in actions.items()
        ]
        self._message = make(widgets.HTML)
        layout = widgets.Layout(
            grid_auto_flow="column", grid_auto_columns="1fr", grid_gap="8px", margin=_SPACED
        )
        self.widgets = (widgets.GridBox(self._buttons, layout=layout), self._message)

    def _trying(self, action: Callable[[], object]) -> Callable[[], None]:
        def clicked() -> None:
            self._enable(False)
            outcome = attempt(action)
            self._message.value = alert(labelled(str(outcome))) if isinstance(outcome, InputError) else ""
            self._enable(True)

        return clicked

    def _enable(self, on: bool) -> None:
        for widget in self._buttons:
            widget.disabled = not on

    def show(self, state: State) -> None:
        self._message.value = ""
        self._enable(state.result is not None)


def panel_class(name: str) -> type[Panel]:
    method = catalogue.METHODS[name]
    module = "explorer" if method.shown_by else method.identifier
    kind = resolve_name(f"sessf_widgets.panels.{method.subject}.{module}:{method.panel}")
    return cast(type[Panel], kind.of(method) if method.shown_by else kind)


class ChainedPanel(Panel):
    def __init__(self, *args: Any, **settings: Any) -> None:
        self._next: dict[str, Panel] = {}
        super().__init__(*args, **settings)
        self._own_children = self.children

    def _hand_on(self, name: str, back: str, *passed: str) -> Any:
        """Open another method, with the `passed` settings from this result. A workspace goes to its page."""
        method, handed = catalogue.METHODS[name], self._final_result("use").as_stock()
        if passed:
            self._copy.edit(method.settings_model, {key: handed.agreed[name][key] for key in passed})
        if workspace := cast(Any, self._host):
            workspace.place = name
            return workspace.panel
        if not (panel := self._next.get(name)):
            panel = self._next[name] = panel_class(name)._nested(self._chooser, self._copy, self)
            panel._bridge._css, controls = self._bridge._css, panel.children[1].children[0]
            way_back = widgets.Box(
                [button(f"← {back}", self.back, "sessf-button")], layout={"margin": _SPACED}
            )
            controls.children = (way_back, *controls.children[1:])
        panel._handed = handed
        panel._restore(wait=True)
        self.children = (panel,)
        set_class(self, "sessf-live", False)
        return panel

    def _panel_changed(self, panel: Panel, *, wait: bool) -> None:
        """The address stays this panel's, with the other's edits, so that a reload keeps the logbook."""
        self._read_settings()
        self._show_address()
        panel._bridge.stock, panel._bridge.view = self._bridge.stock, self._bridge.view

    def back(self) -> None:
        """Return from the panel that this one handed its result to."""
        set_class(self, "sessf-live", True)
        self.children = self._own_children
        self._restore(wait=True)
