"""A chart as SVG or PNG, drawn with matplotlib for reports and downloads."""

import io
import threading
from typing import Literal

from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from sessf_widgets.views.charts import INK, Chart, Labels, Path
from sessf_widgets.views.scales import Scale, scale_for

POINTS_PER_PIXEL = 0.75
_DRAWING = threading.Lock()  # matplotlib's settings are global


def image(chart: Chart, kind: Literal["svg", "png"], *, heading: str = "") -> bytes:
    """The chart's file. With a `heading` it has a title and legend too, and can stand alone."""
    style = {"font.size": 9.5, "svg.fonttype": "none", "svg.hashsalt": "sessf", "text.parse_math": False}
    with _DRAWING, rc_context(style):  # type: ignore[arg-type]
        width = 10.8 if chart.wide else 7 if heading else 5.3
        height = (4.2 if chart.tall else 2.7) + (1.2 if heading else 0)
        figure = Figure(figsize=(width, height), layout="constrained")
        axes = figure.add_subplot()
        x, y = scale_for(chart, "x"), scale_for(chart, "y")
        for layer in (*chart.range_paths, *chart.layers):
            _draw(axes, layer, x, y)
        axes.set_xticks(x.ticks, x.tick_labels)
        axes.set_yticks(y.ticks, y.tick_labels)
        axes.set(xlim=(x.low, x.high), ylim=(y.low, y.high), xlabel=chart.x.label, ylabel=chart.y.label)
        axes.set_axisbelow(True)
        axes.grid(axis="y", color="#e3e8ed")
        axes.spines[["top", "right"]].set_visible(False)
        if heading:
            axes.set_title(heading, loc="left", fontweight="bold", wrap=True)
            if chart.legend:
                figure.legend(loc="outside lower center", ncols=4, frameon=False)
        output = io.BytesIO()
        figure.savefig(output, format=kind, dpi=200, metadata={"Date": None} if kind == "svg" else None)
    return output.getvalue()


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
            rasterized=layer.cloud,
        )
