"""A mixed fishery's evaluation, from its table to its result."""

import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from sessf_widgets.errors import InputError
from sessf_widgets.methods.common.checks import Check
from sessf_widgets.simulation import evaluation
from sessf_widgets.simulation.mixed import checks
from sessf_widgets.simulation.mixed.loop import MixedOutcome, mixed_experiment
from sessf_widgets.simulation.mixed.members import Member, members_of
from sessf_widgets.simulation.mixed.result import TOTALS, MixedResult, fleet_performance, stock_performance
from sessf_widgets.simulation.mixed.settings import CHOSEN, EXAMPLE, MixedSettings
from sessf_widgets.simulation.mixed.table import read_fishery
from sessf_widgets.simulation.mixed.tally import pooled
from sessf_widgets.simulation.running import Runner
from sessf_widgets.stocks.stock import Stock


def compute(
    stock: Stock | None,
    settings: MixedSettings,
    stock_named: Callable[[str, Any], Stock],
    *,
    stocks: Mapping[str, Any] | str | os.PathLike[str] | None = None,
    jobs: int | None = 1,
    scheduler: str | None = None,
) -> MixedResult:
    """A mixed fishery: several stocks, each under its own strategy, caught together by shared fleets.

    Each stock is simulated as `mse` would simulate it. A fleet's effort catches every stock in its path, so
    it must either stop at its first full quota or discard. The result says which stock limits the others,
    the catch forgone, the discards over quota and each stock's risk, with Monte Carlo errors.

    In `fishery`, a row's `data` is a bundled stock's name, one of `stocks`, or 'chosen' for `stock`.

    Parameters
    ----------
    stocks : folder, or mapping of str to Source, optional
        Stocks of your own for the rows to name: a folder of stock files, or each one's source by its name.
    jobs : int, optional
        The most processes to use, as for `mse`. They do not change the answer.
    scheduler : str, optional
        The address of a Dask scheduler to do the work, such as 'tcp://HOST:8786'.

    References
    ----------
    Wayte, S.E. (ed.) (2009). Evaluation of new harvest strategies for SESSF species. CSIRO and AFMA.
    Section 11 gives each stock's operating model. Indicator and companion species follow CSIRO's public
    simulator, ratpackR. None of these options is AFMA's policy.

    Examples
    --------
    In the invented example, fleets that stop at their first full quota discard nothing:

    >>> result = sessf.mixed(simulations=100)
    >>> result.limiting_stock, result.over_quota_discards
    ('Blue-eye', 0.0)
    """

    def named(name: str) -> Stock:
        if name.lower() != CHOSEN:
            return stock_named(name, stocks)
        if stock is None:
            raise InputError(f"Its data are '{CHOSEN}', but no stock was given. Give one, or name another.")
        return stock

    try:
        members = members_of(read_fishery(settings.fishery or EXAMPLE), settings, named)
    except InputError as error:
        if error.setting == "simulations":
            raise
        raise InputError(f"`fishery`: {error}", setting="fishery") from None
    is_on_offer = isinstance(stocks, Mapping) and CHOSEN in stocks  # as a panel's always is
    unused = []
    if stock and not (is_on_offer or any(member.entry.data.lower() == CHOSEN for member in members)):
        unused.append(f"{stock.name} is not in this fishery. Give `fishery` a row whose data are '{CHOSEN}'.")
    result = partial(_result, stock, settings, members, unused)
    runner: Any = Runner(jobs, scheduler)
    (outcomes,) = runner.run([mixed_experiment(members, settings)], so_far=result)
    return result(outcomes)


def _result(
    stock: Stock | None,
    settings: MixedSettings,
    members: Sequence[Member],
    warnings: Sequence[str],
    outcomes: Mapping[int, MixedOutcome],
) -> MixedResult:
    blocks = [outcomes[number] for number in sorted(outcomes)]
    means = {name: pooled([block.tallies[name] for block in blocks]) for name in blocks[0].tallies}
    evaluations, stocks, of_stocks = {}, {}, list[Check]()
    for place, member in enumerate(members):
        scenario, name = member.experiment.scenario, member.entry.name
        own = {number: block.stocks[place] for number, block in enumerate(blocks)}
        alone = evaluation.result_of(
            member.stock, scenario, scenario.settings.choices, member.warnings, None, own
        )
        evaluations[name] = alone
        stocks[name] = stock_performance(next(iter(alone.strategies.values())), means, place)
        of_stocks += checks.stock_checks(member, alone)
    fleets = {name: fleet_performance(means, i, list(stocks)) for i, name in enumerate(members[0].catches)}
    limiting = max(stocks, key=lambda name: stocks[name].limiting)
    totals: dict[str, Any] = {name: float(means[tally].value) for name, tally in TOTALS.items()}
    return MixedResult(
        stock=stock and replace(stock, cpue_checks=()),  # if it is a member, they are among its own
        settings=settings,
        warnings=(*warnings, *checks.warnings_of(evaluations)),
        checks=(*of_stocks, checks.effort_is_plausible(fleets)),
        assumptions=(*["an invented fishery"] * (not settings.fishery), *checks.assumptions_of(evaluations)),
        members={member.entry.name: member for member in members},
        evaluations=evaluations,
        efforts=means["efforts"].value,
        limiting_stock=limiting if stocks[limiting].limiting else None,
        standard_errors={name: float(means[tally].error) for name, tally in TOTALS.items()},
        stocks=stocks,
        fleets=fleets,
        simulations=alone.simulations,
        years=settings.years,
        **totals,
    )
