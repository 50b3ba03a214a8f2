"""Where a stock file states the facts that several methods share.

A home is a list of tables. The first that has the fact gives it to every method, and a new value goes in the
first of all. The later tables are where older files have it.
"""

from collections.abc import Mapping
from typing import Any, NamedTuple

Tables = Mapping[str, Mapping[str, Any]]
"""A stock's settings, by table and then by name."""


class Home(NamedTuple):
    tables: tuple[str, ...]

    def holder(self, tables: Tables, name: str) -> str | None:
        """The table that states this fact for the stock, if any does."""
        return next((table for table in self.tables if name in tables.get(table, ())), None)


BIOLOGY = Home(("life-history", "fmsy", "sra"))
PRODUCTIVITY = Home(("fmsy", "sra"))
CATCH_RATES = Home(("tier4",))
DISCARDS = Home(("discards", "tac", "tier4"))
POLICY = Home(("advice", "tier4"))
TAC_STEPS = Home(("tac", "tier4"))
DISCOUNT = Home(("tac",))
"""A discount under [tier4] is that tier's own, so it never reaches a full assessment."""
VESSEL = Home(("costs", "mey"))
