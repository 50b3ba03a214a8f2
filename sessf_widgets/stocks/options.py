"""Settings that say how to read a table, for when its own headers leave that open."""

from typing import Any, Literal, get_args

from pydantic import ConfigDict

from sessf_widgets.errors import InputError
from sessf_widgets.settings import Settings, setting
from sessf_widgets.spellings import Names
from sessf_widgets.words import quoted

LEAVE_OUT = "-"
WeightUnit = Literal["t", "kg", "kt", "lb", "klb", "million lb", "million t", "short tons"]
WEIGHT_UNITS: tuple[str, ...] = get_args(WeightUnit)


def _column(label: str, holds: str) -> Any:
    return setting(None, f"{label} column", f"Header of the column that holds {holds}; '-' for no column.")


class LogbookReadSettings(Settings):
    model_config = ConfigDict(title="Reading a logbook")

    date_order: Literal["day-first", "month-first"] | None = setting(
        None, "Order of dates", "Whether 03/04/2019 is in April or March, where no other date shows it."
    )
    date_column: str | None = _column("Date", "the date of the shot")
    effort_column: str | None = _column("Effort", "its effort, such as hours trawled")
    area_column: str | None = _column("Area", "the area that it affected, in km²")
    vessel_column: str | None = _column("Vessel", "the vessel")
    gear_column: str | None = _column("Gear", "the type of gear")
    zone_column: str | None = _column("Zone", "the zone")
    month_column: str | None = _column("Month", "the month")
    daynight_column: str | None = _column("Day or night", "whether it was day or night")
    depth_column: str | None = _column("Depth", "the depth, in metres")
    longitude_column: str | None = _column("Longitude", "the longitude, in degrees")
    latitude_column: str | None = _column("Latitude", "the latitude, in degrees")
    length_column: str | None = _column("Length", "the length of the tow, line or net, in km")
    headrope_column: str | None = _column("Headrope", "the length of a trawl's headrope, in metres")


class ReadSettings(LogbookReadSettings):
    model_config = ConfigDict(title="Reading the table")

    sheet: str | None = setting(None, "Sheet", "The sheet to read, in a workbook with several tables.")
    stock: str | None = setting(None, "Stock in the table", "The stock to read, in a table of several.")
    header_rows: Names = setting(
        (), "Header rows", "The number of the header's row, or of each of its rows, as 2 or 2-3."
    )
    skip_columns: Names = setting((), "Columns to skip", "Headers of columns that are not to be read at all.")
    cells: Names = setting(
        (), "Corrected cells", "Each as C5=1.32, or as 'C5: 79.2 -> 1.32' to apply only while it holds 79.2."
    )
    confirmed: Names = setting(
        (), "Confirmed values", "Values that look like slips and are right, as a check names them."
    )
    year_column: str | None = _column("Year", "the year")
    catch_column: str | None = _column("Catch", "landed catch")
    fleet_columns: Names = setting(
        (), "Fleets", "Headers of the columns that add up to the landed catch, with commas between."
    )
    fleet_discard_columns: Names = setting(
        (), "Fleets' discards", "Headers of the columns that add up to the discards, with commas between."
    )
    part_columns: Names = setting(
        (), "Add up rows by", "Headers of the labels, such as month or zone, whose rows add up to a year."
    )
    only_rows: Names = setting(
        (), "Keep only rows of", "Labels such as East or Zone=10, with commas between."
    )
    discards_column: str | None = _column("Discards", "discards")
    discard_proportion_column: str | None = _column(
        "Discard proportion", "discards as a share of landings plus discards"
    )
    total_column: str | None = _column("Total", "total removals, discards and State catch included")
    state_column: str | None = _column("State catch", "the part of the catch taken under State rules")
    cpue_column: str | None = _column("CPUE", "the standardised catch rate")
    index_columns: Names = setting(
        (), "Further indices", "Headers of other indices of abundance, with commas between; '-' for none."
    )
    tac_column: str | None = _column("TAC", "past total allowable catches")
    stock_column: str | None = _column("Stock", "the stock's name")
    age_column: str | None = _column("Age", "the age, in an age table")
    count_column: str | None = _column("Count", "the number of fish of that age or length")
    count_columns: Names = setting(
        (), "Counts to pool", "Headers of several columns of counts of fish, with commas between."
    )
    region_column: str | None = _column("Region", "the region of an age sample")
    fish_length_column: str | None = _column("Fish length", "the length of the fish, in a length table")
    length_unit: Literal["cm", "mm", "inches"] | None = setting(
        None, "Unit of length", "The unit of fish lengths whose header gives none. If not set, centimetres."
    )
    length_bins: Literal["middles", "lower-edges", "upper-edges"] | None = setting(
        None, "Bins given by", "What one number says of its bin. If not set, the table's own evidence."
    )
    classes: Literal["ages", "lengths"] | None = setting(
        None, "Fish are counted by", "What a table of fish is of, where its headers leave that open."
    )
    unit: WeightUnit | None = setting(
        None,
        "Unit of weight",
        "The unit of weights whose header gives none. If not set, tonnes, or in a logbook kilograms.",
    )
    column_units: Names = setting(
        (), "Units of columns", "A column's unit of weight, whatever its header says, as Landings=kg."
    )
    blanks: Literal["missing", "zero"] | None = setting(
        None, "A blank catch is", "What a blank catch or discard means. If not set, that it is missing."
    )
    decimal: Literal["point", "comma"] | None = setting(
        None, "Decimal mark", "The decimal mark, where the numbers themselves do not show it."
    )
    missing_values: Names = setting(
        (), "Codes for missing", "Codes besides -99 and the like, such as 9999; '-' if such a number is real."
    )
    hidden_rows: Literal["read", "skip"] | None = setting(
        None,
        "Hidden rows",
        "What to do with a sheet's hidden rows. If not set, they are read with a caution.",
    )

    def column(self, role: str) -> str | None:
        header: str | None = getattr(self, f"{role}_column")
        return header

    def check(self) -> None:
        for entry in self.column_units:
            if entry.rpartition("=")[2].strip() not in WEIGHT_UNITS or "=" not in entry:
                raise InputError(
                    f"`column_units` has {quoted(entry)}. Write a header, = and one of "
                    f"{', '.join(WEIGHT_UNITS)}.",
                    setting="column_units",
                )

    def unit_of(self, header: str) -> str | None:
        pairs = (entry.rpartition("=")[::2] for entry in self.column_units)
        return next(
            (unit.strip() for name, unit in pairs if name.strip().casefold() == header.casefold()), None
        )

    def given(self) -> dict[str, Any]:
        return {name: value for name, value in self.to_dict().items() if value}
