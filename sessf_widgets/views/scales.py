"""Axis limits and ticks, worked out once for both renderers."""

import math
from dataclasses import dataclass

import numpy as np

from sessf_widgets.stocks.annual import Floats
from sessf_widgets.views.charts import Axis, Chart


@dataclass(frozen=True)
class Scale:
    low: float
    high: float
    ticks: tuple[float, ...]
    format: str
    names: tuple[str, ...] = ()

    @property
    def tick_labels(self) -> tuple[str, ...]:
        return self.names or tuple(format(tick, self.format) for tick in self.ticks)

    @property
    def extent(self) -> float:
        return self.high - self.low

    def edges(self, values: Floats) -> Floats:
        """The values, with infinities moved to the edges."""
        return np.minimum(np.maximum(values, self.low), self.high)


def round_step(extent: float, most: int) -> float:
    """The smallest of 1, 2 or 5 times a power of ten that covers `extent` in `most` steps."""
    power = 10.0 ** math.floor(math.log10(extent / most))
    return next(power * factor for factor in (1, 2, 5, 10) if power * factor * most >= extent * (1 - 1e-9))


def scale_for(chart: Chart, direction: str, current: Scale | None = None) -> Scale:
    """The scale of the x or y axis. A `current` one that still suits is kept, so that a chart holds still."""
    axis: Axis = getattr(chart, direction)
    if axis.categories:
        return Scale(
            -0.5, len(axis.categories) - 0.5, tuple(range(len(axis.categories))), "d", axis.categories
        )
    values = np.concatenate([getattr(layer, direction) for layer in chart.layers])
    values = values[np.isfinite(values)]
    low, high = (float(values.min()), float(values.max())) if len(values) else (0.0, 1.0)
    if axis.years:
        low, high = math.ceil(low) - 0.5, math.floor(high) + 0.5
        return _ticked(low, high, max(1, round_step(max(high - low, 1), 8)), ".0f")
    low, high = min(0, low), max(0, high * 1.06) or float(low >= 0)
    if current and current.low <= low and high <= current.high and high - low > 0.6 * current.extent:
        return current
    step = round_step(high - low, 6)
    decimals = max(0, -math.floor(math.log10(step)))
    low, high = math.floor(low / step) * step, math.ceil(2 * high / step) * step / 2
    return _ticked(low, high, step, f",.{decimals}f")


def _ticked(low: float, high: float, step: float, spec: str) -> Scale:
    multiples = range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)
    ticks = tuple(float(f"{i * step:.12g}") for i in multiples)
    return Scale(low, high, ticks, spec)
