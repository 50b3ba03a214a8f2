"""The state-space model written again from its equations, in NumPy and in NumPyro, to check ours against.

Neither shares any arithmetic with the package. They take a model's data and priors, and no more.
"""

import time
from dataclasses import replace
from typing import Any

import numpy as np

from sessf_widgets.methods.biomass.state_space.model import LogNormal, Priors, StateSpaceModel
from sessf_widgets.methods.biomass.state_space.sampler import PEEL, sample
from sessf_widgets.stocks.annual import Annual

RANKED = ("msy", "k", "f_msy", "peak", "process_error", "initial_depletion", "depletion")
RANKS = 50


def draw(prior: LogNormal, count: int, random: np.random.Generator) -> np.ndarray:
    """NaN where it falls outside the bounds."""
    tails = prior.degrees_of_freedom
    standard = random.standard_t(tails, count) if np.isfinite(tails) else random.standard_normal(count)
    values = prior.median * np.exp(np.clip(prior.log_sd * standard, -50, 50))
    return np.where((values >= prior.lower) & (values <= prior.upper), values, np.nan)


def stocks_from_prior(
    model: StateSpaceModel, count: int, random: np.random.Generator
) -> dict[str, np.ndarray]:
    """Those of so many stocks that supply the catches and pass the priors on their paths, by rejection."""
    priors = model.priors
    scale, rate, m, sigma, psi = (
        draw(prior, count, random)
        for prior in (priors.scale, priors.rate, priors.shape, priors.process_error, priors.initial_depletion)
    )
    m = np.where(m == 1, 1 + 1e-6, m)
    peak, r = m ** (-1 / (m - 1)), rate if priors.rate_is_r else rate * m
    k = scale if priors.scale_is_k else scale / (r / m * peak)
    path = [psi * np.exp(sigma * random.standard_normal(count))]
    for catch in model.catch:
        now, taken = path[-1], catch * np.exp(model.catch_error * random.standard_normal(count))
        left = now + r / (m - 1) * now * (1 - now ** (m - 1)) - taken / k
        path.append(np.where(left > 0, left, np.nan) * np.exp(sigma * random.standard_normal(count)))
    path = np.array(path).T
    penalty = ((np.maximum(np.log(path / priors.ceiling.median), 0) / priors.ceiling.log_sd) ** 2).sum(axis=1)
    if status := priors.status:
        mean = path[:, status.years[0] - model.first_year : status.years[1] - model.first_year + 1].mean(
            axis=1
        )
        penalty += (np.log(mean / status.median / (peak if status.of_b_msy else 1)) / status.log_sd) ** 2
    kept = random.random(count) < np.exp(-penalty / 2)
    values = {"msy": r / m * peak * k, "k": k, "f_msy": r / m, "peak": peak, "process_error": sigma}
    values |= {"path": path, "initial_depletion": path[:, 0], "depletion": path[:, -1]}
    return {name: draws[kept] for name, draws in values.items()}


def seen_by(model: StateSpaceModel, name: str, path: np.ndarray) -> np.ndarray:
    places = model.indices[name].years - model.first_year
    return (path[..., places] + path[..., places + 1]) / 2 if model.mid_year else path[..., places]


def known_variance(model: StateSpaceModel, name: str) -> np.ndarray:
    errors = model.standard_errors.get(name)
    return model.fixed_error**2 + (errors.values**2 if errors else np.zeros(len(model.indices[name])))


def by_brute_force(model: StateSpaceModel, count: int, seed: int) -> tuple[dict[str, np.ndarray], np.ndarray]:
    """Stocks from the prior and their likelihoods, with each ln q integrated out. For a few years only."""
    random = np.random.default_rng(seed)
    stocks = stocks_from_prior(model, count, random)
    log_weights = np.zeros(len(stocks["k"]))
    for name, index in model.indices.items():
        tau = draw(model.priors.observation_error, len(log_weights), random)
        precision = 1 / (known_variance(model, name) + tau[:, None] ** 2)
        log_q = np.log(index.values / seen_by(model, name, stocks["path"]))
        log_q -= np.average(log_q, axis=1, weights=precision, keepdims=True)
        log_weights += (
            (np.log(precision) - precision * log_q**2).sum(axis=1) - np.log(precision.sum(axis=1))
        ) / 2
    weights = np.exp(log_weights - log_weights.max())
    return stocks, weights / weights.sum()


