"""A catch history and a final status, and how any r and K fare against them."""

from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np

from sessf_widgets.errors import InputError
from sessf_widgets.methods.biomass.sra import kernel
from sessf_widgets.methods.biomass.sra.settings import SraSettings
from sessf_widgets.methods.biomass.surplus import curve
from sessf_widgets.methods.biomass.surplus.history import History
from sessf_widgets.stocks.annual import Floats

ASSUMED_DEPLETION = 0.4
"""The harvest policy's stand-in for B_MSY, used where no final status is given."""
_CURVES = {"schaefer": kernel.SCHAEFER, "pella-tomlinson": kernel.PELLA_TOMLINSON, "hybrid": kernel.HYBRID}
_NO_PATHS = np.empty((0, 0))


class Draws(NamedTuple):
    k: Floats
    r: Floats
    shape: Floats

    def where(self, chosen: np.ndarray | slice) -> "Draws":
        return Draws(self.k[chosen], self.r[chosen], self.shape[chosen])

    @property
    def size(self) -> int:
        return len(self.k)


def status_years(history: History, settings: SraSettings) -> tuple[int, int]:
    """A status must follow some catch, and an F needs its own year's."""
    first = history.period[0] + int(np.argmax(history.catch > 0)) + 1
    last = history.period[1] + (not settings.final_f)
    return min(first, last), last


def status_year(history: History, settings: SraSettings) -> int:
    """The year y of §5.6.2, at whose start the status holds."""
    first, last = status_years(history, settings)
    if not first <= (year := settings.status_year or last) <= last:
        raise InputError(
            f"These catches can use a status from {first} to {last}, and not one for {year}. Change "
            "`status_year`.",
            setting="status_year",
        )
    return year


@dataclass(frozen=True, eq=False)
class ReductionModel:
    catch: Floats
    start: float
    """Depletion before the first catch."""
    curve: str
    shape: float
    """For any draw that has not its own."""
    status: float
    is_depletion: bool
    """Otherwise the status is a biomass."""
    at: int
    """How many catches come before the status."""

    @classmethod
    def of(cls, history: History, settings: SraSettings) -> Self:
        catch, year = history.catch, status_year(history, settings)
        biomass, at = settings.final_biomass, year - history.period[0]
        if settings.final_f:
            if not catch[at]:
                raise InputError(
                    f"Nothing was caught in {year}, so `final_f` gives no biomass. Use "
                    "`final_biomass` or `final_depletion`, or choose another `status_year`.",
                    setting="final_f",
                )
            biomass = float(catch[at]) / settings.final_f  # B_y = C_y/F_y
        shape = curve.SCHAEFER if settings.curve == "schaefer" else float(curve.shape_of(settings.peak))
        status = (biomass or settings.final_depletion or ASSUMED_DEPLETION) * (1 + settings.status_error)
        if not biomass and status >= 1:
            raise InputError(
                f"With its bias, the final depletion is {status:g}, which is no less than unfished. Lower "
                "`status_error`.",
                setting="status_error",
            )
        return cls(catch, settings.initial_depletion, settings.curve, shape, status, not biomass, at)

    def after_last_catch(self) -> Self:
        return replace(self, at=len(self.catch))

    def r_for(self, f_msy: float) -> float:
        """r = 2ωM, and the like for a skewed curve. The hybrid's r is that of its Schaefer part."""
        return f_msy * (1 + (self.shape if self.curve == "pella-tomlinson" else curve.SCHAEFER))

    def draws(self, k: Floats, r: Floats) -> Draws:
        return Draws(k, r, np.full(len(k), self.shape, dtype=float))

    def _project(self, draws: Draws, strict: bool, paths: Floats) -> Floats:
        k, r, shape = draws
        rate = r if self.curve == "schaefer" else r / shape
        if self.curve == "hybrid":
            rate *= _fletcher_scale(shape)
        status = np.empty(draws.size)
        kernel.project(
            self.catch, k, r, rate, shape, _CURVES[self.curve], self.start, self.at, strict, status, paths
        )
        return status

    def depletion(self, draws: Draws, *, strict: bool = False) -> Floats:
        """Each draw's depletion when the status is known, or 0 if it does not survive the catches."""
        return self._project(draws, strict, _NO_PATHS)

    def paths(self, draws: Draws) -> Floats:
        """Every depletion, years down and draws across."""
        paths = np.empty((len(self.catch) + 1, draws.size))
        self._project(draws, False, paths)
        return paths

    def miss(self, depletion: Floats, k: Floats) -> Floats:
        """How far each draw is above the final status, as a share of it."""
        return (depletion if self.is_depletion else depletion * k) / self.status - 1

    def production(self, depletion: Floats, r: float) -> Floats:
        """A year's surplus production, as a share of K."""
        if self.curve != "hybrid":
            return curve.production(depletion, r, self.shape)
        fletcher = curve.production(depletion, r * _fletcher_scale(np.array(self.shape)), self.shape)
        return np.minimum(fletcher, r * depletion * (1 - depletion))

    def peak(self, draws: Draws) -> tuple[Floats, Floats]:
        """Each draw's B_MSY/K and MSY."""
        peak = curve.peak_of(draws.shape)
        if self.curve != "hybrid":
            return peak, curve.msy_of(draws.r, draws.k, draws.shape)
        # The two parts join between their peaks, and there the hybrid has its own.
        low, high = np.minimum(peak, 0.5), np.maximum(peak, 0.5)
        scale = _fletcher_scale(draws.shape)
        for _ in range(40):
            join = (low + high) / 2
            is_before = (curve.production(join, scale, draws.shape) > join * (1 - join)) == (peak < 0.5)
            low, high = np.where(is_before, join, low), np.where(is_before, high, join)
        return join, draws.r * draws.k * join * (1 - join)


def _fletcher_scale(shape: Floats) -> Floats:
    """The share of r that makes Fletcher's curve as high as Schaefer's, rK/4.

    It is g·(n − 1)/4, with g = n^(n/(n−1))/(n − 1). The report misprints the exponent.
    """
    return (1 + shape) / curve.peak_of(shape) / 4
