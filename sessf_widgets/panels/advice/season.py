"""A workspace's page for the yearly round: the season, the discussion, the report and next year's stock."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from html import escape
from typing import Any

import ipywidgets as widgets

from sessf_widgets.catalogue import labelled
from sessf_widgets.errors import InputError
from sessf_widgets.homes import quota_of
from sessf_widgets.methods.advice.next_season import NextSeason, next_season, this_season
from sessf_widgets.methods.advice.quota import Member, quotas
from sessf_widgets.methods.advice.settings import AdviceSettings
from sessf_widgets.methods.advice.working_copy import WorkingCopy
from sessf_widgets.panels.common.background import Latest, attempt
from sessf_widgets.panels.common.bridge import Bridge, download_button
from sessf_widgets.panels.common.chooser import Chooser
from sessf_widgets.panels.common.display import Display
from sessf_widgets.panels.common.parts import Edits, alert, box, button, make, set_class, set_options
from sessf_widgets.panels.common.scenario_store import scenario_store
from sessf_widgets.panels.common.upload import Upload
from sessf_widgets.sources.loading import read_files, read_newer
from sessf_widgets.sources.stock_file import write_stock_file
from sessf_widgets.spellings import as_text
from sessf_widgets.stocks.grid import check_size
from sessf_widgets.stocks.stock import Stock
from sessf_widgets.views.advice import season as season_view
from sessf_widgets.views.advice.record import as_agreed
from sessf_widgets.views.common.view import View
from sessf_widgets.words import quoted, slug

_DOWNLOADS = (
    ("toml", "Save stock file"),
    ("report.docx", "Report in Word"),
    ("report.html", "Report as HTML"),
)


class YearlyRound(widgets.Box):
    def __init__(self, chooser: Chooser, copy: WorkingCopy, changed: Callable[[], object]) -> None:
        """`changed` is called after each edit to the working copy."""
        self._chooser, self._copy, self._changed = chooser, copy, changed
        self._own, self._latest = Edits(), Latest()
        self._files: dict[str, bytes] = {}
        self._rolled: tuple[NextSeason, Stock] | None = None
        """The last roll, and the stock that it was made from."""
        self._stock: Stock | None = None
        specs, typed = AdviceSettings.specs(), {"continuous_update": False}
        self._inputs = {
            "season": make(widgets.Text, placeholder="Year", **typed),
            "quota": make(widgets.Text, "sessf-long", placeholder="None", **typed),
            "discussion": make(
                widgets.Textarea, "sessf-prose", rows=5, placeholder=specs["discussion"].help, **typed
            ),
        }
        for name, widget in self._inputs.items():
            widget.description = specs[name].label
            self._own.watch(widget, partial(self._edit, name))
        self._basis = make(widgets.Dropdown, "sessf-long", description="Advice to record")
        self._upload = Upload(self._received, lambda _, size: self._report(attempt(lambda: check_size(size))))
        self._roll_button = button("Roll on to next season", self._roll, "sessf-button", "sessf-once")
        self._undo = button("Undo the roll", self._roll_back, "sessf-button", "sessf-hidden")
        self._message = make(widgets.HTML)
        heading = make(widgets.HTML, value="<h2>Next season</h2>")
        rolling = [heading, self._basis, self._upload, self._roll_button, self._undo, self._message]
        self._display = Display(lambda name, period: None, lambda: None)
        files: dict[str, Callable[[], bytes]] = {
            "toml": lambda: write_stock_file(copy.stock).encode(),
            "report.docx": lambda: self._report_document().docx(),
            "report.html": lambda: self._report_document().html().encode(),
        }
        bridge = Bridge(self._display.sheet, lambda: copy.stock.name, files, is_nested=True)
        actions = box(
            [make(widgets.HTML, value=download_button(*pair)) for pair in _DOWNLOADS],
            "sessf-actions",
            "sessf-pair",
        )
        side = box([box([*self._inputs.values(), *rolling], "sessf-controls"), actions], "sessf-side")
        super().__init__((bridge, side, self._display), _dom_classes=("sessf", "sessf-live", "sessf-panel"))

    def __repr__(self) -> str:
        return f"<YearlyRound {self._copy.stock.name!r}>"

    def _restore(self, *, wait: bool) -> None:
        """Show the working copy as it now stands."""
        stock, agreed = self._copy.stock, self._copy.agreed
        if agreed is not self._stock:
            self._stock, self._files, self._message.value = agreed, {}, ""
            self._upload.prompt = "Choose or drop the new data"
        rolled = self._rolled[0] if self._rolled and self._rolled[0].stock is agreed else None
        settings, season = AdviceSettings.agreed(stock.agreed), stock.agreed.get("advice", {}).get("season")
        options = [
            (f"The agreed scenario, “{one.name}”", one.id)
            for one in scenario_store().meeting.scenarios
            if one.agreed and one.question == (stock.name, "")
            if (pinned := attempt(partial(one.stock, scenario_store().logbook)))
            and not isinstance(pinned, InputError)
            if pinned.agreed.get("advice", {}).get("season")
            in (season, agreed.agreed.get("advice", {}).get("season"))
        ]
        options.append(("The advice on show", ""))
        with self._own:
            for name, widget in self._inputs.items():
                widget.value = as_text(getattr(settings, name))
            if tuple(options) != self._basis.options:
                set_options(self._basis, tuple(options), options[0][1])
        set_class(self._basis, "sessf-hidden", len(options) == 1)
        set_class(self._undo, "sessf-hidden", not rolled)
        set_class(self._display, "sessf-busy", not wait)
        self._latest.run(
            lambda: season_view.view(stock, self._sharing(stock), rolled),
            partial(self._show, stock),
            wait=wait,
        )

    def _show(self, stock: Stock, outcome: View | InputError) -> None:
        set_class(self._display, "sessf-busy", False)
        if isinstance(outcome, InputError):
            self._display.show_error(stock, labelled(str(outcome)))
        else:
            self._display.show(stock, outcome)

    def _sharing(self, stock: Stock) -> list[Stock]:
        return self._chooser.sharing(quota) if (quota := quota_of(stock.agreed)) else []

    def _report(self, outcome: object) -> None:
        self._message.value = alert(labelled(str(outcome))) if isinstance(outcome, InputError) else ""

    def _edit(self, name: str, text: str) -> None:
        self._report(error := attempt(lambda: self._copy.edit(AdviceSettings, {name: text})))
        if not error:
            self._changed()
            self._restore(wait=False)

    def _report_document(self) -> Any:
        return season_view.report(self._copy.stock, self._sharing(self._copy.stock))

    def _received(self, files: dict[str, bytes]) -> None:
        self._files, self._upload.prompt = files, "Choose or drop other data"
        self._message.value = (
            f'<p class="sessf-read" role="status">Ready to add {escape(", ".join(files))}.</p>'
        )

    def _next_season(self) -> NextSeason:
        stock, source = self._copy.stock, ""
        if scenario := scenario_store().meeting.find(self._basis.value):
            own = {
                name: value for name in self._inputs if (value := stock.agreed.get("advice", {}).get(name))
            }
            copy = WorkingCopy(as_agreed(scenario, scenario_store().logbook))
            copy.edit(AdviceSettings, own)
            stock, source = replace(copy.stock, layout=stock.layout), scenario.agreement
        members = [
            Member(one.name, quota_of(one.agreed), this_season(one)) for one in (stock, *self._sharing(stock))
        ]
        newer = [read_newer(partial(_read, self._files, stock.name), stock)] if self._files else []
        for data in (data for data in newer if data.logbook):
            self._chooser.keep_logbook(data, self._files)
        return next_season(stock, members[0].advice, quotas(members)[0], newer, source=source)

    def _roll(self) -> None:
        self._report(outcome := attempt(self._next_season))
        if not isinstance(outcome, InputError):
            self._rolled = outcome, self._copy.stock
            self._chooser.choose(outcome.stock)

    def _roll_back(self) -> None:
        if self._rolled:
            before, self._rolled = self._rolled[1], None
            self._chooser.choose(replace(before, unedited=None))


def _read(files: dict[str, bytes], name: str, reading: Any) -> Stock:
    """From a table of several stocks, it takes the one of that name."""
    try:
        return read_files(files, reading)
    except InputError as error:
        if error.setting not in ("sheet", "stock") or error.setting in reading:
            raise
        if not (own := [choice for choice in error.choices if slug(choice) == slug(name)]):
            raise InputError(
                f"The new data hold several stocks, and none is called {quoted(name)}. Rename one."
            ) from None
        return read_files(files, {**reading, error.setting: own[0]})
