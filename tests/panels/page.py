"""Finding things in a panel as a user would, by their labels, with no browser."""

import re
from html import unescape

import ipywidgets as widgets

from sessf_widgets.panels.common.grid import TableGrid


def everything(widget):
    yield widget
    for child in getattr(widget, "children", ()):
        yield from everything(child)


def of_kind(panel, kind):
    return [widget for widget in everything(panel) if isinstance(widget, kind)]


def labelled(panel, label):
    return next(widget for widget in everything(panel) if getattr(widget, "description", "") == label)


def words(panel):
    markup = " ".join(widget.value for widget in of_kind(panel, widgets.HTML))
    refusals = " ".join(grid.state.get("refusal", "") for grid in of_kind(panel, TableGrid))
    return " ".join(f"{unescape(re.sub('<[^>]*>', ' ', markup))} {refusals}".split())


def has_class(panel, name):
    return any(name in widget._dom_classes for widget in everything(panel))


def open_folds(panel):
    for button in of_kind(panel, widgets.Button):
        if "sessf-fold-heading" in button._dom_classes:
            button.click()


def settle(panel):
    panel._latest.finish()
