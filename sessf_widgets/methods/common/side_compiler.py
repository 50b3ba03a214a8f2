"""A second process that compiles kernels into the cache, because numba compiles only one at a time."""

import os
import subprocess
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar

_SCRIPT = "import pkgutil, sys; [pkgutil.resolve_name(path).prepare() for path in sys.argv[1:]]"


class SideCompiler:
    """If it fails, nothing is lost: each kernel that is not in the cache is compiled when first called."""

    def __init__(self, kernels: Iterable[str]) -> None:
        self._paths = dict.fromkeys(f"sessf_widgets.{path}" for path in kernels)
        self._process: subprocess.Popen[bytes] | None = None

    def start(self, besides: str) -> None:
        """Compile all the kernels but those of the module `besides`, which this process is compiling."""
        others = [path for path in self._paths if not path.startswith(f"{besides}:")]
        if others and not self._process:
            environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
            command, nowhere = [sys.executable, "-P", "-c", _SCRIPT, *others], subprocess.DEVNULL
            with suppress(OSError):
                self._process = subprocess.Popen(
                    command, env=environment, stdin=nowhere, stdout=nowhere, stderr=nowhere
                )

    def wait(self) -> None:
        if self._process:
            self._process.wait()

    def stop(self) -> None:
        if self._process:
            self._process.kill()  # numba writes each file of its cache whole or not at all
            self._process.wait()


CURRENT: ContextVar[SideCompiler | None] = ContextVar("side_compiler", default=None)


@contextmanager
def compiling_together(kernels: Iterable[str]) -> Iterator[None]:
    """If any kernel has to be compiled within this block, those at these catalogue paths are compiled too."""
    token = CURRENT.set(compiler := SideCompiler(kernels))
    try:
        yield
    finally:
        CURRENT.reset(token)
        compiler.stop()
