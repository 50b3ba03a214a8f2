"""One stock's workspace: its panels in the order of a meeting, each built when it is first opened."""

import os
from collections.abc import Mapping
from html import escape
from pkgutil import resolve_name
from typing import TYPE_CHECKING, Any

import ipywidgets as widgets

from sessf_widgets import catalogue
from sessf_widgets.errors import InputError, suggest
from sessf_widgets.methods.common.progress import announcing
from sessf_widgets.panels.advice.carried import SHARED, Carried, is_carried
from sessf_widgets.panels.advice.meeting import ScenarioBoard
from sessf_widgets.panels.advice.places import DATA, RECORD, place_asked, places_for, title_of
from sessf_widgets.panels.common import address
from sessf_widgets.panels.common.attributes import ShortDir
from sessf_widgets.panels.common.background import attempt
from sessf_widgets.panels.common.bridge import Bridge, download_button
from sessf_widgets.panels.common.chooser import Chooser, ChosenStock
from sessf_widgets.panels.common.panel import Panel
from sessf_widgets.panels.common.parts import Edits, alert, box, make, set_class, set_options
from sessf_widgets.panels.common.picker import StockPicker
from sessf_widgets.panels.common.sheet import Sheet
from sessf_widgets.sources.loading import Source
from sessf_widgets.spellings import as_text
from sessf_widgets.words import quoted, renamed

if TYPE_CHECKING:
    from sessf_widgets.views.advice.sheet import AdviceSheet

_SHEET = (
    '<div class="sessf-sheet"><b>Advice sheet</b>'
    + download_button("advice.html", "HTML", "Download the two-page advice sheet, to read or print")
    + download_button("advice.docx", "Word", "Download the two-page advice sheet, to edit")
    + "</div>"
)


