"""Kernels of this very Python, whatever others the user has installed. On Linux they are forked."""

import asyncio
import json
import math
import os
import signal
import socket
import subprocess
import sys
import time
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from queue import Empty
from threading import Lock
from typing import Any

from jupyter_client.asynchronous.client import AsyncKernelClient
from jupyter_client.channels import AsyncZMQSocketChannel
from jupyter_client.kernelspec import KernelSpec, KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from jupyter_client.provisioning.local_provisioner import LocalProvisioner
from jupyter_server.services.kernels.kernelmanager import ServerKernelManager
from traitlets import Type

from sessf_widgets.catalogue import RULES_VARIABLE

CAN_FORK = sys.platform == "linux"
"""Windows has no fork, and macOS's own libraries do not survive one."""
_QUIET = {
    "PYDEVD_DISABLE_FILE_VALIDATION": "1",  # or the debugger prints a note
    "OPENBLAS_THREAD_TIMEOUT": "20",  # or an idle thread spins for a tenth of a second after each matrix sum
    "JE_ARROW_MALLOC_CONF": "background_thread:false",  # or pyarrow starts a thread, and a fork is unsafe
}
_LOOK_AGAIN = 0.2
"""Seconds."""
_MOST_FAILURES = 3
"""In a row, after which the incubator is given up and kernels start in the usual way."""


def importing_from(folders: Iterable[Path], rules: Iterable[Path] = ()) -> list[str]:
    """The arguments with which a kernel imports from those folders. The first leads all that is installed.

    Any `rules` stand in for the command's own files, which another computer does not have.
    """
    paths = [str(folder) for folder in folders]
    code = f"__import__('sys').path[:] = {paths[:1]!r} + __import__('sys').path + {paths[1:]!r}"
    if named := os.pathsep.join(map(str, rules)):
        code += f"; __import__('os').environ[{RULES_VARIABLE!r}] = {named!r}"
    return [f"--IPKernelApp.exec_lines={code}"] if paths else []


class OwnKernelSpecs(KernelSpecManager):
    def __init__(self, **traits: Any) -> None:
        super().__init__(kernel_dirs=[], **traits)

    def get_kernel_spec(self, kernel_name: str) -> KernelSpec:
        spec = super().get_kernel_spec(kernel_name)
        # Each would otherwise warn that its loopback ports are not encrypted, and report its own shutdown,
        # and all would write to one file of the user's history.
        spec.argv = [*spec.argv, "--IPKernelApp.log_level=CRITICAL", "--HistoryManager.enabled=False"]
        spec.argv.append("--IPKernelApp.ignore_cwd=True")  # which may hold only a stock's files
        return spec


class Incubator:
    """This process's end of `incubator.py`, which it starts when first needed, and again if it dies."""

    def __init__(self) -> None:
        self._lock = Lock()
        self._process: subprocess.Popen[bytes] | None = None
        self._failures = 0

    def start(self) -> None:
        is_running = self._process and self._process.poll() is None
        if CAN_FORK and not is_running and self._failures < _MOST_FAILURES:
            ours, theirs = socket.socketpair()
            with ours, theirs:
                self._line = ours.makefile("rwb")
                self._process = subprocess.Popen(
                    [sys.executable, "-P", "-m", "sessf_widgets.publish.incubator", str(theirs.fileno())],
                    stdin=subprocess.DEVNULL,
                    env=_QUIET | os.environ,
                    pass_fds=[theirs.fileno()],
                    start_new_session=True,
                )

    def _ask(self, **request: Any) -> int:
        """A process's id, or 0."""
        with self._lock:
            with suppress(OSError, ValueError):
                self.start()
                if self._process:
                    self._line.write(f"{json.dumps(request)}\n".encode())
                    self._line.flush()
                    pid, self._failures = int(self._line.readline()), 0
                    return pid
            self._failures += 1
        return 0

    def load_compiled(self, methods: Iterable[str]) -> None:
        """For once their compiled kernels are cached. Compiling them would hold up every page."""
        self._ask(methods=sorted(methods))

    def fork(self, arguments: list[str], env: dict[str, str], cwd: str) -> int:
        return self._ask(arguments=arguments, env=env, cwd=cwd)


INCUBATOR = Incubator()


class _Fork:
    """As much of `Popen` as a provisioner uses, for a process that is not our own child."""

    stdin = stdout = stderr = None

    def __init__(self, pid: int) -> None:
        self.pid, self._has_ended = pid, False

    def send_signal(self, number: int) -> None:
        try:
            if not self._has_ended:  # after which its id can be another's
                os.kill(self.pid, number)
        except OSError:
            self._has_ended = True

    def poll(self) -> int | None:
        self.send_signal(0)
        return 0 if self._has_ended else None

    def wait(self) -> int:
        while self.poll() is None:
            time.sleep(0.01)
        return 0

    def kill(self) -> None:
        self.send_signal(signal.SIGKILL)

    def terminate(self) -> None:
        self.send_signal(signal.SIGTERM)


class _Provisioner(LocalProvisioner):
    SETS = ("process", "pid", "pgid")
    """Undocumented attributes of Jupyter's provisioner, through which it stops a kernel."""

    async def launch_kernel(self, cmd: list[str], **options: Any) -> Any:
        arguments = cmd[cmd.index("ipykernel_launcher") + 1 :]
        cwd = str(Path(options.get("cwd") or "").absolute())
        if not (pid := await asyncio.to_thread(INCUBATOR.fork, arguments, dict(options["env"]), cwd)):
            return await super().launch_kernel(cmd, **options)
        vars(self).update(process=_Fork(pid), pid=pid, pgid=pid, cwd=cwd)
        return self.connection_info


class ShellChannel(AsyncZMQSocketChannel):
    async def get_msg(self, timeout: float | None = None) -> dict[str, Any]:  # type: ignore[override]
        """It looks again every so often, since a reply that arrives during a send wakes nobody.

        nbclient sends while it waits whenever a cell has an Output widget, as `interact` does.
        """
        deadline = time.monotonic() + (math.inf if timeout is None else timeout)
        while (left := deadline - time.monotonic()) > _LOOK_AGAIN:
            with suppress(Empty):
                return await super().get_msg(_LOOK_AGAIN)
        return await super().get_msg(max(left, 0))


class _Client(AsyncKernelClient):
    shell_channel_class = Type(ShellChannel)

    async def wait_for_ready(self, timeout: float | None = None) -> None:
        """Jupyter's own then waits for a fifth of a second of silence, which nbclient does not need."""
        for _ in range(40):
            self.kernel_info()
            with suppress(Empty):
                await self.shell_channel.get_msg(timeout=1)
                await self.iopub_channel.get_msg(timeout=0.05)  # so no output can be missed
                return
            if not await self.is_alive():
                break
        await super().wait_for_ready(timeout)


class _Forking(AsyncKernelManager):
    def client(self, **options: Any) -> Any:
        self.client_factory = _Client
        return super().client(**options)

    async def start_kernel(self, **options: Any) -> None:  # type: ignore[override]
        is_as_known = all(hasattr(LocalProvisioner, name) for name in _Provisioner.SETS)
        if CAN_FORK and is_as_known and not self.provisioner:
            self.provisioner = _Provisioner(
                kernel_id=options.get("kernel_id"), kernel_spec=self.kernel_spec, parent=self
            )
        await super().start_kernel(**options)


class OwnKernelManager(_Forking):
    def __init__(self, **traits: Any) -> None:
        super().__init__(kernel_spec_manager=OwnKernelSpecs(), **traits)


class ServedKernelManager(_Forking, ServerKernelManager):
    pass
