"""One setting of a rule, tuned to an objective."""

from dataclasses import dataclass

import numpy as np

from sessf_widgets.errors import InputError, suggest
from sessf_widgets.methods.catch_rates.tier4.settings import Tier4Settings
from sessf_widgets.settings import Spec
from sessf_widgets.simulation.closed_loop import Experiment
from sessf_widgets.simulation.performance import MAX_UNCAUGHT, Performance
from sessf_widgets.simulation.running import Runner, gathered
from sessf_widgets.simulation.scenario import DEFAULT_TARGET, Scenario
from sessf_widgets.simulation.settings import MseSettings
from sessf_widgets.simulation.strategies.base import Plan
from sessf_widgets.simulation.strategies.kinds import Choice
from sessf_widgets.simulation.strategies.planning import plan_for
from sessf_widgets.words import as_key, percent, quoted

COARSE, FINE = 7, 5
"""With the untuned run and the confirmation, they make fourteen runs."""
ERRORS = 2
"""Monte Carlo standard errors. The search keeps this far inside the risk allowed, where it can."""
NEAR_TARGET = 0.02
TIER4_TARGET = (
    "A higher target does not make Tier 4 aim higher. The rule aims at the CPUE of its reference years, and "
    "the target only says what share of unfished that CPUE stands for. Raising it lowers the limit CPUE, so "
    "the rule cuts less below its target CPUE and can catch more. To move the aim, state the depletion in "
    "the reference years, as in tier4(assumed_depletion=0.48)."
)


@dataclass(frozen=True)
class Trial:
    value: float
    risk: float
    risk_error: float
    catch: float
    depletion: float


@dataclass(frozen=True)
class Tuning:
    setting: str
    label: str
    value: float
    """If the objective cannot be met, the one that comes nearest."""
    strategy: str
    """As it would be written, with that value."""
    is_met: bool
    """Whether fresh runs confirm the objective."""
    message: str
    confirmed: Performance
    """On fresh random numbers, with Monte Carlo errors."""
    trials: tuple[Trial, ...]
    """All on the same random numbers, by rising value."""


def to_tune(settings: MseSettings) -> tuple[Choice, Spec]:
    """The first strategy that has the setting to tune, and that setting."""
    name = as_key(settings.tune)
    for choice in settings.choices:
        if (spec := choice.kind.options.get(name)) and spec.type in (int, float):
            return choice, spec
    known = {
        key
        for choice in settings.choices
        for key, spec in choice.kind.options.items()
        if spec.type in (int, float)
    }
    raise InputError(
        f"No strategy here has a number called {quoted(name)} to tune. {suggest(name, sorted(known))}",
        setting="tune",
    )


def target_caution(scenario: Scenario, choices: list[Choice]) -> str:
    """For a Tier 4 whose target is moved, though its target CPUE cannot follow."""
    shared, agreed = scenario.shared, scenario.real.stock.agreed if scenario.real else {}
    for choice in choices:
        is_moved = "target_depletion" in {*shared, *choice.options}
        is_tier4 = issubclass(choice.kind.settings_model, Tier4Settings)
        if is_moved and is_tier4 and not choice.settings(shared, agreed).assumed_depletion:
            return TIER4_TARGET
    return ""


def _span(spec: Spec, scenario: Scenario) -> tuple[float, float]:
    if given := scenario.settings.tune_range or spec.slider:
        return given[0], given[1]
    if spec.unit == "t":
        return 0, 3 * max(scenario.start_tac, float(np.quantile(scenario.past.landings[:, 0], 0.75)))
    raise InputError(
        f"{quoted(spec.name)} has no usual range. Give one, as `tune_range`.", setting="tune_range"
    )


def _target(settings: MseSettings) -> float:
    """A target that is being tuned is only a control, so the objective keeps the policy's."""
    return settings.target_depletion or DEFAULT_TARGET


def _score(performance: Performance, settings: MseSettings) -> tuple[int, float]:
    """Greater is better."""
    if settings.objective == "target":
        return 0, -abs(performance.mean_final_depletion - _target(settings))
    margin = settings.risk_level - performance.risk_below_limit
    if margin < 0 or performance.uncaught > MAX_UNCAUGHT:
        return 0, -performance.risk_below_limit - max(0, performance.uncaught - MAX_UNCAUGHT)
    return 1 + (margin >= ERRORS * performance.standard_errors["risk_below_limit"]), performance.mean_catch


