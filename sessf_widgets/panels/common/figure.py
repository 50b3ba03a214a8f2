"""A chart drawn with bqplot. Marks are made once, and only what changed is sent to the browser."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

import bqplot
import numpy as np
from bqplot.interacts import BrushIntervalSelector

from sessf_widgets.panels.common.batched_updates import Batchable
from sessf_widgets.panels.common.parts import Edits, make
from sessf_widgets.spellings import as_text
from sessf_widgets.views.common.charts import INK, Axis, Chart, Labels, Path
from sessf_widgets.views.common.scales import Scale, scale_for

Choose = Callable[[str, tuple[float, float]], None]
"""Told a setting's name and the two values that were dragged or clicked for it."""

_UNSCALED = {"x": True, "y": True}


class _Lines(Batchable, bqplot.Lines):
    pass


class _Brush(Batchable, BrushIntervalSelector):
    pass


class _Scale(Batchable, bqplot.LinearScale):
    pass


class _Axis(Batchable, bqplot.Axis):
    pass


def _differs(old: Any, new: Any) -> bool:
    if isinstance(new, np.ndarray) and isinstance(old, np.ndarray):
        return old.tobytes() != new.tobytes()
    return isinstance(new, np.ndarray) or bool(old != new)


def _update(widget: Any, **traits: Any) -> None:
    """Set the traits that differ, in one message. To traitlets, every new array differs."""
    if changed := {name: value for name, value in traits.items() if _differs(getattr(widget, name), value)}:
        with widget.hold_sync():
            for name, value in changed.items():
                setattr(widget, name, value)


def _lines(path: Path, x_scale: Scale, y_scale: Scale) -> Iterator[dict[str, Any]]:
    """The traits of the marks that draw a path."""
    x, y = x_scale.edges(path.x), y_scale.edges(path.y)
    if (
        path.is_dense
    ):  # bqplot makes an element of each marker, but a line's lone points are dots of one element
        x, y = (np.column_stack([values, values * np.nan]).ravel() for values in (x, y))
        path = replace(path, marker=0, width=path.marker)
    known = np.flatnonzero(~np.isnan(y))
    end = known[-1] + 1 if len(known) else 0  # bqplot complains of a line that ends in a gap
    line = {"x": x[:end], "y": y[:end], **_style(path)}
    if path.marker and len(known) < end:  # and would draw a gap's dot in the corner
        yield line | {"marker": None}
        yield line | {"x": x[known], "y": y[known], "stroke_width": 0}
    else:
        yield line


