"""F_MSY = ωM, with ω by class and order: Zhou et al. (2013) Appendix 3."""

import math
from dataclasses import dataclass
from statistics import NormalDist
from typing import Any, Literal, NamedTuple

from pydantic import ConfigDict

from sessf_widgets import homes
from sessf_widgets.errors import InputError
from sessf_widgets.methods.biology.presets import PRESETS
from sessf_widgets.methods.common import declared
from sessf_widgets.methods.common.result import Result, output
from sessf_widgets.settings import ASSUMED, Settings, Tables, level, setting
from sessf_widgets.stocks.stock import Stock

Taxon = Literal[
    "teleosts",
    "clupeiformes",
    "gadiformes",
    "perciformes",
    "pleuronectiformes",
    "scorpaeniformes",
    "other-teleosts",
    "chondrichthyans",
    "carcharhiniformes",
    "lamniformes",
    "other-chondrichthyans",
]
SHARKS_AND_RAYS = ("chondrichthyans", "carcharhiniformes", "lamniformes", "other-chondrichthyans")


class Omega(NamedTuple):
    mean: float
    sd: float
    stocks: int


OMEGA = {
    "assessments": {
        "teleosts": Omega(0.866, 0.053, 88),
        "clupeiformes": Omega(0.880, 0.200, 2),
        "gadiformes": Omega(1.014, 0.136, 11),
        "perciformes": Omega(0.922, 0.092, 23),
        "pleuronectiformes": Omega(1.160, 0.154, 12),
        "scorpaeniformes": Omega(0.694, 0.095, 35),
        "other-teleosts": Omega(0.896, 0.162, 5),
        "chondrichthyans": Omega(0.411, 0.088, 12),
        "carcharhiniformes": Omega(0.335, 0.095, 10),
        "lamniformes": Omega(0.463, 0.365, 1),
        "other-chondrichthyans": Omega(0.967, 0.561, 1),
    },
    "per-recruit": {
        "teleosts": Omega(0.730, 0.036, 131),
        "clupeiformes": Omega(0.634, 0.100, 10),
        "gadiformes": Omega(0.718, 0.074, 21),
        "perciformes": Omega(0.742, 0.043, 66),
        "pleuronectiformes": Omega(0.715, 0.087, 19),
        "scorpaeniformes": Omega(0.667, 0.132, 3),
        "other-teleosts": Omega(0.683, 0.090, 12),
        "chondrichthyans": Omega(0.825, 0.215, 4),
        "carcharhiniformes": Omega(0.876, 0.323, 2),
        "lamniformes": Omega(0.640, 0.365, 1),
        "other-chondrichthyans": Omega(0.801, 0.415, 1),
    },
    "demography": {
        "teleosts": Omega(0.920, 0.147, 11),
        "clupeiformes": Omega(0.843, 0.290, 1),
        "gadiformes": Omega(1.013, 0.200, 8),
        "perciformes": Omega(0.752, 0.323, 1),
        "pleuronectiformes": Omega(0.966, 0.324, 1),
        "chondrichthyans": Omega(0.253, 0.026, 87),
        "carcharhiniformes": Omega(0.266, 0.038, 55),
        "lamniformes": Omega(0.280, 0.101, 11),
        "other-chondrichthyans": Omega(0.269, 0.086, 21),
    },
}
"""Tables 4 and 5, where the three bases are called F_msy, F_proxy and F_0.5r."""
MORTALITY_CV, RELATION_CV = 0.51, 0.15
"""The error in a published M, and in F_MSY about ωM, that the same analysis estimated."""
FEW_STOCKS = 5


class MortalitySettings(Settings):
    model_config = ConfigDict(title="Natural mortality")
    home = homes.PRODUCTIVITY

    natural_mortality: float | None = declared.natural_mortality(
        None, help="The natural death rate, a year.", unset=ASSUMED
    )
    taxon: Taxon = setting(
        "teleosts", "Class or order", "Sets ω. Teleosts are bony fish; chondrichthyans, sharks and rays."
    )
    omega: float | None = setting(
        None,
        "Omega, ω",
        "The best fishing rate ÷ M.",
        slider=(0.2, 1.5, 0.01),
        unset="Looked up.",
        ge=0.01,
        le=5,
    )
    omega_basis: Literal["assessments", "per-recruit", "demography"] = setting(
        "assessments", "Basis of ω", "The kind of study from which the lookup's ω comes."
    )

    @classmethod
    def implied(cls, tables: Tables) -> dict[str, Any]:
        """The natural mortality of the stock's species, if it has one."""
        holder = homes.BIOLOGY.holder(tables, "species")
        preset = holder and PRESETS.get(tables[holder]["species"])
        return {"natural_mortality": preset.published["natural_mortality"]} if preset else {}


