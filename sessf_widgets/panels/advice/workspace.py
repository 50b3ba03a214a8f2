"""One stock's workspace: its panels in the order of a meeting, each built when it is first opened."""

import os
from collections.abc import Mapping
from functools import partial
from html import escape
from typing import TYPE_CHECKING, Any

import ipywidgets as widgets

from sessf_widgets import catalogue
from sessf_widgets.catalogue import labelled
from sessf_widgets.errors import InputError, suggest
from sessf_widgets.methods.advice.choice import advise, adviser, named
from sessf_widgets.methods.advice.figures import outcome_of
from sessf_widgets.methods.advice.settings import AdviceSettings
from sessf_widgets.methods.advice.working_copy import WorkingCopy, is_key, key_of
from sessf_widgets.methods.common.progress import announcing
from sessf_widgets.panels.advice.meeting import ScenarioBoard
from sessf_widgets.panels.advice.places import (
    ADVICE,
    DATA,
    RECORD,
    REPORT,
    advisers,
    offered,
    place_asked,
    places_for,
    rule_of,
    title_of,
)
from sessf_widgets.panels.common import address
from sessf_widgets.panels.common.attributes import ShortDir
from sessf_widgets.panels.common.background import PAUSE, Latest, attempt
from sessf_widgets.panels.common.bridge import Bridge, download_button
from sessf_widgets.panels.common.chained import panel_class
from sessf_widgets.panels.common.chooser import Chooser, ChosenStock
from sessf_widgets.panels.common.panel import Panel
from sessf_widgets.panels.common.parts import Edits, alert, box, make, set_class, set_options
from sessf_widgets.panels.common.picker import StockPicker
from sessf_widgets.panels.common.sheet import Sheet
from sessf_widgets.sources.loading import Source
from sessf_widgets.sources.stock_file import write_stock_file
from sessf_widgets.spellings import as_text
from sessf_widgets.stocks.stock import Stock
from sessf_widgets.words import called, quoted

if TYPE_CHECKING:
    from sessf_widgets.views.advice.sheet import AdviceSheet

REST = 1.0
"""Seconds for which the controls must rest before the advice is compared with the models that are fitted."""
_SHEET = (
    '<div class="sessf-sheet"><b>Advice sheet</b>'
    + download_button("advice.html", "HTML", "Download the two-page advice sheet, to read or print")
    + download_button("advice.docx", "Word", "Download the two-page advice sheet, to edit")
    + "</div>"
)


