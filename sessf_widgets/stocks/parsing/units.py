"""The unit of a column of weights: from its header, a column of units, the user or the table's titles."""

import re
from collections.abc import Callable, Iterable, Sequence

from sessf_widgets.errors import InputError
from sessf_widgets.stocks.grid import Cell, Row
from sessf_widgets.stocks.options import WEIGHT_UNITS
from sessf_widgets.stocks.parsing import names, vocabulary
from sessf_widgets.stocks.parsing.cells import is_missing
from sessf_widgets.stocks.parsing.lexicon import NOT_WEIGHTS
from sessf_widgets.stocks.remarks import named
from sessf_widgets.words import quoted

_HEADER = re.compile(r"\b(units?|uom|measure|unidad(es)?|unidades?|unites?|unita|einheit|enhe[dt]|eenheid)\b")
_FILLER = re.compile(r"\b(of|de|in|name|code|measure(ment)?|medida|mesure|weight|wt|quantity|value)\b")
_BASIS = re.compile(r"\b(in|live|whole|green|round|landed|wet|weight|wt|lw|ww|poids|vif|peso|vivo)\b")
_OF_COUNTS = re.compile(rf"\b(fish|{NOT_WEIGHTS})\b")


def unit_in(cell: Cell) -> str | None:
    """The unit of weight that is all of a cell, as 'kg' and 'Tonnes - live weight' are."""
    text = " ".join(_BASIS.sub("", names.unaccented(names.simplified(str(cell)))).split())
    return names.weight_unit(text) if names.is_weight_unit(text) else None


def heads_units(header: str) -> bool:
    words = names.unaccented(names.words(header))
    return bool(_HEADER.search(words)) and not re.search(r"\b(per|management|stock|functional)\b", words)


def holds_units(header: str, cells: Iterable[Cell]) -> bool:
    """A 'Unit' can also be a unit of management, and units can stand under any header or none."""
    texts = {str(cell) for cell in cells if not is_missing(cell)}
    if heads_units(header):
        return any(
            names.weight_unit(text) or _OF_COUNTS.search(text) for text in map(names.simplified, texts)
        )
    # A lone T or MT may be a flag or a country.
    return bool(texts - {"T", "MT"}) and all(map(unit_in, texts))


def unit_column_of(
    column: int, headers: Sequence[str], candidates: Sequence[int], cells: Callable[[int], Iterable[Cell]]
) -> int | None:
    """Of the columns of units, the one that names this column, or else the nearest that names none."""

    def subject(i: int) -> str:
        words = names.unaccented(names.words(headers[i])) if heads_units(headers[i]) else ""
        return " ".join(_FILLER.sub("", _HEADER.sub("", words)).split())

    def is_own(i: int) -> bool:
        is_catch = vocabulary.says_catch(subject(i)) and vocabulary.quantity(subject(i)) is None
        is_named = bool(subject(i)) and subject(i) in names.unaccented(names.words(headers[column]))
        return is_named or (is_catch and vocabulary.quantity(headers[column]) in (None, "discards"))

    def is_general(i: int) -> bool:
        given = {str(cell) for cell in cells(i) if not is_missing(cell)}
        is_of_rates = all("/" in text or vocabulary.quantity(text) == "index" for text in given)
        return not subject(i) and bool(given) and not is_of_rates

    fitting = list(filter(is_own, candidates)) or list(filter(is_general, candidates))
    return min(fitting, key=lambda i: (i < column, abs(i - column)), default=None)


def units_of(cells: Iterable[Cell], header: str, stated: str | None) -> dict[Cell, str]:
    """The unit that each distinct cell gives. A blank takes the user's unit, or the only other one."""
    units = {cell: unit_in(cell) for cell in cells}
    given = {unit for unit in units.values() if unit}
    unknown = [cell for cell, unit in units.items() if not unit and not is_missing(cell)]
    if unknown and (given or not stated):
        raise InputError(
            f"Column {quoted(header)} gives {named(unknown, 3)} as a unit, which is not a known unit of "
            "weight. Convert those rows to t or kg, or keep the others with `only_rows`.",
            setting="only_rows",
            choices=[f"{header}={cell}" for cell, unit in units.items() if unit],
        )
    if not (rest := stated or (next(iter(given)) if len(given) == 1 else None)) and None in units.values():
        raise InputError(
            f"Column {quoted(header)} leaves some weights without a unit. Fill it in, or set `unit`.",
            setting="unit",
            choices=WEIGHT_UNITS,
        )
    return {cell: unit or rest or "t" for cell, unit in units.items()}


def check_titles(header: str, asides: Iterable[Row]) -> None:
    """A column with no unit is in tonnes, unless a title or a footnote speaks of another."""
    for row in asides:
        if mentioned := names.mentioned_unit(row.text):
            word, unit = mentioned
            raise InputError(
                f"{row.place.capitalize()} mentions {word}, but column {quoted(header)} has no unit. "
                f"Add (t) or ({unit}) to its header, or set `unit`.",
                setting="unit",
                choices=("t", unit),
            )
