"""The years ahead under constant catches, with process error."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from sessf_widgets.methods.biomass.state_space.settings import StateSpaceSettings
from sessf_widgets.methods.biomass.surplus import curve
from sessf_widgets.methods.common.rebuilding import LONGEST
from sessf_widgets.stocks.annual import Floats

MSY_SHARES = (0.25, 0.5, 0.75, 1.0, 1.25)


@dataclass(frozen=True)
class CatchOption:
    name: str
    catch: float
    """All removals, in tonnes a year."""
    depletion: float
    """The median at the end of the projection."""
    below_limit: float
    """The chance of being below the limit at the end."""
    ever_below_limit: float
    """The chance of being below it after any of the projection's catches."""
    reaches_target: float
    """The chance of being at or above the target at the end."""


def project(values: Mapping[str, Floats], catch: float, years: int, seed: int) -> Floats:
    """Depletion from now on, years down and draws across. A stock that the catch empties stays at zero.

    A seed gives every catch the same deviations, so that options differ by their catch alone.
    """
    return _project(values, catch, _deviations(values, years, seed))


def projector(values: Mapping[str, Floats], seed: int) -> Callable[[float, int], Floats]:
    """The same as a function of the catch and the years, which draws its deviations only once."""
    deviations = _deviations(values, LONGEST, seed)
    return lambda catch, years: _project(values, catch, deviations[:years])


def _deviations(values: Mapping[str, Floats], years: int, seed: int) -> Floats:
    sigma = values["process_error"]
    return np.exp(sigma * np.random.default_rng([seed, 2]).standard_normal((years, len(sigma))))


def _project(values: Mapping[str, Floats], catch: float, deviations: Floats) -> Floats:
    paths = np.tile(values["depletion"], (len(deviations) + 1, 1))
    for (now, after), deviation in zip(pairwise(paths), deviations, strict=True):
        remaining = now + curve.production(now, values["r"], values["shape"]) - catch / values["k"]
        after[:] = np.where(now > 0, np.maximum(remaining, 0), 0) * deviation
    return paths


def catch_options(
    values: Mapping[str, Floats], rbc: float, latest_catch: float, settings: StateSpaceSettings
) -> tuple[CatchOption, ...]:
    """The table of options, from the least catch to the most."""
    msy = float(np.median(values["msy"]))
    catches = {"No catch": 0.0, "RBC": rbc, "Latest catch": latest_catch}
    catches |= {"MSY" if share == 1 else f"{share:.0%} of MSY": share * msy for share in MSY_SHARES}
    if settings.projection_catch is not None:
        catches["Chosen catch"] = settings.projection_catch
    deviations, options = _deviations(values, settings.projection_years, settings.seed), []
    for name, catch in sorted(catches.items(), key=lambda item: item[1]):
        paths = _project(values, catch, deviations)[1:]
        is_low = paths <= settings.limit_depletion
        options.append(
            CatchOption(
                name,
                catch,
                depletion=float(np.median(paths[-1])),
                below_limit=float(is_low[-1].mean()),
                ever_below_limit=float(is_low.any(axis=0).mean()),
                reaches_target=float((paths[-1] >= settings.target_depletion).mean()),
            )
        )
    return tuple(options)
