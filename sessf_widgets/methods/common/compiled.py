"""Kernels that numba compiles on first use, and the threads that run them.

Each kernel has one signature, so it is compiled once whatever the settings. Kernels are serial and release
the GIL: numba's own `parallel=True` is unsafe when several panels call from their threads.
"""

import os
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from hashlib import sha256
from numbers import Number
from pathlib import Path
from threading import Lock
from time import perf_counter
from types import CodeType, ModuleType
from typing import Any, TypeVar, cast

import numba
import numpy as np

from sessf_widgets.methods.common.progress import announce

Function = TypeVar("Function", bound=Callable[..., Any])

THREADS = min(8, len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1)
# Python's check for division by zero would stop a loop from being vectorised.
_OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy", "fastmath": {"contract"}}
_INNER: dict[str, Any] = {"no_cpython_wrapper": True, "forceinline": True}
_LEAN: dict[str, Any] = {"_nrt": False}
_COMPILING = Lock()


def part(function: Function) -> Function:
    """A function for kernels to call."""
    return cast(Function, numba.njit(function, **_OPTIONS, **_INNER))


def lean_part(function: Function) -> Function:
    """A part that makes no arrays, so counts no references."""
    return cast(Function, numba.njit(function, **_OPTIONS, **_INNER, **_LEAN))


def _inlined(function: Any, seen: set[Any]) -> Iterator[object]:
    """All that is compiled into a function: its file, the constants that it names, and its parts."""
    seen.add(function)
    yield Path(function.__code__.co_filename).read_bytes()
    codes, names = [function.__code__], []
    for code in codes:
        codes += [one for one in code.co_consts if isinstance(one, CodeType)]
        names += code.co_names
    spaces = [function.__globals__]
    for space in spaces:
        for value in (space[name] for name in names if name in space):
            if isinstance(value, ModuleType) and not any(vars(value) is one for one in spaces):
                spaces.append(vars(value))
            elif hasattr(value, "py_func"):
                yield from () if value.py_func in seen else _inlined(value.py_func, seen)
            elif isinstance(value, Number | tuple | np.ndarray):
                yield value.tobytes() if isinstance(value, np.ndarray) else value


class Kernel:
    def __init__(self, function: Callable[..., Any], title: str, signature: Any) -> None:
        self.__doc__, self._function, self._title, self._signature = (
            function.__doc__,
            function,
            title,
            signature,
        )
        self._compiled: Callable[..., Any] | None = None

    def __call__(self, *arguments: Any) -> Any:
        return (self._compiled or self.prepare())(*arguments)

    def prepare(self) -> Callable[..., Any]:
        """Load the kernel from the cache, or else compile it and say so."""
        with _COMPILING:
            if self._compiled is None:
                try:  # beside the source, or in the user's own cache folder if that is read-only
                    self._compiled = self._load(keep=True)
                except (RuntimeError, OSError):
                    announce(
                        "No cache can be written. To compile only once, set NUMBA_CACHE_DIR to a folder."
                    )
                    self._compiled = self._load(keep=False)
            return self._compiled

    def _load(self, *, keep: bool) -> Callable[..., Any]:
        # numba names a cache after the function, and renews it only when that function's own file changes.
        digest = sha256(
            repr([_OPTIONS, _INNER, _LEAN, *_inlined(self._function, set())]).encode()
        ).hexdigest()
        self._function.__qualname__ = f"{self._function.__name__}_{digest[:12]}"
        dispatcher = numba.njit(self._function, cache=keep, **_OPTIONS)
        with numba.core.event.install_listener("numba:compile", _Progress(dispatcher, self._title)):
            dispatcher.compile(self._signature)
        dispatcher.disable_compile()
        return cast(Callable[..., Any], dispatcher)


class _Progress(numba.core.event.Listener):
    def __init__(self, dispatcher: Any, title: str) -> None:
        self._dispatcher, self._title, self._started = dispatcher, title, 0.0

    def on_start(self, event: Any) -> None:
        if event.data["dispatcher"] is self._dispatcher:
            self._started = perf_counter()
            announce(f"Compiling {self._title}. This takes a few seconds, the first time only ...")

    def on_end(self, event: Any) -> None:
        if event.data["dispatcher"] is self._dispatcher:
            announce(f"Compiled in {perf_counter() - self._started:.1f} s.")


def kernel(title: str, signature: Any) -> Callable[[Callable[..., Any]], Kernel]:
    return lambda function: Kernel(function, title, signature)


@cache
def threads() -> ThreadPoolExecutor:
    return ThreadPoolExecutor(THREADS, "sessf-kernel")


if hasattr(os, "register_at_fork"):  # a forked child has none of its parent's threads
    os.register_at_fork(after_in_child=threads.cache_clear)
