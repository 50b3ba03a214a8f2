"""How a long method tells its caller where it has got to, without knowing who that is."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, NamedTuple


class Progress(NamedTuple):
    done: int
    total: int
    unit: str
    so_far: Callable[[], Any] | None = None
    """It makes the result of the work done, if that is worth showing."""


Watcher = Callable[[Progress], None]
"""It stops the work by raising."""

_watcher: ContextVar[Watcher | None] = ContextVar("watcher", default=None)
_listener: ContextVar[Callable[[str], None] | None] = ContextVar("listener", default=None)


@contextmanager
def watching(watcher: Watcher | None) -> Iterator[None]:
    token = _watcher.set(watcher)
    try:
        yield
    finally:
        _watcher.reset(token)


def report(progress: Progress) -> None:
    if watcher := _watcher.get():
        watcher(progress)


@contextmanager
def announcing(listener: Callable[[str], None]) -> Iterator[None]:
    """Send word of any compiling to `listener`, in place of standard error."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


def announce(message: str) -> None:
    if listener := _listener.get():
        listener(message)
    else:
        print(message, file=sys.stderr, flush=True)
