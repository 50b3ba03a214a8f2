"""The sections of a report, found by searching its bytes. Only the lines that are wanted are ever split."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from sessf_widgets.errors import InputError

Fields = list[str]
_NEAR = 40
"""Lines of notes between a section's keyword and its header, at most."""
_HEADERS = {"gender": "sex", "year": "yr"}
"""Version 3.24's words for 3.30's."""


def number(field: str) -> float:
    """NaN for anything but a finite number, such as `_` or Windows' `-1.#IND`."""
    try:
        value = float(field)
    except ValueError:
        return math.nan
    return value if math.isfinite(value) else math.nan


def numbers(fields: Fields) -> list[float]:
    try:
        values = list(map(float, fields))
    except ValueError:
        return list(map(number, fields))
    return values if math.isfinite(sum(values)) else list(map(number, fields))


@dataclass(frozen=True)
class Rows:
    header: Fields
    """In lower case."""
    rows: list[Fields]

    def __getitem__(self, name: str) -> list[str]:
        if name not in self.header:
            raise InputError(f"A table of it has no '{name}' column. Give the report as it was written.")
        at = self.header.index(name)
        return [row[at] for row in self.rows]

    def numbers(self, name: str) -> list[float]:
        return numbers(self[name])

    def where(self, name: str, value: object) -> "Rows":
        wanted = str(value)
        return Rows(self.header, [row for row, x in zip(self.rows, self[name], strict=True) if x == wanted])

    def at_age(self) -> list[list[float]]:
        first = self.header.index("0")
        return [numbers(row[first : len(self.header)]) for row in self.rows]


class Sections:
    def __init__(self, data: bytes) -> None:
        self._data = data
        self.found: dict[str, int] = {}
        """The sections found so far, from which to look for later ones."""
        # Some releases of 3.30 put a space before the keywords that they number.
        self._indents = (b" ", b"") if b"\n DEFINITIONS" in data[:200_000] else (b"",)

    def find(self, keyword: str, start: int = 0, *, within: int | None = None) -> int | None:
        """Where the first line that starts with that word begins."""
        end = None if within is None else start + within
        for indent in self._indents:
            marker, at = b"\n" + indent + keyword.encode(), start - 1
            while (at := self._data.find(marker, at + 1, end)) >= 0:
                if self._data[at + len(marker) : at + len(marker) + 1].isspace():
                    self.found[keyword] = at + 1
                    return at + 1
        return None

    def require(self, keyword: str, start: int = 0) -> int:
        if (at := self.find(keyword, start)) is None:
            raise cut_off(f"It has no {keyword} section")
        return at

    def is_switched_off(self, keyword: str) -> bool:
        """Whether its list of tables, which recent releases have, says that one was not asked for."""
        at = self._data.find(f" {keyword} report:".encode(), 0, 200_000)
        return at > 0 and self._data[at - 4 : at].split()[-1:] == [b"N"]

    def lines(self, start: int) -> Iterator[Fields]:
        """Those that hold something. One that has no end was cut short, and is left out."""
        while (end := self._data.find(b"\n", start)) >= 0:
            if fields := self._data[start:end].decode("latin-1").split():
                yield fields
            start = end + 1

    def last(self, text: str, start: int, end: int) -> int | None:
        """Where the last line that holds some text begins."""
        at = self._data.rfind(text.encode(), start, end)
        return None if at < 0 else self._data.rfind(b"\n", 0, at) + 1

    def value(self, label: str, start: int = 0, *, within: int = 200_000) -> Fields:
        """The rest of the first line that holds a label."""
        at = self._data.find(label.encode(), start, start + within)
        return (
            []
            if at < 0
            else self._data[at + len(label) : self._data.find(b"\n", at)].decode("latin-1").split()
        )

    def table(self, start: int, column: str, *, eras: tuple[str, ...] = (), may_end: bool = False) -> Rows:
        """The numbered rows below the first header that has a column. `eras` keeps only the rows of those."""
        title, header = next(self.lines(start), ["last"])[0], None
        needed = {"0", "1"} if column == "0" else {column}  # a note can say "area 0", which is no age
        for _ in range(_NEAR):
            start = self._data.find(b"\n", start) + 1
            if not start:
                break
            names = self._data[start : self._data.find(b"\n", start)].decode("latin-1").lower().split()
            if len(names) > 2 and needed.issubset(names := [_HEADERS.get(name, name) for name in names]):
                header = names
                break
        if header is None:
            raise cut_off(f"Its {title} section has no table")
        rows, wanted = list[Fields](), [era.encode() for era in eras]
        start = self._data.find(b"\n", start) + 1
        while start and (end := self._data.find(b"\n", start)) >= 0:
            head = self._data[start : min(end, start + 80)]
            if first := head.lstrip()[:1]:
                if first not in b"-0123456789":
                    return Rows(header, rows)
                if not wanted or any(era in head for era in wanted):
                    rows.append(self._data[start:end].decode("latin-1").split())
                    if len(rows[-1]) <= header.index(column):
                        raise InputError(f"A row of its {title} section is short. Give the report unedited.")
            start = end + 1
        if may_end:
            return Rows(header, rows)
        raise cut_off(f"It ends inside its {title} section")


def cut_off(fault: str) -> InputError:
    return InputError(
        f"{fault}, so it is cut off or was written without detail. Copy the whole Report.sso again, or rerun "
        "the model with detailed output in starter.ss."
    )
