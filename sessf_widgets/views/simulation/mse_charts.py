"""The charts of a strategy evaluation. A strategy keeps one colour throughout."""

from collections.abc import Iterator

import numpy as np

from sessf_widgets.simulation.evaluation import MseResult
from sessf_widgets.stocks.annual import Floats
from sessf_widgets.views.common import charts
from sessf_widgets.views.common.charts import (
    BLUE,
    GREEN,
    INK,
    ORANGE,
    PURPLE,
    RED,
    SKY,
    Axis,
    Chart,
    Labels,
    Path,
)
from sessf_widgets.views.common.tables import Column, Notes, Table
from sessf_widgets.views.common.view import Block

SINGLE_RUNS = 3
DEPLETION, CATCH = Axis("Share of unfished"), Axis("Tonnes")
_COLOURS = (BLUE, ORANGE, GREEN, PURPLE, SKY, INK, "#8c510a", charts.GREY)  # red is the limit's


def colours(result: MseResult) -> dict[str, str]:
    return {name: _COLOURS[i % len(_COLOURS)] for i, name in enumerate(result.titles)}


def _years(result: MseResult, first: int, count: int) -> tuple[Axis, np.ndarray]:
    """`first` is counted from the strategies' first year."""
    scenario = result.scenario
    if scenario.first_year is None:
        return Axis("Years from the rule's start", years=True), first + np.arange(count)
    return Axis("Year", years=True), scenario.first_year + len(scenario.past) + first + np.arange(count)


def _limit(result: MseResult) -> Path:
    return charts.level(result.settings.risk_limit, RED, "Limit", dashed=True)


def _quantiles(runs: Floats) -> Floats:
    """Among each year's runs that have a value. The others sort last."""
    ordered = np.sort(runs, axis=1)
    known = np.count_nonzero(~np.isnan(runs), axis=1) if np.isnan(ordered[:, -1]).any() else runs.shape[1]
    ranks = np.round(np.array([[0.05], [0.5], [0.95]]) * (known - 1)).astype(int)
    return np.asarray(ordered[np.arange(len(runs)), ranks])


def _by_year(result: MseResult, title: str, of: str, run: int | None = None) -> Chart:
    """One run of each strategy, or else each one's median and central 90%."""
    bands, lines, columns, spec = [], [], [], ".3f" if of == "depletion" else ",.0f"
    for name, colour in colours(result).items():
        values: Floats = getattr(result.paths[name], of)
        label, (axis, years) = result.titles[name], _years(result, 0, len(values))
        if of == "rbc" and np.isnan(values).all():
            continue
        if run is None:
            low, middle, high = _quantiles(values)
            bands.append(charts.band(years, low, high, colour, fill=0.12))
            columns += [Column(f"{label}, 5%", low, spec), Column(f"{label}, 95%", high, spec)]
        else:
            middle = values[:, run]
        is_first = of == "depletion" or run is None
        lines.append(charts.line(years, middle, colour, label * is_first, width=2.5 if run is None else 2))
        columns.insert(len(lines) - 1, Column(label, middle, spec))
    layers = (*bands, *lines, *[_limit(result)] * (of == "depletion"))
    table = Table(title, (Column("Year", years, "d"), *columns))
    return Chart(title, axis, DEPLETION if of == "depletion" else CATCH, layers, table, years)


def outlook(result: MseResult) -> Iterator[Chart]:
    yield _by_year(result, "Spawning biomass: median and 90% of runs", "depletion")
    yield _by_year(result, "Catch: median and 90% of runs", "catch")
    yield _trade_offs(result)


def rbc_to_catch(result: MseResult) -> Iterator[Block]:
    """As in Zhou et al. (2013), Figures 6-71 to 6-74."""
    if not all(np.isnan(paths.rbc).all() for paths in result.paths.values()):
        yield _by_year(result, "RBC: median and 90% of runs", "rbc")
    yield _by_year(result, "TAC: median and 90% of runs", "tac")
    yield _by_year(result, "Catch: median and 90% of runs", "catch")
    items = (
        ("The RBC", "is the rule's own output. A rule that sets the TAC directly has none."),
        ("The TAC", "is the RBC less discards, State catch and any discount, within the limits on change."),
        ("The catch", "falls short of the TAC where the fleets cannot find the fish, or do not seek it all."),
    )
    yield Notes("Why they differ", items)


