"""Telling landings from all removals by their sums, since 'Catch' and 'Total' are each used for both."""

import re

import numpy as np

from sessf_widgets.errors import InputError
from sessf_widgets.stocks.annual import Floats
from sessf_widgets.stocks.options import LEAVE_OUT, ReadSettings
from sessf_widgets.stocks.parsing import names, vocabulary
from sessf_widgets.stocks.parsing.header import Layout, named_column
from sessf_widgets.stocks.remarks import Remarks, named
from sessf_widgets.stocks.yearly.fleets import free_columns
from sessf_widgets.stocks.yearly.sums import adds_up, parts_of
from sessf_widgets.words import quoted

_MOST_YEARS = 0.75
"""The share of years in which a sum must hold, since a long table often has a slip or two."""
_FAR_ABOVE = 1.5
_WITH_DISCARDS = re.compile(r"\b(inc|incl|including|includes|with|plus|and|landings) discards?\b")


def _columns(layout: Layout, role: str, options: ReadSettings) -> list[int]:
    """The one that the user names, or else those best named."""
    if wanted := options.column(role):
        return [] if wanted == LEAVE_OUT else [named_column(layout.headers, wanted, f"{role}_column")]
    found = layout.columns_of(role)
    return [i for i in found if layout.meanings[i][1] == layout.meanings[found[0]][1]]


def reconcile(layout: Layout, options: ReadSettings, remarks: Remarks) -> ReadSettings:
    """The settings, with the catch and the total as the table's own sums show them to be."""
    if options.fleet_columns:
        return options
    catches, totals, discards = (_columns(layout, role, options) for role in ("catch", "total", "discards"))
    totals = [i for i in totals if i not in catches or not options.catch_column]
    catches = [i for i in catches if i not in totals]
    free = {*free_columns(layout, options), *layout.columns_of("catch")} - {*totals, *discards}
    others = {layout.headers[i]: layout.amounts(i) for i in sorted(free) if layout.holds_numbers(i)}
    discarded = layout.amounts(discards[0]) if len(discards) == 1 else None
    changes = {}
    if discarded is not None and np.nansum(discarded):
        for column in catches:
            if changes := _catch_as_total(layout, column, others, discarded, remarks):
                if totals or options.total_column:  # which stands, so only the landings are news
                    changes = {key: header for key, header in changes.items() if key != "total_column"}
                break
    if len(totals) == 1 and options.total_column is None and not changes:
        changes = _total_of_what(layout, totals[0], catches, others, discarded, remarks)
    if len(catches) == 1 and not (totals or changes or options.catch_column):
        _check_nothing_is_outside(layout.headers[catches[0]], others, remarks)
    return options.model_copy(update=changes)


def _landed(series: dict[str, Floats]) -> dict[str, Floats]:
    return {header: values for header, values in series.items() if not vocabulary.quantity(header)}


def _catch_as_total(
    layout: Layout, column: int, others: dict[str, Floats], discards: Floats, remarks: Remarks
) -> dict[str, str]:
    header, catch = layout.headers[column], layout.amounts(column)
    rest = _landed({name: values for name, values in others.items() if name != header})
    are_known = ~np.isnan(discards)
    whole = np.where(are_known, catch, np.nan)
    for name, values in rest.items():
        if adds_up(whole, [values, discards], _MOST_YEARS):
            remarks.notes.append(
                f"Column {quoted(header)} equals {quoted(name)} plus the discards, so it is read as total "
                f"removals, and {quoted(name)} as the landed catch."
            )
            return {"total_column": header, "catch_column": name}
    if "" in parts_of(header, {header: whole, **rest, "": discards}, _MOST_YEARS) or _WITH_DISCARDS.search(
        names.words(header)
    ):
        remarks.notes.append(
            f"Column {quoted(header)} includes the discards, so it is read as total removals."
        )
        return {"total_column": header, "catch_column": LEAVE_OUT}
    landings = [name for name in rest if vocabulary.says_landed(name) and np.nansum(catch - rest[name]) > 0]
    if landings and not vocabulary.says_landed(header):
        remarks.warnings.append(
            f"Column {quoted(header)} is read as landings, and the discards are added to it, though it "
            f"exceeds {quoted(landings[0])}. If it includes them, name it with `total_column`."
        )
    return {}


