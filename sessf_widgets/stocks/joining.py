"""One stock from the parts that its tables each hold."""

from dataclasses import replace
from typing import Any

from sessf_widgets.errors import InputError
from sessf_widgets.stocks.annual import Annual
from sessf_widgets.stocks.parsing import names
from sessf_widgets.stocks.parsing.header import INDEX
from sessf_widgets.stocks.stock import SERIES, Reading, Stock
from sessf_widgets.words import quoted


def joined(parts: list[Stock]) -> Stock:
    """One stock from any of its yearly tables, logbook, tables of ages and lengths, and assessments."""
    if assessed := [part for part in parts if part.synthesis]:
        return _with_reports([part for part in parts if not part.synthesis], assessed)
    yearly, logged, aged, measured = (
        [part for part in parts if getattr(part, held)] for held in ("columns", "logbook", "ages", "lengths")
    )
    if max(map(len, (logged, aged, measured))) > 1:
        raise InputError(
            "Choose at most one age table, one length table and one logbook, or a stock file with the "
            "tables that it names."
        )
    yearly = _with_error_tables(yearly)
    yearly.sort(key=lambda part: not part.series.keys() & {"catch", "total"})
    stock = (yearly or logged or aged or measured)[0]
    for other in yearly[1:]:
        stock = _with_series(stock, other)
    for others, held, subject in (
        (aged, "ages", "ages"),
        (measured, "lengths", "lengths"),
        (logged, "logbook", "shots"),
    ):
        if others and not getattr(stock, held):
            second = others[0].reading
            notes = [f"The {subject} are from {second.origin}."]
            if held == "logbook":
                notes.append(
                    f"Its columns: {', '.join(f'{r} from {quoted(h)}' for r, h in second.columns.items())}."
                )
            reading = _merged(stock.reading, second, notes)
            own = [one for one in second.warnings if held != "logbook" and one not in stock.reading.warnings]
            reading = replace(reading, subjects={**reading.subjects, **dict.fromkeys(own, held)})
            stock = replace(stock, reading=reading, **{held: getattr(others[0], held)})
    return stock


def added(stock: Stock, part: Stock) -> Stock:
    """New samples replace the stock's own of that kind, and a new index stands beside those that it has."""
    if stock["cpue"] and part["cpue"]:
        header = part.reading.columns["cpue"]
        name = (
            header
            if header.casefold() != "cpue" and header not in stock.columns
            else f"{header} ({part.name})"
        )
        part = replace(
            part,
            series={key: one for key, one in part.series.items() if key != "cpue"},
            further_indices={name: part["cpue"], **part.further_indices},
            cpue_error=Annual.known(),
            index_errors={**part.index_errors, **({name: part.cpue_error} if part.cpue_error else {})},
        )
    replaced: dict[str, Any] = {kind: None for kind in ("ages", "lengths", "logbook") if getattr(part, kind)}
    bare = replace(stock, synthesis=(), **replaced)
    both = joined([bare, replace(part, name=stock.name)]) if not part.synthesis else joined([bare, part])
    kept = {name: getattr(stock, name) for name in ("name", "source", "agreed", "truth", "layout")}
    return replace(both, synthesis=part.synthesis or stock.synthesis, **kept)


def _with_error_tables(yearly: list[Stock]) -> list[Stock]:
    """JABBA keeps the indices' standard errors, in logs, in a file with the same columns as theirs."""
    for errors in (part for part in yearly if names.is_of_errors(part.reading.origin.split(",")[0])):
        for part in (part for part in yearly if part is not errors and part.indices):
            if errors.columns.keys() != part.columns.keys() or errors.series.keys() - {"cpue"}:
                continue
            if (most := max(one.values.max() for one in errors.columns.values())) > 5:
                raise InputError(
                    f"{errors.reading.origin} has a standard error of {most:g}. Give them in logs or as "
                    "CVs, as JABBA does."
                )
            note = f"{errors.reading.origin} is read as the standard errors of the indices, in logs."
            reading = _merged(part.reading, replace(errors.reading, notes=(), warnings=()), [note])
            known = replace(
                part, cpue_error=errors["cpue"], index_errors=errors.further_indices, reading=reading
            )
            return [known if one is part else one for one in yearly if one is not errors]
        if yearly[1:] and not (errors.cpue_error or errors.index_errors or errors.series.keys() - {"cpue"}):
            raise InputError(
                f"By its name, {errors.reading.origin} holds standard errors, but no other file has indices "
                "with the same headers. Add that file, or rename this one if it holds indices."
            )
    return yearly


