"""Slow results, kept by the content of the arguments that gave them. `lru_cache` cannot take arrays."""

from collections import OrderedDict
from collections.abc import Callable, Hashable, Mapping
from dataclasses import fields, is_dataclass
from functools import update_wrapper
from hashlib import sha256
from threading import Lock
from typing import Generic, ParamSpec, TypeVar

import numpy as np

Arguments = ParamSpec("Arguments")
Value = TypeVar("Value")


def _content(value: object) -> Hashable:
    if isinstance(value, np.ndarray):
        return value.shape, value.dtype.str, sha256(value.tobytes()).digest()
    if is_dataclass(value):
        return _content([type(value).__name__, *(getattr(value, field.name) for field in fields(value))])
    if isinstance(value, Mapping):
        return _content(list(value.items()))
    return tuple(map(_content, value)) if isinstance(value, tuple | list) else value


class Kept(Generic[Arguments, Value]):
    """A function that depends on its arguments alone, with its `most` latest results."""

    def __init__(self, function: Callable[Arguments, Value], most: int) -> None:
        update_wrapper(self, function)
        self._function, self._most, self._lock = function, most, Lock()
        self._results: OrderedDict[Hashable, Value] = OrderedDict()

    def __call__(self, *arguments: Arguments.args, **keywords: Arguments.kwargs) -> Value:
        key = _content((arguments, keywords))
        with self._lock:
            result = self._results.get(key)
        if result is None:  # outside the lock, so that one caller's slow work holds up no other
            result = self._function(*arguments, **keywords)
        with self._lock:
            self._results[key] = result
            self._results.move_to_end(key)
            if len(self._results) > self._most:
                self._results.popitem(last=False)
        return result

    def has(self, *arguments: Arguments.args, **keywords: Arguments.kwargs) -> bool:
        """Whether that call would return at once."""
        return _content((arguments, keywords)) in self._results


def kept(most: int) -> Callable[[Callable[Arguments, Value]], Kept[Arguments, Value]]:
    return lambda function: Kept(function, most)