class LiveChart:
    def __init__(self, chart: Chart, choose: Choose) -> None:
        self._choose = choose
        self._fit: dict[str, Scale] = {}
        self._scales = {direction: _Scale(allow_padding=False) for direction in "xy"}
        self._axes = {
            "x": _Axis(scale=self._scales["x"], grid_lines="none", label_offset="33px"),
            "y": _Axis(scale=self._scales["y"], side="left"),
        }
        self._marks: dict[type, list[Any]] = {_Lines: [], bqplot.Label: []}
        self._own, self._brush = Edits(), None
        if chart.range:
            self._brush = _Brush(scale=self._scales["x"], color=chart.range.colour)
            self._own.watch(self._brush, self._dragged, "selected", "brushing")
        self.figure = make(
            bqplot.Figure,
            "sessf-figure",
            *(["sessf-tall"] * chart.tall),
            *(["sessf-named"] * bool(chart.x.categories)),
            *(["sessf-picks"] * bool(chart.picks)),
            axes=list(self._axes.values()),
            scale_x=self._scales["x"],
            scale_y=self._scales["y"],
            interaction=self._brush,
            padding_y=0,
            display_toolbar=False,
        )
        self.show(chart)

    def show(self, chart: Chart) -> None:
        self.chart = chart
        for direction in "xy":
            self._show_axis(direction, getattr(chart, direction))
        x, y = self._fit["x"], self._fit["y"]
        lines = [line for layer in chart.layers if isinstance(layer, Path) for line in _lines(layer, x, y)]
        labels = [
            {"x": layer.x, "y": layer.y, "text": np.array(layer.text)}
            for layer in chart.layers
            if isinstance(layer, Labels)
        ]
        self._show_marks(_Lines, lines)
        self._show_marks(
            bqplot.Label,
            labels,
            colors=[INK],
            align="middle",
            y_offset=-9,
            default_size=13,
            font_weight="normal",
        )
        _update(self.figure, marks=[mark for marks in self._marks.values() for mark in marks])
        self._place_brush()

    def _show_axis(self, direction: str, axis: Axis) -> None:
        fit = self._fit[direction] = scale_for(self.chart, direction, self._fit.get(direction))
        _update(self._scales[direction], min=fit.low, max=fit.high)
        traits: dict[str, Any] = {}
        if fit.names:  # the browser looks each up by its tick, written as JavaScript writes a number
            traits["tick_labels"] = {
                as_text(tick + 0.0): name for tick, name in zip(fit.ticks, fit.names, strict=True)
            }
        if direction == "y":
            width = 7 * max(4, *map(len, fit.tick_labels), 0)
            traits["label_offset"] = f"{width + 18}px"
            _update(self.figure, fig_margin={"top": 8, "right": 20, "bottom": 40, "left": width + 34})
        ticks = np.array(fit.ticks, dtype=float)
        _update(self._axes[direction], label=axis.label, tick_values=ticks, tick_format=fit.format, **traits)

    def _show_marks(self, kind: Any, wanted: list[dict[str, Any]], **fixed: Any) -> None:
        marks = self._marks[kind]
        for mark, traits in zip(marks, wanted, strict=False):
            _update(mark, **traits)
        for spare in marks[len(wanted) :]:
            _update(spare, x=np.empty(0), y=np.empty(0))
        marks += [
            kind(scales=self._scales, preserve_domain=_UNSCALED, apply_clip=False, **fixed, **traits)
            for traits in wanted[len(marks) :]
        ]

    def _place_brush(self) -> None:
        if self._brush and self.chart.range and not self._brush.brushing:
            with self._own:
                self._brush.selected = self._fit["x"].edges(self.chart.range_paths[0].x[:2])

    def _dragged(self, _: object) -> None:
        if not (self._brush and self.chart.range):
            return
        if (edges := self._brush.selected) is not None and len(edges) == 2:
            first, last = (float(f"{10**edge if self.chart.x.log else edge:.2g}") for edge in edges)
            if self.chart.x.years:
                first, last = round(float(edges[0]) + 0.5), round(float(edges[1]) - 0.5)
            if first < last + self.chart.x.years:
                self._choose(self.chart.range.setting, (first, last))
        self._place_brush()

    def _row_at(self, across: float, up: float) -> int | None:
        x, y = self._fit["x"], self._fit["y"]
        return self.chart.row_near(x.low + across * x.extent, y.low + up * y.extent, x.extent, y.extent)

    def tip(self, across: float, up: float) -> list[tuple[str, str]]:
        """The names and values nearest to a place, given as shares of the plot's width and height."""
        if (row := self._row_at(across, up)) is None:
            return []
        return [(column.name, text) for column in self.chart.data.columns if (text := column.text(row))]

    def click(self, across: float, up: float) -> None:
        chart = self.chart
        if chart.picks and chart.at_y is not None and (row := self._row_at(across, up)) is not None:
            self._choose(chart.picks, (int(chart.at_x[row]), int(chart.at_y[row])))


def _style(path: Path) -> dict[str, Any]:
    return {
        "colors": [path.colour],
        "stroke_width": path.width,
        "line_style": "dashed" if path.dashed else "solid",
        "fill": "inside" if path.fill else "none",
        "fill_colors": [path.colour],
        "fill_opacities": [path.fill],
        "marker": "circle" if path.marker else None,
        "marker_size": round(np.pi * path.marker**2 / 4),
    }
