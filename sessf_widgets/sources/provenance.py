"""How a saved stock's data were first read, so that its cautions outlive the table that raised them."""

from dataclasses import replace
from typing import Any

from sessf_widgets.settings import Settings, setting
from sessf_widgets.spellings import Names
from sessf_widgets.stocks.options import LEAVE_OUT
from sessf_widgets.stocks.stock import Reading, Stock


class Provenance(Settings):
    headers: Names = setting((), "Saved headers", "The first line of each table that is in our own layout.")
    indices: Names = setting((), "Further indices", "Their headers in the saved table.")
    origin: str = setting("", "Origin", "The table that the data were first read from.")
    columns: Names = setting((), "Columns", "What each of its columns became, as role=header.")
    changes: Names = setting((), "Changes", "What was added up, converted, edited or left out.")
    cautions: Names = setting((), "Cautions", "What had to be interpreted.")
    of_ages: Names = setting((), "Cautions about ages", "Those that bear only on the ages.")
    of_lengths: Names = setting((), "Cautions about lengths", "Those that bear only on the lengths.")
    assumed: Names = setting((), "Assumed", "The units that were guessed.")

    def is_ours(self, table: bytes) -> bool:
        """Whether a table is as we saved it, though rows or columns may have been added since."""
        start = table[:100_000].removeprefix(b"\xef\xbb\xbf").lstrip()
        return any(start.startswith(header.encode()) for header in self.headers)

    def options(self, table: bytes, stated: dict[str, Any]) -> dict[str, Any]:
        """For such a table, in place of the `stated` ones, which are for the user's own layout."""
        own = {name: stated[name] for name in ("unit",) * bool(self.assumed) if name in stated}
        if self.indices and table.removeprefix(b"\xef\xbb\xbf").lstrip().startswith(self.headers[0].encode()):
            chief = "cpue" if "cpue" in self.headers[0].split(",") else LEAVE_OUT
            return own | {"cpue_column": chief, "index_columns": self.indices}
        return own | ({"classes": "ages"} if b"age," in table[:30] else {})

    def restored(self, reading: Reading, *, has_unit: bool, is_reread: bool) -> Reading:
        """`reading` is that of the saved tables, which has news only if the user has read them afresh."""
        subjects = dict.fromkeys(self.of_ages, "ages") | dict.fromkeys(self.of_lengths, "lengths")
        cautions = [
            one for one in (*self.cautions, *subjects) if not (has_unit and self.assumed and "`unit`" in one)
        ]
        columns = dict(entry.partition("=")[::2] for entry in self.columns)
        return replace(
            reading,
            origin=self.origin or reading.origin,
            **({} if is_reread else {"columns": columns, "headers": tuple(dict.fromkeys(columns.values()))}),  # type: ignore[arg-type]
            notes=self.changes,
            warnings=(),
            subjects={**reading.subjects, **subjects},
            assumed=() if has_unit else self.assumed,
        ).adding(reading.notes * is_reread, (*cautions, *reading.warnings))


def provenance_of(stock: Stock, tables: list[str]) -> dict[str, Any]:
    """`tables` are those that are being saved, the yearly one first."""
    reading = stock.reading
    about = {
        subject: [one for one in reading.warnings if reading.subjects.get(one) == subject]
        for subject in (None, "ages", "lengths")
    }
    values = {
        "origin": reading.origin,
        "headers": [table.partition("\n")[0] for table in tables],
        "indices": list(stock.further_indices),
        "columns": [f"{role}={header}" for role, header in reading.columns.items()],
        "changes": list(reading.notes),
        "cautions": about[None],
        "of_ages": about["ages"],
        "of_lengths": about["lengths"],
        "assumed": list(reading.assumed),
    }
    return {key: value for key, value in values.items() if value}
