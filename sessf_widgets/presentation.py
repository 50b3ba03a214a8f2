"""How a result shows itself. This is the one link from the science up to the views, made only when asked."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def _presenter() -> Any:
    return import_module("sessf_widgets.views.presenter")


class Presented:
    """Whatever has a view: it displays in a notebook cell, and can be plotted."""

    def plot(self, title: str | None = None) -> "Figure":
        """A matplotlib figure of its main charts, or of the chart or the tab that has that `title`."""
        figure: Figure = _presenter().figure(self, title)
        return figure

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {_presenter().headline(self)}>"

    def _repr_html_(self) -> str:
        return str(_presenter().page(self))
