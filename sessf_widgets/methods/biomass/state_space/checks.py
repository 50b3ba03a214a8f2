"""A fit's diagnostics, set against thresholds.

A check matters only if failing it means that the numbers are not those of a model that describes the stock.
Those that a right model often fails by chance, such as hindcast skill over five years, are cautions.
"""

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from sessf_widgets.methods.biomass.state_space import diagnostics
from sessf_widgets.methods.biomass.state_space.diagnostics import IndexFit
from sessf_widgets.methods.biomass.state_space.sampler import ENOUGH_DRAWS, Posterior
from sessf_widgets.methods.common.checks import Check, at_least, at_most
from sessf_widgets.methods.common.data_checks import AGAINST_RECENT_CATCH
from sessf_widgets.methods.common.tac_steps import Tac
from sessf_widgets.stocks.annual import Floats
from sessf_widgets.words import percent, quoted, rounded

MOST_R_HAT = 1.05
SECOND_PEAK = 0.1
MOST_CONFLICT = 3.0
"""In standard deviations of the prior."""
MOST_PRIOR_SHARE = 0.5
RUNS_LEVEL = 0.05
"""The chance that any index fails by chance."""
DRIFT, SEVERE_DRIFT = 0.2, 1.0


def of_sampling(posterior: Posterior) -> list[Check]:
    r_hat, effective = posterior.convergence
    remedy = "Raise `draws`, or narrow the priors. The data may allow two quite different stocks."
    apart = {
        label: diagnostics.second_peak(np.log(posterior.values[name]))
        for name, label in (("msy", "MSY"), ("depletion", "depletion"))
    }
    split = max(apart, key=lambda label: apart[label])
    return [
        at_most("R-hat", r_hat, MOST_R_HAT, "The sampler's chains do not agree.", remedy),
        at_least(
            "Effective sample size",
            effective,
            ENOUGH_DRAWS,
            f"The draws are worth only {effective:.0f} independent ones, so the seed may move the answer.",
            "Raise `draws`.",
            matters=effective < ENOUGH_DRAWS / 4,
        ),
        at_most(
            "Share of the posterior in a second peak",
            apart[split],
            SECOND_PEAK,
            f"The data allow two separate values of {split}.",
            f"The lesser has a probability of {percent(apart[split])}, and the median describes only one of "
            "the two. A prior on the initial depletion or on reference years may tell them apart.",
            matters=False,
        ),
    ]


def prior_against_posterior(posterior: Posterior) -> Check:
    """Whether the data have more say than the prior in the stock's size."""
    label, setting = ("K", "k") if posterior.model.priors.scale_is_k else ("MSY", "msy")
    return at_most(
        f"Prior against posterior: the prior's share of {label}",
        max(diagnostics.prior_share(posterior), diagnostics.upper_tail_share(posterior)),
        MOST_PRIOR_SHARE,
        f"The data say little about {label}, so the prior is doing the work.",
        f"Move `{setting}_prior` and its width to see how far the answer follows them.",
        matters=False,
    )


def prior_conflict(posterior: Posterior, *, scale_is_default: bool = False) -> Check:
    """The prior that the posterior median has left furthest behind.

    The default prior on MSY is left out, since its heavy tails are there to be overruled. So is
    a process error below its prior, which says only that the curve describes the stock well.
    """
    priors, values = posterior.model.priors, posterior.values
    scale = ("K", "k_prior", "k") if priors.scale_is_k else ("MSY", "msy_prior", "msy")
    rate = ("r", "r_prior", "r") if priors.rate_is_r else ("F_MSY", "natural_mortality", "f_msy")
    start = priors.initial_depletion
    spread = math.hypot(
        start.log_sd, np.median(values["process_error"]) * posterior.model.initial_process_error
    )
    compared = [
        (*rate[:2], values[rate[2]], priors.rate.median, priors.rate.log_sd),
        ("the initial depletion", "initial_depletion", values["initial_depletion"], start.median, spread),
    ]
    if not scale_is_default:
        compared.append((*scale[:2], values[scale[2]], priors.scale.median, priors.scale.log_sd))
    if not priors.jabba and np.median(values["process_error"]) > priors.process_error.median:
        compared.append(
            ("process error", "process_error", values["process_error"], *priors.process_error[:2])
        )
    if (status := priors.status) and not status.is_default:
        label = "the reference years' biomass"
        compared.append((label, "reference_years", posterior.status(status), status.median, status.log_sd))
    distance, label, setting, estimate, median = max(
        (abs(math.log(np.median(draws) / median)) / sd, label, setting, float(np.median(draws)), median)
        for label, setting, draws, median, sd in compared
        if sd
    )
    return at_most(
        "Conflict between a prior and the data (SD)",
        distance,
        MOST_CONFLICT,
        f"The catches and indices rule out the prior on {label}.",
        f"It is centred on {rounded(median)}, and they pull it to {rounded(estimate)}. Change `{setting}` or "
        "widen its prior, and check the other priors and the data's units.",
    )


