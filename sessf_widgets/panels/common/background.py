"""Slow work, off the main thread."""

import logging
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from threading import Event, RLock
from time import perf_counter
from typing import TypeVar, cast

from sessf_widgets.errors import InputError
from sessf_widgets.methods.common.progress import Progress, watching

T = TypeVar("T")

QUICK, INTERVAL = 0.15, 0.4
"""Seconds. Work with less than the first left shows no progress, and other work shows it at the second."""
PAUSE = 0.25
"""Seconds for which a control must rest before its provisional answer is refined."""


class _Overtaken(BaseException):
    """It stops work that reports its progress. It is no fault, so `attempt` lets it pass."""


def attempt(work: Callable[[], T]) -> T | InputError:
    """The work's value, or an error to show, since one raised in a widget's callback is seen by nobody."""
    try:
        return work()
    except InputError as error:
        return error
    except Exception as error:
        if "cannot schedule new futures" not in str(error):  # which says only that Python is closing
            logging.getLogger("sessf_widgets").exception("A panel failed")
        return InputError(
            f"This failed through a fault in sessf-widgets, not in your input ({type(error).__name__}: "
            f"{error}). Please report it."
        )


class Latest:
    """Runs one request at a time. One that is overtaken is skipped, or if begun is stopped or passing."""

    def __init__(self) -> None:
        self.lock = RLock()
        """Held while an outcome is delivered."""
        self._thread = ThreadPoolExecutor(1, "sessf")
        self._newest = self._delivered = 0
        self._arrived = Event()

    def run(
        self,
        work: Callable[[], T],
        deliver: Callable[[T | InputError], None],
        *,
        wait: bool,
        passing: Callable[[T], object] = lambda outcome: None,
        interim: Callable[[Progress], object] = lambda progress: False,
        preview: Callable[[], T | None] = lambda: None,
        pause: float = 0,
    ) -> None:
        """Do the work and deliver its outcome: on this thread if `wait`, and otherwise later.

        An overtaken outcome goes to `passing` instead, or a slider would show nothing until it stopped.
        Work that reports progress has that sent to `interim`, which says whether it showed an answer. Once
        overtaken, it stops at its next report. Unless `wait`, any outcome of `preview` is shown in passing
        first, and the work begins only if no other request soon follows. `pause` waits that long for one,
        which leaves the processor to a page that is still being drawn.
        """
        with self.lock:
            self._newest = ticket = self._newest + 1
            self._arrived.set()

        started, shown = 0.0, 0.0

        def watch(progress: Progress) -> None:
            nonlocal shown
            if wait or not progress.done:
                return
            now, is_overtaken = perf_counter(), ticket != self._newest
            is_long = (now - started) * (progress.total / progress.done - 1) > QUICK
            is_first = not shown and (is_long or is_overtaken)
            if is_first or (is_long and now - shown > INTERVAL and not is_overtaken):
                with self.lock:
                    if ticket > self._delivered and interim(progress):
                        shown = perf_counter()
            if is_overtaken and progress.done < progress.total:
                raise _Overtaken

        def show_preview() -> None:
            is_found = (outcome := attempt(preview)) is not None and not isinstance(outcome, InputError)
            if not (is_found or pause):
                return
            with self.lock:
                if is_found and ticket > self._delivered:
                    passing(cast(T, outcome))
                if ticket == self._newest:
                    self._arrived.clear()
            self._arrived.wait(pause or PAUSE)

        def job() -> None:
            nonlocal started
            if ticket == self._newest and not wait:
                show_preview()
            if ticket == self._newest:
                started = perf_counter()
                try:
                    with watching(watch):
                        outcome = attempt(work)
                except _Overtaken:
                    return
                with self.lock:
                    if ticket == self._newest:
                        self._delivered = ticket
                        deliver(outcome)
                    elif ticket > self._delivered and not isinstance(outcome, InputError):
                        passing(outcome)

        if wait:
            job()
        else:
            self._thread.submit(attempt, job)

    def finish(self) -> None:
        """Wait until every request so far is done."""
        self._thread.submit(lambda: None).result()
