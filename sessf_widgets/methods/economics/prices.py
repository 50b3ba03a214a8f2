"""Price indices, with 2010 as 1: Table 5-6, from ABARES' prices paid by farmers."""

from dataclasses import dataclass
from typing import NamedTuple

from sessf_widgets.errors import InputError
from sessf_widgets.methods.economics.settings import DollarSettings

BASE_YEAR = 2010


class Indices(NamedTuple):
    fuel: float
    capital: float
    maintenance: float
    marketing: float
    general: float
    overheads: float


INDICES = {
    1998: Indices(0.522, 0.686, 0.690, 0.747, 0.706, 0.712),
    1999: Indices(0.543, 0.708, 0.706, 0.767, 0.710, 0.734),
    2000: Indices(0.775, 0.730, 0.733, 0.784, 0.739, 0.741),
    2001: Indices(0.752, 0.773, 0.773, 0.816, 0.777, 0.774),
    2002: Indices(0.669, 0.795, 0.795, 0.840, 0.797, 0.797),
    2003: Indices(0.663, 0.818, 0.818, 0.866, 0.858, 0.821),
    2004: Indices(0.753, 0.838, 0.838, 0.887, 0.868, 0.841),
    2005: Indices(0.872, 0.860, 0.860, 0.908, 0.892, 0.861),
    2006: Indices(1.099, 0.888, 0.888, 0.937, 0.913, 0.889),
    2007: Indices(1.087, 0.914, 0.914, 0.964, 0.959, 0.914),
    2008: Indices(1.271, 0.945, 0.945, 1.070, 1.095, 0.946),
    2009: Indices(1.101, 0.975, 0.975, 1.024, 1.051, 0.976),
    2010: Indices(1, 1, 1, 1, 1, 1),
}


@dataclass(frozen=True)
class Dollars:
    year: int
    indices: Indices
    """What the models read."""
    inflation: float
    """What their answers are then multiplied by."""


def dollars_of(settings: DollarSettings) -> Dollars:
    """A user's index scales 2010's costs. Through the fitted exponents, it would alter the cost share."""
    year, index = settings.dollar_year, settings.price_index
    if index and not year:
        raise InputError(
            "Dollars must carry their year. Set `dollar_year` to that of `price_index`.",
            setting="dollar_year",
        )
    year = year or BASE_YEAR
    if not index and year not in INDICES:
        raise InputError(
            f"The report's price indices cover {min(INDICES)}–{max(INDICES)}. For {year} dollars, set "
            f"`price_index` to that year's prices as a multiple of {BASE_YEAR}'s.",
            setting="price_index",
        )
    indices, inflation = INDICES[BASE_YEAR if index else year], index or 1
    return Dollars(
        year,
        indices._replace(fuel=settings.fuel_index / inflation) if settings.fuel_index else indices,
        inflation,
    )
