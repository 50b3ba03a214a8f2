"""One notebook for JupyterLab, Voila and papermill."""

import os
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass
from difflib import get_close_matches
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from sessf_widgets import catalogue
from sessf_widgets.sources.named_stocks import STOCKS_VARIABLE
from sessf_widgets.version import __version__

if TYPE_CHECKING:
    from sessf_widgets.panels.advice.meeting import ScenarioBoard
    from sessf_widgets.panels.advice.workspace import StockWorkspace
    from sessf_widgets.panels.common.chooser import Chooser
    from sessf_widgets.panels.common.panel import Panel
    from sessf_widgets.stocks.stock import Stock

LIGHT_VARIABLE = "SESSF_LIGHT_PAGE"
"""It is not empty where the page has our light front end, and not Voila's own."""
RECORD = "application/vnd.sessf.result+json"


@dataclass(frozen=True, eq=False)
class Report:
    """What stands in for a panel where nobody is watching: the same view, static, and the numbers."""

    stock: Any
    settings: Any
    result: Any

    @property
    def changed(self) -> dict[str, Any]:
        """The settings that the notebook gave, where they are not the stock's own."""
        agreed = self.settings.unchecked(**self.settings.stated(self.stock.agreed)).to_dict()
        return {name: value for name, value in self.settings.to_dict().items() if value != agreed[name]}

    def __repr__(self) -> str:
        return repr(self.result)

    def _repr_mimebundle_(self, **_: Any) -> dict[str, Any]:
        record = {
            "version": __version__,
            "changed": self.changed,
            "checksums": dict(self.stock.reading.checksums),
            **self.result.to_dict(),
        }
        return {"text/html": self.result._repr_html_(), RECORD: record}


def open_app(panel: "type[Panel | ScenarioBoard | StockWorkspace]", parameters: Mapping[str, Any]) -> Any:
    """The panel for a notebook's parameters: `stock`, `folder`, and any setting by its own name.

    Under Voila the page's address can set the stock and the settings too. Run unattended, as by papermill,
    it gives a static report with the same `.stock`, `.settings` and `.result`, and raises on bad input.
    """
    from sessf_widgets.publish.folder import own_part

    if parameters.get("folder") is None and STOCKS_VARIABLE not in os.environ:
        parameters = {**parameters, "folder": own_part("stocks")}
    with _unannounced() if os.environ.get(LIGHT_VARIABLE) else nullcontext():
        return _open(panel, parameters)


def served_stock(key: str) -> "str | Stock":
    """A stock of the server's menu, as `load_stock` and every method take it."""
    from sessf_widgets.panels.common.chooser import library

    source = library(os.environ.get(STOCKS_VARIABLE) or None)[key]
    return str(source) if isinstance(source, Path) else source.load({})


@contextmanager
def _unannounced() -> Iterator[None]:
    """Our pages ask for all the widgets at once, after the cells have run. Until then nobody is listening."""
    from ipykernel.kernelbase import Kernel

    session: Any = Kernel.instance().session
    send = session.send

    def unless_of_a_widget(stream: Any, kind: Any, *parts: Any, **more: Any) -> Any:
        return None if kind in ("comm_open", "comm_msg") else send(stream, kind, *parts, **more)

    session.send = unless_of_a_widget
    try:
        yield
    finally:
        del session.send


def _open(panel: "type[Panel | ScenarioBoard | StockWorkspace]", parameters: Mapping[str, Any]) -> Any:
    from sessf_widgets.panels.common.chooser import Chooser, library
    from sessf_widgets.panels.common.panel import Panel
    from sessf_widgets.sources.loading import load_stock

    if not issubclass(panel, Panel):
        from sessf_widgets.panels.advice.workspace import StockWorkspace

        if issubclass(panel, StockWorkspace):
            return _workspace(panel, parameters)
        _keep_work(lambda fragment: None, wants_logbooks=True)
        return panel(parameters.get("file"))
    method = panel._method
    source, folder = parameters.get("stock"), parameters.get("folder")
    settings = _settings_among(parameters, method)
    if "VOILA_KERNEL_ID" in os.environ:
        return _served(panel, *_addressed(source, folder), settings)
    if _is_attended():
        return panel(Chooser(source, folder), **settings)
    if source is None or (isinstance(source, str) and Path(source).name == source):
        paths = library(folder)
        source = paths.get(source or next(iter(paths)), source)
    stock = load_stock(source)
    agreed = method.agreed(stock.agreed, **settings)
    return Report(stock, agreed, method.compute(stock, agreed))


