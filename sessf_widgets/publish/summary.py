"""The advice for every stock of a folder, a row each: for the terminal, the gallery and the batch."""

from dataclasses import dataclass, field
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from sessf_widgets import catalogue
from sessf_widgets.errors import InputError
from sessf_widgets.homes import quota_of
from sessf_widgets.methods.advice.choice import Advice, Run, advise, candidates, named
from sessf_widgets.methods.advice.figures import is_asked_for, outcome_of
from sessf_widgets.methods.advice.quota import Member, Quota, quotas
from sessf_widgets.sources.loading import Listed, load_stock, names_of, stocks_in
from sessf_widgets.stocks.annual import Annual
from sessf_widgets.stocks.files import BUNDLED
from sessf_widgets.stocks.stock import Stock
from sessf_widgets.views.advice.history import index_sentence, quota_summary
from sessf_widgets.views.catch_rates.tier4 import status
from sessf_widgets.views.common.tables import csv_text
from sessf_widgets.views.presenter import view_of
from sessf_widgets.words import listing, renamed

_FIGURES = {
    "rbc": "RBC",
    "rbc_limited": "Limited RBC",
    "previous_rbc": "Previous RBC",
    "tac": "Indicative TAC",
}
_DATED = ("season", "quota", "index_check")


@dataclass
class Row:
    key: str
    source: Listed
    name: str
    stock: Stock | None = None
    records: dict[str, dict[str, Any]] = field(default_factory=dict)
    """Each method's result, as its JSON."""
    untried: list[str] = field(default_factory=list)
    """The compiled methods that its data support, where a quick survey left them unrun."""
    skipped: dict[str, str] = field(default_factory=dict)
    """Why each other method did not run."""
    left_out: dict[str, str] = field(default_factory=dict)
    """Why each new notebook of the user's gave nothing for it."""
    problems: list[str] = field(default_factory=list)
    advice: Advice | None = None
    no_advice: str = ""
    """Why it has none."""
    quota: str = ""

    def advise(self, stock: Stock, run: Run) -> None:
        try:
            self.advice, self.no_advice = advise(stock, run).beside_quick_methods(run), ""
        except InputError as error:
            self.advice, self.no_advice = None, str(error)

    @property
    def tried(self) -> list[str]:
        """The methods that have a result, or may yet."""
        return [app.name for app in catalogue.APPS if app.name in (*self.records, *self.untried)]

    @property
    def trend(self) -> tuple[str, Annual] | None:
        """Its chief index, or else its catch."""
        stock = self.stock
        series = {**stock.indices, "Catch": stock["catch"] or stock["total"]} if stock else {}
        return next(((name, one) for name, one in series.items() if len(one) > 1), None)

    @property
    def status(self) -> str:
        """Where Tier 4 finds the catch rates."""
        return status(self.advice.scaling) if self.advice and self.advice.method == "tier4" else ""

    @property
    def doubt(self) -> str:
        """Why its advice is not sound."""
        if not self.advice or self.advice.standing == "sound":
            return ""
        if self.advice.reliable:
            return f"Illustrative: it assumes {listing(self.advice.assumptions)}."
        return f"{self.advice.alarm} Not fit for advice. {self.warnings[0]}".strip()

    @property
    def message(self) -> str:
        return " ".join(dict.fromkeys(self.problems)) or self.no_advice

    @property
    def warnings(self) -> list[str]:
        return list(self.advice.warnings) if self.advice else []


def survey(folder: Path | None) -> list[Row]:
    return [assessed(row) for row in loaded(folder)]


def loaded(folder: Path | None) -> list[Row]:
    return [row_of(key, path) for key, path in stocks_in(folder).items()]


def row_of(key: str, source: Listed) -> Row:
    try:
        stock = load_stock(source)
    except InputError as error:
        name, quota = names_of(source)
        return Row(key, source, name, problems=[str(error)], quota=quota)
    return Row(key, source, stock.name, stock, quota=quota_of(stock.agreed))


def quotas_of(rows: list[Row]) -> list[Quota]:
    return quotas(Member(row.name, row.quota, row.advice) for row in rows)


def _own_settings(stock: Stock, method: catalogue.Method) -> bool:
    """Whether the stock's file sets the method up, and does not only keep shared facts in its table."""
    specs = method.settings_model.specs()
    table = stock.agreed.get(method.name)
    return table is not None and not (table and all(specs[name].home for name in table))


def attempt(row: Row, method: catalogue.Method) -> Any:
    """Its result or its error. A stock fails with any method that its file sets up."""
    stock = row.stock
    assert stock
    try:
        stock.require(*method.needs)
        result = method.run(stock)
    except InputError as error:
        row.skipped[method.name] = str(error)
        row.problems += [str(error)] * _own_settings(stock, method)
        return error
    row.records[method.name] = result.to_dict()
    return result


def _says_something(stock: Stock, method: catalogue.Method) -> bool:
    """A method that reads no data needs settings from the stock's tables in its own subject."""
    model = method.settings_model
    tables = {table for name in model.specs() for table in model.tables_for(name)} & stock.agreed.keys()
    return any(
        table in catalogue.METHODS and catalogue.METHODS[table].subject == method.subject for table in tables
    )


