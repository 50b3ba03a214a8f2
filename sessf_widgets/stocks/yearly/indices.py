"""Choosing the indices of abundance in a table that stands beside the catch, as JABBA's CPUE file does."""

import re

from sessf_widgets.errors import InputError
from sessf_widgets.stocks.options import LEAVE_OUT, ReadSettings
from sessf_widgets.stocks.parsing import names, vocabulary
from sessf_widgets.stocks.parsing.header import Layout
from sessf_widgets.stocks.remarks import Remarks, named
from sessf_widgets.stocks.yearly.fleets import NAMES_NEITHER, free_columns, has_catch, is_bare_value

_NAMES_INDICES = re.compile(r"cpue|catch ?rate|index|indices|survey")
_NAMES_CATCH = re.compile(r"catch|landings")
_A_SURVEY = re.compile(r"survey|acoustic|egg|\b(i?bts|depm|campana|campagne|tokt)\b")


def is_of_indices(layout: Layout, title: str, options: ReadSettings, *, is_beside_catch: bool) -> bool:
    words = names.words(title)
    is_chosen = options.fleet_columns or {options.catch_column, options.total_column} - {None, LEAVE_OUT}
    roles = {role for role, _ in layout.meanings.values()}
    if is_chosen or has_catch(layout) or not {"year"} <= roles <= {"year", "discards", "stock"}:
        return False
    if _NAMES_INDICES.search(words) or (is_beside_catch and names.is_of_errors(title)):
        return True
    is_other = _NAMES_CATCH.search(words) or NAMES_NEITHER.search(words)
    return (is_beside_catch or options.catch_column == LEAVE_OUT) and not is_other


def _says_index(header: str) -> bool:
    return vocabulary.quantity(header) in ("index", "biomass") or names.labels_an_index(header)


def _is_constant(layout: Layout, column: int) -> bool:
    return len(layout.body) > 4 and len({row[column] for row in layout.body}) == 1


def choose_indices(layout: Layout, title: str, options: ReadSettings, remarks: Remarks) -> ReadSettings:
    """The settings, with the indices that the table gives evidence of."""
    remarks.notes.append("Read as a table of indices, such as JABBA's CPUE file, with a column for each.")
    if options.cpue_column or options.index_columns:
        return options
    free = {layout.headers[i]: i for i in free_columns(layout, options)}
    is_named = bool(_NAMES_INDICES.search(names.words(title)))
    headers = [
        header
        for header in free
        if not (
            names.is_about_a_series(header) or names.meaning(header) or _is_constant(layout, free[header])
        )
        if _says_index(header) or vocabulary.quantity(header) is None or is_bare_value(header)
    ]
    tests = (vocabulary.names_a_fleet, vocabulary.names_a_place, is_bare_value)
    unknown = [
        header
        for header in headers
        if not (_says_index(header) or _A_SURVEY.search(names.words(header)))
        if not (is_named and any(test(header) for test in tests)) and layout.holds_numbers(free[header])
    ]
    has_biomass = any(vocabulary.quantity(header) == "biomass" for header in headers)
    is_hidden = any(free[header] in layout.grid.hidden_columns for header in unknown)
    if not headers or (unknown and (has_biomass or is_hidden)):
        numbers = [header for header, i in free.items() if layout.holds_numbers(i)]
        if not numbers:
            return options
        raise InputError(
            f"Nothing shows which of {named(numbers)} is an index of abundance. Name it with `cpue_column`, "
            "or several with `index_columns`.",
            setting="cpue_column",
            choices=numbers,
        )
    if unknown:
        remarks.warnings.append(
            f"{named(unknown)} {'are taken as indices' if len(unknown) > 1 else 'is taken as an index'} of "
            "abundance, though no header says so. Name the indices with `index_columns` or `cpue_column`."
        )
    return options.model_copy(
        update={"cpue_column": headers[0]} if len(headers) == 1 else {"index_columns": tuple(headers)}
    )
