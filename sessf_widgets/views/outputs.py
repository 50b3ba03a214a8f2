"""A result's outputs and settings in words, the same for every method."""

from collections.abc import Iterator, Mapping
from typing import Any

from sessf_widgets.methods.result import Result
from sessf_widgets.settings import as_text
from sessf_widgets.views.tables import Column, Notes, Table
from sessf_widgets.views.view import Block, Section, View
from sessf_widgets.words import renamed, span, year_list


def _shown(value: Any, unit: str) -> str | None:
    """A single value to the digits that the reports print, or None for a series."""
    match value:
        case None | ():
            return "none"
        case bool() | str():
            return as_text(value)
        case float():
            return f"{value:,.3f}" if unit == "t" else f"{value:,.4f}"
        case (int(), *_):
            return year_list(value) if unit == "list of years" else span(value)
    return f"{value.lower:,.3f} to {value.upper:,.3f}" if hasattr(value, "upper") else None


def outputs_table(result: Result) -> Table:
    rows = [
        (output.label, shown, output.unit, output.definition)
        for name, output in result.outputs().items()
        if (shown := _shown(getattr(result, name), output.unit))
    ]
    labels, values, units, definitions = zip(*rows, strict=True)
    columns = Column("Output", labels), Column("Value", values, ">"), Column("Unit", units)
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


def as_plain_text(result: Result, view: View, flags: Mapping[str, str]) -> str:
    """The summary that the command line prints."""
    label, value, unit, _ = outputs_table(result).columns
    left, right = (max(map(len, column.values)) for column in (label, value))
    rows = [
        f"  {name:<{left}}  {shown:>{right}}{' t' * (of == 't' and shown != 'none')}"
        for name, shown, of in zip(label.values, value.values, unit.values, strict=True)
    ]
    cautions = [f"Caution: {renamed(warning, flags)}" for warning in result.warnings]
    return "\n\n".join(
        "\n".join(lines) for lines in ([view.subject, view.headline, view.detail], rows, cautions) if lines
    )
