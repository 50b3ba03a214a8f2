"""Charts drawn with matplotlib, for Word, downloads and `plot()`."""

import io
import threading
from collections.abc import Sequence
from textwrap import fill
from typing import Any, Literal

from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from sessf_widgets.views.common.charts import INK, Chart, Labels, Path
from sessf_widgets.views.common.scales import Scale, scale_for

POINTS_PER_PIXEL = 0.75
_DRAWING = threading.Lock()  # matplotlib's settings are global
_STYLE: Any = {"font.size": 9.5, "svg.fonttype": "none", "svg.hashsalt": "sessf", "text.parse_math": False}


class _Figure(Figure):
    """It shows in a notebook cell, though pyplot knows nothing of it."""

    def _repr_png_(self) -> bytes:
        output = io.BytesIO()
        self.savefig(output, format="png")
        return output.getvalue()


def image(chart: Chart, kind: Literal["svg", "png"], *, heading: str = "", scale: float = 1) -> bytes:
    """The chart's file. With a `heading` it has a title and legend too, and can stand alone.

    `scale` changes its size, but not that of its text.
    """
    with _DRAWING, rc_context(_STYLE):
        width = 10.8 if chart.wide else 7 if heading else 5.3
        height = (4.2 if chart.tall else 2.7) + (1.2 if heading else 0)
        figure = Figure(figsize=(scale * width, scale * height), layout="constrained")
        axes = _chart(figure.add_subplot(), chart)
        if heading:
            axes.set_title(heading, loc="left", fontweight="bold", wrap=True)
            if chart.legend:
                figure.legend(loc="outside lower center", ncols=4, frameon=False)
        output = io.BytesIO()
        figure.savefig(
            output, format=kind, dpi=200 / scale, metadata={"Date": None} if kind == "svg" else None
        )
    return output.getvalue()


def figure_of(charts: Sequence[Chart], heading: str) -> Figure:
    """The charts two to a row, with a row to itself for a wide one."""
    rows: list[list[Chart]] = []
    for chart in charts:
        if rows and len(rows[-1]) == 1 and not (chart.wide or rows[-1][0].wide):
            rows[-1].append(chart)
        else:
            rows.append([chart])
    heights = [4.9 if any(chart.tall for chart in row) else 3.5 for row in rows]
    width = 11 if charts[1:] or charts[0].wide else 7
    with _DRAWING, rc_context(_STYLE):
        figure = _Figure(figsize=(width, sum(heights) + 0.5), layout="constrained")
        figure.suptitle(fill(heading, 10 * width), x=0.01, ha="left", fontweight="bold")
        grid = figure.add_gridspec(len(rows), 2, height_ratios=heights)
        for i, row in enumerate(rows):
            for j, chart in enumerate(row):
                axes = _chart(figure.add_subplot(grid[i, j] if row[1:] else grid[i, :]), chart)
                columns = 3 if row[1:] or width < 11 else 6
                legend_rows = -(-len(chart.legend) // columns)
                axes.set_title(chart.title, loc="left", pad=6 + 14 * legend_rows)
                if chart.legend:
                    place: dict[str, Any] = {
                        "loc": "lower left",
                        "bbox_to_anchor": (0, 1),
                        "borderaxespad": 0,
                    }
                    axes.legend(**place, ncols=columns, frameon=False, fontsize=8.5, columnspacing=1)
    return figure


def _chart(axes: Axes, chart: Chart) -> Axes:
    x, y = scale_for(chart, "x"), scale_for(chart, "y")
    for layer in (*chart.range_paths, *chart.layers):
        _draw(axes, layer, x, y)
    axes.set_xticks(x.ticks, x.tick_labels)
    axes.set_yticks(y.ticks, y.tick_labels)
    axes.set(xlim=(x.low, x.high), ylim=(y.low, y.high), xlabel=chart.x.label, ylabel=chart.y.label)
    axes.set_axisbelow(True)
    axes.grid(axis="y", color="#e3e8ed")
    axes.spines[["top", "right"]].set_visible(False)
    return axes


def _draw(axes: Axes, layer: Path | Labels, x_scale: Scale, y_scale: Scale) -> None:
    x, y = x_scale.edges(layer.x), y_scale.edges(layer.y)
    if isinstance(layer, Labels):
        for *place, text in zip(x, y, layer.text, strict=True):
            axes.annotate(
                text, (place[0], place[1]), (0, 3), textcoords="offset points", ha="center", color=INK
            )
    elif layer.fill:
        axes.fill(x, y, color=layer.colour, alpha=layer.fill, linewidth=0, label=layer.label)
    else:
        axes.plot(
            x,
            y,
            color=layer.colour,
            label=layer.label,
            linewidth=layer.width * POINTS_PER_PIXEL,
            linestyle="--" if layer.dashed else "-",
            solid_capstyle="butt",
            marker="o" if layer.marker else "",
            markersize=layer.marker * POINTS_PER_PIXEL,
            markeredgewidth=0,
            clip_on=False,
            in_layout=False,  # or an empty one would claim the corner of the figure
            rasterized=layer.is_dense,
        )
