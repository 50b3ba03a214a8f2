"""A quantity by year."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from sessf_widgets.errors import InputError
from sessf_widgets.words import span, year_list

Floats = NDArray[np.float64]
Years = NDArray[np.int64]


def years_in(period: tuple[int, int]) -> Years:
    return np.arange(period[0], period[1] + 1)


@dataclass(frozen=True, eq=False)
class Annual:
    """The years that have a value, in order, and those values. A missing year is absent, never NaN."""

    years: Years
    values: Floats

    @classmethod
    def known(cls, years: ArrayLike = (), values: ArrayLike = ()) -> "Annual":
        """From ascending years and their values, where NaN marks a missing one."""
        numbers = np.asarray(values, dtype=float)
        present = ~np.isnan(numbers)
        series = cls(np.asarray(years, dtype=np.int64)[present], numbers[present])
        series.years.flags.writeable = series.values.flags.writeable = False
        return series

    def __len__(self) -> int:
        return len(self.years)

    @property
    def period(self) -> tuple[int, int]:
        return int(self.years[0]), int(self.years[-1])

    def on(self, years: Years) -> Floats:
        """The values in those years, with NaN where there is none."""
        if not len(self):
            return np.full(len(years), np.nan)
        nearest = np.minimum(np.searchsorted(self.years, years), len(self) - 1)
        return np.where(self.years[nearest] == years, self.values[nearest], np.nan)

    def updated(self, newer: "Annual | None") -> "Annual":
        """With every year that either has. Where both have a year, the newer value stands."""
        if not newer:
            return self
        years = np.union1d(self.years, newer.years)
        return Annual.known(years, np.where(np.isnan(values := newer.on(years)), self.on(years), values))

    def gaps(self, period: tuple[int, int]) -> list[int]:
        years = years_in(period)
        return [int(year) for year in years[np.isnan(self.on(years))]]

    def throughout(self, period: tuple[int, int], quantity: str, setting: str) -> Floats:
        """The values in every year of the period that `setting` chose. A gap is an error."""
        values = self.on(years_in(period))
        if np.isnan(values).any():
            raise InputError(
                f"There is no {quantity} for {year_list(self.gaps(period))}, and every year of "
                f"{span(period)} is needed. Supply the missing values, or change `{setting}`.",
                setting=setting,
            )
        return values

    def to_dict(self) -> dict[str, list[float]]:
        return {"years": self.years.tolist(), "values": self.values.tolist()}
