"""A process that has imported everything, and forks each kernel: run as a module, given a socket.

It runs no cell and reads no file of a user's, so a kernel inherits nothing from another. It has no
thread but OpenBLAS's, which that library stops for a fork. It ends with the process that started it, and its
kernels with it.
"""

import gc
import json
import os
import select
import signal
import socket
import sys
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from importlib import import_module
from types import SimpleNamespace
from typing import Any

from sessf_widgets import catalogue

_FIRST = (
    *("ipykernel.kernelapp", "ipykernel.debugger", "IPython.core.magics"),
    *(f"sessf_widgets.{name}" for name in ("panels.advice.workspace", "panels.common.storage")),
    *(f"sessf_widgets.{name}" for name in ("publish.notebook", "panels.catch_rates.tier4")),
)
"""What every page needs. The rest is loaded between requests."""
_OF_A_STARTING_KERNEL = (
    *("psutil", "pdb", "tornado.platform.asyncio", "IPython.extensions.storemagic"),
    *(f"IPython.core.{name}" for name in ("completerlib", "oinspect", "debugger")),
)

Step = Callable[[], object]


def _rehearse() -> None:
    """The first reading of a table compiles many patterns, and the first result builds its models."""
    from sessf_widgets.sources.loading import load_stock, stocks_in, title_of
    from sessf_widgets.sources.scenarios import Meeting

    for path in (bundled := stocks_in()).values():
        title_of(path)
    catalogue.METHODS["tier4"].run(load_stock(bundled["gemfish-west"]))
    Meeting()


def _later() -> Iterator[Step]:
    yield from (partial(import_module, name) for name in _OF_A_STARTING_KERNEL)
    yield _rehearse
    for app in sorted(catalogue.APPS, key=lambda app: app.name != "tier4"):
        yield partial(getattr, app, "science")
        yield partial(app.agreed, {})
        for layer in ("views", "panels"):
            yield partial(import_module, f"sessf_widgets.{layer}.{app.subject}.{app.identifier}")
    for name in ("conditioning.fitting", "strategies.empirical", "strategies.production"):
        yield partial(import_module, f"sessf_widgets.simulation.{name}")
    yield lambda: import_module("sessf_widgets.methods.common.one_thread").controller()


def incubate(parent: socket.socket) -> dict[str, Any] | None:
    """It returns only in a fork, with that kernel's request, or with nothing once the parent has gone."""
    for name in _FIRST:
        import_module(name)
    steps = deque(_later())
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)  # so that ended kernels leave nothing to collect
    with parent, parent.makefile("rwb", buffering=0) as line:
        while True:
            while steps and not select.select([parent], [], [], 0)[0]:
                with suppress(Exception):  # the kernel that needs it will meet the fault, and show it
                    steps.popleft()()
                gc.freeze()  # or each kernel's collector would copy the pages that they share
            if not (text := line.readline()):
                return None
            if "methods" in (request := json.loads(text)):
                steps.extend(catalogue.METHODS[name].prepare for name in request["methods"])
                line.write(b"0\n")
            elif pid := os.fork():
                line.write(b"%d\n" % pid)
            else:
                return dict(request)


@contextmanager
def _modules_hidden() -> Iterator[None]:
    """A new kernel lists every module for its debugger, which copies a third of the memory that it ever does.

    ipykernel has no setting for this. If it changes how it lists them, a kernel only takes more memory.
    """
    names = vars(import_module("ipykernel.ipkernel"))
    names["sys"] = SimpleNamespace(**vars(sys) | {"modules": {}})
    try:
        yield
    finally:
        names["sys"] = sys


def be_kernel(arguments: list[str], env: dict[str, str], cwd: str) -> None:
    import ipywidgets
    import numpy as np
    from ipykernel.kernelapp import IPKernelApp

    signal.signal(signal.SIGCHLD, signal.SIG_DFL)
    os.setsid()
    os.chdir(cwd)
    os.environ.clear()
    os.environ.update(env)
    np.random.seed()  # noqa: NPY002 - or every kernel would draw the same unseeded numbers
    app = IPKernelApp.instance()
    with _modules_hidden():
        app.initialize([*arguments, f"--IPKernelApp.parent_handle={os.getppid()}"])
    ipywidgets.register_comm_target()  # as it does by itself when imported into a running kernel
    app.start()


if __name__ == "__main__":
    with suppress(ConnectionError):
        if asked := incubate(socket.socket(fileno=int(sys.argv[1]))):
            be_kernel(**asked)