class Productivity(NamedTuple):
    natural_mortality: float
    omega: float
    lookup: Omega
    warnings: tuple[str, ...]
    assumptions: tuple[str, ...]

    @property
    def f_msy(self) -> float:
        return self.omega * self.natural_mortality

    @property
    def omega_cv(self) -> float:
        return self.lookup.sd / self.lookup.mean


def productivity(settings: MortalitySettings) -> Productivity:
    """F_MSY = ω·M, both as rates a year, with the taxon's ω from Zhou et al. (2013) unless one is given."""
    lookup = OMEGA[settings.omega_basis].get(settings.taxon)
    if lookup is None:
        raise InputError(
            f"The report has no ω for {settings.taxon} from {settings.omega_basis}. Change `omega_basis`, or "
            "set `taxon` to teleosts.",
            setting="omega_basis",
        )
    warnings = []
    mortality = settings.natural_mortality or (0.1 if settings.taxon in SHARKS_AND_RAYS else 0.2)
    if settings.natural_mortality is None:
        warnings.append(
            f"No natural mortality was given, so {mortality:g} is assumed. It comes from no study of this "
            "stock: set `natural_mortality`."
        )
    if settings.omega is None and lookup.stocks < FEW_STOCKS:
        warnings.append(
            f"The ω of {settings.taxon} rests on {lookup.stocks} stock{'s' * (lookup.stocks > 1)}. The ω of "
            "its whole class is better known, so consider changing `taxon`."
        )
    assumptions = (f"a natural mortality of {mortality:g}",) * (settings.natural_mortality is None)
    return Productivity(mortality, settings.omega or lookup.mean, lookup, tuple(warnings), assumptions)


def log_sd(*cvs: float) -> float:
    """The σ of a product of log-normal errors. The report misprints √log(1 + cv²) as √(log cv² + 1)."""
    return math.sqrt(sum(math.log1p(cv**2) for cv in cvs))


class FmsySettings(MortalitySettings):
    model_config = ConfigDict(title="Uncertainty")
    table = "fmsy"

    mortality_cv: float = setting(
        MORTALITY_CV,
        "Doubt in M",
        "Its coefficient of variation (CV). The report found 0.51 in published values.",
        slider=(0, 1, 0.01),
        ge=0,
        le=3,
    )
    interval_level: float = level(0.95, "The probability that the interval holds.")


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class FmsyResult(Result):
    method = "fmsy"
    reads_data = False

    settings: FmsySettings

    natural_mortality: float = output(
        "Natural mortality, M", "a year", "The rate of death from all but fishing."
    )
    omega: float = output("Omega, ω", "ratio", "F_MSY as a multiple of M.")
    omega_sd: float = output("SD of ω", "ratio", "Its standard deviation, in the lookup's proportion to ω.")
    stocks: int = output("Stocks behind ω", "count", "How many stocks the lookup's value rests on.")
    f_msy: float = output(
        "F_MSY", "a year", "The median fishing mortality that gives the maximum sustainable yield (MSY)."
    )
    r: float = output("r", "a year", "The intrinsic rate of increase on Schaefer's curve: twice F_MSY.")
    cv: float = output("CV of F_MSY", "ratio", "From the doubt in ω, in M and in the relation itself.")
    intervals: dict[str, tuple[float, float]] = output(
        "Intervals", "as above", "Log-normal, about the median."
    )


def compute(stock: Stock | None, settings: FmsySettings) -> FmsyResult:
    """F_MSY = ωM, from natural mortality and the class or order, with its uncertainty.

    References
    ----------
    Zhou et al. (2013). Quantitatively defining biological and economic reference points in data
    poor fisheries. FRDC 2010/044. Appendix 3.

    Examples
    --------
    >>> round(sessf.fmsy(natural_mortality=0.2, omega=0.866).f_msy, 4)
    0.1732
    """
    rates = productivity(settings)
    sigma = log_sd(rates.omega_cv, settings.mortality_cv, RELATION_CV)
    factor = math.exp(sigma * NormalDist().inv_cdf((1 + settings.interval_level) / 2))
    medians = {"f_msy": rates.f_msy, "r": 2 * rates.f_msy}
    return FmsyResult(
        stock=stock,
        settings=settings,
        warnings=rates.warnings,
        assumptions=rates.assumptions,
        natural_mortality=rates.natural_mortality,
        omega=rates.omega,
        omega_sd=rates.omega * rates.omega_cv,
        stocks=rates.lookup.stocks,
        f_msy=medians["f_msy"],
        r=medians["r"],
        cv=math.sqrt(math.expm1(sigma**2)),
        intervals={name: (median / factor, median * factor) for name, median in medians.items()},
    )