def _with_reports(others: list[Stock], assessed: list[Stock]) -> Stock:
    """The first report is the base case. Its catches serve only where no table gives any."""
    reports = tuple(part.synthesis[0] for part in assessed)
    for i, report in enumerate(reports):
        for earlier in reports[:i]:
            if earlier.model_copy(update={"name": report.name}) == report:
                raise InputError(
                    f"{quoted(earlier.name)} and {quoted(report.name)} are the same Stock Synthesis run. "
                    "Give each report once, under a name of its own."
                )
    has_catch = any(part.series.keys() & {"catch", "total"} for part in others)
    stock = joined(others if has_catch else [replace(assessed[0], synthesis=()), *others])
    reading = stock.reading
    for part in assessed[not has_catch :]:
        report = part.synthesis[0]
        role = "base case" if part is assessed[0] else "sensitivity"
        note = f"{part.reading.origin}, from Stock Synthesis {report.version}, is read as a {role}."
        reading = _merged(reading, replace(part.reading, notes=()), [note])
    return replace(stock, reading=reading, synthesis=reports)


def _merged(first: Reading, second: Reading, notes: list[str]) -> Reading:
    return replace(
        first,
        notes=(*first.notes, *notes, *second.notes),
        warnings=(*first.warnings, *second.warnings),
        checksums={**first.checksums, **second.checksums},
        assumed=(*first.assumed, *second.assumed),
    )


def _with_series(stock: Stock, other: Stock) -> Stock:
    """Two yearly tables, matched by year. They must hold different series, or they may be two stocks."""
    first, second = stock.reading, other.reading
    shared = [SERIES.get(name, name) for name in stock.columns if name in other.columns]
    if all(part.series.keys() & {"catch", "total"} for part in (stock, other)):
        shared = ["Catch"]
    if shared:
        raise InputError(
            f"{first.origin} and {second.origin} both hold {quoted(shared[0])}. Choose one yearly table, or "
            "one of catch and one of indices. A file of their standard errors needs SE in its name."
        )
    if all("stock" in reading.columns for reading in (first, second)) and (
        stock.name.casefold() != other.name.casefold()
    ):
        raise InputError(
            f"{first.origin} is of {quoted(stock.name)}, and {second.origin} of {quoted(other.name)}. "
            "Choose the tables of one stock."
        )
    further = {**stock.further_indices, **other.further_indices}
    columns = {
        role: header
        for part in (stock, other)
        for role, header in part.reading.columns.items()
        if not role.startswith(INDEX)
        and (role in part.series or (part is stock and role not in other.series))
    }
    reading = replace(
        _merged(first, second, [f"Joined by year with {second.origin}."]),
        headers=(
            *first.headers,
            *(h for h in second.headers if h not in (*first.headers, second.columns["year"])),
        ),
        columns=columns | {f"{INDEX} {number}": header for number, header in enumerate(further, 1)},
    )
    both = {**stock.series, **other.series}
    series = {name: both[name] for name in SERIES if name in both}
    nominal = stock.geometric_mean or other.geometric_mean
    return replace(
        stock,
        series=series,
        further_indices=further,
        geometric_mean=nominal,
        cpue_error=stock.cpue_error or other.cpue_error,
        index_errors={**stock.index_errors, **other.index_errors},
        reading=reading,
    )