def _total_of_what(
    layout: Layout,
    column: int,
    catches: list[int],
    others: dict[str, Floats],
    discards: Floats | None,
    remarks: Remarks,
) -> dict[str, str]:
    """A 'Total' may be of the landings alone, of only some fleets, or of something that is not fish."""
    header, total = layout.headers[column], layout.amounts(column)
    landed = _landed(others)
    removed = {**landed, **{layout.headers[i]: layout.amounts(i) for i in layout.columns_of("state")}}
    removed |= {} if discards is None else {"": discards}
    parts = parts_of(header, {header: total, **removed}, _MOST_YEARS)
    if not parts and (parts := parts_of(header, {header: total, **others})):
        if not catches:
            raise InputError(
                f"Column {quoted(header)} is the sum of {named(parts)}, which are not all catches. Name the "
                "catch with `catch_column` or `fleet_columns`, and set `total_column` to -.",
                setting="total_column",
                choices=[header],
            )
        remarks.notes.append(f"Column {quoted(header)} is not the removals, being the sum of {named(parts)}.")
        return {"total_column": LEAVE_OUT}
    if catches and np.mean(total < 0.99 * layout.amounts(catches[0])) > 0.5:
        remarks.warnings.append(
            f"Column {quoted(header)} is mostly less than the catch, so it is not the removals, and is left "
            "out."
        )
        return {"total_column": LEAVE_OUT}
    if catches:
        known = np.nansum(list(removed.values()), axis=0) if removed else np.zeros(len(total))
        is_both = (known > 0) & (total > 0)
        if not parts and is_both.any() and np.median(total[is_both] / known[is_both]) > _FAR_ABOVE:
            remarks.warnings.append(
                f"Column {quoted(header)} is read as total removals, though it is far above the catch and "
                "discards. If it is a total of something else, set `total_column` to -."
            )
        return {}
    outside = {name: values for name, values in landed.items() if parts and name not in parts}
    outside = {name: values for name, values in outside.items() if _is_a_catch(name) and np.nansum(values)}
    if outside and not _lie_within(outside, total, {name: removed[name] for name in parts}):
        remarks.warnings.append(
            f"Column {quoted(header)} is read as the whole catch, but it is the sum of "
            f"{named(filter(None, parts))} without {named(outside)}. To count them all, name them with "
            "`fleet_columns`, and set `total_column` to -."
        )
    if parts and "" not in parts and discards is not None and np.nansum(discards):
        remarks.notes.append(
            f"Column {quoted(header)} is the sum of {named(parts)} without the discards, so it is read "
            "as the landed catch."
        )
        return {"catch_column": header, "total_column": LEAVE_OUT}
    return {}


def _is_a_catch(header: str) -> bool:
    is_named = vocabulary.names_a_fleet(header) or vocabulary.says_catch(header)
    return is_named and not names.is_about_a_series(header) and not vocabulary.may_be_a_rival(header)


def _lie_within(outside: dict[str, Floats], total: Floats, parts: dict[str, Floats]) -> bool:
    """As subtotals of the parts do, or the same total divided in another way."""
    return adds_up(total, list(outside.values()), _MOST_YEARS) or all(
        parts_of(name, {name: values, **parts}) for name, values in outside.items()
    )


def _check_nothing_is_outside(header: str, others: dict[str, Floats], remarks: Remarks) -> None:
    fleets = {
        name: values
        for name, values in _landed(others).items()
        if name != header and _is_a_catch(name) and np.nansum(values)
        if vocabulary.names_a_sector(name) or vocabulary.says_catch(name)
    }
    if fleets and header in others and not parts_of(header, _landed(others), _MOST_YEARS):
        remarks.warnings.append(
            f"Column {quoted(header)} is read as the whole catch, so {named(fleets)} is not added to it. "
            "If it should be, name them all with `fleet_columns`; if not, confirm it with `catch_column`."
        )
