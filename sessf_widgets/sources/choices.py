"""What a user does in the grid, as changes to the settings that read the table."""

from collections.abc import Iterable, Mapping
from typing import Any

from sessf_widgets.stocks.mending import EDIT, letters, own, place_of
from sessf_widgets.stocks.options import LEAVE_OUT, WEIGHT_UNITS, ReadSettings
from sessf_widgets.stocks.parsing import names
from sessf_widgets.stocks.parsing.lexicon import FISH_LENGTHS

Answers = Mapping[str, Any]
ROLES = {
    "skip_columns": "Not used",
    "year_column": "Year",
    "catch_column": "Catch",
    "fleet_columns": "Part of the catch",
    "discards_column": "Discards",
    "fleet_discard_columns": "Part of the discards",
    "discard_proportion_column": "Discard proportion",
    "total_column": "Total removals",
    "state_column": "State catch",
    "cpue_column": "CPUE",
    "index_columns": "Further index",
    "tac_column": "TAC",
    "stock_column": "Stock",
    "part_columns": "Add up rows by this",
    "age_column": "Age",
    "fish_length_column": "Fish length",
    "count_column": "Count",
    "count_columns": "Part of the count",
    "region_column": "Region",
    **{
        f"{role}_column": role.title()
        for role in ("date", "effort", "vessel", "gear", "zone", "month", "depth")
    },
}
"""Each setting that gives a column a role, with what a menu calls it."""
UNITS = (*WEIGHT_UNITS, *FISH_LENGTHS)
_RIVALS = (
    ("catch_column", "fleet_columns"),
    ("discards_column", "fleet_discard_columns"),
    ("count_column", "count_columns"),
)
RIVAL = {one: other for pair in _RIVALS for one, other in (pair, pair[::-1])}
"""Settings that each give the same thing, so that the later answer replaces the earlier."""


def listed(answers: Answers, name: str) -> tuple[str, ...]:
    value = answers.get(name) or ()
    return (value,) if isinstance(value, str) else tuple(value)


def role_given(answers: Answers, header: str) -> str:
    return next((name for name in ROLES if header in listed(answers, name)), "")


def with_role(answers: Answers, header: str, setting: str, found: Mapping[str, str]) -> dict[str, Any]:
    """An empty `setting` leaves the column to the reader. `found` has each header's setting now."""
    changed = dict(answers)
    if before := role_given(answers, header):
        rest = tuple(one for one in listed(answers, before) if one != header)
        changed[before] = rest if before.endswith("s") else None
    if setting.endswith("s"):
        others = listed(changed, setting) or [one for one in found if found[one] == setting and one != header]
        changed[setting] = (*others, header)
    elif setting:
        changed[setting] = header
    if rival := RIVAL.get(setting):
        changed[rival] = () if rival.endswith("s") else None
    # A column that the reader would take as the total cannot be that and the catch too.
    if setting and found.get(header) == "total_column" != setting:
        changed["total_column"] = LEAVE_OUT
    return changed


def _replacing(answers: Answers, name: str, header: str, values: Iterable[str]) -> dict[str, Any]:
    others = [one for one in listed(answers, name) if one.rpartition("=")[0] != header]
    return {**answers, name: (*others, *(f"{header}={value}" for value in values if value))}


def with_unit(answers: Answers, header: str, unit: str) -> dict[str, Any]:
    if unit in FISH_LENGTHS:
        return {**answers, "length_unit": unit}
    return _replacing(answers, "column_units", header, [unit])


def _is_of_stocks(answers: Answers, header: str) -> bool:
    return role_given(answers, header) == "stock_column" or (
        not answers.get("stock_column") and "stock" in names.roles_of(header, "yearly")
    )


def labels_kept(answers: Answers, header: str) -> list[str]:
    if _is_of_stocks(answers, header):
        return list(listed(answers, "stock"))
    pairs = (entry.rpartition("=") for entry in listed(answers, "only_rows"))
    return [label for title, _, label in pairs if title == header]


def with_label(answers: Answers, header: str, label: str) -> dict[str, Any]:
    """It keeps that label too, or no longer. An empty one keeps every row."""
    if _is_of_stocks(answers, header):
        return {**answers, "stock": label or None}
    kept = sorted({*labels_kept(answers, header)} ^ {label}) if label else []
    return _replacing(answers, "only_rows", header, kept)


def with_header_row(answers: Answers, table: str, numbers: list[int]) -> dict[str, Any]:
    others = [one for one in listed(answers, "header_rows") if not own([one], table)]
    return {
        **answers,
        "header_rows": (*others, *(f"{table}{'!' * bool(table)}{number}" for number in numbers)),
    }


def edits_of(options: ReadSettings, table: str) -> set[tuple[int, int]]:
    return {place_of(edit) for entry in own(options.cells, table) if (edit := EDIT.fullmatch(entry))}


def with_cell(answers: Answers, table: str, place: tuple[int, int], old: str, new: str) -> dict[str, Any]:
    """`old` is what the user's file has there. Typing that again undoes the edit."""
    others = [
        one for one in listed(answers, "cells") if place not in edits_of(ReadSettings(cells=(one,)), table)
    ]
    entry = f"{table}{'!' * bool(table)}{letters(place[1])}{place[0]}: {old} -> {new.strip()}"
    return {**answers, "cells": (*others, *[entry] * (new.strip() != old))}
