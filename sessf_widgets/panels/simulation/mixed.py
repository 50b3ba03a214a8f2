"""The mixed fishery's panel."""

from collections.abc import Callable, Mapping
from typing import Any, ClassVar

import ipywidgets as widgets

from sessf_widgets import catalogue
from sessf_widgets.errors import InputError
from sessf_widgets.panels.common.background import attempt
from sessf_widgets.panels.common.controls import Change, Control, Lines, State
from sessf_widgets.panels.common.panel import Panel
from sessf_widgets.panels.common.parts import Fold, alert, box, button, make, set_class
from sessf_widgets.panels.common.upload import Upload
from sessf_widgets.settings import Spec
from sessf_widgets.simulation.mixed.settings import CHOSEN, EXAMPLE
from sessf_widgets.stocks.formats.workbook import is_workbook, workbook_grids
from sessf_widgets.stocks.grid import check_size, decode
from sessf_widgets.views.common.tables import csv_text

_HELP = "Edit it or paste from a spreadsheet, and then click outside it. The Set-up tab lists the columns."
_OWN_STOCKS = (
    f"A row whose data are “{CHOSEN}” takes the stock below. One that you upload also goes by its name."
)


class _Table(Lines):
    """It shows the example, to be edited."""

    def make_input(self, label: str) -> Any:
        layout, style = widgets.Layout(width="100%"), {"description_width": "initial"}
        return widgets.Textarea(
            description=label, rows=6, continuous_update=False, layout=layout, style=style
        )

    def put(self, value: Any, state: State) -> None:
        self.input.value = str(state.typed.get("fishery") or value or EXAMPLE.replace(",", ", "))


class _Fishery:
    """A button and an upload beside the charts. The table is too wide for there, so `editor` holds it."""

    def __init__(self, spec: Spec, change: Change) -> None:
        self._table, self._message = _Table(spec, change, _HELP), make(widgets.HTML, "sessf-help")
        self.editor = box(self._table.widgets, "sessf-hidden")
        self.editor.layout = widgets.Layout(padding="0 0 12px")
        self._toggle = button(
            "Edit the fishery", lambda: self._open("sessf-hidden" in self.editor._dom_classes), "sessf-button"
        )
        self._toggle.layout = widgets.Layout(margin="10px 0 4px")
        upload = Upload(
            lambda files: self._guarded(lambda: self._table.entered(_text_of(files))),
            lambda _, size: self._guarded(lambda: check_size(size)),
        )
        upload.prompt = "Or choose its table, as CSV or xlsx"
        self.widgets = self._toggle, upload, self._message

    def show(self, state: State) -> None:
        self._table.show(state)
        self._message.value = ""
        if state.error and state.error.setting == "fishery":
            self._open(True)

    def _open(self, is_open: bool) -> None:
        set_class(self.editor, "sessf-hidden", not is_open)
        self._toggle.description = "Hide the table" if is_open else "Edit the fishery"

    def _guarded(self, action: Callable[[], None]) -> None:
        if isinstance(error := attempt(action), InputError):
            self._message.value = alert(str(error))


def _text_of(files: Mapping[str, bytes]) -> str:
    data, *others = files.values()
    if others:
        raise InputError("Choose the fishery's table alone. Its stocks' data go under Real stocks.")
    grids = list(workbook_grids(data))[:1] if is_workbook(data) else None
    text = decode(data) if grids is None else csv_text(row.cells for grid in grids for row in grid.rows)
    if not text.strip():
        raise InputError("That file is empty. Choose a table with a row for each stock.")
    return text


class MixedFisheryExplorer(Panel):
    """Stocks caught together by shared fleets, live. The fishery's rows can name any stock in its menu."""

    _method = catalogue.METHODS["mixed"]
    _folds: ClassVar = {"Mixed fishery": "Effort, runs and policy"}
    _is_long = True
    children: tuple[Any, ...]

    def __init__(self, stock: Any = None, **settings: Any) -> None:
        super().__init__(stock, **settings)
        bridge, side, display = self.children
        # No one stock is this panel's subject, so the menu goes below the table that can name it.
        controls, note = side.children[0], make(widgets.HTML, "sessf-help", value=_OWN_STOCKS)
        own = Fold("Real stocks", lambda: [note, self._chooser])
        controls.children = (*(one for one in controls.children if one is not self._chooser), own)
        column = widgets.VBox((self._fishery.editor, display), layout=widgets.Layout(flex="1 1 360px"))
        self.children = bridge, side, column

    @property
    def _how(self) -> dict[str, Any]:  # type: ignore[override]
        added = {stock.name: stock for stock in self._chooser._added.values()}
        return {"stocks": {**self._chooser._paths, **added, CHOSEN: self.stock}}

    def _control(self, name: str) -> Control:
        if name != "fishery":
            return super()._control(name)
        self._fishery = _Fishery(self._specs[name], self._edited)
        return self._fishery
