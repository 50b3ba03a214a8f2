"""One notebook for JupyterLab, Voila and papermill."""

import os
from collections.abc import Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from pathlib import Path
from typing import TYPE_CHECKING, Any
from urllib.parse import parse_qsl

from sessf_widgets import catalogue
from sessf_widgets.version import __version__

if TYPE_CHECKING:
    from sessf_widgets.panels.panel import Panel

STOCKS_VARIABLE = "SESSF_STOCKS"
"""How `sessf serve` tells a kernel which folder it is serving."""
RECORD = "application/vnd.sessf.result+json"


@dataclass(frozen=True, eq=False)
class Report:
    """What stands in for a panel where nobody is watching: the same view, static, and the numbers."""

    stock: Any
    settings: Any
    result: Any

    def __repr__(self) -> str:
        return repr(self.result)

    def _repr_mimebundle_(self, **_: Any) -> dict[str, Any]:
        record = {
            "version": __version__,
            "checksums": dict(self.stock.reading.checksums),
            **self.result.to_dict(),
        }
        return {"text/html": self.result._repr_html_(), RECORD: record}


def open_app(panel: "type[Panel]", parameters: Mapping[str, Any]) -> "Panel | Report":
    """The panel for a notebook's parameters: `stock`, `folder`, and any setting by its own name.

    Under Voila the page's address can set the stock and the settings too. Run unattended, as by papermill,
    it gives a static report with the same `.stock`, `.settings` and `.result`, and raises on bad input.
    """
    from sessf_widgets.panels.chooser import Chooser, library
    from sessf_widgets.stocks.sources import file_bytes, load_stock, read_files

    method = panel._method
    source, folder = parameters.get("stock"), parameters.get("folder")
    settings = _settings_among(parameters, method)
    if isinstance(source, list):  # a stock file and its tables, as a cluster's worker has them
        source = read_files({Path(name).name: file_bytes(Path(name)) for name in source}, {})
    if "VOILA_KERNEL_ID" in os.environ:
        if served := os.environ.get(STOCKS_VARIABLE):
            source, folder = None, served
        query = dict(parse_qsl(os.environ.get("QUERY_STRING", ""), keep_blank_values=True))
        chooser = Chooser(source, folder)
        found = not query.get("stock") or chooser.offer(query["stock"])
        if "upload" in query:
            chooser.fold.show()
        app = panel(chooser, **settings)
        if found and (asked := _settings_among({key.replace("-", "_"): query[key] for key in query}, method)):
            app.change(**asked)
        return app
    if _is_attended():
        return panel(Chooser(source, folder), **settings)
    paths = library(folder)
    if source is None or (isinstance(source, str) and source in paths):
        source = paths[source or next(iter(paths))]
    stock = load_stock(source)
    agreed = method.agreed(stock.agreed, **settings)
    return Report(stock, agreed, method.compute(stock, agreed))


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
