"""What a wrong L∞ or M/K, or dome-shaped selectivity, would do to the answer."""

from dataclasses import dataclass

import numpy as np

from sessf_widgets.methods.ages.lengths.advice import LengthAdvice
from sessf_widgets.methods.ages.lengths.biology import Biology
from sessf_widgets.methods.ages.lengths.estimates import Case, estimate
from sessf_widgets.methods.ages.lengths.settings import LengthSettings
from sessf_widgets.stocks.lengths import LengthSamples

LINF_MULTIPLES, M_OVER_K_MULTIPLES, AT_LINF = (0.9, 0.95, 1.05, 1.1), (0.8, 1.2), (0.25, 0.5, 0.75, 1.0)


@dataclass(frozen=True)
class Refit:
    """The answer if one setting had another value."""

    setting: str
    value: float
    spr: float
    f_over_m: float
    rbc: float | None


def refits(
    used: Case,
    samples: LengthSamples,
    biology: Biology,
    settings: LengthSettings,
    advice: LengthAdvice | None,
) -> tuple[Refit, ...]:
    """Maturity stays at its length or age, and M/K changes through M."""
    values = biology.values
    changes = [
        *(("linf", x * values["linf"], used._replace(linf=x)) for x in LINF_MULTIPLES),
        *(("m_over_k", x * values["m_over_k"], used._replace(m_over_k=x)) for x in M_OVER_K_MULTIPLES),
        *(("selection_at_linf", x, used._replace(at_linf=x)) for x in AT_LINF if x != used.at_linf),
    ]
    refitted = []
    for group in [[change] for change in changes] if settings.model == "lbspr" else [changes]:
        fits = estimate([case for *_, case in group], samples, biology, settings)
        rbc = advice.rbc_at(fits) if advice else np.full(len(group), np.nan)
        rows = np.column_stack([fits.values["spr"][0], fits.values["f_over_m"][0], rbc]).tolist()
        refitted += [
            Refit(name, float(value), spr, f_over_m, None if np.isnan(tonnes) else tonnes)
            for (name, value, _), (spr, f_over_m, tonnes) in zip(group, rows, strict=True)
        ]
    return tuple(refitted)
