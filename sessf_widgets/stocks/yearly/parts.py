"""A value for each year, from a table that may have a row for each month, fleet or zone."""

import re
from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from sessf_widgets.errors import InputError
from sessf_widgets.stocks.annual import Annual, Floats
from sessf_widgets.stocks.options import ReadSettings
from sessf_widgets.stocks.parsing import names, vocabulary
from sessf_widgets.stocks.parsing.dates import read_month
from sessf_widgets.stocks.parsing.labels import Key, totals_among
from sessf_widgets.stocks.parsing.rows import Body
from sessf_widgets.stocks.remarks import Remarks, named
from sessf_widgets.stocks.yearly.subtotals import subtotals
from sessf_widgets.stocks.yearly.sums import agree
from sessf_widgets.words import quoted, year_list

MOST_INDICES = 30
_MOST_LEVELS = 200
_USUAL_YEARS = 3


def _annual(values: dict[int, float]) -> Annual:
    return Annual.known(sorted(values), [values[year] for year in sorted(values)])


def _is_a_period(label: str, header: str) -> bool:
    """As 3 and 'March' are, and a 13th month is not."""
    is_of_months = bool(re.match(r"(?i)m", header))
    return bool(read_month(label)) or (not is_of_months and any(map(str.isdigit, label)) and label != "0")


