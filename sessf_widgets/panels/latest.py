"""Slow work, off the main thread."""

import logging
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from threading import RLock
from typing import TypeVar

from sessf_widgets.errors import InputError

T = TypeVar("T")


def attempt(work: Callable[[], T]) -> T | InputError:
    """The work's value, or an error to show, since one raised in a widget's callback is seen by nobody."""
    try:
        return work()
    except InputError as error:
        return error
    except Exception as error:
        logging.getLogger("sessf_widgets").exception("A panel failed")
        return InputError(
            f"This failed through a fault in sessf-widgets, not in your input ({type(error).__name__}: "
            f"{error}). Please report it."
        )


class Latest:
    """Runs one request at a time. One that is overtaken is skipped, or if begun is only passing."""

    def __init__(self) -> None:
        self.lock = RLock()
        """Held while an outcome is delivered."""
        self._thread = ThreadPoolExecutor(1, "sessf")
        self._newest = self._delivered = 0

    def run(
        self,
        work: Callable[[], T],
        deliver: Callable[[T | InputError], None],
        *,
        wait: bool,
        passing: Callable[[T], object] = lambda outcome: None,
    ) -> None:
        """Do the work and deliver its outcome: on this thread if `wait`, and otherwise later.

        An overtaken outcome goes to `passing` instead, or a slider would show nothing until it stopped.
        """
        with self.lock:
            self._newest = ticket = self._newest + 1

        def job() -> None:
            if ticket == self._newest:
                outcome = attempt(work)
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
