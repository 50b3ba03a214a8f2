"""The server's pages that need no kernel."""

import asyncio
import subprocess
import sys
from contextlib import suppress
from threading import Thread
from typing import Any

from jupyter_server.base.handlers import JupyterHandler
from tornado import web

from sessf_widgets import catalogue
from sessf_widgets.errors import InputError
from sessf_widgets.panels.common import address
from sessf_widgets.publish import summary
from sessf_widgets.publish.kernels import INCUBATOR
from sessf_widgets.publish.shelf import menus
from sessf_widgets.sources.members import members_of
from sessf_widgets.sources.stock_file import write_stock_file
from sessf_widgets.stocks.grid import MAX_BYTES
from sessf_widgets.views.common.pages import render


class Compiler:
    """Fills the kernels' cache in a process of its own, so that the pages neither stall nor each compile."""

    _SCRIPT = "from sessf_widgets.catalogue import APPS; [app.prepare() for app in APPS]"

    def __init__(self) -> None:
        self.process = subprocess.Popen([sys.executable, "-P", "-c", self._SCRIPT], stdin=subprocess.DEVNULL)
        Thread(target=self._hand_over, daemon=True).start()

    def _hand_over(self) -> None:
        if self.process.wait() == 0:
            INCUBATOR.load_compiled(catalogue.METHODS)

    async def is_done(self) -> bool:
        """It waits about as long as a full cache takes to check."""
        with suppress(subprocess.TimeoutExpired):
            await asyncio.to_thread(self.process.wait, 2)
        return self.process.returncode is not None


class Page(JupyterHandler):
    def page(self, template: str, **context: Any) -> str:
        return render(template, base_url=self.base_url, menus=menus(self.settings["notebooks"]), **context)

    def write_error(self, status_code: int, **_: Any) -> None:
        self.set_header("Content-Type", "text/html; charset=utf-8")
        self.finish(self.page("error.html.j2", code=status_code, reason=""))

    async def show_while_waiting(self, template: str, seconds: int, **context: Any) -> None:
        self.set_header("Refresh", str(seconds))
        await self.finish(self.page(template, refresh=seconds, **context))

    async def waits_for_compiler(self, title: str) -> bool:
        if is_waiting := not await self.settings["compiler"].is_done():
            await self.show_while_waiting("compiling.html.j2", 1, name=title)
        return is_waiting


class Missing(Page):
    def get(self) -> None:
        raise web.HTTPError(404)


class Gallery(Page):
    async def get(self) -> None:
        current = self.settings["current"]
        try:
            rows, problem = await asyncio.to_thread(current.rows), ""
        except InputError as error:
            rows, problem = [], str(error)
        context = {"rows": rows, "quotas": summary.quotas_of(rows), "problem": problem}
        context |= {"bundled": current.folder is None, "xsrf": self.xsrf_token.decode()}
        await self.finish(self.page("gallery.html.j2", **context))

    async def post(self) -> None:
        """The table of advice for a dropped file of several stocks. Each link carries its stock's data."""
        name, data = self.get_argument("name"), self.request.body
        page = await asyncio.to_thread(self._dropped, name, data) if len(data) <= MAX_BYTES else ""
        if not page:
            self.set_status(204)  # the workspace reads it, and asks any question
        await self.finish(page or None)

    def _dropped(self, name: str, data: bytes) -> str:
        try:
            members = members_of.__wrapped__(name, data)  # the server keeps no visitor's data
        except InputError:
            return ""
        rows = [summary.row_of(key, member) for key, member in members.items()]
        if not rows or any(row.stock and row.stock.logbook for row in rows):  # no link holds a logbook
            return ""
        links = {
            row.key: address.written(address.carrying(write_stock_file(row.stock), ""))
            for row in rows
            if row.stock
        }
        rows = list(map(summary.assessed, rows))
        return render("dropped.html.j2", name=name, rows=rows, links=links, base_url=self.base_url)


class Fishery(Page):
    async def get(self) -> None:
        if not await self.waits_for_compiler("Fishery"):
            view = await asyncio.to_thread(self.settings["current"].fishery)
            await self.finish(self.page("fishery.html.j2", view=view))


class ManualPage(Page, web.StaticFileHandler):
    async def get(self, path: str, include_body: bool = True) -> None:
        manual = self.settings["manual"]
        if folder := await asyncio.to_thread(manual.best):
            self.root = str(folder)
            await super().get(path, include_body)
            return
        failure, manual.failure = manual.failure, ""  # so that reloading tries again
        self.set_status(500 if failure else 202)
        if failure:
            await self.finish(self.page("manual.html.j2", failure=failure))
        else:
            await self.show_while_waiting("manual.html.j2", 1, failure="")

    def compute_etag(self) -> None:
        """None, and no caching below, since the whole manual replaces its draft at the same addresses."""

    def set_extra_headers(self, path: str) -> None:
        self.set_header("Cache-Control", "no-store")
