"""The economic target in words and charts."""

from collections.abc import Iterator

import numpy as np

from sessf_widgets.catalogue import labelled
from sessf_widgets.errors import InputError
from sessf_widgets.methods.advice.choice import adviser
from sessf_widgets.methods.catch_rates.tier4 import Tier4Result
from sessf_widgets.methods.economics import bioeconomic, tier4_effect
from sessf_widgets.methods.economics.budget import Budget
from sessf_widgets.methods.economics.mey import MeyResult
from sessf_widgets.methods.economics.ratio_tree import SPREAD, Split
from sessf_widgets.views.common import charts
from sessf_widgets.views.common.charts import BLUE, GREEN, GREY, INK, ORANGE, PURPLE, RED, SKY, Axis, Chart
from sessf_widgets.views.common.outputs import definitions
from sessf_widgets.views.common.tables import Column, Notes, Table
from sessf_widgets.views.common.view import Block, Section, View
from sessf_widgets.views.economics import mey_trees
from sessf_widgets.views.economics.budget import breakdown
from sessf_widgets.views.presenter import view_of
from sessf_widgets.words import called, percent, span, tonnes

_RATIO = Axis("Biomass ÷ that at MSY", from_zero=False)
_PARAMETERS = {
    "r": "Growth rate, r",
    "q": "Catchability, q",
    "K": "Capacity, K",
    "c": "Cost of effort, c",
    "p": "Price, p",
    "d": "Discount rate, d",
}


def view(result: MeyResult) -> View:
    lead = "Illustrative economic target" if result.assumed else "Economic target"
    has_another_rule = result.stock is not None and adviser(result.stock) not in (None, "tier4")
    return View(
        subject=result.stock.name if result.stock else "Economic target",
        headline=f"{lead}: {result.target_depletion:.0%} of unfished biomass, against the policy's "
        f"{percent(result.settings.policy_depletion)}.",
        detail=_detail(result),
        warnings=result.warnings,
        sections=(
            Section("Lookup", lambda: _lookup(result)),
            *[Section("Effect on the advice", lambda: [_on_the_advice(result)], slow=True)]
            * has_another_rule,
            Section("Effect on Tier 4", lambda: _effect(result)),
            Section("Simulated fisheries", lambda: _fisheries(result)),
            definitions(result),
        ),
    )


def _detail(result: MeyResult) -> str:
    ratio = result.biomass_ratio or result.exact_biomass_ratio
    loss = "leaves no profit at MSY, and " * (result.cost_share >= 1)
    return (
        f"A cost share of {result.cost_share:.2f} {loss}gives {ratio:.2f} times the biomass at "
        f"maximum sustainable yield, with {bioeconomic.effort_ratio(ratio):.0%} of the effort."
    )


def _lookup(result: MeyResult) -> Iterator[Block]:
    if isinstance(result.origin, Budget) and result.vessel:
        yield breakdown(result.origin, result.vessel.dollars.year)
    else:
        yield mey_trees.vessels(result)
    yield mey_trees.ratios(result)
    yield curves(result)
    yield _leaves(result)


def curves(result: MeyResult) -> Chart:
    share, effort = result.cost_share, np.linspace(0, 2, 81)
    revenue, cost = 100 * bioeconomic.revenue(effort), 100 * share * effort
    open_access = bioeconomic.open_access_effort(share)
    paying = np.linspace(0, open_access, 41)
    marks = np.array([result.exact_effort_ratio, 1, open_access])
    heights = 100 * bioeconomic.revenue(marks)
    layers = (
        charts.line(effort, revenue, BLUE, "Revenue", width=2.5),
        charts.line(
            [0, reach := min(2, 1.25 / (share or 0.1))], [0, 100 * share * reach], ORANGE, "Cost", width=2.5
        ),
        charts.line(paying, 100 * paying * (open_access - paying), GREEN, "Profit", width=2.5),
        charts.segments(marks, marks, 0, heights, GREY, width=1),
        *(
            charts.points(x, y, colour, label, size=10)
            for x, y, colour, label in zip(
                marks, heights, (INK, SKY, RED), ("MEY", "MSY", "Open access"), strict=True
            )
        ),
    )
    title = "Maximum economic yield (MEY)"
    columns = (
        Column("Effort ÷ that at MSY", effort, ".3f"),
        Column("Revenue (%)", revenue, ".1f"),
        Column("Cost (%)", cost, ".1f"),
        Column("Profit (%)", revenue - cost, "z.1f"),
    )
    return Chart(
        title,
        Axis("Effort ÷ that at MSY"),
        Axis("% of revenue at MSY"),
        layers,
        Table(title, columns),
        effort,
    )


