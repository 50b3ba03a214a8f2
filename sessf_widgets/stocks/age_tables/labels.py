"""What a sample's other columns are: counts, the labels of samples to pool, or facts about one fish."""

import re
from collections.abc import Hashable, Sequence
from itertools import pairwise

from sessf_widgets.errors import InputError
from sessf_widgets.stocks.age_tables.layout import SampleLayout
from sessf_widgets.stocks.grid import Row
from sessf_widgets.stocks.parsing import names, vocabulary
from sessf_widgets.stocks.parsing.cells import is_number, label_in
from sessf_widgets.stocks.parsing.labels import (
    MOST_LABELS,
    Key,
    first_repeat,
    holds_words,
    keys_of,
    varies_within,
)
from sessf_widgets.stocks.remarks import Remarks, named
from sessf_widgets.words import quoted

_OF_A_FISH = re.compile(
    r"\b(len(gth)?|lngt|[tfs]l|size|mm|cm|w|wt|weight|mass|g|id|otolith|specimen|tag|mat(urity)?|stage|gonad"
    r"|talla|longueur|lengde|peso|poids|vekt|cohort|year ?class)\b"
)
_OF_A_SAMPLE = re.compile(
    r"\b(haul|tow|set|shot|trip|sample|survey|cruise|vessel|part|len(gth)?|lngt|bin|talla)\b"
)
_FEWEST_ROWS = 4


def _free(layout: SampleLayout) -> list[int]:
    taken = {*layout.roles.values(), *layout.across}
    return [i for i, cell in enumerate(layout.header.cells) if i not in taken and cell != ""]


def _is_label(layout: SampleLayout, rows: list[Row], column: int) -> bool:
    header = str(layout.header[column])
    return (
        holds_words(rows, column)
        or vocabulary.heads_parts(header)
        or bool(_OF_A_SAMPLE.search(names.words(header)))
    )


def _has_few_levels(rows: list[Row], column: int) -> bool:
    return len({row[column] for row in rows}) <= len(rows) / 3


def numbers_the_fish(rows: list[Row], column: int) -> bool:
    """A 'No' or a 'Fish' that only ever rises is a serial number, and not a count."""
    texts = [label_in(row[column]) for row in rows]
    return (
        len(rows) > 5 and all(map(str.isdecimal, texts)) and all(int(a) < int(b) for a, b in pairwise(texts))
    )


def check_rows_are_fish(
    layout: SampleLayout, rows: list[Row], samples: Sequence[Hashable], remarks: Remarks
) -> None:
    """A table with a row for each fish repeats its ages. One that never does has an unnamed count."""
    free, headers = _free(layout), [str(cell) for cell in layout.header.cells]
    numbers = [i for i in free if any(is_number(row[i]) for row in rows) and not numbers_the_fish(rows, i)]
    of_a_fish = [i for i in free if _OF_A_FISH.search(names.words(headers[i]))]
    unknown = [i for i in numbers if i not in of_a_fish and not _is_label(layout, rows, i)]

    def are_tallies(count: int) -> bool:
        others = (i for i in free if i != count and i not in of_a_fish)
        labels = [i for i in others if _has_few_levels(rows, i) or (i not in numbers and count in unknown)]
        return len(rows) >= _FEWEST_ROWS and not first_repeat(samples, keys_of(rows, labels))

    if not first_repeat(samples, keys_of(rows, [])) or any(map(are_tallies, unknown[:MOST_LABELS])):
        offered = [headers[i] for i in numbers or free]
        raise InputError(
            f"The {layout.noun} table has no column of counts, and its rows do not seem to be single fish. "
            "Head one 'Count', or name it with `count_column`"
            f"{f', from {named(offered)}' if offered else ''}. Name several with `count_columns`, or set "
            "`count_column` to - if each row is one fish.",
            setting="count_column",
            choices=offered,
        )
    doubt = (
        f" If {named(headers[i] for i in unknown)} counts the fish, name it with `count_column`."
        if unknown
        else ""
    )
    remarks.warnings.append(f"The {layout.noun} table has no counts, so each row is read as one fish.{doubt}")


def pooled_labels(
    layout: SampleLayout, rows: list[Row], samples: Sequence[Hashable], stated: Sequence[str]
) -> tuple[list[int], list[Key]]:
    """The columns, such as sex or river, that tell apart the counts of one age, and each row's labels."""
    if not first_repeat(samples, keys_of(rows, [])):
        return [], keys_of(rows, [])
    free = [i for i in _free(layout) if varies_within(samples, rows, i)]
    known = [i for i in free if _is_label(layout, rows, i)]
    columns: list[int] = []
    for columns in (known, [i for i in free if i in known or _has_few_levels(rows, i)]):
        for fill in (False, True):
            if not first_repeat(samples, keys := _keys(rows, columns[:MOST_LABELS], fill=fill)):
                _check_are_not_rivals(layout, rows, samples, columns[:MOST_LABELS], stated)
                return columns[:MOST_LABELS], keys
    return columns[:MOST_LABELS], keys_of(rows, columns[:MOST_LABELS])


def _keys(rows: list[Row], columns: list[int], *, fill: bool) -> list[Key]:
    """The age is the last label of all, so every one of these can be filled down."""
    if not fill or not columns:
        return keys_of(rows, columns)
    return [key[:-1] for key in keys_of(rows, [*columns, -1], fill=True)]


def _check_are_not_rivals(
    layout: SampleLayout,
    rows: list[Row],
    samples: Sequence[Hashable],
    columns: list[int],
    stated: Sequence[str],
) -> None:
    for column in columns:
        header, labels = (
            str(layout.header[column]),
            list(dict.fromkeys(label_in(row[column]) for row in rows)),
        )
        is_rival = vocabulary.heads_rivals(header) or any(map(vocabulary.labels_a_rival, labels))
        is_needed = is_rival and first_repeat(samples, keys_of(rows, [i for i in columns if i != column]))
        if is_needed and names.simplified(header) not in map(names.simplified, stated):
            raise InputError(
                f"Its rows differ in {quoted(header)}, so they may count the same fish again. Keep one of "
                f"{named(labels, 8)} with `only_rows`, or pool them by naming the column with "
                f"`part_columns`.",
                setting="only_rows",
                choices=filter(None, labels[:50]),
            )
