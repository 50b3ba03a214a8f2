"""Settings that say how to read a table, for when its own headers leave that open."""

from typing import Any, Literal

from pydantic import ConfigDict

from sessf_widgets.settings import Names, Settings, setting

LEAVE_OUT = "-"


def _column(label: str, holds: str) -> Any:
    return setting(None, f"{label} column", f"Header of the column that holds {holds}; '-' for no column.")


class ReadSettings(Settings):
    model_config = ConfigDict(title="Reading the table")

    sheet: str | None = setting(None, "Sheet", "The sheet to read, in a workbook with several tables.")
    stock: str | None = setting(None, "Stock in the table", "The stock to read, in a table of several.")
    year_column: str | None = _column("Year", "the year")
    catch_column: str | None = _column("Catch", "landed catch")
    discards_column: str | None = _column("Discards", "discards")
    total_column: str | None = _column("Total", "total removals, discards and State catch included")
    state_column: str | None = _column("State catch", "the part of the catch taken under State rules")
    cpue_column: str | None = _column("CPUE", "the standardised catch rate")
    index_columns: Names = setting(
        (), "Further indices", "Headers of other indices of abundance, with commas between; '-' for none."
    )
    tac_column: str | None = _column("TAC", "past total allowable catches")
    stock_column: str | None = _column("Stock", "the stock's name")
    age_column: str | None = _column("Age", "the age, in an age table")
    count_column: str | None = _column("Count", "the number of fish of that age")
    region_column: str | None = _column("Region", "the region of an age sample")
    unit: Literal["t", "kg"] | None = setting(
        None, "Unit of weight", "The unit of weights whose header gives none. Tonnes if not set."
    )
    decimal: Literal["point", "comma"] | None = setting(
        None, "Decimal mark", "The decimal mark, where the numbers themselves do not show it."
    )

    def column(self, role: str) -> str | None:
        header: str | None = getattr(self, f"{role}_column")
        return header
