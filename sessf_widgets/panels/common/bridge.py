"""What ipywidgets and bqplot cannot do in the browser: a style sheet, tooltips and files made on request."""

from collections.abc import Callable, Mapping
from pathlib import Path
from threading import Thread
from typing import Any

import anywidget
import traitlets

from sessf_widgets.catalogue import labelled
from sessf_widgets.errors import InputError
from sessf_widgets.panels.common.background import attempt
from sessf_widgets.panels.common.batched_updates import Batchable
from sessf_widgets.panels.common.parts import bare
from sessf_widgets.panels.common.sheet import Sheet
from sessf_widgets.views.common import html
from sessf_widgets.views.common.charts import Chart
from sessf_widgets.views.common.pages import file_name
from sessf_widgets.views.common.tables import Notes
from sessf_widgets.views.common.view import Block

LONGEST_MESSAGE = 10_000_000
"""Bytes. JupyterLab and jupyter-server-proxy close the connection, without a word, on one of over 10 MiB."""


def asset(name: str) -> str:
    return Path(__file__).with_name(name).read_text(encoding="utf-8")


def download_button(kind: str, text: str, hint: str = "Download") -> str:
    return f'<button type="button" class="sessf-button" data-download="{kind}" title="{hint}">{text}</button>'


def export(block: Block, kind: str, subject: str) -> bytes:
    """A block as a CSV, SVG or PNG file."""
    if isinstance(block, Chart) and kind != "csv":
        from sessf_widgets.views.common.images import image

        return image(block, "png" if kind == "png" else "svg", heading=f"{subject}: {block.title}")
    if isinstance(block, Notes):
        raise InputError("These notes have no file. Select the text, and copy it.")
    # Without the byte-order mark, Excel reads UTF-8 as a legacy code page.
    return (block.data if isinstance(block, Chart) else block).to_csv().encode("utf-8-sig")


class Bridge(Batchable, anywidget.AnyWidget):
    """An unseen child of a panel, which answers for the blocks of its sheet."""

    _esm = asset("bridge.js")
    _css = html.stylesheet() + asset("panel.css")

    stock = traitlets.Unicode().tag(sync=True)
    view = traitlets.Unicode().tag(sync=True)
    """The ends of the addresses that give another app the stock with its edits, and that give this view."""
    place = traitlets.Unicode().tag(sync=True)
    """In a workspace, what is open. Each change of it is a step in the browser's history."""

    def __init__(
        self,
        sheet: Sheet,
        subject: Callable[[], str],
        files: Mapping[str, Callable[[], bytes]],
        *,
        entered: Callable[[str, str | None], object] = lambda name, text: None,
        is_nested: bool = False,
    ) -> None:
        """`files` makes the panel's own downloads, by suffix. A nested one's page has the styles already."""
        styles = {"_css": ""} if is_nested else {}
        super().__init__(**bare(anywidget.AnyWidget, "sessf-bridge"), **styles)
        self._sheet, self._subject, self._files, self._entered = sheet, subject, files, entered
        self.on_msg(self._received)

    def _received(self, _: object, request: Mapping[str, Any], buffers: object) -> None:
        if request.get("ask") == "download":  # the first image takes most of a second
            Thread(target=self._reply, args=(request,), daemon=True).start()
        else:
            self._reply(request)

    def _reply(self, request: Mapping[str, Any]) -> None:
        outcome = attempt(lambda: self.answer(request))
        reply, buffers = (
            ({"error": labelled(str(outcome))}, []) if isinstance(outcome, InputError) else outcome
        )
        file = b"".join(buffers)
        for start in range(0, len(file), LONGEST_MESSAGE):
            self.send({"id": request.get("id"), "is_piece": True}, [file[start : start + LONGEST_MESSAGE]])
        self.send({"id": request.get("id"), **reply})

    def answer(self, request: Mapping[str, Any]) -> tuple[dict[str, Any], list[bytes]]:
        """The reply to one request from the browser, with any file."""
        subject, live = self._subject(), self._sheet.find(request.get("block", ""))
        match request:
            case {"ask": "download", "kind": kind} if kind in self._files:
                return {"name": file_name(subject, kind)}, [self._files[kind]()]
            case {"ask": "download", "kind": "csv" | "svg" | "png" as kind} if live:
                name = file_name(f"{subject} {live.block.title}", kind)
                return {"name": name}, [export(live.block, kind, subject)]
            case {"ask": "enter", "setting": str(name), "text": str() | None as text}:
                self._entered(name, text)
            case {"ask": "tip", "across": across, "up": up} if live and live.chart:
                return {"rows": live.chart.tip(across, up)}, []
            case {"ask": "click", "across": across, "up": up} if live and live.chart:
                live.chart.click(across, up)
        return {}, []