def example(years: int = 30, **changes: Any) -> StateSpaceModel:
    """A fishery that grew and was cut back, with an index in its later two thirds that is yet to be drawn."""
    priors = Priors(
        scale=LogNormal(800, 0.5, upper=1e6, degrees_of_freedom=3),
        rate=LogNormal(0.16, 0.7, upper=1),
        shape=LogNormal(1.19, 0.5, 0.1, 10),
        initial_depletion=LogNormal(0.9, 0.2),
        process_error=LogNormal(0.1, 0.5),
        observation_error=LogNormal(0.2, 0.7),
        ceiling=LogNormal(1.3, 0.2),
    )
    observed = np.arange(years // 3, years)
    model = StateSpaceModel(
        first_year=0,
        catch=np.interp(np.linspace(0, 1, years), [0, 0.5, 1], [100, 1400, 500]),
        indices={"CPUE": Annual.known(observed, np.ones(len(observed)))},
        priors=priors,
        fixed_error=0.05,
        catch_error=0.1,
    )
    return replace(model, **changes)


def simulated(
    model: StateSpaceModel, random: np.random.Generator
) -> tuple[StateSpaceModel, dict[str, np.ndarray]]:
    """A stock from the prior, and the model with indices of that stock."""
    truth = {name: draws[0] for name, draws in stocks_from_prior(model, 2000, random).items()}
    indices = {}
    for name, index in model.indices.items():
        sd = np.sqrt(known_variance(model, name) + draw(model.priors.observation_error, 1, random) ** 2)
        values = seen_by(model, name, truth["path"]) * np.exp(sd * random.standard_normal(len(index)))
        indices[name] = Annual.known(index.years, values)
    return replace(model, indices=indices), truth


def calibration_ranks(model: StateSpaceModel, replicates: int, seed: int) -> dict[str, np.ndarray]:
    """Simulation-based calibration: a right sampler gives the truth a uniform rank among its draws."""
    random, ranks = np.random.default_rng(seed), {name: [] for name in RANKED}
    for replicate in range(replicates):
        observed, truth = simulated(model, random)
        values = sample(observed, replicate, PEEL).values
        for name, found in ranks.items():
            draws = values[name].ravel()
            found.append((draws[:: len(draws) // (RANKS - 1)][: RANKS - 1] < truth[name]).sum())
    return {name: np.array(found) for name, found in ranks.items()}


def by_numpyro(
    model: StateSpaceModel, *, chains: int, warm_up: int, draws: int, centred: bool = True
) -> tuple[dict[str, np.ndarray], float]:
    """NUTS's draws, and the CPU seconds that they took once compiled. For priors on MSY and F_MSY.

    Its parameters are the states themselves if `centred`, and otherwise their standardised deviations.
    """
    import jax
    import jax.numpy as jnp
    import numpyro
    from numpyro import distributions as dist
    from numpyro.infer import NUTS, init_to_value

    numpyro.enable_x64()
    priors, years = model.priors, len(model.catch)

    def parameter(name: str, prior: LogNormal) -> Any:
        if not prior.log_sd:
            return prior.median + 1e-6 * (prior.median == 1)
        centre, tails = np.log(prior.median), prior.degrees_of_freedom
        family = (
            dist.StudentT(tails, centre, prior.log_sd)
            if np.isfinite(tails)
            else dist.Normal(centre, prior.log_sd)
        )
        if np.isinf(prior.upper):
            return jnp.exp(numpyro.sample(name, family))
        within = dist.constraints.interval(np.log(prior.lower or 1e-6 * prior.median), np.log(prior.upper))
        value = numpyro.sample(name, dist.ImproperUniform(within, (), ()))
        numpyro.factor(f"{name} prior", family.log_prob(value))
        return jnp.exp(value)

    def flat(name: str, *shape: int) -> Any:
        return numpyro.sample(name, dist.ImproperUniform(dist.constraints.real, (), shape))

    def joint() -> None:
        msy, f_msy = parameter("ln msy", priors.scale), parameter("ln f", priors.rate)
        m, sigma = parameter("ln m", priors.shape), parameter("ln sigma", priors.process_error)
        k = msy / f_msy / m ** (-1 / (m - 1))
        catch = model.catch * jnp.exp(model.catch_error * numpyro.sample("c", dist.Normal().expand([years])))
        start, start_sd = (
            np.log(priors.initial_depletion.median),
            jnp.hypot(priors.initial_depletion.log_sd, sigma),
        )

        def expected(x: Any, taken: Any) -> Any:
            return jnp.log(jnp.exp(x) * (1 + m * f_msy / (m - 1) * (1 - jnp.exp((m - 1) * x))) - taken / k)

        if centred:
            x = flat("x", years + 1)
            process = dist.Normal(expected(x[:-1], catch), sigma, validate_args=False).log_prob(x[1:]).sum()
            numpyro.factor("process", process + dist.Normal(start, start_sd).log_prob(x[0]))
        else:
            z = numpyro.sample("z", dist.Normal().expand([years + 1]))
            first = start + start_sd * z[0]
            later = jax.lax.scan(
                lambda x, step: (expected(x, step[0]) + sigma * step[1],) * 2, first, (catch, z[1:])
            )
            x = jnp.append(first, later[1])
        excess = jnp.maximum(x - np.log(priors.ceiling.median), 0) / priors.ceiling.log_sd
        numpyro.factor("ceiling", -(excess**2).sum() / 2)
        for name, index in model.indices.items():
            sd = jnp.sqrt(
                known_variance(model, name) + parameter(f"ln tau {name}", priors.observation_error) ** 2
            )
            mean = flat(f"ln qk {name}") + jnp.log(seen_by(model, name, jnp.exp(x)))
            numpyro.sample(name, dist.Normal(mean, sd, validate_args=False), obs=np.log(index.values))
        for name, value in {"msy": msy, "k": k, "process_error": sigma, "depletion": jnp.exp(x[-1])}.items():
            numpyro.deterministic(name, value)

    starts = {
        "ln msy": np.log(model.catch.max()),
        "ln f": np.log(priors.rate.median),
        "ln m": np.log(priors.shape.median),
    }
    starts |= {
        "ln sigma": np.log(0.1),
        "x": np.zeros(years + 1),
        "z": np.zeros(years + 1),
        "c": np.zeros(years),
    }
    starts |= {f"ln qk {name}": np.log(index.values.max()) for name, index in model.indices.items()}
    kernel = NUTS(joint, init_strategy=init_to_value(values=starts))
    state = kernel.init(jax.random.PRNGKey(0), warm_up, model_args=(), model_kwargs={})

    def chain(state: Any) -> Any:
        def step(state: Any, _: None) -> Any:
            state = kernel.sample(state, (), {})
            return state, state.z

        kept = jax.tree.map(
            lambda values: values[warm_up:], jax.lax.scan(step, state, length=warm_up + draws)[1]
        )
        return jax.vmap(kernel.postprocess_fn((), {}))(kept)

    compiled = jax.jit(chain).lower(state).compile()
    started = time.process_time()
    runs = [
        jax.block_until_ready(compiled(state._replace(rng_key=jax.random.PRNGKey(n)))) for n in range(chains)
    ]
    seconds = time.process_time() - started
    return {
        name: np.array([run[name] for run in runs]) for name in ("msy", "k", "process_error", "depletion")
    }, seconds
