"""The discard-weighting calculator."""

from collections.abc import Iterator
from functools import partial
from html import escape
from typing import Any, ClassVar

import ipywidgets as widgets
import numpy as np

from sessf_widgets import catalogue
from sessf_widgets.panels.common.controls import Change, Control, State, Years
from sessf_widgets.panels.common.panel import Panel
from sessf_widgets.panels.common.parts import Edits, alert, box, make, set_class
from sessf_widgets.spellings import as_text

_HEAD = "<b>Year</b><b>Weight</b><b>Discards (t)</b>"
_HELP = "Later years count for more. Type over a weight or an estimate; clear an estimate to restore it."


class _Row:
    def __init__(self) -> None:
        self.year = make(widgets.HTML)
        self.weight = make(widgets.Text, continuous_update=False)
        self.tonnes = make(widgets.Text, continuous_update=False, placeholder="No estimate")


class _WeightGrid:
    """A row for each weighted year. It edits both `weights` and `discard_values`."""

    def __init__(self, change: Change) -> None:
        self._change = change
        self._rows: list[_Row] = []
        self._own = Edits()
        self._head = make(widgets.HTML, "sessf-weights-head", value=_HEAD)
        self._grid = box((), "sessf-weights")
        self._note = make(widgets.HTML, "sessf-help")
        self.widgets = (self._grid, self._note)

    def show(self, state: State) -> None:
        settings: Any = state.settings
        agreed: Any = state.agreed
        stock = state.stock
        caught = [stock[name].period[1] for name in ("catch", "total") if stock[name]]
        latest = max(caught, default=stock.period[1])
        self._years = [latest - back for back in range(len(settings.weights))]
        # Text that is not yet valid is kept as typed, where it came from this grid.
        weights, edits = state.typed.get("weights"), state.typed.get("discard_values")
        self._weights = (
            weights
            if isinstance(weights, list) and len(weights) == len(self._years)
            else list(settings.weights)
        )
        self._edits = edits if isinstance(edits, dict) else dict(settings.discard_values)
        estimates = (state.result.catches.discards if state.result else stock["discards"]).on(
            np.array(self._years)
        )

        while len(self._rows) < len(self._years):
            row = _Row()
            self._own.watch(row.weight, partial(self._weighted, len(self._rows)))
            self._own.watch(row.tonnes, partial(self._estimated, len(self._rows)))
            self._rows.append(row)
        rows = self._rows[: len(self._years)]
        with self._own:
            for i, (row, year, estimate) in enumerate(
                zip(rows, self._years, estimates.tolist(), strict=True)
            ):
                row.year.value = str(year)
                row.weight.description, row.tonnes.description = f"Weight of {year}", f"Discards in {year}"
                row.weight.value = as_text(self._weights[i])
                row.tonnes.value = as_text(
                    self._edits.get(year, None if np.isnan(estimate) else round(estimate, 6))
                )
                set_class(row.weight, "sessf-changed", agreed.weights[i : i + 1] != (self._weights[i],))
                set_class(
                    row.tonnes,
                    "sessf-changed",
                    self._edits.get(year) != dict(agreed.discard_values).get(year),
                )
        self._grid.children = (
            self._head,
            *(cell for row in rows for cell in (row.year, row.weight, row.tonnes)),
        )
        at_fault = state.error is not None and state.error.setting in ("weights", "discard_values")
        self._note.value = alert(state.message) if at_fault else escape(_HELP)

    def _weighted(self, row: int, text: str) -> None:
        self._change({"weights": [*self._weights[:row], text.strip() or 0, *self._weights[row + 1 :]]})

    def _estimated(self, row: int, text: str) -> None:
        edits = self._edits | {self._years[row]: text.strip()}
        self._change({"discard_values": {year: value for year, value in edits.items() if value != ""}})


class DiscardCalculator(Panel):
    """A stock's expected discards, live. Keywords are settings, and override the stock's agreed ones."""

    _method = catalogue.METHODS["discards"]
    _folds: ClassVar = {"Discards": "More settings"}

    def _main_controls(self) -> Iterator[Control]:
        yield _WeightGrid(self._edited)
        yield from super()._main_controls()

    def _control(self, name: str) -> Control:
        if name == "fill_years":
            return Years(self._specs[name], self._edited, lambda stock: stock.period)
        return super()._control(name)
