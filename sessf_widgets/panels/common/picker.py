"""The stock picker as a panel of its own."""

import os

import ipywidgets as widgets

from sessf_widgets.panels.common.attributes import ShortDir
from sessf_widgets.panels.common.bridge import Bridge
from sessf_widgets.panels.common.chooser import Chooser, ChosenStock
from sessf_widgets.panels.common.parts import box, set_class
from sessf_widgets.panels.common.sheet import Sheet
from sessf_widgets.sources.loading import Source
from sessf_widgets.sources.stock_file import write_stock_file
from sessf_widgets.views.common.charts import Chart
from sessf_widgets.views.common.stock import data_blocks


class StockPicker(ShortDir, ChosenStock, widgets.Box):
    """Chooses among the bundled stocks, a folder's, an upload or pasted text, and shows what it read.

    Give one picker to several panels in place of a stock, and they all follow it.
    """

    def __init__(
        self, stock: "Source | Chooser | None" = None, *, folder: "str | os.PathLike[str] | None" = None
    ) -> None:
        self._chooser = stock if isinstance(stock, Chooser) else Chooser(stock, folder)
        self._sheet = Sheet(lambda name, period: None)
        files = {"toml": lambda: write_stock_file(self.stock).encode()}
        bridge = Bridge(self._sheet, lambda: self.stock.name, files)
        side = box([box([self._chooser], "sessf-controls")], "sessf-side")
        children = (bridge, side, box([self._chooser.grid(), self._sheet], "sessf-display"))
        super().__init__(children, _dom_classes=("sessf", "sessf-live", "sessf-panel"))
        self._chooser.observe(self._show, ["stock", "is_refusing"])
        self._show()

    def __repr__(self) -> str:
        return f"<StockPicker {self.stock.name!r}>"

    def _show(self, _: object = None) -> None:
        self._chooser.grid()
        set_class(self._sheet, "sessf-hidden", self._chooser.is_refusing)
        blocks = data_blocks(self.stock)  # the plots go next to the grid, to be seen as it is changed
        self._sheet.show("Data", sorted(blocks, key=lambda block: not isinstance(block, Chart)))
