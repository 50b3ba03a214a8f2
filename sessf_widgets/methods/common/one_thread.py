"""Linear algebra on one thread."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache

from threadpoolctl import ThreadpoolController

controller = cache(ThreadpoolController)


@contextmanager
def one_thread() -> Iterator[None]:
    """These matrices are small, and on a busy machine BLAS's threads spend longer waiting than working."""
    with controller().limit(limits=1, user_api="blas"):
        yield
