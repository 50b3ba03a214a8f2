"""The server's own pages, and the checks that come before an app starts."""

import asyncio
import subprocess
import sys
from contextlib import suppress
from contextvars import ContextVar
from datetime import UTC, datetime
from threading import Thread
from typing import Any

from jupyter_server.base.handlers import JupyterHandler
from jupyter_server.services.kernels.handlers import KernelHandler
from tornado import web
from voila.tornado.handler import TornadoVoilaHandler
from voila.tornado.kernel_websocket_handler import VoilaKernelWebsocketHandler

from sessf_widgets import catalogue
from sessf_widgets.errors import InputError
from sessf_widgets.panels.common import address
from sessf_widgets.publish import summary
from sessf_widgets.publish.kernels import INCUBATOR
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


class Seats:
    """Counts open apps. A request holds a seat until its kernel exists, so a rush cannot pass the limit."""

    _ticket: ContextVar[object] = ContextVar("ticket")

    def __init__(self, manager: Any, most: int) -> None:
        self.most, self._manager = most, manager
        self._arriving: set[object] = set()
        self._seated: set[str] = set()
        start = manager.start_kernel

        async def seat(**options: Any) -> str:
            self._seated.add(kernel := await start(**options))
            self.release()
            return str(kernel)

        manager.start_kernel = seat

    def reserve(self) -> bool:
        self._seated &= set(self._manager.list_kernel_ids())
        if is_free := len(self._seated) + len(self._arriving) < self.most:
            self._ticket.set(ticket := object())
            self._arriving.add(ticket)
        return is_free

    def release(self) -> None:
        self._arriving.discard(self._ticket.get(None))


class Page(JupyterHandler):
    def write_error(self, status_code: int, **_: Any) -> None:
        self.set_header("Content-Type", "text/html; charset=utf-8")
        self.finish(render("error.html.j2", code=status_code, base_url=self.base_url))

    async def show_while_waiting(self, template: str, seconds: int, **context: Any) -> None:
        self.set_header("Refresh", str(seconds))
        await self.finish(render(template, refresh=seconds, base_url=self.base_url, **context))

    async def waits_for_compiler(self, title: str) -> bool:
        if is_waiting := not await self.settings["compiler"].is_done():
            await self.show_while_waiting("compiling.html.j2", 1, name=title)
        return is_waiting


class Missing(Page):
    def get(self) -> None:
        raise web.HTTPError(404)


class Pulse(KernelHandler):
    """A page that asks after its kernel keeps it, however long its scripts take to load and connect."""

    async def get(self, kernel_id: str) -> None:
        kernel: Any = self.kernel_manager.get_kernel(kernel_id)
        kernel.last_activity = datetime.now(UTC)
        await super().get(kernel_id)  # type: ignore[misc]


class Channels(Page, VoilaKernelWebsocketHandler):
    """Jupyter's own error page cannot be drawn here, and would log a fault for each lost kernel."""

    def write_message(self, message: Any, binary: bool = False) -> Any:
        """A page can close with a message still on its way, which is no fault to log."""
        if sending := super().write_message(message, binary):
            sending.add_done_callback(lambda done: done.cancelled() or done.exception())
        return sending


class Gallery(Page):
    async def get(self) -> None:
        # Read afresh each time, so that an edited stock file shows on reloading.
        try:
            rows, problem = await asyncio.to_thread(summary.survey, self.settings["stocks"]), ""
        except InputError as error:
            rows, problem = [], str(error)
        context = {"rows": rows, "quotas": summary.quotas_of(rows), "problem": problem}
        context |= {"bundled": self.settings["stocks"] is None, "xsrf": self.xsrf_token.decode()}
        await self.finish(render("gallery.html.j2", base_url=self.base_url, **context))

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
            async with self.settings["fishery_lock"]:  # a room that opens it together then waits for one run
                view = await asyncio.to_thread(summary.current_fishery, self.settings["stocks"])
            await self.finish(render("fishery.html.j2", view=view, base_url=self.base_url))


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
            await self.finish(render("manual.html.j2", failure=failure, base_url=self.base_url))
        else:
            await self.show_while_waiting("manual.html.j2", 1, failure="")

    def compute_etag(self) -> None:
        """None, and no caching below, since the whole manual replaces its draft at the same addresses."""

    def set_extra_headers(self, path: str) -> None:
        self.set_header("Cache-Control", "no-store")


class App(Page, TornadoVoilaHandler):
    async def get(self, path: str) -> None:
        self.xsrf_token  # noqa: B018 - sets the cookie, without which a closing page cannot stop its kernel
        name = self.get_argument("at", "") if path == "workspace.ipynb" else path.removesuffix(".ipynb")
        method, seats = catalogue.METHODS.get(name), self.settings["seats"]
        if method and method.kernels and await self.waits_for_compiler(method.title):
            return
        if not seats.reserve():
            self.set_status(503)
            self.set_header("Retry-After", "5")
            await self.show_while_waiting("full.html.j2", 5, most=seats.most)
            return
        try:
            await super().get(path)  # type: ignore[misc]
        finally:
            seats.release()
