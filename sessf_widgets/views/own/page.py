"""A user's page: whatever their function gave, as a view."""

from collections.abc import Mapping
from itertools import cycle
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from sessf_widgets import catalogue
from sessf_widgets.errors import InputError
from sessf_widgets.methods.common.checks import Check
from sessf_widgets.methods.own.page import PageResult
from sessf_widgets.views.common import charts
from sessf_widgets.views.common.charts import Axis, Chart
from sessf_widgets.views.common.stock import data_section
from sessf_widgets.views.common.tables import Column, Notes, Table
from sessf_widgets.views.common.view import Block, Section, View

Series = Mapping[str, ArrayLike]


def chart(
    title: str,
    x: ArrayLike,
    *,
    lines: Series | None = None,
    bars: Series | None = None,
    points: Series | None = None,
    levels: Mapping[str, float] | None = None,
    x_label: str = "Year",
    y_label: str = "",
) -> Chart:
    """A chart for a `panel` of your own, with tooltips and downloads.

    Parameters
    ----------
    title : str
        What it shows.
    x : array
        The values along the bottom.
    lines, bars, points : mapping of str to array, optional
        Series by their labels, each with a value for every x. NaN leaves a gap.
    levels : mapping of str to float, optional
        Dashed lines across it, by their labels.
    x_label, y_label : str
        The axes' titles. By default, 'Year' and the first series' label.

    Examples
    --------
    >>> sessf.chart("Catch", [2020, 2021], bars={"Landed (t)": [90, 110]}, levels={"Mean": 100}).title
    'Catch'
    """
    places, colours = np.asarray(x, dtype=float), cycle(charts.SEVERAL)
    is_yearly = x_label == "Year" and not (places % 1).any()
    columns = [Column(x_label, places.astype(int), "d") if is_yearly else Column(x_label, places, ",.4g")]
    layers: list[charts.Path] = []
    for draw, series in ((charts.bars, bars), (charts.line, lines), (charts.points, points)):
        for label, given in (series or {}).items():
            if (values := np.asarray(given, dtype=float)).shape != places.shape:
                raise InputError(
                    f"In the chart '{title}', '{label}' does not have a value for each x. Give the two the "
                    "same length."
                )
            layers.append(
                draw(places, values, charts.SKY if series is bars and not layers else next(colours), label)
            )
            columns.append(Column(label, values, ",.6g"))
    layers += [charts.level(y, next(colours), label, dashed=True) for label, y in (levels or {}).items()]
    axes = (
        Axis(x_label, years=is_yearly, from_zero=False),
        Axis(y_label or columns[min(1, len(columns) - 1)].name),
    )
    return Chart(title, *axes, tuple(layers), Table(title, tuple(columns)), places)


def _table(frame: Any) -> Table:
    frame = frame.reset_index() if frame.ndim == 1 or any(frame.index.names) else frame
    forms = {"f": ",.6g", "i": "d"}
    columns = (
        Column(str(name), values.to_numpy(), form)
        if (form := forms.get(values.dtype.kind))
        else Column(str(name), list(map(str, values)))
        for name, values in frame.items()
    )
    return Table(frame.attrs.get("title", "Table"), tuple(columns), wide=frame.shape[1] > 4)


def _block(part: Any) -> Block:
    if isinstance(part, Chart):
        return part
    if isinstance(part, Mapping):
        shown = (f"{value:,.6g}" if isinstance(value, float) else str(value) for value in part.values())
        return Notes("Figures", tuple(zip(map(str, part), shown, strict=True)))
    if hasattr(part, "reset_index"):
        return _table(part)
    raise InputError(
        f"A panel cannot show a {type(part).__name__}. Give text, a dict of figures, a data frame, a "
        "sessf.chart or a sessf.check."
    )


def view(result: PageResult) -> View:
    headline, *rest = [part for part in result.parts if isinstance(part, str)] or [
        catalogue.METHODS[result.method].summary
    ]
    blocks = [_block(part) for part in result.parts if not isinstance(part, str | Check)]
    return View(
        subject=result.stock.name,
        headline=headline,
        detail=" ".join(rest),
        warnings=result.warnings,
        sections=(*[Section("Result", lambda: blocks)] * bool(blocks), data_section(result.stock)),
    )