class StockWorkspace(ShortDir, ChosenStock, widgets.Box):
    """Everything for one stock: its data, its advice, other methods, what if, the record and the report.

    It offers the panels that the stock's data support. Each edits one working copy of the stock, which every
    other reads. `place` is where it opens: a method's name, 'data', 'advice', 'record' or 'report'. By
    default that is the advice. Other keywords are facts that the methods share, such as `reference_years`.
    """

    def __init__(
        self,
        stock: "Source | Chooser | None" = None,
        *,
        folder: "str | os.PathLike[str] | None" = None,
        place: str | None = None,
        **settings: Any,
    ) -> None:
        self._chooser = stock if isinstance(stock, Chooser) else Chooser(stock, folder)
        self._copy, self._latest = WorkingCopy(self.stock), Latest()
        for name in (name for name in settings if not is_key(name)):
            self._copy.put(name, None)  # which says that it is no shared setting
        self._panels: dict[str, Any] = {}
        self._place, self._last, self._is_arranging, self._own = "", dict[str, str](), False, Edits()
        self._led: tuple[Stock | None, str | None] = None, None
        """A working copy, and the method that gives its advice."""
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
        self._own.watch(self._steps, self._step_chosen)
        self._own.watch(self._menu, self._method_chosen)
        self._chooser.observe(self._stock_changed, "stock")
        self._chooser.observe(self._show_refusal, "is_refusing")
        self._start({name: as_text(value) for name, value in settings.items()}, place or ADVICE, wait=True)

    @property
    def place(self) -> str:
        """What is open: a method's name, 'data', 'record' or 'report'. Assign another, or 'advice'."""
        return self._place

    @place.setter
    def place(self, name: str) -> None:
        if name not in (places := (*offered(self._copy.stock), ADVICE)):
            raise InputError(f"This stock's data offer no {quoted(name)}. {suggest(name, places)}")
        self._open(name, wait=True)

    @property
    def panel(self) -> Any:
        """The open panel."""
        return self._panels[self._place]

    def stock_file(self) -> str:
        """The stock with its data and every edit, as the text of a stock file."""
        return write_stock_file(self._edited_stock())

    def advice_sheet(self) -> "AdviceSheet":
        """The two-page sheet under the settings on show, with `.html()` and `.docx()`."""
        from sessf_widgets.views.advice.sheet import advice_sheet

        return advice_sheet(self._edited_stock())

    def __repr__(self) -> str:
        return f"<StockWorkspace {self.stock.name!r}>"

    def _edited_stock(self) -> Stock:
        if self._chooser.is_refusing:
            raise InputError("Your table has not been read. Correct it, or choose another stock.")
        if fault := getattr(self.panel, "_fault", None):
            raise InputError(f"Correct this first, or reset the settings. {labelled(str(fault))}")
        return self._copy.stock

    @property
    def _leading(self) -> str | None:
        if self._led[0] is not (stock := self._copy.stock):
            self._led = stock, adviser(stock)
        return self._led[1]

    @property
    def _places(self) -> dict[str, list[str]]:
        return places_for(self._copy.stock, self._leading)

    def _step_of(self, place: str) -> str:
        return next((step for step, places in self._places.items() if place in places), "")

    def _start(
        self, link: Mapping[str, str], place: str, tab: str | None = None, *, wait: bool = False
    ) -> None:
        """Open a place on a new working copy, with the edits that an address holds."""
        self._copy.restart(self.stock)
        self._last, faults = {}, {}
        for key, text in ((key, text) for key, text in link.items() if is_key(key)):
            # An older address gave both models' final depletion by its name alone.
            key = key_of(place, key) if (place, key) == ("age-structured", "final_depletion") else key
            if error := attempt(partial(self._copy.put, key, text)):
                faults[key] = error
        if wait:
            self.place = place
        else:
            self._open(place, tab)
        for key, error in faults.items():
            name = key.rpartition(".")[2]
            if (
                isinstance(panel := self.panel, Panel)
                and name in panel._specs
                and key in (name, key_of(self._place, name))
            ):
                panel.change(**{name: link.get(key) or link[name]})
            else:
                self._status.value = alert(f"Part of the address is left out. {labelled(str(error))}")

    def _show_refusal(self, _: object) -> None:
        """Until the table is read or left, there is no stock for the other steps to be about."""
        set_class(self.children[0], "sessf-refused", self._chooser.is_refusing)
        if self._chooser.is_refusing:
            self._open(DATA)

    def _stock_changed(self, _: object) -> None:
        if not self._is_arranging:
            is_advice = self._steps.value == "Advice"
            self._copy.restart(self.stock, keep_edits=self._chooser.is_reread)
            self._last = {}
            self._open(place_asked(self._copy.stock, {} if is_advice else {"at": self._place}), wait=True)

    def _follow(self, link: Mapping[str, str]) -> None:
        """Show what an address asks for."""
        self._is_arranging = True
        try:
            is_found = self._chooser.follow(link)
        finally:
            self._is_arranging = False
        link = link if is_found else {}
        self._start(link, place_asked(self.stock, link), link.get("tab", ""))

    def _moved(self, _: object, message: Mapping[str, Any], buffers: object) -> None:
        """Back and forward change the place. Within one stock, they leave the settings as they now are."""
        if isinstance(text := message.get("address"), str):
            link = address.read(text)
            if self._chooser.link.items() <= link.items() and self._step_of(link.get("at", "")):
                self._open(link["at"], link.get("tab", ""))
            else:
                self._follow(link)

    def _step_chosen(self, step: str) -> None:
        places = self._places.get(step, [ADVICE])
        self._open(last if (last := self._last.get(step)) in places else places[0])

    def _method_chosen(self, name: str) -> None:
        """Under Advice, the menu names the method that gives it."""
        if self._steps.value == "Advice":
            self._copy.edit(AdviceSettings, {"method": None if name == ADVICE else name})
        self._open(name)

    def _say_busy(self, words: str) -> None:
        self._status.value = (
            f'<p role="status"><progress aria-label="Working"></progress> {escape(words)}</p>'
        )

    def _show_menus(self, place: str) -> None:
        step, places, stock = self._step_of(place), self._places, self._copy.stock
        options, chosen = {title_of(one): one for one in places[step]}, place
        if step == "Advice":
            options, chosen = advisers(stock, place), named(stock) or ADVICE
        with self._latest.lock, self._own:
            set_options(self._steps, tuple(places), step)
            set_options(self._menu, tuple(options.items()), chosen)
        set_class(self._menu, "sessf-hidden", len(options) == 1)

    def _open(self, place: str, tab: str | None = None, *, wait: bool = False) -> None:
        """Unless `wait`, a slow method's panel opens with a provisional answer."""
        place = DATA if self._chooser.is_refusing else (self._leading or DATA) if place == ADVICE else place
        self._chooser.is_beside_controls = place != DATA
        if self._place == DATA:
            self._chooser.make_room()
        self._show_menus(place)
        self._say_busy(f"Opening {title_of(place)} ...")
        self._is_arranging = True
        panel = attempt(lambda: self._ready(place, tab, wait=wait))
        self._is_arranging = False
        if isinstance(panel, InputError):  # a fault of our own, since a panel shows any bad input itself
            if place != DATA:
                self._open(DATA)
            self._status.value = alert(labelled(str(panel)))
            return
        self._status.value = ""
        self._place = self._last[self._steps.value] = place
        self._panel_changed(panel, wait=True)
        self._body.children = (panel,)

    def _ready(self, place: str, tab: str | None, *, wait: bool) -> Any:
        """Its panel, brought up to date. Those out of sight do no work."""
        if place in (DATA, RECORD):
            if place not in self._panels:
                self._panels[place] = ScenarioBoard() if place == RECORD else StockPicker(self._chooser)
            return self._panels[place]
        if place == REPORT and place not in self._panels:
            from sessf_widgets.panels.advice.season import (
                YearlyRound,  # only this page needs the report's code
            )

            changed = partial(self._panel_changed, None, wait=False)
            self._panels[place] = YearlyRound(self._chooser, self._copy, changed)
        if not (panel := self._panels.get(place)):
            with announcing(self._say_busy):
                catalogue.METHODS[place].prepare()
            panel = self._panels[place] = panel_class(place)._nested(self._chooser, self._copy, self)
        panel._restore(wait=wait)
        if tab is not None:
            panel._display.tab = tab
        return panel

    def _panel_changed(self, panel: Any, *, wait: bool) -> None:
        if self._is_arranging:
            return
        if panel is not self.panel:  # it was changed from code, or has finished out of sight
            if wait and isinstance(self.panel, Panel):
                self.panel._restore(wait=True)
        elif isinstance(panel, Panel) and panel._shown_for is self._copy.stock:
            self._review(panel, wait=wait)
        link, edits = self._chooser.link, self._copy.link
        tab = self.panel._display.tab if isinstance(self.panel, Panel) else ""
        with self._bridge.hold_sync():
            self._bridge.stock, self._bridge.place = address.written(link | edits), self._place
            self._bridge.view = address.written(
                link | {"at": self._place} | edits | ({"tab": tab} if tab else {})
            )

    def _review(self, panel: Panel, *, wait: bool) -> None:
        """Follow any change of leading method, and say in a headline who leads, or who is far from it.

        A control never waits for this. Code waits for it, but not for any model that takes seconds to fit.
        """
        stock, place, own = self._copy.stock, self._place, panel.result or panel.error
        quoted_rule = place if panel._method.gives else "tier4" * bool(getattr(own, "rbc_standing", None))
        if panel._fault or not quoted_rule or getattr(own, "provisional", False):
            return

        def run(stock: Stock, method: catalogue.Method) -> Any:
            return own if method is panel._method else outcome_of(stock, method)

        def work(*, is_quick: bool) -> tuple[str | None, str]:
            if (leading := adviser(stock, run)) and leading != quoted_rule and panel.result:
                return leading, f"The stock's advice comes from {called(rule_of(leading))}."
            if leading != place or not panel.result:
                return leading, ""
            advice = advise(stock, run)
            return leading, (advice.beside_quick_methods(run) if is_quick else advice).dissent

        def show(outcome: tuple[str | None, str] | InputError) -> None:
            if not isinstance(outcome, InputError) and stock is self._copy.stock and place == self._place:
                (leading, dissent), before = outcome, self._led[1]
                self._led = stock, leading
                panel._display.show_aside(dissent)
                if leading and leading != before:
                    self._show_menus(place)
                    self._status.value = (
                        f'<p role="status">The advice now comes from {called(rule_of(leading))}.</p>'
                    )

        def go_on(outcome: tuple[str | None, str] | InputError) -> None:
            show(outcome)
            if self._led[0] is stock and self._led[1] == place:
                self._latest.run(partial(work, is_quick=False), show, wait=False, pause=REST)

        self._latest.run(partial(work, is_quick=True), go_on, wait=wait, pause=PAUSE)
