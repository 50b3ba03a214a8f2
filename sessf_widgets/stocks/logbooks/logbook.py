"""A logbook in memory: an array for each column, with a place for each shot."""

from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from sessf_widgets.errors import InputError
from sessf_widgets.stocks.annual import Annual, Floats, Years
from sessf_widgets.words import listing

T = TypeVar("T")
Codes = NDArray[np.int32]
Mask = NDArray[np.bool_]

MISSING = -1
MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
_REMEMBERED = 12


class Factor(NamedTuple):
    codes: Codes
    """Each shot's level, counted from 0, or `MISSING`."""
    size: int
    names: tuple[str, ...] = ()
    """Empty for vessels, and for any column of unknown meaning, since that might identify them too."""

    @classmethod
    def of(cls, values: Floats, name: Callable[[int], str] | None = None) -> "Factor":
        """From whole numbers, where NaN is missing."""
        known = ~np.isnan(values)
        codes = np.full(len(values), MISSING, dtype=np.int32)
        levels, codes[known] = ranked(values[known].astype(np.int64))
        return cls(codes, len(levels), tuple(map(name, levels.tolist())) if name else ())


def ranked(values: NDArray[Any]) -> tuple[NDArray[np.int64], Codes]:
    """The distinct whole numbers in order, and each value's place among them. It sorts only if it must."""
    low, high = (int(values.min()), int(values.max())) if len(values) else (0, 0)
    if high - low > 4 * len(values) + 100_000:
        levels, places = np.unique(values, return_inverse=True)
        return levels, places.astype(np.int32)
    offsets = values - low
    seen = np.bincount(offsets) > 0
    return np.flatnonzero(seen) + low, (np.cumsum(seen, dtype=np.int32) - 1)[offsets]


@dataclass(frozen=True, eq=False, repr=False)
class Logbook:
    catch: Floats
    """In tonnes, and NaN where it is missing."""
    factors: Mapping[str, Factor]
    """The year, and any of month, vessel, gear, zone, daynight and the table's other columns."""
    numbers: Mapping[str, Floats]
    """Any of effort, area (km²), depth (m), longitude, latitude, length (km) and headrope (m)."""
    undecided: Mapping[str, InputError] = field(default_factory=dict)
    """For a factor that could be read in two ways, the question to ask if it is ever used."""
    file: str = ""
    options: Mapping[str, Any] = field(default_factory=dict)
    """The settings with which that file was read."""
    copies: Mask | None = None
    """The rows that seem to be copies of others, if any do."""
    _memory: dict[Hashable, Any] = field(default_factory=dict, init=False)

    def __len__(self) -> int:
        return len(self.catch)

    def __repr__(self) -> str:
        return f"<Logbook of {len(self):,} shots>"

    @cached_property
    def years(self) -> Years:
        """Those that have shots, which are the levels of the factor."""
        return np.array(self.factors["year"].names).astype(np.int64)

    @property
    def period(self) -> tuple[int, int]:
        return int(self.years[0]), int(self.years[-1])

    def by_year(self, values: Floats | Mask) -> Floats:
        """Each year's sum of the values that are known."""
        year = self.factors["year"]
        return np.asarray(np.bincount(year.codes + 1, np.nan_to_num(values), year.size + 1)[1:])

    @cached_property
    def landings(self) -> Annual:
        return Annual.known(self.years, self.by_year(self.catch))

    def require(self, *columns: str, purpose: str) -> None:
        if absent := [name for name in columns if name not in self.factors and name not in self.numbers]:
            raise InputError(
                f"{purpose} needs each shot's {listing(absent)}, and the logbook has no such column. "
                f"Add it, or name it with {listing(f'`{name}_column`' for name in absent)}.",
                setting=f"{absent[0]}_column",
            )

    def remember(self, key: Hashable, make: Callable[[], T]) -> T:
        """Work done on these shots, kept for as long as it is among the most recently used."""
        value: T | None = self._memory.pop(key, None)
        self._memory[key] = value = make() if value is None else value
        for stale in list(self._memory)[:-_REMEMBERED]:
            self._memory.pop(stale, None)
        return value

    def forget(self, key: Hashable) -> None:
        self._memory.pop(key, None)
