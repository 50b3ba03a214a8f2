"""A result's outputs and settings in words, the same for every method."""

from collections.abc import Iterator, Mapping
from typing import Any

from sessf_widgets.catalogue import labelled
from sessf_widgets.methods.common.result import Result
from sessf_widgets.spellings import as_text
from sessf_widgets.views.common.tables import Column, Notes, Table
from sessf_widgets.views.common.verdict import standing_sentence
from sessf_widgets.views.common.view import Block, Section, View
from sessf_widgets.words import percent, renamed, rounded, span, year_list


def _shown(value: Any, unit: str) -> str | None:
    """A single value to the digits that the reports print, or None for a series."""
    match value:
        case None | ():
            return "none"
        case bool() | str():
            return as_text(value)
        case int():
            return str(value) if unit == "year" else f"{value:,}"
        case (str(), *_):
            return ", ".join(value).replace("_", " ")
        case float():
            return format(value, {"t": ",.3f", "$": ",.0f"}.get(unit, ",.4f"))
        case (int(), *_):
            return year_list(value) if unit == "list of years" else span(value)
    return f"{value.lower:,.3f} to {value.upper:,.3f}" if hasattr(value, "upper") else None


def _rows(result: Result, *, by_key: bool = True) -> Iterator[tuple[str, str, str, str, str]]:
    intervals = getattr(result, "intervals", {})
    for name, output in result.outputs().items():
        value = getattr(result, name)
        if isinstance(value, Mapping):  # a value for each index, say
            for key, item in value.items() if by_key else ():
                if hasattr(item, "se"):
                    yield (
                        f"{output.label}, {key}",
                        f"{item.z:.4f} ± {item.se:.4f}",
                        "",
                        output.unit,
                        output.definition,
                    )
                if isinstance(item, float):
                    yield f"{output.label}, {key}", f"{item:.4g}", "", output.unit, output.definition
        elif shown := _shown(value, output.unit):
            interval = (
                " to ".join(map(rounded, ends)) if len(set(ends := intervals.get(name, ()))) > 1 else ""
            )
            yield output.label, shown, interval, output.unit, output.definition


def outputs_table(result: Result) -> Table:
    labels, values, intervals, units, definitions = zip(*_rows(result), strict=True)
    columns = [Column("Output", labels), Column("Value", values, ">"), Column("Unit", units)]
    if any(intervals):
        level, kind = result.settings.to_dict()["interval_level"], result.outputs()["intervals"].label
        columns.append(Column(f"{percent(level)} {kind.lower()}", intervals, ">"))
    return Table("Every output", (*columns, Column("Meaning", definitions)), wide=True)


def settings_notes(result: Result) -> Notes:
    """The settings that are not at their defaults."""
    items = tuple(
        (spec.label, f"{as_text(value) or 'not set'}{' t' * (spec.unit == 't')}")
        for name, spec in result.settings.specs().items()
        if (value := getattr(result.settings, name)) != spec.default
    )
    return Notes(
        "Settings used", (*items, ("All others" if items else "All", "at their defaults")), wide=True
    )


def definitions(result: Result) -> Section:
    def blocks() -> Iterator[Block]:
        yield outputs_table(result)
        yield settings_notes(result)

    return Section("Definitions", blocks)


def _lines(table: Table | None) -> list[str]:
    columns = []
    for column in table.columns if table else ():
        cells = [column.name, *map(column.text, range(len(column.values)))]
        align, width = str.rjust if column.format else str.ljust, max(map(len, cells))
        columns.append([align(cell, width) for cell in cells])
    return [f"  {'  '.join(row)}".rstrip() for row in zip(*columns, strict=True)]


def as_plain_text(result: Result | None, view: View, flags: Mapping[str, str]) -> str:
    """The summary that the command line prints."""
    found = list(_rows(result, by_key=not view.summary)) if result else []
    left, right = (max((len(row[column]) for row in found), default=0) for column in (0, 1))
    rows = [
        f"  {name:<{left}}  {shown:>{right}} {unit if unit in ('t', '$') and shown != 'none' else ' '}"
        f"{f'  ({interval})' * bool(interval)}".rstrip()
        for name, shown, interval, unit, _ in found
    ]
    cautions = [f"Caution: {renamed(warning, flags)}" for warning in view.warnings]
    changes = [f"In reading: {renamed(change, flags)}" for change in view.data_changes]
    changes += [labelled(sentence) for sentence in view.ignored]
    answer = [view.subject, view.headline, renamed(view.detail, flags)]
    unfit = ["The figures below are only for finding the fault."] * (view.standing == "unusable")
    verdict = [standing_sentence(view)] * bool(view.checks) + [view.record] * bool(view.record)
    parts = (answer, unfit, _lines(view.summary), rows, changes, [*verdict, *cautions])
    return "\n\n".join("\n".join(lines) for lines in parts if lines)
