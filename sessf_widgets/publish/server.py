"""`sessf serve`: Voila with our template, and a gallery that needs no kernel."""

import asyncio
import logging
import os
import re
import subprocess
import sys
import threading
import webbrowser
from contextlib import suppress
from pathlib import Path
from typing import Any

from jupyter_server.base.handlers import JupyterHandler
from tornado import httpserver, ioloop, netutil, web
from traitlets.config import Config
from voila.app import Voila
from voila.tornado.handler import TornadoVoilaHandler

from sessf_widgets import catalogue
from sessf_widgets.errors import InputError
from sessf_widgets.publish import summary
from sessf_widgets.publish.kernels import OwnKernelSpecs
from sessf_widgets.publish.notebook import STOCKS_VARIABLE
from sessf_widgets.publish.pages import NOTEBOOKS, TEMPLATES, render
from sessf_widgets.words import quoted

ADDRESS, USUAL_PORT = "127.0.0.1", 8866
ABANDONED = 60
"""Seconds after which a kernel with no page is stopped, if its page could not say goodbye."""
EXTENSIONS = [
    "@jupyter-widgets/jupyterlab-manager",
    "@voila-dashboards/widgets-manager8",
    "anywidget",
    "bqplot",
    "bqscales",
]


class _Page(JupyterHandler):
    def write_error(self, status_code: int, **_: Any) -> None:
        self.set_header("Content-Type", "text/html; charset=utf-8")
        self.finish(render("error.html.j2", code=status_code, base_url=self.base_url))


class _Missing(_Page):
    def get(self) -> None:
        raise web.HTTPError(404)


class _Gallery(_Page):
    async def get(self) -> None:
        # Read afresh each time, so that an edited stock file shows on reloading.
        try:
            rows, problem = await asyncio.to_thread(summary.survey, self.settings["stocks"]), ""
        except InputError as error:
            rows, problem = [], str(error)
        bundled = self.settings["stocks"] is None
        await self.finish(
            render("gallery.html.j2", rows=rows, problem=problem, bundled=bundled, base_url=self.base_url)
        )


class _App(_Page, TornadoVoilaHandler):
    async def get(self, path: str) -> None:
        self.xsrf_token  # noqa: B018 - sets the cookie, without which a closing page cannot stop its kernel
        method = catalogue.METHODS[path.removesuffix(".ipynb")]
        if method.kernels and not await self.settings["compiler"].is_done():
            self.set_header("Refresh", "1")
            await self.finish(render("compiling.html.j2", method=method, base_url=self.base_url))
        else:
            await super().get(path)  # type: ignore[misc]


class _Compiler:
    """Fills the kernels' cache in a process of its own, so that the pages neither stall nor each compile."""

    _SCRIPT = "from sessf_widgets.catalogue import APPS; [app.prepare() for app in APPS]"

    def __init__(self) -> None:
        self.process = subprocess.Popen([sys.executable, "-P", "-c", self._SCRIPT], stdin=subprocess.DEVNULL)

    async def is_done(self) -> bool:
        """It waits about as long as a full cache takes to check."""
        with suppress(subprocess.TimeoutExpired):
            await asyncio.to_thread(self.process.wait, 2)
        return self.process.poll() is not None


class _Server(Voila):
    sockets: list[Any]

    def setup_template_dirs(self) -> None:
        super().setup_template_dirs()
        self.template_paths: list[str] = [str(TEMPLATES / "voila"), *self.template_paths]

    def init_handlers(self) -> list[Any]:
        """Voila's routes for kernels and scripts. Ours replace its file listing, and run only the apps."""
        base, names = re.escape(self.base_url), "|".join(method.name for method in catalogue.APPS)
        routes = super().init_handlers()
        arguments = next(route[2] for route in routes if route[1] is TornadoVoilaHandler)
        return [
            (f"{base}?", _Gallery),
            (rf"{base}voila/render/((?:{names})\.ipynb)", _App, arguments),
            *(
                route
                for route in routes
                if re.search("/(api/(kernels|themes|shutdown)|templates|static|labextensions)/", route[0])
            ),
            (".*", _Missing),
        ]

    def listen(self) -> None:
        httpserver.HTTPServer(self.app).add_sockets(self.sockets)
        url = f"http://{ADDRESS}:{self.port}{self.base_url}"
        print(f"\nThe apps are at {url}\nPress Ctrl+C to stop.", file=sys.stderr, flush=True)
        if self.open_browser:
            threading.Thread(target=webbrowser.open, args=(url,), daemon=True).start()
        self.ioloop = ioloop.IOLoop.current()
        try:
            self.ioloop.start()
        except KeyboardInterrupt:
            print("Stopping.", file=sys.stderr)
        finally:
            self.stop()


def _bind(port: int | None) -> list[Any]:
    for candidate in range(USUAL_PORT, USUAL_PORT + 50) if port is None else [port]:
        try:
            return netutil.bind_sockets(candidate, ADDRESS)
        except OSError as error:
            reason = error.strerror
    raise InputError(f"Port {candidate} cannot be used: {reason}. Choose another with --port.")


def _config(base_url: str) -> Config:
    pages = {
        method.name: {"title": method.title, "top": render("app.html.j2", method=method, base_url=base_url)}
        for method in catalogue.APPS
    }
    assets = {
        name: (TEMPLATES / name).read_text(encoding="utf-8")
        for name in ("site.css", "voila/app.css", "voila/app.js")
    }
    config = Config()
    config.VoilaConfiguration.update(
        allow_template_override="NO",
        allow_theme_override="NO",
        extension_allowlist=EXTENSIONS,
        kernel_spec_manager_class=OwnKernelSpecs,
        show_tracebacks=True,
        resources={"pages": pages, "assets": assets},
    )
    config.MappingKernelManager.update(cull_idle_timeout=ABANDONED, cull_interval=10)
    return config


def serve(folder: Path | None, port: int | None, base_url: str, *, open_browser: bool) -> None:
    """Serve the apps on this computer alone, until interrupted."""
    if not re.fullmatch(r"[\w/~@%.-]*", base_url, re.ASCII):
        raise InputError(f"--base-url cannot be {quoted(base_url)}. Give only a path, such as /sessf/.")
    base_url = re.sub("/+", "/", f"/{base_url}/")
    folder = folder and folder.expanduser().absolute()
    os.environ[STOCKS_VARIABLE] = str(folder or "")
    logging.getLogger("tornado.general").setLevel(logging.ERROR)  # it warns of Jupyter's own ping settings
    sockets = _bind(port)
    compiler = _Compiler()
    server = _Server(
        config=_config(base_url),
        root_dir=str(NOTEBOOKS),
        base_url=base_url,
        port=sockets[0].getsockname()[1],
        open_browser=open_browser,
        log_level="ERROR",
        tornado_settings={
            "stocks": folder,
            "compiler": compiler,
            # Answering only to this computer's own names stops a web page from reaching in by DNS rebinding.
            # A proxy passes on its own name, and checks its visitors itself.
            "allow_remote_access": base_url != "/",
            "log_function": lambda handler: None,
            "websocket_max_message_size": 64 * 2**20,  # so that a huge paste gets its message
        },
    )
    server.sockets = sockets
    try:
        server.initialize([])
        server.start()
    finally:
        compiler.process.terminate()
