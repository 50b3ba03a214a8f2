"""A view on the page: the answer, a tab for each section, and the cautions."""

from collections.abc import Callable
from dataclasses import replace
from html import escape

import ipywidgets as widgets

from sessf_widgets.errors import InputError
from sessf_widgets.methods.common.progress import Progress
from sessf_widgets.panels.common.background import attempt
from sessf_widgets.panels.common.figure import Choose
from sessf_widgets.panels.common.parts import Edits, Html, alert, bare, box, make, set_class, set_options
from sessf_widgets.panels.common.sheet import Sheet
from sessf_widgets.stocks.stock import Stock
from sessf_widgets.views.common import html
from sessf_widgets.views.common.stock import data_section
from sessf_widgets.views.common.view import Section, View


def _badge(count: int) -> str:
    return f'<button type="button" class="sessf-badge">{count} caution{"s" * (count > 1)}</button>' * bool(
        count
    )


class Display(widgets.VBox):
    def __init__(self, choose: Choose, refresh: Callable[[], object]) -> None:
        """`refresh` is called when a slow section is opened, and should lead to `prepared` and `show`."""
        self._refresh = refresh
        self.sheet = Sheet(choose)
        self._answer = make(Html, "sessf-answer")
        self._tabs = make(widgets.ToggleButtons, "sessf-tabs")
        self._badge = make(Html)
        self._cautions, self._progress = make(Html), make(Html, "sessf-progress")
        self._working = make(
            widgets.HTML, value='<p class="sessf-detail" role="status">Running the method again ...</p>'
        )
        self._sections: dict[str, Section] = {}
        self._last: tuple[Stock | None, View] | None = None
        self._own, self._aside = Edits(), ""
        self._own.watch(self._tabs, self._switched)
        children = (
            self._answer,
            box([self._tabs, self._progress, self._badge], "sessf-bar"),
            self.sheet,
            self._cautions,
        )
        super().__init__(children, **bare(widgets.VBox, "sessf-display"))

    @property
    def is_slow(self) -> bool:
        return self._tabs.value in self._sections and self._sections[self._tabs.value].slow

    @property
    def tab(self) -> str:
        """The title of the open section, or nothing for the first. Assigning an unknown one does nothing."""
        return str(self._tabs.value) if self._tabs.index else ""

    @tab.setter
    def tab(self, title: str) -> None:
        if title in self._tabs.options:
            self._tabs.value = title

    def on_tab(self, changed: Callable[[], object]) -> None:
        self._own.watch(self._tabs, lambda _: changed())

    def prepared(self, view: View) -> View:
        """The view with its open section made, which any thread can do."""

        def made(section: Section) -> Section:
            blocks = tuple(section.blocks())
            return replace(section, blocks=lambda: blocks)

        return replace(
            view, sections=tuple(made(s) if s.title == self._tabs.value else s for s in view.sections)
        )

    def show(self, stock: Stock | None, view: View) -> None:
        self._last = stock, view
        self._show_sections(view.sections)
        self._answer.value = html.answer(view, self._aside)
        self._badge.value = _badge(len(view.warnings))
        self._cautions.value = html.verdict(view)
        set_class(self, "sessf-stale", False)

    def show_aside(self, sentence: str) -> None:
        """A sentence for the headline, which stays until it is replaced."""
        is_new, self._aside = sentence != self._aside, sentence
        if is_new and self._last and "sessf-stale" not in self._dom_classes:
            self._answer.value = html.answer(self._last[1], sentence)

    def show_progress(self, progress: Progress | None) -> None:
        """In twentieths, so that a report which changes nothing sends nothing."""
        self._progress.value = (
            f'<progress max="20" value="{20 * progress.done // progress.total}" '
            f'aria-label="{progress.total:,} {escape(progress.unit)}"></progress>'
            if progress
            else ""
        )

    def show_error(self, stock: Stock, message: str) -> None:
        """Mark the last answer as stale. If that was another stock's, show this one's data instead."""
        if self._last and self._last[0] is stock:
            headline = f"<mark>Out of date</mark> <s>{escape(self._last[1].headline)}</s>"
        else:
            self._last = None
            headline = f"No answer yet for {escape(stock.name)}."
            self._badge.value = self._cautions.value = ""
            self._show_sections((data_section(stock),))
        self._answer.value = f'<p class="sessf-headline">{headline}</p>{alert(message)}'
        set_class(self, "sessf-stale", self._last is not None)

    def _show_sections(self, sections: tuple[Section, ...]) -> None:
        if self._tabs.options != (titles := tuple(section.title for section in sections)):
            with self._own:
                set_options(self._tabs, titles, titles[0])
        self._sections = {section.title: section for section in sections}
        self._draw()

    def _draw(self) -> None:
        if section := self._sections.get(self._tabs.value):
            self.sheet.show(section.title, section.blocks())

    def _switched(self, _: object) -> None:
        if self.is_slow and "sessf-stale" not in self._dom_classes:
            self.sheet.children = (self._working,)
            self._refresh()
        elif isinstance(error := attempt(self._draw), InputError):
            self._answer.value = alert(str(error))
