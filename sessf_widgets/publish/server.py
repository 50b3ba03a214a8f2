"""`sessf serve`: Voila with our template, and a gallery that needs no kernel."""

import logging
import mimetypes
import os
import re
import secrets
import socket
import sys
import threading
import webbrowser
from ipaddress import ip_address
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

from nbclient.exceptions import DeadKernelError
from tornado import httpserver, ioloop, netutil, web
from traitlets.config import Config
from voila.app import Voila
from voila.tornado.handler import TornadoVoilaHandler

from sessf_widgets.errors import InputError
from sessf_widgets.publish import assets
from sessf_widgets.publish.apps import App, Picture
from sessf_widgets.publish.current import Current
from sessf_widgets.publish.gate import Gate
from sessf_widgets.publish.handlers import Compiler, Fishery, Gallery, ManualPage, Missing
from sessf_widgets.publish.kernels import INCUBATOR, OwnKernelSpecs
from sessf_widgets.publish.manual import Manual
from sessf_widgets.publish.room import Channels, Pulse, Room
from sessf_widgets.publish.template_cache import keep_compiled_templates
from sessf_widgets.sources.named_stocks import STOCKS_VARIABLE
from sessf_widgets.views.common.pages import NOTEBOOKS
from sessf_widgets.words import quoted

USUAL_PORT, SHORTEST_TOKEN, TOKEN_VARIABLE = 8866, 12, "SESSF_TOKEN"
ABANDONED = 60
"""Seconds after which a kernel with no page is stopped, if its page could not say goodbye."""
_MIME_TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}
"""Windows takes them from its registry, where other programs leave types that browsers refuse."""


class _Server(Voila):
    sockets: list[Any]
    secret: str | None

    def load_config_file(self, *_: Any, **__: Any) -> None:
        """Read none. A voila.json here or in the user's Jupyter folders would override the guards."""

    def init_handlers(self) -> list[Any]:
        """Voila's routes for scripts and shutdown. Ours replace its file listing, and run only the apps."""
        base = re.escape(self.base_url)
        routes = super().init_handlers()
        arguments = next(route[2] for route in routes if route[1] is TornadoVoilaHandler)
        return [
            (f"{base}?", Gallery),
            (f"{base}fishery", Fishery),
            (f"{base}manual", web.RedirectHandler, {"url": f"{self.base_url}manual/"}),
            (f"{base}manual/(.*)", ManualPage, {"path": "", "default_filename": "index.html"}),
            (rf"{base}voila/render/(.+)\.ipynb", App, arguments),
            (rf"{base}voila/render/(.+\.{Picture.SUFFIXES})", Picture, {"path": ""}),
            (rf"{base}{assets.ROUTE}/({assets.Library.NAMES})\.js", assets.Library),
            (rf"{base}api/kernels/([\w-]+)", Pulse),
            (rf"{base}api/kernels/([\w-]+)/channels", Channels),
            *(
                route
                for route in routes
                if re.search("/(api/(themes|shutdown)|templates|static|labextensions)/", route[0])
            ),
            (".*", Missing),
        ]

    def listen(self) -> None:
        httpserver.HTTPServer(
            Gate(self.app, self.secret, self.base_url) if self.secret else self.app
        ).add_sockets(self.sockets)
        host = (
            socket.gethostname()
            if self.ip in ("0.0.0.0", "::", "")
            else f"[{self.ip}]"
            if ":" in self.ip
            else self.ip
        )
        query = f"?{urlencode({'token': self.secret})}" if self.secret else ""
        url = f"http://{host}:{self.port}{self.base_url}{query}"
        print(f"\nThe apps are at {url}\nPress Ctrl+C to stop.", file=sys.stderr, flush=True)
        if self.open_browser:
            threading.Thread(target=webbrowser.open, args=(url,), daemon=True).start()
        self.ioloop = ioloop.IOLoop.current()
        try:
            run_until_interrupted(self.ioloop)
        finally:
            self.stop()


def run_until_interrupted(loop: ioloop.IOLoop) -> None:
    """On Windows, Ctrl+C does not wake a loop that is waiting, so this one never waits for long."""
    waking = ioloop.PeriodicCallback(lambda: None, 250)
    loop.add_callback(waking.start)
    try:
        loop.start()
    except KeyboardInterrupt:
        print("Stopping.", file=sys.stderr)
    finally:
        waking.stop()