def _leaves(result: MeyResult) -> Chart:
    settings, every = (
        result.settings,
        result.tree.leaves() if isinstance(result.tree, Split) else [result.tree],
    )
    leaves = [leaf for leaf in every if leaf.cost_shares and leaf.spread]
    rows = np.array(
        [(*(leaf.cost_shares or ()), *(leaf.spread or ()), leaf.ratio, leaf.fisheries) for leaf in leaves]
    )
    left, right, low, high, mean, count = rows.T
    is_ours = np.array([leaf is result.leaf for leaf in leaves])
    x = np.linspace(0, max(1, result.cost_share), 31)
    exact = bioeconomic.biomass_ratio(x, settings.discount_rate / result.growth_rate)
    layers = (
        charts.boxes(left, right, low, np.where(is_ours, np.nan, high), GREY, fill=0.25),
        charts.boxes(
            left, right, low, np.where(is_ours, high, np.nan), SKY, f"{percent(SPREAD)} of the leaf", fill=0.7
        ),
        charts.level(settings.policy_depletion / settings.msy_depletion, PURPLE, "Policy", dashed=True),
        charts.segments(left, right, mean, mean, BLUE, "Leaf mean"),
        charts.line(x, exact, INK, width=1),
        charts.points(
            result.cost_share,
            result.exact_biomass_ratio,
            INK,
            f"Exact: {result.exact_biomass_ratio:.3f}",
            size=9,
        ),
    )
    title = "The leaves and the exact formula"
    columns = (
        Column("Cost share from", left, ".2f"),
        Column("Cost share to", right, ".2f"),
        Column("Mean ratio", mean, ".3f"),
        Column("5th percentile", low, ".3f"),
        Column("95th percentile", high, ".3f"),
        Column("Fisheries", count, ",.0f"),
    )
    return Chart(title, Axis("Cost share"), _RATIO, layers, Table(title, columns), (left + right) / 2)


def _effect(result: MeyResult) -> Iterator[Block]:
    advice, cases = result.advice, result.effects
    if isinstance(cases, InputError) or advice is None:
        yield Notes("No effect to show", (("Why", labelled(str(cases))),), wide=True)
        return
    old, new = cases[tier4_effect.AGREED], cases[tier4_effect.MOVED]
    years, was = span(advice.reference_years), percent(advice.settings.target_depletion)
    state = (
        f"near unfished in {years}, so that its agreed target CPUE stands for {was}"
        if advice.settings.undeveloped
        else f"at {was} of unfished in {years}"
    )
    items = [
        (
            advice.stock.name,
            f"The recommended biological catch (RBC) would go from {tonnes(old.rbc)} to {tonnes(new.rbc)}.",
        ),
        (
            "This needs",
            f"the stock to have been {state}, and catch per unit of effort (CPUE) to follow biomass.",
        ),
        (
            "Then",
            f"the target CPUE moves by {result.target_depletion:.3f} ÷ "
            f"{advice.settings.target_depletion:g}, and the limit stays. The catch target moves along a "
            f"production curve that peaks at {percent(result.settings.msy_depletion)}.",
        ),
        *(("Caution", labelled(warning)) for warning in advice.warnings[:1] if advice.standing != "sound"),
    ]
    yield Notes("What the target would do", tuple(items))
    yield _rules(advice, old, new)
    columns = (
        Column("Case", list(cases)),
        Column("Target CPUE", [case.cpue_target for case in cases.values()], ".4f"),
        Column("Limit CPUE", [case.cpue_limit for case in cases.values()], ".4f"),
        Column("Catch target (t)", [case.catch_target for case in cases.values()], ",.1f"),
        Column("RBC (t)", [case.rbc for case in cases.values()], ",.1f"),
    )
    yield Table("Under each assumption, before any limit on change", columns, wide=True)