def _trade_offs(result: MseResult) -> Chart:
    found, title = list(result.strategies.values()), "Trade-offs: risk, catch and its yearly change"
    risk = np.array([100 * one.risk_below_limit for one in found])
    error = np.array([200 * one.standard_errors["risk_below_limit"] for one in found])
    catch = np.array([one.mean_catch for one in found])
    is_beaten = np.array([bool(one.beaten_by) for one in found])
    layers: list[Path | Labels] = [
        charts.upright(100 * result.settings.risk_level, RED, "Risk allowed", dashed=True)
    ]
    for colour, x, dx, y in zip(colours(result).values(), risk, error, catch, strict=True):
        layers += [charts.segments(max(0, x - dx), x + dx, y, y, colour), charts.points(x, y, colour)]
    layers.append(charts.points(risk[is_beaten], catch[is_beaten], "#ffffff", size=7))
    changes = [f"±{one.catch_variability:.0%}" + ", beaten" * bool(one.beaten_by) for one in found]
    widest = max(risk.max(), 100 * result.settings.risk_level)
    layers.append(
        Labels(risk + widest * (0.07 + 0.07 * is_beaten), catch - 0.07 * catch.max(), tuple(changes))
    )
    columns = (
        Column("Strategy", list(result.titles.values())),
        Column("Risk (%)", risk, ".1f"),
        Column("Mean catch (t)", catch, ",.0f"),
        Column("Yearly change (%)", [100 * one.catch_variability for one in found], ".1f"),
        Column("Beaten by", [", ".join(result.titles[name] for name in one.beaten_by) for one in found]),
    )
    layers.append(charts.line([risk.max() + 0.25 * widest], [1.1 * catch.max()], INK, width=0))  # for labels
    axes = Axis("Time below the limit (%)"), Axis("Mean catch (t)")
    return Chart(title, *axes, tuple(layers), Table(title, columns), risk, catch)


def single_runs(result: MseResult) -> Iterator[Chart]:
    for run in range(min(SINGLE_RUNS, next(iter(result.paths.values())).catch.shape[1])):
        yield _by_year(result, f"Run {run + 1}: spawning biomass", "depletion", run)
        yield _by_year(result, f"Run {run + 1}: catch", "catch", run)


def past(result: MseResult) -> Iterator[Chart]:
    history, reference, fit = result.scenario.past, result.scenario.reference, result.scenario.fit
    axis, years = _years(result, -len(history), len(history) + 1)
    shade = charts.shade((years[reference.start], years[reference.stop - 1]), GREEN, "Reference years")
    for name, observed in fit.indices.items() if fit else ():
        assert fit
        title, data = f"Simulated history over the real {name}", observed.on(years[:-1])
        layers, columns = _spread(years[:-1], fit.expected[name], "Simulated")
        table = Table(title, (*columns, Column("Real", data, ".3f")))
        dots = charts.points(years[:-1], data, INK, "Real", size=7)
        yield Chart(title, axis, Axis("Index"), (*layers, dots), table, years[:-1])
    title = "Spawning biomass before the rule"
    layers, columns = _spread(years, history.depletion, "Share of unfished")
    yield Chart(title, axis, DEPLETION, (shade, *layers, _limit(result)), Table(title, columns), years)
    title, years, landings = "Catch before the rule", years[:-1], np.median(history.landings, axis=1)
    table = Table(title, (Column("Year", years, "d"), Column("Catch (t)", landings, ",.1f")))
    yield Chart(title, axis, CATCH, (shade, charts.bars(years, landings, SKY)), table, years)


def _spread(years: np.ndarray, runs: Floats, name: str) -> tuple[list[Path], tuple[Column, ...]]:
    """The median by year, with the central 90% where the runs differ."""
    low, middle, high = _quantiles(runs)
    columns = (Column("Year", years, "d"), Column(name, middle, ".3f"))
    if runs.shape[1] == 1:
        return [charts.line(years, middle, BLUE, width=2.5)], columns
    layers = [
        charts.band(years, low, high, BLUE, "90% of runs"),
        charts.line(years, middle, BLUE, "Median", width=2.5),
    ]
    return layers, (*columns, Column("5%", low, ".3f"), Column("95%", high, ".3f"))