def _is_worth_logging(record: logging.LogRecord) -> bool:
    """Not that a notebook was cut short, as it is when its page is closed while it loads."""
    return not (record.exc_info and isinstance(record.exc_info[1], DeadKernelError))


def _bind(host: str, port: int | None) -> list[Any]:
    for candidate in range(USUAL_PORT, USUAL_PORT + 50) if port is None else [port]:
        try:
            return netutil.bind_sockets(candidate, host)
        except OSError as error:
            reason = error.strerror
    raise InputError(
        f"Port {candidate} of {quoted(host)} cannot be used: {reason}. Choose another with --port or --host."
    )


def _config(most_apps: int) -> Config:
    config = Config()
    config.VoilaConfiguration.update(
        allow_template_override="NO",
        allow_theme_override="NO",
        kernel_spec_manager_class=OwnKernelSpecs,
        multi_kernel_manager_class=Room,
        attempt_fix_notebook=False,
        show_tracebacks=True,
        resources={"assets": assets.page_assets()},
    )
    config.VoilaExporter.default_preprocessors = []  # none applies, yet each would validate the notebook
    config.MappingKernelManager.update(cull_idle_timeout=ABANDONED, cull_interval=10)
    config.AsyncMappingKernelManager.kernel_manager_class = (
        "sessf_widgets.publish.kernels.ServedKernelManager"
    )
    config.Room.most_apps = most_apps
    config.KernelRestarter.restart_limit = 0  # a restarted kernel would be empty, and its page seem alive
    return config


def _token_for(host: str, given: str | None) -> str | None:
    """Beyond this computer there is always one, made up if none is given."""
    token = os.environ.pop(TOKEN_VARIABLE, None) if given is None else given
    if token is not None and len(token.strip()) < SHORTEST_TOKEN:
        raise InputError(f"The token needs at least {SHORTEST_TOKEN} characters. Give a longer one, or none.")
    try:
        is_own = host == "localhost" or ip_address(host).is_loopback
    except ValueError:
        is_own = False
    return token.strip() if token else None if is_own else "-".join(secrets.token_hex(2) for _ in range(4))


def serve(
    current: Current,
    port: int | None,
    base_url: str,
    *,
    open_browser: bool,
    host: str,
    token: str | None,
    most_apps: int,
    notebooks: Path | None,
) -> None:
    """Serve the apps until interrupted. `notebooks` is the full path of the user's own."""
    if not re.fullmatch(r"[\w/~@%.-]*", base_url, re.ASCII):
        raise InputError(f"--base-url cannot be {quoted(base_url)}. Give only a path, such as /sessf/.")
    base_url = re.sub("/+", "/", f"/{base_url}/")
    os.environ[STOCKS_VARIABLE] = str(current.folder or "")
    for name in ("general", "application"):  # they warn of Jupyter's ping settings, and of each lost kernel
        logging.getLogger(f"tornado.{name}").setLevel(logging.ERROR)
    for suffix, kind in _MIME_TYPES.items():
        mimetypes.add_type(kind, suffix)
    secret, sockets = _token_for(host, token), _bind(host, port)
    INCUBATOR.start()
    keep_compiled_templates()
    compiler, manual = Compiler(), Manual()
    server = _Server(
        config=_config(most_apps),
        root_dir=str(NOTEBOOKS),
        base_url=base_url,
        ip=host,
        port=sockets[0].getsockname()[1],
        open_browser=open_browser,
        log_level="ERROR",
        tornado_settings={
            "current": current,
            "notebooks": notebooks,
            "compiler": compiler,
            "manual": manual,
            # Answering only to this computer's own names stops a web page from reaching in by DNS rebinding.
            # A proxy passes on its own name, and checks its visitors itself. A token does that job too.
            "allow_remote_access": base_url != "/" or bool(secret),
            "log_function": lambda handler: None,
            "websocket_max_message_size": 64 * 2**20,  # so that a huge paste gets its message
        },
    )
    server.sockets, server.secret = sockets, secret
    server.log.addFilter(_is_worth_logging)
    try:
        server.initialize([])
        server.start()
    finally:
        compiler.process.terminate()
        manual.stop()
