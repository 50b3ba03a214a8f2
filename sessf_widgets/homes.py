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


def earlier_advice(tables: Tables) -> list[Mapping[str, Any]]:
    """The entries of the stock's history that come before its season, the latest first."""
    advice = tables.get("advice", {})
    season = advice.get("season")
    return [one for one in reversed(advice.get("history", ())) if not season or one["season"] < season]


def latest_with(tables: Tables, *keys: str) -> Mapping[str, Any]:
    """The latest of those entries to have any of the keys. It is empty if there is none."""
    return next((one for one in earlier_advice(tables) if one.keys() & keys), {})


def quota_of(tables: Tables) -> str:
    return str(tables.get("advice", {}).get("quota") or "")


def from_history(tables: Tables) -> dict[str, float]:
    """The facts that follow where no table states them. A shared quota's TAC is not the stock's own."""
    if "history" not in tables.get("advice", ()):
        return {}
    is_limited = tables["advice"].get("tac_from_history", True) and not quota_of(tables)
    keys = {"previous_rbc": "rbc"} | ({"current_tac": "tac"} if is_limited else {})
    return {name: entry[key] for name, key in keys.items() if (entry := latest_with(tables, key))}