def tune(scenario: Scenario, runner: Runner) -> Tuning:
    """The value of a setting that best meets the objective, confirmed on fresh random numbers."""
    settings = scenario.settings
    choice, spec = to_tune(settings)
    tried: dict[float, Performance] = {}

    def attempt(values: np.ndarray, replicate: int = 0) -> dict[float, Performance]:
        rounded = {round(x) if spec.type is int else float(f"{x:.3g}") for x in values}
        choices = {
            x: choice.with_option(spec.name, x) for x in sorted(rounded) if replicate or x not in tried
        }
        plans, faults = dict[str, Plan](), []
        for variant in choices.values():
            try:
                plans[str(variant)] = plan_for(variant, scenario)[0]
            except InputError as error:  # an end of the range can be a value that the rule refuses
                faults.append(error)
        if not plans:
            if not tried:
                raise InputError(f"{faults[0]} Change `tune_range`.", setting="tune_range")
            return {}
        experiment = Experiment(scenario, plans, replicate)
        runs = gathered(runner.run([experiment], "simulations of the tuning")[0], settings)
        return {x: runs[str(variant)].performance for x, variant in choices.items() if str(variant) in runs}

    def best() -> float:
        return max(sorted(tried), key=lambda value: _score(tried[value], settings))

    tried |= attempt(np.linspace(*_span(spec, scenario), COARSE))
    coarse, at = sorted(tried), sorted(tried).index(best())
    tried |= attempt(np.linspace(*_bracket(coarse, at, tried, settings), FINE + 2)[1:-1])
    value = best()
    (confirmed,) = attempt(np.array([value]), replicate=1).values()
    is_met, message = _verdict(tried[value], confirmed, settings)
    if value in (coarse[0], coarse[-1]) and len(coarse) > 1:
        message += f" That is an end of the range searched, {coarse[0]:g} to {coarse[-1]:g}."
    if spec.name == "target_depletion":
        message = f"{message} {target_caution(scenario, [choice.with_option(spec.name, value)])}".strip()
    trials = tuple(
        Trial(
            x,
            performance.risk_below_limit,
            performance.standard_errors["risk_below_limit"],
            performance.mean_catch,
            performance.mean_final_depletion,
        )
        for x, performance in sorted(tried.items())
    )
    return Tuning(
        spec.name,
        spec.label,
        value,
        str(choice.with_option(spec.name, value)),
        is_met,
        message,
        confirmed,
        trials,
    )


def _bracket(
    values: list[float], at: int, tried: dict[float, Performance], settings: MseSettings
) -> tuple[float, float]:
    """Where the best lies: towards a neighbour that catches more but is too risky, or else on either side."""
    low, high = values[max(at - 1, 0)], values[min(at + 1, len(values) - 1)]
    here = tried[values[at]]
    if settings.objective == "target":
        sides = [
            x
            for x in (low, high)
            if (tried[x].mean_final_depletion - _target(settings))
            * (here.mean_final_depletion - _target(settings))
            < 0
        ]
    else:
        sides = [x for x in (low, high) if tried[x].mean_catch > here.mean_catch]
    return (values[at], sides[0]) if len(sides) == 1 else (low, high)


def _verdict(searched: Performance, fresh: Performance, settings: MseSettings) -> tuple[bool, str]:
    errors, level = fresh.standard_errors, percent(settings.risk_level)
    figures = (
        f"On fresh runs the risk is {fresh.risk_below_limit:.1%} ± {errors['risk_below_limit']:.1%}, the "
        f"catch {fresh.mean_catch:,.0f} ± {errors['mean_catch']:,.0f} t, and the final depletion "
        f"{fresh.mean_final_depletion:.1%} ± {errors['mean_final_depletion']:.1%}."
    )
    if settings.objective == "target":
        slack = NEAR_TARGET + ERRORS * errors["mean_final_depletion"]
        if abs(fresh.mean_final_depletion - _target(settings)) <= slack:
            return True, figures
        return False, f"The objective cannot be met: no value ends at {percent(_target(settings))}. {figures}"
    if not searched.meets_policy:
        return False, f"The objective cannot be met: no value keeps the risk within {level}. {figures}"
    if not fresh.meets_policy:
        return False, f"Fresh runs do not confirm a risk within {level}. Raise `simulations`. {figures}"
    return True, figures