def process_trend(posterior: Posterior, deviations: Floats) -> Check:
    """A stock that cannot supply its catches can be propped up by a positive deviation year after year."""
    model, values = posterior.model, posterior.values
    biomass = np.median(posterior.depletion[:, ::4, 1:] * values["k"][:, ::4, None], axis=(0, 1))
    variances = np.median(values["process_error"]) ** 2 + (model.catch_error * model.catch / biomass) ** 2
    score = float((deviations / np.sqrt(variances)).sum() / math.sqrt(len(deviations)))
    return at_most(
        "Mean process deviation (SE)",
        abs(score),
        MOST_CONFLICT,
        "The catches rule out the priors: the fit needs far more growth than its production curve gives."
        if score > 0
        else "The fit forces the stock down with a run of bad years that the catches do not explain.",
        "Widen the priors on MSY or K and on r, check any `reference_years`, and look for missing catches.",
    )


def of_advice(tac: Tac, rbc: float, unheld: float, catch: Floats, *, rests_on_prior: bool) -> list[Check]:
    """Any tier's checks. An RBC far above recent catches is only a caution if the data bear it out.

    They do so if it is within the catches on record, and the prior is not doing the work. A prior-led fit is
    judged by its RBC before a large increase was held back, since holding it makes the fit no better.
    """
    tac_checks = {check.name: check for check in tac.checks(rbc)}
    if rests_on_prior:
        tac_checks |= {
            check.name: check for check in tac.checks(unheld) if check.name == AGAINST_RECENT_CATCH
        }
    is_borne_out = rbc <= catch.max() and not rests_on_prior
    return [replace(check, matters=check.matters and not is_borne_out) for check in tac_checks.values()]


def of_residuals(fits: Mapping[str, IndexFit]) -> list[Check]:
    """A runs test of each index's residuals, with the significance level shared among the indices."""
    return [
        at_least(
            f"Runs test of {name} (p)",
            diagnostics.runs_test(fit.residuals),
            RUNS_LEVEL / len(fits),
            f"The model misses {quoted(name)} on the same side for years at a time.",
            "The intervals may be too narrow. Look for a change in catchability, or indices that disagree.",
            matters=False,
        )
        for name, fit in fits.items()
    ]


def of_peels(rho: float | None, mase: Mapping[str, float], *, is_below_limit: bool) -> list[Check]:
    """Near zero, a small change in a stock is a large share of it, so drift never hides a collapse."""
    checks = [
        at_most(
            f"Hindcast error of {name} (MASE)",
            value,
            1,
            f"The model predicts {quoted(name)} no better than last year's value does.",
            "A few years say little about skill, but treat the projections with care.",
            matters=False,
        )
        for name, value in mase.items()
    ]
    if rho is None:
        return checks
    retrospective = at_most(
        "Retrospective bias, |Mohn's ρ|",
        abs(rho),
        DRIFT,
        f"Past fits put the stock {abs(rho):.0%} {'above' if rho > 0 else 'below'} where this one does.",
        "New data may move it too. Look for missing catches, or a change in catchability or productivity.",
        matters=not is_below_limit and abs(math.log1p(rho)) > math.log1p(SEVERE_DRIFT),
    )
    return [retrospective, *checks]