def assessed(row: Row) -> Row:
    """The row with its advice, and each quick method's result or its reason for none."""
    if not (stock := row.stock):
        return row
    methods, outcomes = candidates(stock), {}
    for method in catalogue.APPS:
        if not (method.needs or method.runs_others or method in methods or _says_something(stock, method)):
            continue
        if not is_asked_for(stock, method):
            continue
        if method.is_quick or stock.lacks(method.needs):
            outcomes[method.name] = attempt(row, method)
        else:
            row.untried.append(method.name)
    row.advise(stock, lambda stock, method: outcomes.get(method.name) or outcome_of(stock, method))

    first = next(iter(methods), None)
    has_reading = any(
        catalogue.METHODS[name].needs and (name in stock.agreed or not catalogue.METHODS[name].assumes_inputs)
        for name in row.tried
    )
    if not row.advice and named(stock):
        row.problems.append(row.no_advice)
    elif first and first.name in row.skipped and not stock.lacks(["catch"]):
        row.problems.append(row.skipped[first.name])
    elif not (has_reading or row.advice or stock.synthesis or named(stock)):
        row.problems.append(row.no_advice if first else row.skipped.get("tier4", row.no_advice))
    elif row.advice and row.advice.tac is None and stock.reading.unused and not named(stock):
        row.no_advice = f"Tier 4 cannot run. {row.skipped['tier4']}"
        is_slip = get_close_matches("cpue", [header.lower() for header in stock.reading.unused], 1, 0.75)
        row.problems += [row.no_advice] * bool(is_slip and not has_reading)
    return row


def fishery(rows: list[Row]) -> str:
    """The view of every stock's overview, as HTML."""
    from sessf_widgets.views.advice import fishery
    from sessf_widgets.views.common import html

    records = [row.records["overview"] for row in rows if "overview" in row.records]
    left_out = [f"{row.name} is left out. {row.message}" for row in rows if "overview" not in row.records]
    return html.static(fishery.view(records, left_out))


def as_text(rows: list[Row]) -> str:
    lines = [["Stock", *(f"{label} (t)" for label in _FIGURES.values()), "Method", "Standing"]]
    for row in rows:
        advice = row.advice
        figures = (getattr(advice, name) if advice and advice.reliable else None for name in _FIGURES)
        shown = ("-" if figure is None else f"{figure:,.1f}" for figure in figures)
        lines.append([row.name, *shown, *((advice.figure.title, advice.standing) if advice else "--")])
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    aligns = [str.ljust, *[str.rjust] * len(_FIGURES), str.ljust, str.ljust]
    table = [
        "  ".join(
            align(cell, width) for align, cell, width in zip(aligns, line, widths, strict=True)
        ).rstrip()
        for line in lines
    ]
    notes = [f"{row.name}{' failed' * bool(row.problems)}: {row.message}" for row in rows if row.message]
    notes += [
        f"Note, {row.name}: {view_of(advice).headline}"
        for row in rows
        if (advice := row.advice) and advice.reliable and (advice.dissent or advice.tac is None)
    ]
    notes += [
        f"Note, {row.name}: The {name} notebook was left out. {reason}"
        for row in rows
        for name, reason in row.left_out.items()
        if reason not in row.problems
    ]
    cautions = [f"Caution, {row.name}: {warning}" for row in rows for warning in row.warnings]
    changes = [
        f"In reading {row.name}: {change}"
        for row in rows
        if row.stock and getattr(row.source, "parent", None) != BUNDLED
        for change in row.stock.reading.changes()
    ]
    shared = [f"Quota, {one.name}: {quota_summary(one)}" for one in quotas_of(rows) if one.is_shared]
    notes += [
        f"Note, {row.name}: {index_sentence(check)}"
        for row in rows
        if row.advice and (check := row.advice.index_check) and check.status != "within"
    ]
    key = "RBC is the recommended biological catch, and TAC the total allowable catch."
    return "\n".join(
        [*table, "", key, *(renamed(line, {}) for line in (*shared, *notes, *cautions, *changes))]
    )


def as_csv(rows: list[Row]) -> str:
    figures = (
        *_FIGURES,
        "cpue_target",
        "cpue_limit",
        "cpue_recent",
        "scaling",
        "catch_target",
        "weighted_discards",
    )
    lines: list[list[Any]] = [
        ["stock", "name", "status", *figures, "message", "warnings", "method", "standing", *_DATED]
    ]
    for row in rows:
        values = (getattr(row.advice, name, None) for name in figures)
        outcome = "failed" if row.problems else "ok"
        verdict = (getattr(row.advice, name, None) for name in ("method", "standing"))
        cautions = " ".join(filter(None, [row.advice.dissent if row.advice else "", *row.warnings]))
        words = (renamed(text, {}) for text in (row.message, cautions))
        season = row.stock and row.stock.agreed.get("advice", {}).get("season")
        index = row.advice and row.advice.index_check and row.advice.index_check.status
        lines.append([row.key, row.name, outcome, *values, *words, *verdict, season, row.quota, index])
    return csv_text(lines)


def quotas_csv(found: list[Quota]) -> str:
    header = ["quota", "rbc", "tac", "current_tac", "stocks", "standing", "message"]
    rows = ([q.name, q.rbc, q.tac, q.current_tac, "; ".join(q.stocks), q.standing, q.account] for q in found)
    return csv_text([header, *rows])