def _on_the_advice(result: MeyResult) -> Notes:
    try:
        now, moved = result.retargeted()
    except InputError as error:
        return Notes("No effect on the advice", (("Why", labelled(str(error))),), wide=True)
    items = (("As agreed", view_of(now.result).headline), ("At this target", view_of(moved).headline))
    return Notes(f"What the target would do to {called(now.figure.title)}", items, wide=True)


def _rules(advice: Tier4Result, old: tier4_effect.Case, new: tier4_effect.Case) -> Chart:
    end, layers = 1.15 * max(old.cpue_target, new.cpue_target, advice.cpue_recent), []
    most = advice.settings.cap_multiple if advice.settings.cap else np.inf
    for case, colour in ((old, GREY), (new, BLUE)):
        width = case.cpue_target - case.cpue_limit
        x = np.array([0, case.cpue_limit, min(end, case.cpue_limit + most * width), end])
        y = case.catch_target * np.clip((x - case.cpue_limit) / width, 0, most)
        layers += [
            charts.line(x, y, colour, case.name, width=2.5),
            charts.points(advice.cpue_recent, case.rbc, colour),
        ]
    title, rbc = "The Tier 4 rule under each target", np.array([old.rbc, new.rbc])
    table = Table(title, (Column("Case", [old.name, new.name]), Column("RBC (t)", rbc, ",.1f")))
    return Chart(
        title, Axis("Recent CPUE"), Axis("RBC (t)"), tuple(layers), table, np.full(2, advice.cpue_recent), rbc
    )


def _fisheries(result: MeyResult) -> Iterator[Block]:
    found, settings = result.fisheries, result.settings
    shown = slice(None, None, max(1, result.retained // 600))
    x = found.cost_share[shown]
    y = bioeconomic.biomass_ratio(x, settings.discount_rate / found.parameters["r"][shown])
    table = Table(
        "A sample of the fisheries", (Column("Cost share", x, ".3f"), Column("Biomass ratio", y, ".3f"))
    )
    yield Chart(
        table.title,
        Axis("Cost share"),
        _RATIO,
        (charts.scatter(x, y, BLUE, "A simulated fishery"),),
        table,
        x,
        y,
    )
    items = (
        ("Drawn", f"{settings.draws:,} fisheries, each parameter from its own normal distribution."),
        (
            "Discarded",
            f"{found.negative:,} with a negative value, and {found.unprofitable:,} with no profit at MSY.",
        ),
        ("Kept", f"{result.retained:,}, each at a discount rate of {percent(settings.discount_rate)}."),
        (
            "The target",
            f"is the ratio × {settings.msy_depletion:g}, the policy's biomass at MSY. The model's own is "
            "0.5.",
        ),
    )
    yield Notes("How the leaves get their values", items)
    values = np.array(list(found.parameters.values()))
    quartiles = zip(
        ("Least", "Lower quartile", "Median", "Upper quartile", "Most"),
        np.quantile(values, np.linspace(0, 1, 5), axis=1),
        strict=True,
    )
    columns = (Column(name, row, ",.4g") for name, row in (("Mean", values.mean(axis=1)), *quartiles))
    yield Table(
        "The fisheries kept",
        (Column("Parameter", [_PARAMETERS[name] for name in found.parameters]), *columns),
        wide=True,
    )