@dataclass(frozen=True)
class Parts:
    body: Body
    headers: list[str]
    """Of the labels. There are none where each year has one row."""
    keys: list[Key]
    options: ReadSettings
    remarks: Remarks

    @cached_property
    def _totals(self) -> dict[int, list[int]]:
        return totals_among(self.body.years, self.keys)

    @cached_property
    def _are_periods(self) -> list[bool]:
        return [vocabulary.heads_periods(h) or h.lower().startswith(("time", "year")) for h in self.headers]

    def _by_year(self, rows: list[int]) -> dict[int, list[int]]:
        by_year = defaultdict(list)
        for i in rows:
            by_year[self.body.years[i]].append(i)
        return dict(sorted(by_year.items()))

    def added(self, values: Floats, column: int, header: str) -> Annual:
        """Each year's sum, which is unknown if a part that has figures in other years has none."""
        if not self.headers:
            return _annual(dict(zip(self.body.years, values, strict=True)))
        is_dated = len(set(self.keys)) == len(self.keys)
        reporting = {key for key, value in zip(self.keys, values, strict=True) if not np.isnan(value)}
        rows = {
            i
            for i, row in enumerate(self.body.rows)
            if column not in row.spanned and i not in self._totals
            if is_dated or self.keys[i] in reporting
        }
        rows -= self._subtotal_rows(values, sorted(rows))
        by_year = self._by_year(sorted(self._with_totals(values, rows, header)))
        sums = {year: float(values[held].sum()) for year, held in by_year.items()}
        if partial := [
            y for y, held in by_year.items() if np.isnan(sums[y]) and not np.isnan(values[held]).all()
        ]:
            self.remarks.warnings.append(
                f"{quoted(header)} is missing for {year_list(partial)}, since one of the year's rows has no "
                "figure. Write 0 where nothing was taken, or set `blanks` to zero."
            )
        if several := [held for held in by_year.values() if len(held) > 1]:
            self.remarks.notes.append(
                f"Each year's {quoted(header)} was added up over {named(self.headers)}."
            )
            self._check_repeats(values, several, header)
            self._check_last_year(by_year)
        return _annual(sums)

    def _subtotal_rows(self, values: Floats, rows: list[int]) -> set[int]:
        """Rows such as 'Commercial total', in the years that have their parts."""
        years = {year: i for i, year in enumerate(sorted(set(self.body.years)))}
        dropped: set[int] = set()
        wanted = set(map(names.simplified, self.options.only_rows))
        for at, is_period in enumerate(self._are_periods):
            levels = dict.fromkeys(self.keys[i][at] for i in rows)
            levels = {level: None for level in levels if not vocabulary.is_total_of_all(level)}
            if len(levels) > _MOST_LEVELS or set(map(names.simplified, levels)) <= wanted:
                continue
            series = {level: np.full(len(years), np.nan) for level in levels}
            for i in (i for i in rows if i not in dropped and self.keys[i][at] in series):
                sums, year = series[self.keys[i][at]], years[self.body.years[i]]
                sums[year] = values[i] + np.nan_to_num(sums[year])
            # Among twelve months or fifty weeks, some will add up by chance.
            stated = [level for level in series if not is_period or not _is_a_period(level, self.headers[at])]
            for level, parts in subtotals(series, "only_rows", self.remarks, among=stated).items():
                has_parts = np.asarray(~np.isnan([series[part] for part in parts]).all(axis=0))
                dropped |= {
                    i for i in rows if self.keys[i][at] == level and has_parts[years[self.body.years[i]]]
                }
                self.remarks.notes.append(
                    f"The rows of {quoted(level)} were left out, as the sum of {named(parts)}."
                )
        return dropped

    def _with_totals(self, values: Floats, rows: set[int], header: str) -> set[int]:
        """A row of totals checks its parts, and stands in for them where one has no figure."""
        kept, left_out = set(rows), False
        for total, covered in sorted(self._totals.items(), key=lambda item: len(item[1])):
            if np.isnan(values[total]):
                continue
            parts = [i for i in covered if i in rows]
            summed = values[parts].sum() if parts else np.nan
            if np.isnan(summed):
                inner = {i for i in kept & self._totals.keys() if set(self._totals[i]) & set(covered)}
                kept = (kept - set(parts) - inner) | {total}
            elif not agree(values[total], summed):
                raise InputError(
                    f"{self.body.rows[total].place.capitalize()} gives {values[total]:g} as a total of "
                    f"{quoted(header)}, but its parts add up to {summed:g}. Correct it, or keep either the "
                    "totals or the parts with `only_rows`.",
                    setting="only_rows",
                    choices=list(dict.fromkeys(label for key in self.keys for label in key if label))[:50],
                )
            else:
                left_out = True
        self.remarks.notes.extend(["Rows of totals agree with their parts, and were left out."] * left_out)
        if stood_in := [self.body.years[i] for i in kept - rows]:
            self.remarks.notes.append(
                f"{quoted(header)} is from rows of totals in {year_list(set(stood_in))}."
            )
        return kept

    def _check_repeats(self, values: Floats, several: list[list[int]], header: str) -> None:
        known = [values[held] for held in several if values[held].sum() > 0]
        if known and not any(map(np.ptp, known)) and not self.options.part_columns:
            self.remarks.warnings.append(
                f"{quoted(header)} is the same in every row of a year, and those rows were added up. If "
                "it is the whole year's figure repeated, keep one with `only_rows`."
            )

    def repeats(self, values: Floats) -> bool:
        """Whether every year has several rows of one value."""
        groups = [values[held] for held in self._by_year(list(range(len(values)))).values() if len(held) > 1]
        return bool(groups) and all(np.ptp(group) == 0 for group in groups)

    def _check_last_year(self, by_year: dict[int, list[int]]) -> None:
        """The latest year weighs most in advice, and is the likeliest to be unfinished."""
        *earlier, last = by_year
        usual = [by_year[year] for year in earlier[-_USUAL_YEARS:]]
        for at, header in enumerate(self.headers if usual else ()):
            *before, latest = ({self.keys[i][at] for i in held} for held in (*usual, by_year[last]))
            if len(before) > 1 and not set.union(*before[1:], latest) & before[0]:  # as dates never repeat
                is_short = len(latest) < min(map(len, before))
            else:
                is_short = bool(set.intersection(*before) - latest) and len(latest) < min(map(len, before))
            if is_short and not any(map(vocabulary.is_total_of_all, latest)):
                self.remarks.warnings.append(
                    f"{last} has fewer rows by {quoted(header)} than the years before, so its catch may be "
                    "incomplete. If it is, delete its rows."
                )

    def common(self, values: Floats) -> Annual | None:
        """For an index or a TAC: each year's one value, or its total's. None if a year has several."""
        found = {}
        for year, held in self._by_year(np.flatnonzero(~np.isnan(values)).tolist()).items():
            widest = max(held, key=lambda i: len(self._totals.get(i, ())))
            is_overall = set(held) - self._totals.keys() <= set(self._totals.get(widest, ()))
            if np.ptp(values[held]) and not is_overall:
                return None
            found[year] = float(values[widest])
        known = np.flatnonzero(~np.isnan(values)).tolist()
        is_spliced = len(known) == len(found) and len({self._fleet(i) for i in known}) > 1
        return None if is_spliced and not any(i in self._totals for i in known) else _annual(found)

    def _fleet(self, row: int) -> str:
        labels = zip(self.keys[row], self._are_periods, strict=True)
        return " ".join(label for label, is_period in labels if not is_period)

    def separate(self, values: Floats) -> dict[str, Annual]:
        """A series for each fleet or zone, if each has one value a year."""
        found: dict[str, dict[int, float]] = defaultdict(dict)
        for i in np.flatnonzero(~np.isnan(values)).tolist():
            if found[self._fleet(i)].setdefault(self.body.years[i], values[i]) != values[i]:
                return {}
        return {label: _annual(held) for label, held in found.items()} if len(found) <= MOST_INDICES else {}