def _workspace(kind: "type[StockWorkspace]", parameters: Mapping[str, Any]) -> Any:
    """Unattended, it gives the stock's overview."""
    from sessf_widgets.methods.advice.working_copy import is_key
    from sessf_widgets.panels.advice.overview import StockOverview
    from sessf_widgets.panels.advice.places import place_asked
    from sessf_widgets.panels.common import address

    source, folder = parameters.get("stock"), parameters.get("folder")
    shared = {name: value for name, value in parameters.items() if is_key(name)}
    if "VOILA_KERNEL_ID" not in os.environ:
        if not _is_attended():
            return open_app(StockOverview, parameters)
        return kind(source, folder=folder, place=parameters.get("place"), **shared)
    chooser, link = _addressed(source, folder)
    shared |= {name: text for name, text in link.items() if is_key(name)}
    app = kind(chooser, place=place_asked(chooser.stock, link), **shared)
    if tab := link.get("tab"):
        app._open(app.place, tab)
    _keep_work(lambda text: app._follow(address.read(text)) if text else None, wants_logbooks=True)
    return app


def _addressed(source: Any, folder: Any) -> tuple["Chooser", Mapping[str, str]]:
    """The stock that the page's address asks for, and the rest of that address if the stock was found."""
    from sessf_widgets.panels.common import address
    from sessf_widgets.panels.common.chooser import Chooser
    from sessf_widgets.sources.loading import stocks_in

    if served := os.environ.get(STOCKS_VARIABLE):
        # Our notebooks name a bundled stock only as an example.
        is_example = isinstance(source, str) and source in stocks_in()
        if is_example and (os.environ.get(LIGHT_VARIABLE) or source not in stocks_in(served)):
            source = None
        folder = served
    query = address.read(os.environ.get("QUERY_STRING", ""))
    chooser = Chooser(source, folder, query)
    if "upload" in query:
        chooser.fold.show()
    return chooser, query if chooser.is_as_linked else {}


def _served(
    panel: "type[Panel]", chooser: "Chooser", query: Mapping[str, str], settings: Mapping[str, Any]
) -> "Panel":
    from sessf_widgets.methods.advice.working_copy import is_key
    from sessf_widgets.panels.common import address
    from sessf_widgets.panels.common.background import attempt
    from sessf_widgets.panels.common.parts import alert

    def arrange(link: Mapping[str, str]) -> None:
        asked = _settings_among(link, panel._method)
        faults = [
            attempt(partial(app._copy.put, key, link[key]))
            for key in link
            if key not in asked and is_key(key)
        ]
        if asked or faults:
            app.change(**asked)
        for fault in filter(None, faults):
            chooser.message.value = alert(
                f"Part of the address is left out. {catalogue.labelled(str(fault))}"
            )
        app._display.tab = link.get("tab", "")
        app._show_address()

    def opened(fragment: str) -> None:
        if (link := address.read(fragment)) and chooser.follow(link):
            arrange(link)

    app = panel(chooser, **settings)
    arrange(query)
    _keep_work(opened)
    return app


def _keep_work(opened: Callable[[str], object], *, wants_logbooks: bool = False) -> None:
    """Under `sessf serve`, tie this kernel's meeting to the browser's."""
    from IPython.display import display

    from sessf_widgets.panels.common.scenario_store import scenario_store
    from sessf_widgets.panels.common.storage import Storage

    if (served := os.environ.get(STOCKS_VARIABLE)) is not None:
        scenario_store().folder = Path(served) if served else None
        display(Storage(opened, wants_logbooks=wants_logbooks))


def _settings_among(values: Mapping[str, Any], method: catalogue.Method) -> dict[str, Any]:
    """The values named for a setting. One nearly so is kept too, so that the slip is reported."""
    names = method.settings_model.specs()
    return {
        name: value
        for name, value in values.items()
        if name in names
        or (isinstance(value, str | int | float | list) and get_close_matches(name, names, 1, 0.88))
    }


def _is_attended() -> bool:
    """Whether a person ran this cell. Only their front end offers to answer `input()`."""
    from IPython.core.getipython import get_ipython

    kernel = getattr(get_ipython(), "kernel", None)
    return bool(kernel and kernel.get_parent().get("content", {}).get("allow_stdin"))
