"""The labels, such as month and fleet, that tell apart the rows of one year."""

from collections import Counter, defaultdict
from collections.abc import Collection, Hashable, Sequence

from sessf_widgets.errors import InputError
from sessf_widgets.stocks.grid import Row
from sessf_widgets.stocks.options import ReadSettings
from sessf_widgets.stocks.parsing import names, vocabulary
from sessf_widgets.stocks.parsing.cells import is_missing, is_number, label_in
from sessf_widgets.stocks.parsing.dates import read_month
from sessf_widgets.stocks.parsing.header import Layout, named_column
from sessf_widgets.stocks.parsing.rows import Body
from sessf_widgets.stocks.remarks import named

Key = tuple[str, ...]
MOST_LABELS = 8


def keys_of(rows: Sequence[Row], columns: Sequence[int], *, fill: bool = False) -> list[Key]:
    """Each row's labels, as first spelt. With `fill`, a blank is the label above, except in the last."""
    labels = []
    for column in columns:
        spellings: dict[str, str] = {}
        texts = [spellings.setdefault((t := label_in(row[column])).casefold(), t) for row in rows]
        is_filled = fill and column != columns[-1]
        for i in range(1, len(texts)) if is_filled else ():
            texts[i] = texts[i] or texts[i - 1]
        labels.append(texts)
    return list(zip(*labels, strict=True)) if labels else [()] * len(rows)


def first_repeat(samples: Sequence[Hashable], keys: Sequence[Key]) -> tuple[int, int] | None:
    seen: dict[Hashable, int] = {}
    pairs = ((seen.setdefault(key, i), i) for i, key in enumerate(zip(samples, keys, strict=True)))
    return next(((first, i) for first, i in pairs if first != i), None)


def varies_within(samples: Sequence[Hashable], rows: Sequence[Row], column: int) -> bool:
    return len(set(zip(samples, keys_of(rows, [column]), strict=True))) > len(set(samples))


def holds_words(rows: Sequence[Row], column: int) -> bool:
    cells = {row[column] for row in rows}
    return any(not is_number(cell) and not is_missing(cell) for cell in cells)


def _are_parts(header: str, rows: Sequence[Row], column: int) -> bool:
    """By the header, or else by labels that are all months, fleets or places."""
    labels = {label_in(row[column]) for row in rows} - {""}
    if vocabulary.heads_rivals(header) or any(map(vocabulary.labels_a_rival, labels)):
        return False
    if vocabulary.heads_parts(header):
        is_amount = vocabulary.quantity(header) not in (None, "other") or vocabulary.says_catch(header)
        return holds_words(rows, column) or not is_amount
    return all(
        not is_number(label) and (read_month(label) or vocabulary.names_a_part(label)) for label in labels
    )


def part_labels(
    layout: Layout, body: Body, taken: Collection[int], options: ReadSettings, *, is_added: bool
) -> tuple[list[int], list[Key]]:
    """The columns whose labels divide a year, and each row's labels. Any other repeat is refused."""
    rows, years = body.rows, body.years
    if not first_repeat(years, keys_of(rows, [])):
        return [], keys_of(rows, [])
    stated = [named_column(layout.headers, name, "part_columns") for name in options.part_columns]
    free = [i for i in range(len(layout.headers)) if i not in taken and varies_within(years, rows, i)]
    columns = [
        i
        for i in free
        if i in stated or _are_parts(layout.headers[i], rows, i) or _are_dates(layout, rows, i)
    ][:MOST_LABELS]
    for fill in (False, True):
        if not first_repeat(years, keys := keys_of(rows, columns, fill=fill)):
            return columns, keys
    first, second = first_repeat(years, keys_of(rows, columns)) or (0, 0)
    others = [i for i in free if i not in columns and rows[first][i] != rows[second][i]]
    others = [i for i in others if holds_words(rows, i) or len({row[i] for row in rows}) <= len(rows) / 2]
    if stated and not any(vocabulary.heads_rivals(layout.headers[i]) for i in others):
        return (columns := columns or stated), _numbered(years, keys_of(rows, columns))
    repeated = f"The year {years[first]} is repeated, in {rows[first].place} and {rows[second].place}"
    if not others or first_repeat(years, keys := keys_of(rows, [*columns, *others])):
        raise InputError(
            f"{repeated}. Keep one row for each year, or add a column such as Month, Fleet or Zone that "
            "tells them apart, to have their catches added up."
        )
    if not is_added:
        return [*columns, *others], keys
    headers = [layout.headers[i] for i in others]
    labels = list(dict.fromkeys(label_in(row[others[0]]) for row in rows))
    are_rivals = any(map(vocabulary.heads_rivals, headers)) or any(map(vocabulary.labels_a_rival, labels))
    raise InputError(
        f"{repeated}, which differ in {named(headers)}. If such rows are parts of the year's catch, name the "
        f"column with `part_columns`. If they are rival figures, keep one of {named(labels, 8)} with "
        "`only_rows`.",
        setting="only_rows" if are_rivals else "part_columns",
        choices=filter(None, labels[:50] if are_rivals else headers),
    )


def _numbered(years: Sequence[int], keys: Sequence[Key]) -> list[Key]:
    """Rows that the user wants added up need nothing to tell them apart."""
    seen: Counter[Hashable] = Counter()
    numbered = []
    for year, key in zip(years, keys, strict=True):
        numbered.append((*key[:-1], f"{key[-1]} #{seen[year, key]}") if seen[year, key] else key)
        seen[year, key] += 1
    return numbered


def _are_dates(layout: Layout, rows: Sequence[Row], column: int) -> bool:
    """The year's own column can tell rows apart by a month or a day, but not as '2019' and '2019*' do."""
    if column not in layout.columns_of("year"):
        return False
    return all(len(names.simplified(label_in(row[column]))) > 4 for row in rows) or any(
        "." in label_in(row[column]).rstrip("0").rstrip(".") for row in rows
    )


def totals_among(samples: Sequence[Hashable], keys: Sequence[Key]) -> dict[int, list[int]]:
    """Each row labelled as a total of others in its sample, with those of them that are not totals too."""
    masks = [tuple(map(vocabulary.is_total_of_all, key)) for key in keys]
    covered: dict[int, list[int]] = {}
    for mask in filter(any, set(masks)):
        groups: dict[Hashable, list[int]] = defaultdict(list)
        for i, key in enumerate(keys):
            if all(ours or not theirs for ours, theirs in zip(mask, masks[i], strict=True)):
                groups[
                    samples[i], *(text for text, is_all in zip(key, mask, strict=True) if not is_all)
                ].append(i)
        for group in groups.values():
            if parts := [i for i in group if masks[i] != mask]:
                covered |= {i: parts for i in group if masks[i] == mask}
    left: dict[Hashable, set[tuple[bool, ...]]] = defaultdict(set)
    for i in (i for i in range(len(keys)) if i not in covered):
        left[samples[i]].add(masks[i])
    for kinds in left.values():
        if any(
            any(a > b for a, b in zip(one, other, strict=True)) and one < other
            for one in kinds
            for other in kinds
        ):
            raise InputError(
                "Its rows divide the same fish in two ways, each with a total in place of the other's "
                "labels. Keep the rows of one way."
            )
    return {total: [i for i in parts if i not in covered] for total, parts in covered.items()}
