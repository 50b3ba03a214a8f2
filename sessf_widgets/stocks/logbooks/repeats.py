"""Rows of a logbook that are the same in every column."""

from collections.abc import Sequence

import numpy as np

from sessf_widgets.stocks.logbooks.columns import Coded
from sessf_widgets.stocks.logbooks.logbook import Mask
from sessf_widgets.stocks.logbooks.values import Values

_MIXER = np.uint64(0x9E3779B97F4A7C15)
_RUN = 8
"""Rounded figures repeat by chance, but not this many in the same order."""


def repeats(columns: Sequence[Values]) -> np.ndarray | None:
    """How many rows back each was first seen, or None if all differ. A row stands for a 64-bit hash of it."""
    hashes = np.zeros(len(columns[0].rows), np.uint64)
    for held in (column.held for column in columns):
        hashes ^= hashes >> np.uint64(29)
        np.add(
            hashes, held.codes.view(np.uint32) if isinstance(held, Coded) else held.view(np.uint64), hashes
        )
        hashes *= _MIXER
    ordered = np.sort(hashes)
    if not len(twins := ordered[1:][ordered[1:] == ordered[:-1]]):
        return None
    places = np.flatnonzero(np.isin(hashes >> np.uint64(42), twins >> np.uint64(42), kind="table"))
    _, first, inverse = np.unique(hashes[places], return_index=True, return_inverse=True)
    back = np.zeros(len(hashes), np.int32)
    back[places] = places - places[first[inverse]]
    return back


def copied(back: np.ndarray) -> Mask | None:
    """The rows of a block that was pasted twice, or of one in which each row was doubled."""
    places = np.flatnonzero(back)
    runs = np.r_[0, ((np.diff(back[places]) != 0) | (np.diff(places) > 2)).cumsum()]
    is_copy = np.zeros(len(back), bool)
    is_copy[places[np.bincount(runs)[runs] >= _RUN]] = True
    return is_copy if is_copy.any() else None