class StockWorkspace(ShortDir, ChosenStock, widgets.Box):
    """Everything for one stock: its data, its advice, other methods, what if, and the record.

    It offers the panels that the stock's data support. Shared settings, such as `reference_years` and
    `natural_mortality`, follow you from one to the next. `place` is where it opens: a method's name, 'data'
    or 'record'. By default that is the advice. Other keywords are shared settings.
    """

    def __init__(
        self,
        stock: "Source | Chooser | None" = None,
        *,
        folder: "str | os.PathLike[str] | None" = None,
        place: str | None = None,
        **settings: Any,
    ) -> None:
        for name in (name for name in settings if not is_carried(name)):
            raise InputError(
                f"{quoted(name)} is not a shared setting, so set it on a panel. {suggest(name, SHARED)}"
            )
        self._chooser = stock if isinstance(stock, Chooser) else Chooser(stock, folder)
        self._panels: dict[str, Any] = {}
        self._place, self._last, self._is_arranging, self._own = "", dict[str, str](), False, Edits()
        self._steps = make(widgets.ToggleButtons, "sessf-steps")
        self._menu = make(widgets.Dropdown, "sessf-methods", description="Method")
        self._status, self._body = make(widgets.HTML, "sessf-status"), box((), "sessf-place")
        files = {
            "advice.html": lambda: self.advice_sheet().html().encode(),
            "advice.docx": lambda: self.advice_sheet().docx(),
        }
        self._bridge = Bridge(Sheet(lambda name, period: None), lambda: self.stock.name, files)
        self._bridge.on_msg(self._moved)
        parts = [self._bridge, self._steps, self._menu, self._status, make(widgets.HTML, value=_SHEET)]
        bar = box(parts, "sessf", "sessf-live", "sessf-workbar")
        super().__init__((bar, self._body), _dom_classes=("sessf-workspace",))
        self._own.watch(self._steps, lambda step: self._open(self._last.get(step) or self._places[step][0]))
        self._own.watch(self._menu, self._open)
        self._chooser.observe(self._stock_changed, "stock")
        self._take_stock({name: as_text(value) for name, value in settings.items()})
        self.place = place or place_asked(self._places, {})

    @property
    def place(self) -> str:
        """What is open: a method's name, 'data' or 'record'. Assign another to go there."""
        return self._place

    @place.setter
    def place(self, name: str) -> None:
        if not self._step_of(name):
            offered = [place for places in self._places.values() for place in places]
            raise InputError(f"This stock's data offer no {quoted(name)}. {suggest(name, offered)}")
        self._open(name, wait=True)

    @property
    def panel(self) -> Any:
        """The open panel."""
        return self._panels[self._place]

    def advice_sheet(self) -> "AdviceSheet":
        """The two-page sheet under the settings on show, with `.html()` and `.docx()`."""
        from sessf_widgets.views.advice.sheet import advice_sheet

        if error := getattr(self.panel, "error", None):
            raise InputError(f"Put this right first, or reset the settings. {renamed(str(error), {})}")
        return advice_sheet(self._carried.applied())

    def __repr__(self) -> str:
        return f"<StockWorkspace {self.stock.name!r}>"

    def _step_of(self, place: str) -> str:
        return next((step for step, places in self._places.items() if place in places), "")

    def _take_stock(self, values: Mapping[str, str]) -> None:
        self._places, self._carried, self._last = places_for(self.stock), Carried(self.stock, values), {}

    def _stock_changed(self, _: object) -> None:
        if not self._is_arranging:
            step = self._step_of(self._place)
            self._take_stock({})
            self._open(place_asked(self._places, {} if step == "Advice" else {"at": self._place}), wait=True)

    def _follow(self, link: Mapping[str, str]) -> None:
        """Show what an address asks for."""
        self._is_arranging = True
        try:
            is_found = self._chooser.follow(link)
        finally:
            self._is_arranging = False
        link = link if is_found else {}
        self._take_stock(link)
        self._open(place_asked(self._places, link), link.get("tab", ""))

    def _moved(self, _: object, message: Mapping[str, Any], buffers: object) -> None:
        """Back and forward change the place. Within one stock, they leave the settings as they now are."""
        if isinstance(text := message.get("address"), str):
            link = address.read(text)
            if self._chooser.link.items() <= link.items() and self._step_of(link.get("at", "")):
                self._open(link["at"], link.get("tab", ""))
            else:
                self._follow(link)

    def _say_busy(self, words: str) -> None:
        self._status.value = (
            f'<p role="status"><progress aria-label="Working"></progress> {escape(words)}</p>'
        )

    def _open(self, place: str, tab: str | None = None, *, wait: bool = False) -> None:
        """Unless `wait`, a slow method's panel opens with a provisional answer."""
        step = self._step_of(place)
        with self._own:
            set_options(self._steps, tuple(self._places), step)
            set_options(self._menu, tuple((title_of(one), one) for one in self._places[step]), place)
        set_class(self._menu, "sessf-hidden", len(self._places[step]) == 1)
        self._say_busy(f"Opening {title_of(place)} ...")
        self._is_arranging = True
        panel = attempt(lambda: self._ready(place, tab, wait=wait))
        self._is_arranging = False
        if isinstance(panel, InputError):
            if place != DATA:
                self._open(DATA)
            self._status.value = alert(renamed(str(panel), {}))
        else:
            self._status.value = ""
            self._place = self._last[step] = place
            self._body.children = (panel,)
            self._show_address()

    def _ready(self, place: str, tab: str | None, *, wait: bool) -> Any:
        """Its panel, brought up to date. Those out of sight do no work."""
        if place in (DATA, RECORD):
            if place not in self._panels:
                self._panels[place] = ScenarioBoard() if place == RECORD else StockPicker(self._chooser)
            return self._panels[place]
        method = catalogue.METHODS[place]
        if not (panel := self._panels.get(place)):
            with announcing(self._say_busy):
                method.prepare()
            kind = resolve_name(f"sessf_widgets.panels.{method.subject}.{method.identifier}:{method.panel}")
            panel = self._panels[place] = kind._nested(self._chooser, lambda: self._panel_changed(place))
        panel._restore(self._carried.of(method), self._carried.behind(method), wait=wait)
        if tab is not None:
            panel._display.tab = tab
        return panel

    def _panel_changed(self, place: str) -> None:
        if not self._is_arranging and place == self._place:
            panel = self.panel
            if not (panel._state and panel._state.typed):  # a bad value is on show, and stays until put right
                self._carried.note(panel._method, panel.settings, panel._changes(panel.settings))
            self._show_address()

    def _show_address(self) -> None:
        link, tab = self._chooser.link, self.panel._display.tab if isinstance(self.panel, Panel) else ""
        with self._bridge.hold_sync():
            self._bridge.stock, self._bridge.place = address.written(link), self._place
            self._bridge.view = address.written(
                link | {"at": self._place} | self._carried.values | ({"tab": tab} if tab else {})
            )
