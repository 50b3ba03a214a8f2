"""The server's kernels and their websockets: how many may be open, and how each one ends cleanly."""

import asyncio
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from typing import Any

from jupyter_server.services.kernels.handlers import KernelHandler
from jupyter_server.services.kernels.kernelmanager import AsyncMappingKernelManager
from tornado import ioloop, web
from traitlets import Int
from voila.tornado.kernel_websocket_handler import VoilaKernelWebsocketHandler


class Room(AsyncMappingKernelManager):
    most_apps = Int(30).tag(config=True)

    def __init__(self, **traits: Any) -> None:
        super().__init__(**traits)
        self.lines: dict[str, set[Channels]] = {}
        """The websockets of each kernel that has started, and has not been told to stop."""
        self._arriving = 0

    @property
    def is_full(self) -> bool:
        return len(self.lines) + self._arriving >= self.most_apps

    @contextmanager
    def seat(self) -> Iterator[None]:
        """A request holds one until its kernel exists, so that a rush cannot pass the limit."""
        self._arriving += 1
        try:
            yield
        finally:
            self._arriving -= 1

    def cwd_for_path(self, path: str, **_: Any) -> str:
        """A notebook can be in any folder, so its handler gives the whole path."""
        return path

    async def start_kernel(self, **options: Any) -> str:  # type: ignore[override]
        kernel_id = await super().start_kernel(**options)
        self.lines[kernel_id] = set()
        return kernel_id

    async def shutdown_kernel(self, kernel_id: str, now: bool = False, restart: bool = False) -> None:  # type: ignore[override]
        """Its websockets close first. Jupyter would keep for ever the sockets of one that closed meanwhile.

        A page may say goodbye twice, and only the first counts.
        """
        if kernel_id in self.lines:
            self._hang_up(kernel_id)
            await super().shutdown_kernel(kernel_id, now, restart)

    def remove_kernel(self, kernel_id: str) -> Any:
        """A kernel that dies comes straight here, and Jupyter would leave its sockets open."""
        if kernel_id in self.lines:
            self._hang_up(kernel_id)
            ioloop.IOLoop.current().add_callback(self.get_kernel(kernel_id).cleanup_resources)
            self.stop_watching_activity(kernel_id)
            self.stop_buffering(kernel_id)
        return super().remove_kernel(kernel_id)

    def _hang_up(self, kernel_id: str) -> None:
        for line in self.lines.pop(kernel_id, ()):
            line.on_close()
            line.close()


class Pulse(KernelHandler):
    """A page that asks after its kernel keeps it, however long its scripts take to load and connect."""

    async def get(self, kernel_id: str) -> None:
        kernel: Any = self.kernel_manager.get_kernel(kernel_id)
        kernel.last_activity = datetime.now(UTC)
        await super().get(kernel_id)  # type: ignore[misc]


class Channels(VoilaKernelWebsocketHandler):
    """A page's websocket. The page or its kernel can go at any moment, even while they are being joined."""

    connection: Any = None
    _joining: "asyncio.Task[None] | None" = None
    _is_joined = False

    def write_error(self, status_code: int, **_: Any) -> None:
        """Jupyter's own error page cannot be drawn here, and would log a fault for each lost kernel."""
        self.finish()

    async def pre_get(self) -> None:
        if self.kernel_id not in self.kernel_manager.lines:
            raise web.HTTPError(404)
        self.kernel_manager.lines[self.kernel_id].add(self)
        self._joining = asyncio.create_task(super().pre_get())
        await asyncio.wait([self._joining])
        if self._joining.cancelled() or not self.connection:
            raise web.HTTPError(404)
        self._joining.result()

    async def open(self, kernel_id: str) -> None:
        if not self.connection:
            self.close()
            return
        self._is_joined = True
        await super().open(kernel_id)

    def on_message(self, message: str | bytes) -> None:
        if self.connection:
            super().on_message(message)

    def write_message(self, message: Any, binary: bool = False) -> Any:
        """A page can close with a message still on its way, which is no fault to log."""
        if sending := super().write_message(message, binary):
            sending.add_done_callback(lambda done: done.cancelled() or done.exception())
        return sending

    def on_finish(self) -> None:
        if self.get_status() != 101:  # it was refused, and so will never close
            self.on_close()

    def on_close(self) -> None:
        if not self._joining:
            return
        self._joining.cancel()
        room, connection, self.connection = self.kernel_manager, self.connection, None
        room.lines.get(self.kernel_id, set()).discard(self)
        if connection and self._is_joined:
            connection.disconnect()
            connection.channels = {}  # or one that closed as it opened would go on to listen to them
        elif connection:  # Jupyter never counted it, and must not take it for the last one and buffer for it
            room.notify_connect(self.kernel_id)
            room.notify_connect(self.kernel_id)
            connection.disconnect()
            room.notify_disconnect(self.kernel_id)
