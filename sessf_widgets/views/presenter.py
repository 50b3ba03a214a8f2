"""Any result's view, found by its method's subject and name, and shown as text, a page or a figure."""

from importlib import import_module
from typing import TYPE_CHECKING

from sessf_widgets import catalogue
from sessf_widgets.errors import InputError, suggest
from sessf_widgets.methods.common.result import Result
from sessf_widgets.presentation import Presented
from sessf_widgets.views.common import html
from sessf_widgets.views.common.charts import Chart
from sessf_widgets.views.common.verdict import with_verdict
from sessf_widgets.views.common.view import View
from sessf_widgets.words import quoted

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def view_of(result: Presented) -> View:
    if not isinstance(result, Result):  # a change or an advice, whose view's module has its own module's name
        view: View = import_module(f".advice.{type(result).__module__.rpartition('.')[2]}", __package__).view(
            result
        )
        return view
    method = catalogue.find(result.method)
    module = import_module(f".{method.subject}.{method.shown_by or method.identifier}", __package__)
    return with_verdict(module.view(result), result)


def headline(result: Presented) -> str:
    return view_of(result).headline


def page(result: Presented) -> str:
    return html.static(view_of(result))


def figure(result: Presented, title: str | None) -> "Figure":
    """The headline goes above the charts, so that the standing stays with them."""
    from sessf_widgets.views.common.images import figure_of

    view, titles = view_of(result), []
    for section in view.sections:
        charts = [block for block in section.blocks() if isinstance(block, Chart)]
        wanted = [
            chart
            for chart in charts
            if title is None or title.casefold() in (section.title.casefold(), chart.title.casefold())
        ]
        if wanted:
            return figure_of(wanted, f"{view.subject}. {view.headline}")
        titles += [section.title, *(chart.title for chart in charts)] if charts else []
    if not titles:
        raise InputError(f"This result has no chart. {view.headline}")
    raise InputError(f"There is no chart or tab {quoted(title)}. {suggest(str(title), titles)}")
