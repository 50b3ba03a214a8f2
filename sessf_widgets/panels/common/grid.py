"""The user's table as a grid, in which they say what each part is and correct a cell."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any

import anywidget
import traitlets

from sessf_widgets.catalogue import labelled
from sessf_widgets.errors import InputError
from sessf_widgets.methods.common.screen import suspects
from sessf_widgets.panels.common.bridge import asset
from sessf_widgets.panels.common.parts import bare
from sessf_widgets.settings import Settings
from sessf_widgets.sources import choices
from sessf_widgets.sources.loading import tables_in
from sessf_widgets.stocks.grid import Grid
from sessf_widgets.stocks.mending import plain_grids
from sessf_widgets.stocks.options import ReadSettings
from sessf_widgets.stocks.parsing.cells import label_in
from sessf_widgets.stocks.stock import Stock
from sessf_widgets.views.common.grid import described, settings_found

_LONGEST = 1_000_000
"""Bytes of a text that are shown. Only a logbook has more."""


class TableGrid(anywidget.AnyWidget):
    _esm = asset("grid.js")

    state = traitlets.Dict().tag(sync=True)

    def __init__(self, answer: Callable[[Mapping[str, Any]], None], leave: Callable[[], None]) -> None:
        """`answer` gets all the reading settings after each change. `leave` gives up a refused table."""
        super().__init__(**bare(anywidget.AnyWidget, "sessf-own-table"))
        self._answer, self._leave = answer, leave
        self._files: Mapping[str, bytes] | None = None
        self._grids: dict[str, Grid] = {}
        self._table = ""
        self.on_msg(lambda _, message, buffers: self.act(**message))

    def show(
        self, files: Mapping[str, bytes], answers: Mapping[str, Any], outcome: Stock | InputError
    ) -> None:
        if files is not self._files:
            self._files, self._grids = files, {}
            with suppress(InputError):
                self._grids = _grids_of(files)
            self._table = next(iter(self._grids), "")
        if isinstance(outcome, InputError):
            self._table = next(
                (name for name in self._grids if name and name in str(outcome)[:200]), self._table
            )
        self._answers, self._outcome = answers, outcome
        self._draw()

    def _draw(self, start: int | None = None) -> None:
        outcome = self._outcome
        doubted = [] if isinstance(outcome, InputError) else suspects(outcome, Settings())
        state: dict[str, Any] = {
            "tables": list(self._grids),
            "table": self._table,
            "refusal": labelled(str(outcome)) if isinstance(outcome, InputError) else "",
            "suspects": [(one.key, one.finding) for one in doubted],
        }
        if grid := self._grids.get(self._table):
            with suppress(InputError):
                state |= described(grid, self._table, ReadSettings(**self._answers), outcome, doubted, start)
        self.state = state

    def act(self, action: str, value: Any = "", row: int = 0, column: int = 0) -> None:
        """Do what a person has done in the page."""
        answers, table = self._answers, self._table
        header = self.state["columns"][column]["header"] if "columns" in self.state else ""
        match action:
            case "table":
                self._table = value
                self._draw()
            case "page":
                self._draw(max(int(value), 0))
            case "leave":
                self._leave()
            case "confirm":
                self._answer({**answers, "confirmed": (*choices.listed(answers, "confirmed"), value)})
            case "role":
                found = settings_found(self._outcome if isinstance(self._outcome, Stock) else None)
                self._answer(choices.with_role(answers, header, value, found))
            case "unit":
                self._answer(choices.with_unit(answers, header, value))
            case "label":
                self._answer(choices.with_label(answers, header, value))
            case "header":
                self._answer(choices.with_header_row(answers, table, sorted({*self.state["header"]} ^ {row})))
            case "cell":
                old = next((one[column] for one in self._grids[table].rows if one.number == row), "")
                self._answer(choices.with_cell(answers, table, (row, column), label_in(old), value))


def _grids_of(files: Mapping[str, bytes]) -> dict[str, Grid]:
    """By the name with which a correction picks it out, which is empty if there is only one."""
    grids: dict[str, Grid] = {}
    for name, data in tables_in(files).items():
        is_long_text = len(data) > _LONGEST and not data.startswith((b"PK", b"PAR1"))
        with suppress(InputError):
            shown = plain_grids(
                data[: data.rfind(b"\n", 0, _LONGEST // 10) + 1] if is_long_text else data, ReadSettings()
            )
            grids |= {grid.sheet or name: grid for grid in shown if grid.rows}
    return grids if len(grids) != 1 else {"": grids.popitem()[1]}
